package gateway

import (
	"errors"
	"strconv"
	"strings"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/inquiry"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/recorder"
)

const mostWaveforms = 16

func (s *Server) showTimeline(c *fiber.Ctx, who caller, line *live.Line) error {
	asked, err := searchParameters(c)
	if err != nil {
		return err
	}
	from, to, err := inquiry.ParseRange(asked)
	if err != nil {
		return err
	}
	asked["line"] = line.Book.ID
	if err := s.journalAccess(api.KindViewed, who, asked); err != nil {
		return err
	}
	stretch, err := s.inquiry().Stretch(c.UserContext(), line, from, to)
	return s.answerFromArchive(c, stretch, err)
}

func (s *Server) showPastRulebook(c *fiber.Ctx, _ caller, line *live.Line) error {
	book, err := s.inquiry().Rulebook(c.UserContext(), line.Book.ID, c.Params("hash"))
	if errors.Is(err, recorder.ErrNotFound) {
		return api.Errorf(api.NotFound, "the journal of %s has no rulebook %q", line.Book.ID, c.Params("hash"))
	}
	return s.answerFromArchive(c, book, err)
}

// showWaveforms journals nothing, since nothing can be heard from them.
func (s *Server) showWaveforms(c *fiber.Ctx, _ caller, line *live.Line) error {
	asked := strings.Split(c.Query("transmissions"), ",")
	if len(asked) > mostWaveforms || asked[0] == "" {
		return api.Errorf(api.Malformed, "transmissions must list from 1 to %d entry numbers", mostWaveforms)
	}
	var answer api.Waveforms
	for _, typed := range asked {
		waveform, err := s.inquiry().Waveform(c.UserContext(), line.Book.ID, transmissionNumber(typed))
		if err != nil {
			return s.audioFault(line, typed, err)
		}
		answer.Waveforms = append(answer.Waveforms, waveform)
	}
	return c.JSON(answer)
}

func (s *Server) playTransmission(c *fiber.Ctx, who caller, line *live.Line) error {
	number := transmissionNumber(c.Params("number"))
	file, _, err := s.inquiry().Ogg(c.UserContext(), line.Book.ID, number)
	if err != nil {
		return s.audioFault(line, c.Params("number"), err)
	}
	if err := s.journalAccess(api.KindPlayed, who, map[string]string{"line": line.Book.ID, "transmission": strconv.FormatUint(number, 10)}); err != nil {
		return err
	}
	c.Set(fiber.HeaderContentType, "audio/ogg; codecs=opus")
	return c.Send(file)
}

// transmissionNumber gives 0, which no transmission has, for what is no number.
func transmissionNumber(typed string) uint64 {
	number, err := strconv.ParseUint(typed, 10, 63)
	if err != nil {
		return 0
	}
	return number
}

func (s *Server) audioFault(line *live.Line, transmission string, err error) error {
	if errors.Is(err, recorder.ErrNotFound) {
		return api.Errorf(api.NotFound, "%s has no transmission %q", line.Book.ID, transmission)
	}
	if errors.Is(err, recorder.ErrExpired) {
		return api.Errorf(api.Expired, "the audio of transmission %s of %s has expired", transmission, line.Book.ID)
	}
	return s.archiveFault(err)
}
