package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/user"
	"path/filepath"
	"runtime/debug"
	"strconv"
	"time"

	"golang.org/x/term"

	"github.com/vetel-rail/vetel/gateway"
)

// exportHeap has the collector work harder before the process would pass 100 MB.
const exportHeap = 48 << 20

type exportCommand struct {
	Data string `required:"" type:"path" placeholder:"DIR" env:"VETEL_DATA" help:"The gateway's data folder. It may be serving."`
	Line string `required:"" placeholder:"ID" help:"The line's id or number."`
	From string `placeholder:"TIME" help:"The start, on the line's clock: 2026-03-02, \"2026-03-02 06:00\", 06:00 for today, or RFC 3339 (default: the first entry)."`
	To   string `placeholder:"TIME" help:"The end, which is not included. A date alone includes that day, and a time alone is on the day of --from (default: the last entry)."`
	Out  string `required:"" type:"path" placeholder:"FILE.zip" help:"Where the ZIP goes. It appears only when it is whole, and never replaces a file that has content."`
}

func (exportCommand) Help() string {
	return `The ZIP has the entries as JSON Lines and CSV, each transmission as Ogg Opus, the range mixed into one WAV, a printable report, an offline replay, the rulebook and the proofs. "vetel verify" checks it with the public key alone. The gateway journals the export.

    vetel export --data DIR --line redics-zalaegerszeg --from "2026-03-02 06:00" --to 08:30 --out evidence.zip`
}

func (c exportCommand) Run(ctx context.Context, t terminal) error {
	if t.err == os.Stderr && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(exportHeap)
	}
	exporter, err := gateway.OpenExporter(ctx, c.Data, c.Line)
	if err != nil {
		return err
	}
	defer exporter.Close()
	asked, err := parseRange(c.From, c.To, time.Now().In(exporter.Location()))
	if err != nil {
		return err
	}
	var done gateway.Exported
	progress := newProgress(t.err, "Exporting")
	err = writeZIP(c.Out, func(w io.Writer) (err error) {
		defer progress.end()
		done, err = exporter.Write(ctx, w, asked, userName(), progress.show)
		return err
	})
	if errors.Is(err, context.Canceled) {
		err = errors.New("the export was interrupted, and no file is left")
	}
	if err != nil {
		return err
	}
	fmt.Fprintf(t.out, "Exported %d entries and %d transmissions to %s.\n", done.Entries, done.Transmissions, c.Out)
	describeBundle(t.out, done.Summary)
	if done.Unsigned > 0 {
		fmt.Fprintf(t.out, "  Warning: the last %d entries are left out, as no checkpoint covers them. "+
			"After a crash, start the gateway once: it signs them.\n", done.Unsigned)
	}
	fmt.Fprintf(t.out, "  It is signed by the key whose fingerprint is %s.\n", done.Fingerprint)
	return nil
}

func userName() string {
	if current, err := user.Current(); err == nil {
		return current.Username
	}
	return strconv.Itoa(os.Getuid())
}

// writeZIP gives a file its name only once it is whole and on the disk.
func writeZIP(path string, write func(io.Writer) error) error {
	if err := checkVacant(path); err != nil {
		return err
	}
	draft, err := os.CreateTemp(filepath.Dir(path), ".vetel-export-*.part")
	if err != nil {
		return fmt.Errorf("--out %s cannot be written: %w", path, errors.Unwrap(err))
	}
	defer os.Remove(draft.Name())
	if err = write(draft); err == nil {
		err = draft.Sync()
	}
	if err := errors.Join(err, draft.Close()); err != nil {
		return err
	}
	// A link fails if the name was taken meanwhile, but also on a file system that has no links.
	if os.Link(draft.Name(), path) == nil {
		return nil
	}
	if err := checkVacant(path); err != nil {
		return err
	}
	return os.Rename(draft.Name(), path)
}

// checkVacant keeps a slip of the hand from overwriting the archive or earlier evidence. An empty file may be replaced.
func checkVacant(path string) error {
	if info, err := os.Lstat(path); err == nil && (!info.Mode().IsRegular() || info.Size() > 0) {
		return fmt.Errorf("--out %s exists, and is left alone; give another name", path)
	}
	return nil
}

// progress rewrites one line of a terminal, and gives a log a line for each tenth.
type progress struct {
	out        io.Writer
	doing      string
	isTerminal bool
	percent    int
}

func newProgress(out io.Writer, doing string) *progress {
	file, isFile := out.(*os.File)
	return &progress{out: out, doing: doing, isTerminal: isFile && term.IsTerminal(int(file.Fd()))}
}

func (p *progress) show(done float64) {
	percent := int(100 * done)
	if p.isTerminal && percent > p.percent {
		fmt.Fprintf(p.out, "\r%s: %d%%", p.doing, percent)
	} else if percent/10 > p.percent/10 {
		fmt.Fprintf(p.out, "%s: %d%%\n", p.doing, percent)
	}
	p.percent = percent
}

func (p *progress) end() {
	if p.isTerminal && p.percent > 0 {
		fmt.Fprintln(p.out)
	}
}
