package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"time"

	"github.com/vetel-rail/vetel/cmd/vetel-load/internal/history"
)

// watchEvery is how often a command's peak memory is read. The figure that Linux gives at the end includes the parent's.
const watchEvery = 10 * time.Millisecond

var (
	peakResident  = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)
	intactEntries = regexp.MustCompile(`is intact: (\d+) entries`)
)

// finished is a command that has succeeded.
type finished struct {
	output    []byte
	wall, cpu time.Duration
	peakMB    float64
}

func (r *archiveRun) runVetel(ctx context.Context, args ...string) (f finished, err error) {
	var output bytes.Buffer
	command := exec.CommandContext(ctx, r.Vetel, args...)
	command.Env, command.Stdout, command.Stderr = withoutSettings(os.Environ()), &output, &output
	began := time.Now()
	if err := command.Start(); err != nil {
		return f, err
	}
	ended, watch := make(chan error), time.NewTicker(watchEvery)
	defer watch.Stop()
	go func() { ended <- command.Wait() }()
	for {
		select {
		case <-watch.C:
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", command.Process.Pid)) // it may have ended
			if match := peakResident.FindSubmatch(status); match != nil {
				size, _ := strconv.ParseFloat(string(match[1]), 64) // digits parse
				f.peakMB = round(size * 1024 / 1e6)
			}
		case err := <-ended:
			if err != nil {
				return f, fmt.Errorf("%w\n%s", err, bytes.TrimSpace(output.Bytes()))
			}
			f.output, f.wall, f.cpu = output.Bytes(), time.Since(began), command.ProcessState.UserTime()+command.ProcessState.SystemTime()
			return f, nil
		}
	}
}

func (r *archiveRun) verify(ctx context.Context) error {
	f, err := r.runVetel(ctx, "verify", history.Data(r.Dir))
	match := intactEntries.FindSubmatch(f.output)
	if match == nil {
		return errors.Join(err, fmt.Errorf("it does not say that the archive is intact: %s", f.output))
	}
	entries, _ := strconv.ParseFloat(string(match[1]), 64) // digits parse
	r.note("verify_entries_per_s", int(entries/f.wall.Seconds()), "vetel verify, with all audio and indexes; target 50000")
	r.note("verify_entries_per_cpu_s", int(entries/f.cpu.Seconds()), "")
	r.note("verify_peak_mb", f.peakMB, "resident memory")
	return nil
}

func (r *archiveRun) exportDay(ctx context.Context) error {
	from := r.From.Add(r.To.Sub(r.From) / 2)
	return r.export(ctx, "export_day", "--from", from.Format(time.RFC3339), "--to", from.Add(24*time.Hour).Format(time.RFC3339))
}

func (r *archiveRun) exportLine(ctx context.Context) error { return r.export(ctx, "export_line") }

func (r *archiveRun) export(ctx context.Context, name string, within ...string) (err error) {
	dir, err := os.MkdirTemp(r.Dir, "export")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	zip := filepath.Join(dir, "evidence.zip")
	f, err := r.runVetel(ctx, append([]string{"export", "--data", history.Data(r.Dir), "--line", r.Lines[0], "--out", zip}, within...)...)
	if err != nil {
		return err
	}
	file, err := os.Stat(zip)
	if err != nil {
		return err
	}
	r.note(name+"_peak_mb", f.peakMB, "resident memory of vetel export; target under 100")
	r.note(name+"_s", []float64{round(f.wall.Seconds()), round(f.cpu.Seconds())}, "time, and processor time")
	r.note(name+"_zip_mb", round(float64(file.Size())/1e6), "")
	return nil
}
