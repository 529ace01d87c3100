package main

import (
	"slices"
	"strings"
	"testing"
)

func TestASocketReadsFramesHoweverTheyAreCut(t *testing.T) {
	short, long, longest := "a", strings.Repeat("b", 300), strings.Repeat("c", 65536)
	stream := "\x81\x01" + short + "\x81\x7e\x01\x2c" + long + "\x89\x01p" + "\x81\x7f\x00\x00\x00\x00\x00\x01\x00\x00" + longest
	for _, size := range []int{3, 7, 1000, len(stream)} {
		var frames, written []string
		s := polledSocket{
			notice: func(frame []byte) error { frames = append(frames, string(frame)); return nil },
			write:  func(frame []byte) error { written = append(written, string(frame)); return nil },
		}
		for piece := range slices.Chunk([]byte(stream), size) {
			if err := s.take(piece); err != nil {
				t.Fatal(err)
			}
			clear(piece)
		}
		if !slices.Equal(frames, []string{short, long, longest}) || !slices.Equal(written, []string{"\x8a\x81\x00\x00\x00\x00p"}) {
			t.Errorf("in pieces of %d: %d frames, and the answers %q", size, len(frames), written)
		}
	}
}
