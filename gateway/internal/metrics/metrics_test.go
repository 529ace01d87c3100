package metrics

import (
	"strings"
	"testing"
	"time"
)

func TestAPageIsInTheTextFormat(t *testing.T) {
	var page Page
	var waits Histogram
	for _, d := range []time.Duration{time.Millisecond, 20 * time.Millisecond, time.Minute} {
		waits.Observe(d)
	}
	page.Flag("up", "Whether it works.", false)
	page.Labelled(Counter, "n_total", "A count.", "name", map[string]float64{"b": 1 << 40, "a\"\\\n": 1})
	page.Histogram("wait_seconds", "Waits.", &waits)
	for _, part := range []string{
		"# HELP up Whether it works.\n# TYPE up gauge\nup 0\n",
		"# TYPE n_total counter\n" + `n_total{name="a\"\\\n"} 1` + "\n" + `n_total{name="b"} 1099511627776` + "\n",
		"# TYPE wait_seconds histogram\n" + `wait_seconds_bucket{le="0.001"} 1`,
		`{le="0.01"} 1` + "\n" + `wait_seconds_bucket{le="0.025"} 2`,
		`{le="5"} 2` + "\n" + `wait_seconds_bucket{le="+Inf"} 3` + "\nwait_seconds_sum 60.021\nwait_seconds_count 3\n",
	} {
		if !strings.Contains(page.String(), part) {
			t.Errorf("no %q in\n%s", part, &page)
		}
	}
}
