// Package browsertest holds the tests that drive real Chromium through the pages of a running gateway.
// It has no code but its tests. The speech in testdata is synthetic, made with "espeak-ng -v hu".
package browsertest
