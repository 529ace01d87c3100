package recorder

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
)

func listCursor(ids []int64, newest bool) *cursor {
	s := &search{Query: Query{Newest: newest}, ids: span{1, ids[len(ids)-1]}}
	return s.newCursor(func(_ context.Context, within span, limit int) ([]int64, error) {
		low, _ := slices.BinarySearch(ids, within.low)
		high, _ := slices.BinarySearch(ids, within.high+1)
		found := slices.Clone(ids[low:high])
		if newest {
			slices.Reverse(found)
		}
		return found[:min(limit, len(found))], nil
	})
}

// Long lists that seldom meet, with stretches that only one has, make the cursors read ahead and leap.
func TestCursorsThatReadAheadAgreeOnEveryCommonID(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 23))
	var a, b, both []int64
	for id := int64(1); id <= 400_000; id++ {
		switch roll := random.IntN(2000); {
		case id/50_000%3 == 1 && id%50_000 > 10, roll < 1000:
			a = append(a, id)
		case roll < 1999:
			b = append(b, id)
		default:
			a, b, both = append(a, id), append(b, id), append(both, id)
		}
	}
	for _, newest := range []bool{false, true} {
		cursors := []*cursor{listCursor(a, newest), listCursor(b, newest)}
		sign := cursors[0].sign
		var found []int64
		for key := must(agree(t.Context(), cursors, min(sign, sign*400_000))); key != exhausted; key = must(agree(t.Context(), cursors, key+1)) {
			found = append(found, key*sign)
		}
		slices.Sort(found)
		equal(t, "common ids", found, both)
	}
}
