package gateway

import (
	"errors"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/recorder"
)

func (s *Server) listRecent(c *fiber.Ctx, who caller, line *live.Line) error {
	replays, err := line.Replays(c.UserContext(), who.actor())
	if err != nil {
		return s.unavailable("the archive", err)
	}
	return c.JSON(api.Replays{Transmissions: replays})
}

// playRecent answers alike for a transmission that does not exist and for one that is somebody else's.
func (s *Server) playRecent(c *fiber.Ctx, who caller, line *live.Line) error {
	tape, err := line.Tape(c.UserContext(), transmissionNumber(c.Params("number")))
	if err != nil && !errors.Is(err, recorder.ErrNotFound) {
		return s.unavailable("the archive", err)
	}
	if err != nil || !line.MayReplay(who.actor(), tape) {
		return api.Errorf(api.NotFound, "%q is none of your recent transmissions", c.Params("number"))
	}
	return s.playTransmission(c, who, line)
}
