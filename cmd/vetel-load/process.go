package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

// process is a program under measurement. It does not outlive its context.
type process struct {
	command *exec.Cmd
	// stop interrupts it and waits. It is idempotent.
	stop func() error
}

// startProcess returns once the program has printed a line, and gives that line.
func startProcess(ctx context.Context, path string, args ...string) (*process, string, error) {
	ctx, interrupt := context.WithCancel(ctx)
	command := exec.CommandContext(ctx, path, args...)
	command.Env = withoutSettings(os.Environ())
	command.Cancel, command.WaitDelay = func() error { return command.Process.Signal(os.Interrupt) }, 20*time.Second
	var log bytes.Buffer
	command.Stderr = &log
	out, err := command.StdoutPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		interrupt()
		return nil, "", err
	}
	p := &process{command: command, stop: sync.OnceValue(func() error {
		interrupt()
		if err := command.Wait(); !command.ProcessState.Success() {
			return fmt.Errorf("%s: %w\n%s", path, err, bytes.TrimSpace(log.Bytes()))
		}
		return nil
	})}
	line, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		return nil, "", errors.Join(fmt.Errorf("%s ended before it was ready", path), p.stop())
	}
	return p, line, nil
}

// withoutSettings keeps a real gateway's settings, such as its Redis or its public address, out of the run.
func withoutSettings(environment []string) []string {
	return slices.DeleteFunc(environment, func(entry string) bool { return strings.HasPrefix(entry, "VETEL_") })
}

// cpu is the time that all its threads have run, in user and kernel mode.
func (p *process) cpu() (total time.Duration, err error) {
	threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", p.command.Process.Pid)) // the pattern is valid
	for _, thread := range threads {
		var ran time.Duration
		if text, err := os.ReadFile(thread); err == nil { // or the thread has ended
			_, _ = fmt.Sscan(string(text), &ran)
		}
		total += ran
	}
	if total == 0 {
		return 0, errors.New("cannot read the CPU time of a process: that needs Linux's /proc/PID/schedstat")
	}
	return total, nil
}

// cpuDuring returns the CPU time that the process takes while work runs.
func (p *process) cpuDuring(work func() error) (time.Duration, error) {
	before, err := p.cpu()
	if err == nil {
		err = work()
	}
	if err != nil {
		return 0, err
	}
	after, err := p.cpu()
	return after - before, err
}

// memory is its resident size in bytes.
func (p *process) memory() (float64, error) { return p.size("VmRSS") }

// peakMemory is the greatest resident size that it has had, in bytes.
func (p *process) peakMemory() (float64, error) { return p.size("VmHWM") }

func (p *process) size(name string) (float64, error) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.command.Process.Pid))
	match := regexp.MustCompile(name + `:\s*(\d+) kB`).FindSubmatch(status)
	if match == nil {
		return 0, errors.Join(errors.New("cannot read the memory of a process"), err)
	}
	size, err := strconv.ParseFloat(string(match[1]), 64)
	return size * 1024, err
}

// ownProcess is this program, for its CPU time.
func ownProcess() *process {
	return &process{command: &exec.Cmd{Process: &os.Process{Pid: os.Getpid()}}}
}
