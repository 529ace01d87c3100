package gateway

import (
	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/recorder"
)

// Proof says where checkpoints are copied to, and how long the record is kept.
type Proof struct {
	// CheckpointsTo are folders and HTTP addresses that get each checkpoint as it is made.
	CheckpointsTo []string
	// NewKey lets an archive whose private key is lost be signed, as it stands, with a new one.
	NewKey bool
}

type proof struct{}

var proofFeature = feature{
	routes: []route{{fiber.MethodGet, "/proof-key", signedIn, (*Server).showProofKey}},
}

func (s *Server) archiveOptions() recorder.Options {
	return recorder.Options{Now: s.config.Now, Log: s.config.Log, CopyTo: s.config.Proof.CheckpointsTo, NewKey: s.config.Proof.NewKey}
}

func (s *Server) showProofKey(c *fiber.Ctx, _ caller) error {
	key := s.archive.Key()
	return c.JSON(api.ProofKey{Key: key.String(), Fingerprint: key.Fingerprint()})
}
