package figures

import (
	"maps"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
)

type tally struct {
	counts               api.Measures
	toAnswer, toReadBack waits
}

func (t *tally) measures() api.Measures {
	measured := t.counts
	measured.ToAnswer, measured.ToReadBack = t.toAnswer.times(), t.toReadBack.times()
	return measured
}

func (t *tally) merge(other *tally) {
	t.counts.Requests += other.counts.Requests
	t.counts.Orders += other.counts.Orders
	t.counts.Overdue += other.counts.Overdue
	t.counts.ReadBacks += other.counts.ReadBacks
	t.counts.WrongReadBacks += other.counts.WrongReadBacks
	t.toAnswer.merge(other.toAnswer)
	t.toReadBack.merge(other.toReadBack)
}

// waits counts lengths of time by their seconds to three significant digits, so that its size has a bound.
type waits struct {
	count     int
	bySeconds map[int]int
}

func (w *waits) add(wait time.Duration) {
	unit := time.Second
	for wait >= 1000*unit {
		unit *= 10
	}
	w.note(int(wait.Round(unit)/time.Second), 1)
}

func (w *waits) merge(other waits) {
	for seconds, count := range other.bySeconds {
		w.note(seconds, count)
	}
}

func (w *waits) note(seconds, count int) {
	if w.bySeconds == nil {
		w.bySeconds = map[int]int{}
	}
	w.bySeconds[seconds] += count
	w.count += count
}

func (w *waits) times() api.Times {
	return api.Times{Count: w.count, MedianSeconds: w.percentile(50), P95Seconds: w.percentile(95)}
}

// percentile is the shortest wait that so many in a hundred did not exceed.
func (w *waits) percentile(percent int) int {
	within := 0
	for _, seconds := range slices.Sorted(maps.Keys(w.bySeconds)) {
		if within += w.bySeconds[seconds]; within*100 >= w.count*percent {
			return seconds
		}
	}
	return 0
}
