// Package daytest plays a day on all five lines against a gateway in a process of its own. It has only tests.
//
//	go test ./gateway/daytest -v -hours 24 -seed 2
package daytest
