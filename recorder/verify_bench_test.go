//go:build unix

package recorder

import (
	"encoding/json"
	"flag"
	"fmt"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/recorder/internal/format"
)

var (
	benchEntries = flag.Int("verify.entries", 20_000, "entries in the archive of BenchmarkVerify and BenchmarkSweep")
	benchHours   = flag.Float64("verify.hours", 0, "hours of audio in it, in transmissions of 10 s")
	benchFolder  = flag.String("verify.folder", "", "where BenchmarkVerify keeps that archive between runs (default: nowhere)")
)

func cpuTime() time.Duration {
	var usage syscall.Rusage
	must(0, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// fillForBenchmark spreads entries like those of BenchmarkAppend, and 24 kbit/s of audio, over four chains.
func fillForBenchmark(b *testing.B, a *Archive) {
	const batch = 1000
	data := must(json.Marshal(strings.Repeat("x", 500)))
	chunk := format.Chunk{Packets: make([]format.Packet, 5)}
	for i := range chunk.Packets {
		chunk.Packets[i].Payload = make([]byte, 60)
	}
	stored, recorded := chunk.Encode(), 0
	for made := 0; made < *benchEntries; made += batch {
		chain := fmt.Sprint(line, strings.Repeat("+", made/batch%4))
		due := min(int(*benchHours*360)*(made+batch) / *benchEntries - recorded, batch/2)
		fill(b, a, batch-2*due, func(i int) Draft {
			train := 9000 + (made+i)%500
			return Draft{
				Chain: chain, Kind: "note", Key: fmt.Sprint("command-", made+i), Data: data,
				Tags:  []string{fmt.Sprint("train:", train), "post:dispatcher", "form:permit"},
				Words: fmt.Sprint("Train ", train, " may proceed from the first sample station to the second"),
			}
		})
		check(b, a.do(func(j *journal) error {
			for range due {
				t := newTrack(must(j.put(must(prepare(Draft{Chain: chain, Kind: KindTransmission})), moment{wall: morning})))
				must(0, j.exec("INSERT INTO transmissions (entry) VALUES (?)", t.start.id))
				for range 100 {
					t.add(chunk, stored)
					must(0, j.exec("INSERT INTO chunks (entry, position, chunk) VALUES (?, ?, ?)", t.start.id, t.chunks, stored))
				}
				must(0, j.putSeal(t.start, t.seal(0, false), nil, moment{wall: morning}))
			}
			return nil
		}))
		recorded += due
	}
}

// BenchmarkVerify also reports processor time, which other work on the machine hardly changes.
func BenchmarkVerify(b *testing.B) {
	dir := *benchFolder
	if dir == "" {
		dir = b.TempDir()
	}
	if !Exists(dir) {
		a := open(b, dir, Options{})
		fillForBenchmark(b, a)
		check(b, a.Close())
	}
	entries, began := 0, cpuTime()
	for b.Loop() {
		entries += verified(b, dir).Entries
	}
	b.ReportMetric(float64(entries)/b.Elapsed().Seconds(), "entries/s")
	b.ReportMetric(float64(entries)/(cpuTime()-began).Seconds(), "entries/cpu-s")
}

// BenchmarkSweep deletes the oldest bodies of a chain, and reports what one transaction of that costs.
func BenchmarkSweep(b *testing.B) {
	const bodies = 400
	a := open(b, b.TempDir(), Options{})
	fillForBenchmark(b, a)
	before, began := uint64(1), cpuTime()
	for b.Loop() {
		before += bodies
		must(journalExpiry(a, must(a.PlanExpiry(b.Context(), line, everything(before)))))
		check(b, a.Sweep(b.Context()))
	}
	b.ReportMetric((cpuTime()-began).Seconds()*1000/float64(b.N*bodies/bodiesAtOnce), "cpu-ms/transaction")
}
