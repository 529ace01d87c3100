// Package metrics writes Prometheus's text format.
package metrics

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
)

// ContentType is that of a Page.
const ContentType = "text/plain; version=0.0.4; charset=utf-8"

// The types of metric.
const (
	Gauge   = "gauge"
	Counter = "counter"
)

var escaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`)

// Page is the answer to one scrape.
type Page struct{ bytes.Buffer }

func (p *Page) begin(kind, name, help string) {
	fmt.Fprintf(p, "# HELP %s %s\n# TYPE %[1]s %[3]s\n", name, help, kind)
}

func (p *Page) sample(name string, value float64) {
	fmt.Fprintln(p, name, strconv.FormatFloat(value, 'f', -1, 64))
}

// Gauge adds a gauge without labels.
func (p *Page) Gauge(name, help string, value float64) {
	p.begin(Gauge, name, help)
	p.sample(name, value)
}

// Flag adds a gauge that is 1 or 0.
func (p *Page) Flag(name, help string, set bool) {
	p.Gauge(name, help, map[bool]float64{true: 1}[set])
}

// Labelled adds a metric with a sample for each value of one label.
func (p *Page) Labelled(kind, name, help, label string, values map[string]float64) {
	p.begin(kind, name, help)
	for _, key := range slices.Sorted(maps.Keys(values)) {
		p.sample(name+"{"+label+`="`+escaper.Replace(key)+`"}`, values[key])
	}
}

// Histogram adds a histogram, in seconds.
func (p *Page) Histogram(name, help string, h *Histogram) {
	p.begin("histogram", name, help)
	var count float64
	for i := range h.counts {
		bound := "+Inf"
		if i < len(bounds) {
			bound = strconv.FormatFloat(bounds[i], 'f', -1, 64)
		}
		count += float64(h.counts[i].Load())
		p.sample(name+`_bucket{le="`+bound+`"}`, count)
	}
	p.sample(name+"_sum", float64(h.microseconds.Load())/1e6)
	p.sample(name+"_count", count)
}

var bounds = [...]float64{0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 5}

// Histogram counts durations, without a lock. Its zero value is ready.
type Histogram struct {
	counts       [len(bounds) + 1]atomic.Uint64
	microseconds atomic.Int64
}

// Observe counts one.
func (h *Histogram) Observe(d time.Duration) {
	bucket, _ := slices.BinarySearch(bounds[:], d.Seconds())
	h.counts[bucket].Add(1)
	h.microseconds.Add(d.Microseconds())
}
