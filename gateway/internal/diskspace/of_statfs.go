//go:build linux || darwin || freebsd

package diskspace

import "golang.org/x/sys/unix"

// Of measures the disk that a folder is on.
func Of(dir string) (Space, error) {
	var stat unix.Statfs_t
	err := unix.Statfs(dir, &stat)
	block := uint64(stat.Bsize)
	return Space{Free: uint64(max(stat.Bavail, 0)) * block, Size: stat.Blocks * block}, err //nolint:unconvert // it is signed on FreeBSD
}
