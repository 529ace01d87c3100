package gateway

import (
	"context"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/retention"
	"github.com/vetel-rail/vetel/recorder"
)

// Proof says where checkpoints are copied to, and how long the record is kept.
type Proof struct {
	// CheckpointsTo are folders and HTTP addresses that get each checkpoint as it is made.
	CheckpointsTo []string
	// NewKey lets an archive whose private key is lost be signed, as it stands, with a new one.
	NewKey bool
	// KeepAudio and KeepJournal are how long each is kept: a day or more, or zero for ever.
	KeepAudio, KeepJournal time.Duration
	// TrustClockUntil has long pauses in the journal before then count towards those limits.
	TrustClockUntil time.Time
}

// ParseKeep reads a limit of retention, such as "90d" or "5y". Nothing gives zero.
func ParseKeep(text string) (time.Duration, error) { return retention.ParseLimit(text) }

type proof struct{ keeper *retention.Keeper }

var proofFeature = feature{
	routes: []route{{fiber.MethodGet, "/proof-key", signedIn, (*Server).showProofKey}},
	open:   (*Server).openRetention,
	run:    func(s *Server) { s.proof.keeper.Run(s.ctx) },
}

func (s *Server) archiveOptions() recorder.Options {
	return recorder.Options{Now: s.config.Now, Log: s.config.Log, CopyTo: s.config.Proof.CheckpointsTo, NewKey: s.config.Proof.NewKey}
}

func (s *Server) showProofKey(c *fiber.Ctx, _ caller) error {
	key := s.archive.Key()
	return c.JSON(api.ProofKey{Key: key.String(), Fingerprint: key.Fingerprint()})
}

func (s *Server) openRetention(context.Context) error {
	p := s.config.Proof
	s.proof.keeper = &retention.Keeper{
		Limits:  retention.Limits{Audio: p.KeepAudio, Journal: p.KeepJournal, TrustClockUntil: p.TrustClockUntil},
		Archive: s.archive, OwnChain: s.ownChain(), Lines: s.lines, Holds: s.retentionHolds, Now: s.config.Now, Log: s.config.Log,
	}
	return s.proof.keeper.Check()
}

func (s *Server) retentionHolds(ctx context.Context) (holds []retention.Hold, err error) {
	ranges, err := s.heldRanges(ctx)
	for _, held := range ranges {
		holds = append(holds, retention.Hold{Line: held.line, From: held.from, To: held.to})
	}
	return holds, err
}
