package gateway

import (
	"maps"
	"slices"
	"testing"
	"time"
)

func TestSocketsFillFewSlotsAndNoneOverfills(t *testing.T) {
	var b beats
	inSlot := map[time.Duration]int{}
	join := func(sockets int) {
		for range sockets {
			offset, _ := b.join()
			inSlot[offset]++
		}
	}
	for range 1000 {
		_, leave := b.join()
		leave()
	}
	join(2 * slotCompany)
	want(t, "slots in use", len(inSlot), 2)
	join((beatSlots - 2) * slotCompany)
	want(t, "slots in use", len(inSlot), beatSlots)
	want(t, "the fullest", slices.Max(slices.Collect(maps.Values(inSlot))), slotCompany)
}
