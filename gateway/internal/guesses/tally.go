package guesses

import (
	"fmt"
	"maps"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

const (
	// period is how long failures are gathered into one summary.
	period = time.Minute
	// maxSources is how many sources a summary names. The others are only counted.
	maxSources = 20
)

// Tally gathers failed sign-ins into at most one short summary a minute. Its zero value is ready.
type Tally struct {
	mu      sync.Mutex
	since   time.Time
	count   int
	sources map[string]int
}

// Add counts a failure. What was tried must not be a client's own text: people type passwords into the wrong field.
func (t *Tally) Add(tried string, from netip.Addr, now time.Time) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.count == 0 {
		t.since, t.sources = now, map[string]int{}
	}
	t.count++
	if source := tried + " from " + from.String(); len(t.sources) < maxSources || t.sources[source] > 0 {
		t.sources[source]++
	}
}

// Due is Take once the first failure is a minute old, and nil before.
func (t *Tally) Due(now time.Time) map[string]string {
	t.mu.Lock()
	due := now.Sub(t.since).Abs() >= period
	t.mu.Unlock()
	if !due {
		return nil
	}
	return t.Take()
}

// Take returns the summary of the failures since the last one, or nil if there were none.
func (t *Tally) Take() map[string]string {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.count == 0 {
		return nil
	}
	var lines []string
	for _, source := range slices.Sorted(maps.Keys(t.sources)) {
		lines = append(lines, fmt.Sprintf("%s: %d", source, t.sources[source]))
	}
	summary := map[string]string{"since": t.since.UTC().Format(time.RFC3339), "count": strconv.Itoa(t.count), "from": strings.Join(lines, "; ")}
	t.count = 0
	return summary
}
