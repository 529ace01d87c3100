package recorder

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
	"testing"
)

// The density leaps, so that a stretch is now empty and now full.
func TestACursorWalksEveryIDOnceHoweverTheyBunch(t *testing.T) {
	t.Parallel()
	dice := rand.New(rand.NewPCG(7, 0))
	var all []int64
	for id, gap := int64(1), int64(1); len(all) < 400_000; id += 1 + dice.Int64N(gap) {
		if all = append(all, id); dice.IntN(30_000) == 0 {
			gap, id = []int64{1, 3, 100}[dice.IntN(3)], id+dice.Int64N(3*widestRead)
		}
	}
	for _, newest := range []bool{false, true} {
		s := &search{Query: Query{Newest: newest}, ids: span{all[0], all[len(all)-1]}}
		c := s.newCursor(func(_ context.Context, ids span, limit int) ([]int64, error) {
			low, _ := slices.BinarySearch(all, ids.low)
			high, _ := slices.BinarySearch(all, ids.high+1)
			found := slices.Clone(all[low:high])
			if newest {
				slices.Reverse(found)
			}
			return found[:min(cmp.Or(limit, len(found)), len(found))], nil
		})
		var walked []int64
		for key := must(c.seek(t.Context(), min(s.ids.low*c.sign, s.ids.high*c.sign))); key != exhausted; key = must(c.seek(t.Context(), key+1)) {
			walked = append(walked, key*c.sign)
		}
		if newest {
			slices.Reverse(walked)
		}
		if !slices.Equal(walked, all) {
			t.Errorf("newest %v: walked %d of %d ids", newest, len(walked), len(all))
		}
	}
}
