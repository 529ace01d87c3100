//go:build !linux

package main

import (
	"errors"
	"net"
)

var errNotLinux = errors.New("this benchmark needs Linux")

type poller struct{}

func startPoller() (*poller, error) { return nil, errNotLinux }

func (*poller) adopt(*net.TCPConn, func(func([]byte) error) func([]byte, error) bool) error {
	return errNotLinux
}

func (*poller) close() error { return nil }
