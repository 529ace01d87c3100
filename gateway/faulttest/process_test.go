//go:build linux

package faulttest

import (
	"bufio"
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/exec"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway"
	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// With this set to settings, a run of the test binary is a gateway.
const settingsVariable = "VETEL_TEST_GATEWAY"

//go:embed testdata/line.yaml
var lineTemplate string

type settings struct {
	Name, Data, Redis string
	Lease             time.Duration
	Lines             int
}

func lineID(index int) string { return fmt.Sprintf("sample-%d", index) }

func TestMain(m *testing.M) {
	encoded := os.Getenv(settingsVariable)
	if encoded == "" {
		os.Exit(m.Run())
	}
	if err := serve(encoded); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// serve prints its address and runs until its input closes. Each line of input is a limit on the size of files.
func serve(encoded string) error {
	var s settings
	if err := json.Unmarshal([]byte(encoded), &s); err != nil {
		return err
	}
	config := gateway.Config{
		Data: s.Data, Listen: "127.0.0.1:0", Redis: s.Redis, Group: gateway.Group{Name: s.Name, Lease: s.Lease},
		Log: slog.New(slog.NewTextHandler(os.Stderr, nil)),
	}
	for _, role := range []string{"dispatcher", "station", "driver"} {
		config.Samples = append(config.Samples, api.Sample{Person: api.Person{ID: role, Name: "Sample " + role}, Roles: []string{role}})
	}
	for i := range s.Lines {
		book, err := rulebook.Load("line.yaml", fmt.Appendf(nil, lineTemplate, i))
		if err != nil {
			return err
		}
		config.Lines = append(config.Lines, book)
	}
	server, err := gateway.Start(context.Background(), config)
	if err != nil {
		return err
	}
	fmt.Println(server.URL())
	var limit syscall.Rlimit
	for err = syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit); err == nil; err = syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit) {
		if _, ended := fmt.Scanln(&limit.Cur); ended != nil {
			break
		}
		limit.Cur = min(limit.Cur, limit.Max)
	}
	return errors.Join(err, server.Close())
}

// process is one gateway, through all its restarts. Only url is for other goroutines than the test's.
type process struct {
	settings
	t       *testing.T
	log     logBook
	running *exec.Cmd
	input   io.WriteCloser
	url     atomic.Pointer[string]
	// ownDisk is true if the folder is a small file system of its own.
	ownDisk bool
}

func (p *process) start() {
	p.t.Helper()
	self, err := os.Executable()
	check(p.t, err)
	encoded, err := json.Marshal(p.settings)
	check(p.t, err)
	running := exec.Command(self)
	running.Env, running.Stderr = append(os.Environ(), settingsVariable+"="+string(encoded)), &p.log
	p.input, err = running.StdinPipe()
	check(p.t, err)
	output, err := running.StdoutPipe()
	check(p.t, err)
	check(p.t, running.Start())
	p.running = running

	defer time.AfterFunc(patience, func() { _ = running.Process.Kill() }).Stop()
	address, err := bufio.NewReader(output).ReadString('\n')
	if err != nil {
		p.t.Fatalf("the gateway %s did not start: %v", p.Name, err)
	}
	p.url.Store(new(strings.TrimSpace(address)))
}

// kill is kill -9. Clients lose the address first, since its port may go to any other program.
func (p *process) kill() {
	if p.running == nil {
		return
	}
	p.url.Store(nil)
	_ = p.running.Process.Kill()
	_ = p.running.Wait()
	if status, _ := p.running.ProcessState.Sys().(syscall.WaitStatus); status.Signal() != syscall.SIGKILL {
		p.t.Errorf("the gateway %s had ended by itself: %v", p.Name, p.running.ProcessState)
	}
	p.running = nil
	fmt.Fprintf(&p.log, "time=%s killed\n", time.Now().Format(time.RFC3339Nano))
}

func (p *process) signal(signal syscall.Signal) { check(p.t, p.running.Process.Signal(signal)) }

// finish shows the end of the log if the test has failed.
func (p *process) finish() {
	p.kill()
	log := p.log.since(0)
	if at := max(strings.Index(log, "DATA RACE"), strings.Index(log, "panic: ")); at >= 0 {
		p.t.Errorf("the gateway %s raced or panicked:\n%.6000s", p.Name, log[at:])
	}
	if p.t.Failed() {
		p.t.Logf("the end of the log of %s:\n%s", p.Name, log[max(0, len(log)-4000):])
	}
}

type logBook struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (l *logBook) Write(text []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(text)
}

func (l *logBook) since(offset int) string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return string(l.text.Bytes()[offset:])
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
