package recorder

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

var searchEntries = flag.Int("search-entries", 100_000, "the size of the archive in BenchmarkSearch")

var (
	sampleChains = []string{line, line, line, "line/other", "line/other", "gateway"}
	sampleKinds  = []string{"message", "message", "message", "call", "attempt", "post-taken"}
	sampleWords  = []string{
		"A %d számú vonat Mintafűzfő állomásig mehet", "A %d számú vonattal megérkeztem", "Engedélyt kérek a %d vonatnak",
		"Train %d may proceed as far as the station", "Próba Piroska %d", "Поезд %d Straße",
	}
)

// fillForSearch journals entries a second apart, of which some share their time, and returns them.
func fillForSearch(t testing.TB, a *Archive, count int) (all []Entry) {
	random := rand.New(rand.NewPCG(1, 2))
	wall := morning
	check(t, a.journal.transact(func() error {
		for range count {
			train := 9700 + random.IntN(100)
			d := Draft{
				Chain: sampleChains[random.IntN(len(sampleChains))], Kind: sampleKinds[random.IntN(len(sampleKinds))],
				Tags:  []string{fmt.Sprint("train:", train), fmt.Sprint("post:", random.IntN(2)), fmt.Sprint("form:", random.IntN(8))},
				Words: fmt.Sprintf(sampleWords[random.IntN(len(sampleWords))], train),
			}
			if random.IntN(500) == 0 {
				d.Kind, d.Tags, d.Words = "alarm", append(d.Tags, "mark:alarm"), fmt.Sprint(d.Words, " kidőlt fa x", random.IntN(1000))
			}
			d.Data = fmt.Appendf(nil, "%q", d.Words+d.Words+d.Words+d.Words)
			wall = wall.Add(time.Duration(random.IntN(5)-1) * time.Second)
			r, err := a.journal.put(must(prepare(d)), moment{wall: wall})
			if err != nil {
				return err
			}
			all = append(all, r.entry())
		}
		return nil
	}))
	return all
}

func randomQuery(random *rand.Rand, size int) Query {
	sometimes := func() bool { return random.IntN(4) == 0 }
	pick := func(values ...string) string { return values[random.IntN(len(values))] }
	q := Query{Chain: pick(sampleChains...), Newest: random.IntN(2) == 0, Limit: []int{0, 1, 7, 100}[random.IntN(4)]}
	for sometimes() {
		q.Tags = append(q.Tags, pick("post:0", "post:1", "form:3", "train:9721", "mark:alarm"))
	}
	for sometimes() {
		q.Kinds = append(q.Kinds, pick("alarm", "message", "call"))
	}
	for random.IntN(5) < 2 {
		q.Words += " " + pick("von", "a", "9", "972", "ALLOM", "kidolt", "x", "mege", "поез", "straß", "nincs")
	}
	if sometimes() {
		q.AnyTags = [][]string{{"train:9721", "mark:alarm", pick("form:1", "train:9722")}}
	}
	if sometimes() {
		q.From = morning.Add(time.Duration(random.IntN(size)) * time.Second)
	}
	if sometimes() {
		q.To = morning.Add(time.Duration(random.IntN(size)) * time.Second)
	}
	if sometimes() {
		q.After, q.Before = random.Uint64N(uint64(size/4)), random.Uint64N(uint64(size))
	}
	if random.IntN(10) == 0 {
		q.Numbers = []uint64{random.Uint64N(uint64(size)), 3, 500, 501}
	}
	return q
}

// meets is the definition of a search, read off Query's fields.
func meets(e Entry, q Query) bool {
	has := func(tag string) bool { return slices.Contains(e.Tags, tag) }
	return e.Chain == q.Chain && e.Number > q.After && (q.Before == 0 || e.Number < q.Before) &&
		!e.Time.Before(q.From) && (q.To.IsZero() || e.Time.Before(q.To)) &&
		(q.Kinds == nil || slices.Contains(q.Kinds, e.Kind)) && (q.Numbers == nil || slices.Contains(q.Numbers, e.Number)) &&
		!slices.ContainsFunc(q.Tags, func(tag string) bool { return !has(tag) }) &&
		!slices.ContainsFunc(q.AnyTags, func(tags []string) bool { return !slices.ContainsFunc(tags, has) }) &&
		(q.Words == "" || HasWords(e.Words, q.Words))
}

func TestSearchFindsWhatReadingEverythingFinds(t *testing.T) {
	const size = 3000
	a := open(t, t.TempDir(), Options{})
	all := fillForSearch(t, a, size)
	random := rand.New(rand.NewPCG(3, 4))
	for range 150 {
		q := randomQuery(random, size)
		want := slices.DeleteFunc(slices.Clone(all), func(e Entry) bool { return !meets(e, q) })
		if q.Newest {
			slices.Reverse(want)
		}
		equal(t, fmt.Sprintf("%+v", q), numbers(must(a.Search(t.Context(), q))), numbers(q.cut(want)))
	}
}

func TestSearchGoesOnThroughLongStretchesWithoutAMatch(t *testing.T) {
	a := open(t, t.TempDir(), Options{})
	check(t, a.journal.transact(func() (err error) {
		for i := 1; i <= 8*missesBeforeLeapfrog+1000 && err == nil; i++ {
			d := Draft{Chain: line, Kind: "note", Tags: []string{fmt.Sprint("side:", i%2)}}
			if i == 2 || i == 8*missesBeforeLeapfrog+999 {
				d.Tags = []string{"side:0", "side:1"}
			}
			if i > 2*missesBeforeMerge && i%100 == 0 {
				d.Words = fmt.Sprint("x", i)
			}
			_, err = a.journal.put(must(prepare(d)), moment{wall: morning})
		}
		return err
	}))
	both := Query{Chain: line, Tags: []string{"side:0", "side:1"}}
	equal(t, "oldest first", numbers(must(a.Search(t.Context(), both))), []uint64{2, 9191})
	both.Newest = true
	equal(t, "newest first", numbers(must(a.Search(t.Context(), both))), []uint64{9191, 2})
	equal(t, "a prefix of many words", numbers(must(a.Search(t.Context(), Query{Chain: line, Words: "x", Limit: 2}))), []uint64{2100, 2200})
}

func BenchmarkSearch(b *testing.B) {
	a := open(b, b.TempDir(), Options{})
	middle := fillForSearch(b, a, *searchEntries)[*searchEntries/2].Time
	listed := []string{"message", "alarm", "call", "transmission", "emergency"}
	for _, c := range []struct {
		name  string
		query Query
	}{
		{"everything", Query{}},
		{"kinds", Query{Kinds: listed}},
		{"common tag in a range", Query{Kinds: listed, Tags: []string{"post:0"}, From: morning, To: middle}},
		{"train", Query{Kinds: listed, Tags: []string{"train:9721"}}},
		{"rare and common tag", Query{Kinds: listed, Tags: []string{"post:0", "mark:alarm"}}},
		{"any of common tags", Query{AnyTags: [][]string{{"post:0", "form:1"}}}},
		{"rare kind and common tag", Query{Kinds: []string{"alarm"}, Tags: []string{"post:0"}}},
		{"common prefix in a range", Query{Kinds: listed, Words: "von", From: morning, To: middle}},
		{"one letter", Query{Words: "a"}},
		{"prefix of many words", Query{Words: "97"}},
		{"rare prefix of many words", Query{Words: "x"}},
		{"rare and common word", Query{Kinds: listed, Words: "a vonat kidolt"}},
		{"train and word", Query{Kinds: listed, Tags: []string{"train:9721"}, Words: "allomas"}},
		{"absent word", Query{Words: "nincs"}},
		{"common tags that never meet", Query{Tags: []string{"form:1", "form:2"}}},
		{"common words that never meet", Query{Words: "mehet kerek"}},
	} {
		c.query.Chain, c.query.Newest, c.query.Limit = line, true, 101
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				must(a.Search(b.Context(), c.query))
			}
		})
	}
}
