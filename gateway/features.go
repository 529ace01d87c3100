package gateway

import (
	"context"
	"maps"
	"slices"

	"github.com/vetel-rail/vetel/gateway/api"
)

// feature is a part of the gateway that stands on the lines, the roster and the archive. Each member is optional.
type feature struct {
	routes []route
	// frames are handled in the order sent.
	frames map[string]handler
	// open runs once the data folder is open, before anything is served.
	open func(*Server, context.Context) error
	// run has a goroutine of its own, and returns when the server's context ends.
	run func(*Server)
}

var features = []feature{
	accountsFeature, booksFeature, handoverFeature, handheldFeature, timetableFeature,
	investigationFeature, casesFeature, proofFeature, exportFeature, upkeepFeature,
}

func init() {
	for _, f := range features {
		routes = slices.Concat(routes, f.routes)
		maps.Copy(orderedFrames, f.frames)
	}
	orderedFrames[api.FrameCommand] = followFrame(orderedFrames[api.FrameCommand])
}

func (s *Server) openFeatures(ctx context.Context) error {
	for _, f := range features {
		if f.open == nil {
			continue
		}
		if err := f.open(s, ctx); err != nil {
			return err
		}
	}
	return nil
}

func (s *Server) runFeatures() {
	for _, f := range features {
		if f.run != nil {
			s.running.Go(func() { f.run(s) })
		}
	}
}
