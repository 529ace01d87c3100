package browsertest

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/gateway/demo"
	"github.com/vetel-rail/vetel/gateway/internal/needs"
)

// With these set, a run of the test binary is the demo.
const (
	dataVariable   = "VETEL_TEST_DEMO_DATA"
	listenVariable = "VETEL_TEST_DEMO_LISTEN"
)

// patience bounds every wait. Only a failing test uses it up.
const patience = 60 * time.Second

func TestMain(m *testing.M) {
	data := os.Getenv(dataVariable)
	if data == "" {
		m.Run()
		if common.stop != nil {
			common.stop()
		}
		return
	}
	if err := serveDemo(data, os.Getenv(listenVariable)); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// serveDemo prints its address and runs until its input closes, so that it never outlives the tests.
func serveDemo(data, listen string) error {
	log := slog.New(slog.NewTextHandler(os.Stderr, nil))
	running, err := demo.Start(context.Background(), demo.Config{Config: gateway.Config{Data: data, Listen: listen, Log: log}})
	if err != nil {
		return err
	}
	fmt.Println(running.URL())
	_, err = io.Copy(io.Discard, os.Stdin)
	return errors.Join(err, running.Close())
}

// site is the demo in a process of its own. A failed test prints its log.
type site struct {
	t        testing.TB
	url      string
	data     string
	chromium string
	log      *os.File
	process  *exec.Cmd
	// investigator is signed in when first needed.
	investigator *client.Client
}

func startDemo(t testing.TB) *site {
	t.Helper()
	s := &site{t: t, url: "http://127.0.0.1:0", data: t.TempDir()}
	s.chromium = needs.Program(t, "sudo apt-get install chromium", "chromium", "chromium-browser", "google-chrome")
	var err error
	s.log, err = os.Create(filepath.Join(t.TempDir(), "gateway.log"))
	check(t, err)
	t.Cleanup(s.finish)
	s.start()
	return s
}

// start runs the demo. After kill, it comes back on the same address and data.
func (s *site) start() {
	s.t.Helper()
	self, err := os.Executable()
	check(s.t, err)
	process := exec.Command(self)
	process.Env = append(os.Environ(), dataVariable+"="+s.data, listenVariable+"="+strings.TrimPrefix(s.url, "http://"))
	process.Stderr = s.log
	_, err = process.StdinPipe()
	check(s.t, err)
	output, err := process.StdoutPipe()
	check(s.t, err)
	check(s.t, process.Start())
	s.process = process

	watchdog := time.AfterFunc(patience, func() { _ = process.Process.Kill() })
	defer watchdog.Stop()
	address, err := bufio.NewReader(output).ReadString('\n')
	if err != nil {
		s.t.Fatalf("the demo printed no address: %v", err)
	}
	s.url = strings.TrimSuffix(strings.TrimSpace(address), "/")
}

// kill ends the demo with SIGKILL.
func (s *site) kill() {
	if s.process == nil {
		return
	}
	_ = s.process.Process.Kill()
	_ = s.process.Wait()
	s.process, s.investigator = nil, nil
}

func (s *site) finish() {
	s.kill()
	check(s.t, s.log.Close())
	log, err := os.ReadFile(s.log.Name())
	check(s.t, err)
	if bytes.Contains(log, []byte("DATA RACE")) || bytes.Contains(log, []byte("panic: ")) {
		s.t.Error("the gateway raced or panicked")
	}
	if s.t.Failed() {
		s.t.Logf("the gateway's log:\n%s", log)
	}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
