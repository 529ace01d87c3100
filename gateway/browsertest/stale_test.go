//go:build unix

package browsertest

import (
	"syscall"
	"testing"
)

// noTimeouts lets a request wait for ever, so that a page must notice the silence by itself.
const noTimeouts = "AbortSignal.timeout = () => new AbortController().signal;"

// A frozen gateway closes no connection, as a tunnel closes none: only the missing heartbeats show it.
func TestASilentLinkMarksTheScreenStale(t *testing.T) {
	t.Parallel()
	demo := startDemo(t)
	handheld := demo.open(driver, equipment{})
	handheld.see(id("link", "state=live"))
	books := demo.open(role{dispatcher.sample, "/books", 1366, 768}, equipment{script: noTimeouts})
	books.click(id("book", "book=graph"))
	books.see(id("graph"))
	table := demo.open(role{dispatcher.sample, "/books", 1366, 768}, equipment{script: noTimeouts})
	table.click(id("book", "book=faults"))
	table.see(id("table"))

	check(t, demo.process.Process.Signal(syscall.SIGSTOP))
	handheld.see(id("link", "state=stale"))
	handheld.see(banner("no-link"))
	books.see(id("graph-stale"))
	table.see(id("book-stale"))

	check(t, demo.process.Process.Signal(syscall.SIGCONT))
	handheld.see(id("link", "state=live"))
	books.gone(id("graph-stale"))
	table.gone(id("book-stale"))
}
