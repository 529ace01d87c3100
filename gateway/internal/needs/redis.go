package needs

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"net"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

const (
	redisReadyLine    = "Ready to accept connections"
	redisStartTimeout = time.Minute
	portAttempts      = 5
)

// RedisServer is a real redis-server that belongs to one test and keeps
// nothing on disk. Call its methods from that test's goroutine.
type RedisServer struct {
	// URL is the server's address, as redis://127.0.0.1:PORT.
	URL string

	t       testing.TB
	program string
	dir     string
	port    string
	// options come first on the command line, and readyLine is what the log says once the server listens.
	options   []string
	readyLine string
	running   *exec.Cmd
}

// Redis starts a server on a free loopback port, returns once it is ready, and
// stops it when the test ends. Without redis-server it acts as Program does.
func Redis(t testing.TB) *RedisServer {
	t.Helper()
	return startRedis(t, redisReadyLine)
}

func startRedis(t testing.TB, readyLine string, options ...string) *RedisServer {
	t.Helper()
	program := Program(t, "sudo apt-get install redis-server", "redis-server")
	server := &RedisServer{t: t, program: program, dir: t.TempDir(), options: options, readyLine: readyLine}
	t.Cleanup(server.Stop)

	// Another process may take the port between its choice and its use.
	var err error
	for range portAttempts {
		server.port = freePort(t)
		if err = server.launch(); err == nil {
			server.URL = "redis://127.0.0.1:" + server.port
			return server
		}
	}
	t.Fatal(err)
	return nil
}

// Stop kills the server, losing its data, and returns once it is gone.
// Stopping a stopped server does nothing.
func (s *RedisServer) Stop() {
	if s.running == nil {
		return
	}
	_ = s.running.Process.Kill()
	_ = s.running.Wait()
	s.running = nil
}

// Start brings a stopped server back, empty, on the same port.
// Starting a running server does nothing.
func (s *RedisServer) Start() {
	s.t.Helper()
	if s.running != nil {
		return
	}
	if err := s.launch(); err != nil {
		s.t.Fatal(err)
	}
}

func (s *RedisServer) launch() error {
	cmd := exec.Command(s.program, slices.Concat(s.options, []string{
		"--bind", "127.0.0.1", "--port", s.port, "--save", "", "--appendonly", "no", "--dir", s.dir,
	})...)
	log, err := cmd.StdoutPipe()
	if err != nil {
		return fmt.Errorf("read the log of redis-server: %w", err)
	}
	cmd.Stderr = cmd.Stdout
	if err := cmd.Start(); err != nil {
		return fmt.Errorf("start redis-server: %w", err)
	}
	s.running = cmd

	watchdog := time.AfterFunc(redisStartTimeout, func() { _ = cmd.Process.Kill() })
	defer watchdog.Stop()
	if err := awaitReady(log, cmp.Or(s.readyLine, redisReadyLine)); err != nil {
		s.Stop()
		return err
	}
	go func() { _, _ = io.Copy(io.Discard, log) }() // a full pipe would stall the server
	return nil
}

// awaitReady reads the server's log until it says that it is listening.
func awaitReady(log io.Reader, readyLine string) error {
	var seen []string
	for lines := bufio.NewScanner(log); lines.Scan(); {
		if strings.Contains(lines.Text(), readyLine) {
			return nil
		}
		seen = append(seen, lines.Text())
	}
	return errors.New("redis-server did not become ready:\n" + strings.Join(seen, "\n"))
}

func freePort(t testing.TB) string {
	t.Helper()
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatalf("find a free port: %v", err)
	}
	defer listener.Close()
	return strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)
}
