package gateway

import (
	"strings"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
)

// These are routes and not frames, since a successor has no post, and at one desk no socket, of their own yet.
var handoverFeature = feature{routes: []route{
	{fiber.MethodGet, "/lines/:line/handovers", operating, onLine(showHandovers)},
	{fiber.MethodPost, "/lines/:line/handovers", operating, onLine(offerHandover)},
	{fiber.MethodPost, "/lines/:line/handovers/withdraw", operating, onLine(withdrawHandover)},
	{fiber.MethodPost, "/lines/:line/handovers/accept", operating, onLine(acceptHandover)},
	{fiber.MethodPost, "/lines/:line/take-over", operating, onLine(takeOverPost)},
}}

func showHandovers(_ *Server, c *fiber.Ctx, who caller, line *live.Line) error {
	return c.JSON(line.Handovers(who.person.ID))
}

func offerHandover(_ *Server, c *fiber.Ctx, who caller, line *live.Line) error {
	var asked api.OfferHandover
	if err := decodeForPost(c, who, line, &asked, &asked.Post); err != nil {
		return err
	}
	offer, err := line.OfferHandover(who.actor(), asked.Post, strings.TrimSpace(asked.Note))
	if err != nil {
		return err
	}
	return c.JSON(offer)
}

func withdrawHandover(_ *Server, c *fiber.Ctx, who caller, line *live.Line) error {
	var asked api.WithdrawHandover
	if err := decodeForPost(c, who, line, &asked, &asked.Post); err != nil {
		return err
	}
	if err := line.WithdrawHandover(who.actor(), asked.Post); err != nil {
		return err
	}
	return c.SendStatus(fiber.StatusNoContent)
}

func acceptHandover(_ *Server, c *fiber.Ctx, who caller, line *live.Line) error {
	var asked api.AcceptHandover
	if err := decodeForPost(c, who, line, &asked, &asked.Post); err != nil {
		return err
	}
	if err := line.AcceptHandover(who.actor(), asked.Post, asked.Digest); err != nil {
		return err
	}
	return c.JSON(who.actor().At(asked.Post))
}

func takeOverPost(_ *Server, c *fiber.Ctx, who caller, line *live.Line) error {
	var asked api.TakeOver
	if err := decodeForPost(c, who, line, &asked, &asked.Post); err != nil {
		return err
	}
	if err := line.TakeOver(who.actor(), asked.Post, asked.From); err != nil {
		return err
	}
	return c.JSON(who.actor().At(asked.Post))
}

// decodeForPost reads a request, checks the caller's right to the post in it, and respells that as the rulebook does.
func decodeForPost(c *fiber.Ctx, who caller, line *live.Line, asked any, post *string) (err error) {
	if err = decode(c.BodyRaw(), asked); err == nil {
		*post, err = who.mayHold(line, *post)
	}
	return err
}
