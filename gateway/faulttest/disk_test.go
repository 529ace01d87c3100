//go:build linux

package faulttest

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// mountDisk gives the folder a small file system of its own, where mounting is allowed.
func (p *process) mountDisk() {
	if p.ownDisk = syscall.Mount("tmpfs", p.Data, "tmpfs", 0, "size=96m,mode=0700") == nil; p.ownDisk {
		p.t.Cleanup(func() { check(p.t, syscall.Unmount(p.Data, syscall.MNT_DETACH)) })
	}
}

// fillDisk leaves no room, by a file that takes it all or else by a limit on the size of files. It returns once
// the gateway has run into that.
func (s *site) fillDisk(p *process) (makeRoom func()) {
	logged := len(p.log.since(0))
	fill, makeRoom := func() { p.limitFiles(0) }, func() { p.limitFiles(math.MaxUint64) }
	if p.ownDisk {
		ballast, err := os.Create(filepath.Join(p.Data, "ballast"))
		check(s.t, err)
		fill = func() {
			var err error
			for block := make([]byte, 1<<20); err == nil; {
				_, err = ballast.Write(block)
			}
			if !errors.Is(err, syscall.ENOSPC) {
				s.t.Fatal(err)
			}
		}
		makeRoom = func() { check(s.t, errors.Join(ballast.Close(), os.Remove(ballast.Name()))) }
	}
	s.await("the gateway "+p.Name+" finds its disk full", func() bool {
		fill()
		return strings.Contains(p.log.since(logged), "the archive cannot be written")
	})
	return makeRoom
}

func (p *process) limitFiles(size uint64) {
	_, err := fmt.Fprintln(p.input, size)
	check(p.t, err)
}
