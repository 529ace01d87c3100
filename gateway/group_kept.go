package gateway

import (
	"slices"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/recorder"
)

// followKept tells each line when another gateway has kept something for it.
func (s *Server) followKept() {
	read := map[string]uint64{}
	for _, chain := range s.gatewayChains() {
		read[chain] = s.archive.Head(chain)
	}
	for {
		for _, chain := range s.gatewayChains() {
			head := s.archive.Head(chain)
			found, err := s.archive.Search(s.ctx, recorder.Query{
				Chain: chain, Kinds: []string{api.KindKept, api.KindTransmissionEnd}, After: read[chain], Before: head + 1,
			})
			if err == nil {
				read[chain] = head
			}
			s.reviewLinesOf(found)
		}
		select {
		case <-s.ctx.Done():
			return
		case <-s.group.grown:
		}
	}
}

func (s *Server) reviewLinesOf(kept []recorder.Entry) {
	for _, entry := range kept {
		for id, line := range s.lines {
			if slices.Contains(entry.Tags, live.Tag("line", id)) {
				line.Review()
			}
		}
	}
}

// showKept gives the clients of a line that is on hold here what its earlier hosts have kept, so that an
// emergency stands and a stop order is still shown when the host changes or restarts.
func (s *Server) showKept() {
	shown := map[string]map[string]uint64{}
	for id := range s.lines {
		shown[id] = map[string]uint64{}
	}
	tick := time.NewTicker(tickEvery)
	defer tick.Stop()
	for {
		for id, line := range s.lines {
			if standing := line.Standing(); standing.Held != "" && !standing.Elsewhere {
				line.ShowKept(s.ctx, shown[id], s.boards[id].Foresee)
			}
		}
		select {
		case <-s.ctx.Done():
			return
		case <-tick.C:
		}
	}
}
