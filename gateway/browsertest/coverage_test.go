package browsertest

import (
	"net"
	"strings"
	"sync"
	"sync/atomic"
)

// coverage is the mobile network between a handheld and the demo: a relay on loopback that can fail.
type coverage struct {
	// downlink counts the bytes that have reached the handheld.
	downlink atomic.Int64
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
	go carry(far, phone, func(int) bool { return true })
	go carry(phone, far, func(bytes int) bool {
		c.downlink.Add(int64(bytes))
		return !c.deaf.Load()
	})
}

func carry(to, from net.Conn, passes func(bytes int) bool) {
	defer to.Close()
	buffer := make([]byte, 32<<10)
	for {
		n, err := from.Read(buffer)
		if err == nil && passes(n) {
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
