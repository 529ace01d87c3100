package gateway

import (
	"cmp"
	"net/url"
	"slices"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/calls"
)

// webhookHost returns the other gateway that a signed webhook must go to, or nil: the host of the line that it
// names, or else of its sender's. A stranger's goes to the first line with anyone at a desk.
func (s *Server) webhookHost(c *fiber.Ctx, form url.Values) *hosting {
	if s.group.node == nil {
		return nil
	}
	own, _, _ := s.phones.Identify(form.Get("From"))
	if line := cmp.Or(c.Query("line"), own); line != "" {
		return s.remoteHost(c, line)
	}
	for _, book := range s.config.Lines {
		if slices.ContainsFunc(s.lines[book.ID].Holders(), func(h api.Holder) bool { return calls.IsDesk(h.Post) }) {
			return s.remoteHost(c, book.ID)
		}
	}
	return nil
}
