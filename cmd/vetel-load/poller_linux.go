package main

import (
	"cmp"
	"errors"
	"io"
	"net"
	"os"
	"runtime"
	"sync"
	"unsafe"

	"golang.org/x/sys/unix"
)

// poller reads thousands of connections on one goroutine, into one buffer. A goroutine for each would take a
// fifth of the two cores that the gateway is measured on. Its system calls never block, so they pass the scheduler by.
type poller struct {
	epoll   *os.File
	fd      int
	running sync.WaitGroup

	mu      sync.Mutex
	readers map[int32]func([]byte, error) bool
}

func startPoller() (*poller, error) {
	fd, err := unix.EpollCreate1(unix.EPOLL_CLOEXEC)
	if err == nil {
		err = unix.SetNonblock(fd, true)
	}
	if err != nil {
		return nil, err
	}
	p := &poller{epoll: os.NewFile(uintptr(fd), "epoll"), fd: fd, readers: map[int32]func([]byte, error) bool{}}
	raw, err := p.epoll.SyscallConn()
	if err != nil {
		return nil, errors.Join(err, p.epoll.Close())
	}
	events, buffer := make([]unix.EpollEvent, 8), make([]byte, 256<<10)
	p.running.Go(func() {
		for raw.Read(func(epoll uintptr) bool { return p.poll(epoll, events, buffer) }) == nil {
			runtime.Gosched()
		}
	})
	return p, nil
}

// poll reports whether any connection had something.
func (p *poller) poll(epoll uintptr, events []unix.EpollEvent, buffer []byte) bool {
	ready, _, errno := unix.RawSyscall6(unix.SYS_EPOLL_PWAIT, epoll, uintptr(unsafe.Pointer(&events[0])), uintptr(len(events)), 0, 0, 0)
	if errno != 0 {
		return true // it was interrupted
	}
	for _, event := range events[:ready] {
		p.mu.Lock()
		reader := p.readers[event.Fd]
		p.mu.Unlock()
		size, err := transfer(unix.SYS_READ, event.Fd, buffer)
		if size == 0 {
			err = cmp.Or(err, io.EOF)
		}
		if !errors.Is(err, unix.EAGAIN) && !reader(buffer[:size], err) {
			_ = unix.EpollCtl(int(epoll), unix.EPOLL_CTL_DEL, int(event.Fd), nil) // it has just been reported
		}
	}
	return ready > 0
}

func transfer(call uintptr, fd int32, data []byte) (int, error) {
	size, _, errno := unix.RawSyscall(call, uintptr(fd), uintptr(unsafe.Pointer(&data[0])), uintptr(len(data)))
	if errno != 0 {
		return 0, errno
	}
	return int(size), nil
}

// adopt takes a connection over. It gives open what writes to it, and then the reader that open returns all that
// comes, until that returns false. The reader must not keep the bytes.
func (p *poller) adopt(conn *net.TCPConn, open func(write func([]byte) error) (reader func([]byte, error) bool)) error {
	defer conn.Close()
	raw, err := conn.SyscallConn()
	if err != nil {
		return err
	}
	var fd int
	if failed := raw.Control(func(own uintptr) { fd, err = unix.FcntlInt(own, unix.F_DUPFD_CLOEXEC, 0) }); failed != nil || err != nil {
		return errors.Join(failed, err)
	}
	reader := open(func(data []byte) error {
		size, err := transfer(unix.SYS_WRITE, int32(fd), data)
		if size < len(data) {
			return cmp.Or(err, io.ErrShortWrite)
		}
		return nil
	})
	p.mu.Lock()
	defer p.mu.Unlock()
	p.readers[int32(fd)] = reader
	return unix.EpollCtl(p.fd, unix.EPOLL_CTL_ADD, fd, &unix.EpollEvent{Events: unix.EPOLLIN, Fd: int32(fd)})
}

// close closes the connections too. Nothing may write to them afterwards.
func (p *poller) close() error {
	err := p.epoll.Close()
	p.running.Wait()
	for fd := range p.readers {
		err = errors.Join(err, unix.Close(int(fd)))
	}
	return err
}
