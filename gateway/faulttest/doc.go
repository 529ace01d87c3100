// Package faulttest has only tests. They kill, stop and starve real gateway processes and their Redis under load,
// and judge the outcome by what the clients were told. They need Linux. docs/evidence.md has the commands.
package faulttest
