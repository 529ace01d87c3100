package browsertest

import (
	"bytes"
	"net"
	"strings"
	"sync"
	"sync/atomic"
)

// coverage is the mobile network between a handheld and the demo: a relay on loopback that can fail.
type coverage struct {
	// loaded counts the bytes that have reached the handheld by HTTP, and streamed those of its socket.
	loaded, streamed atomic.Int64
	// deaf loses all that the gateway sends, and closes nothing.
	deaf atomic.Bool

	mu    sync.Mutex
	gone  bool
	wires []net.Conn
}

// behindCoverage returns the demo as a handheld reaches it.
func (s *site) behindCoverage() (*site, *coverage) {
	listener, err := new(net.ListenConfig).Listen(s.t.Context(), "tcp", "127.0.0.1:0")
	check(s.t, err)
	c, gateway := &coverage{}, strings.TrimPrefix(s.url, "http://")
	s.t.Cleanup(func() {
		listener.Close()
		c.lose()
	})
	go func() {
		for {
			phone, err := listener.Accept()
			if err != nil {
				return
			}
			far, err := new(net.Dialer).DialContext(s.t.Context(), "tcp", gateway)
			if err != nil {
				phone.Close()
				continue
			}
			c.connect(phone, far)
		}
	}()
	return &site{t: s.t, url: "http://" + listener.Addr().String(), chromium: s.chromium}, c
}

func (c *coverage) connect(phone, far net.Conn) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.gone {
		phone.Close()
		far.Close()
		return
	}
	c.wires = append(c.wires, phone, far)
	go carry(far, phone, func([]byte) bool { return true })
	count := &c.loaded
	go carry(phone, far, func(data []byte) bool {
		if bytes.HasPrefix(data, []byte("HTTP/1.1 101")) {
			count = &c.streamed
		}
		count.Add(int64(len(data)))
		return !c.deaf.Load()
	})
}

func carry(to, from net.Conn, passes func([]byte) bool) {
	defer to.Close()
	buffer := make([]byte, 32<<10)
	for {
		n, err := from.Read(buffer)
		if err == nil && passes(buffer[:n]) {
			_, err = to.Write(buffer[:n])
		}
		if err != nil {
			return
		}
	}
}

func (c *coverage) lose() {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, wire := range c.wires {
		wire.Close()
	}
	c.gone, c.wires = true, nil
}

func (c *coverage) regain() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.gone = false
	c.deaf.Store(false)
}
