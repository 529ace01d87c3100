package recorder

import (
	"testing"
	"time"
)

func TestBackfillStoresWhatARecordingWouldHave(t *testing.T) {
	dir := t.TempDir()
	a := open(t, dir, Options{})
	audio := make([]Packet, 12)
	for i := range audio {
		audio[i] = Packet{Offset: time.Duration(i) * 20 * time.Millisecond, Sequence: uint16(i), Payload: []byte{0x78, byte(i)}}
	}
	start := Past{Draft: Draft{Chain: line, Kind: KindTransmission, Tags: []string{"train:9721"}}, Time: morning, Audio: audio}
	end := Past{Draft: Draft{Chain: line, Kind: KindTransmissionEnd}, Time: morning.Add(time.Second), Seals: 1}
	fails(t, a.Backfill([]Past{start}), "has no end")
	is(t, a.Backfill([]Past{end}), ErrNotFound)
	equal(t, "entries after the refusals", a.Head(line), 0)

	check(t, a.Backfill([]Past{start, {Draft: note("meanwhile"), Time: morning}, end}))
	equal(t, "audio", must(a.Audio(t.Context(), line, 1)), audio)
	equal(t, "chunks", must(selectColumn[int](t.Context(), a, "SELECT count(*) FROM chunks")), []int{3})
	sealed := must(a.Search(t.Context(), Query{Tags: []string{"train:9721"}, From: end.Time}))
	equal(t, "the seal", sealed[0].Number, 3)
	check(t, a.Close())
	equal(t, "entries", verified(t, dir).Entries, 3)
}
