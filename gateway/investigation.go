package gateway

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
	"github.com/vetel-rail/vetel/voice"
	"github.com/vetel-rail/vetel/voice/oggopus"
)

const (
	defaultPage = 200
	largestPage = 1000
)

var investigationFeature = feature{routes: []route{
	{fiber.MethodGet, "/lines/:line/entries", investigating, onLine((*Server).searchEntries)},
	{fiber.MethodGet, "/lines/:line/transmissions/:number/audio", investigating, onLine((*Server).playTransmission)},
}}

func (s *Server) searchEntries(c *fiber.Ctx, who caller, line *live.Line) error {
	asked := c.Queries()
	if c.Context().QueryArgs().Len() > len(asked) {
		return api.Errorf(api.Malformed, "a search parameter may be given only once")
	}
	query := recorder.Query{Chain: live.Chain(line.Book.ID), Limit: defaultPage}
	for name, value := range asked {
		if err := narrow(&query, line, name, strings.TrimSpace(value)); err != nil {
			return err
		}
	}
	asked["line"] = line.Book.ID
	if err := s.journal("searched", who, asked); err != nil {
		return s.unavailable("the journal", err)
	}
	limit := query.Limit
	query.Limit++
	found, err := s.archive.Search(c.UserContext(), query)
	if err != nil {
		return s.unavailable("the archive", err)
	}
	page := api.Entries{Entries: []api.Entry{}, More: len(found) > limit}
	for _, stored := range found[:min(limit, len(found))] {
		page.Entries = append(page.Entries, line.Entry(stored))
	}
	return c.JSON(page)
}

// narrow adds one parameter of a search to its query.
func narrow(query *recorder.Query, line *live.Line, name, value string) (err error) {
	expected := "a whole number"
	switch {
	case value == "":
	case name == "post" && !strings.EqualFold(value, rulebook.Log):
		if value, err = line.Book.Post(value); err != nil {
			return err
		}
		fallthrough
	case slices.Contains(live.Filters, name):
		query.Tags = append(query.Tags, live.Tag(name, value))
	case name == "kind":
		query.Kinds = strings.Split(strings.ReplaceAll(value, " ", ""), ",")
	case name == "words":
		query.Words = value
	case name == "from", name == "to":
		expected = "a time such as 2026-03-02T06:00:00Z"
		moment := map[string]*time.Time{"from": &query.From, "to": &query.To}[name]
		// A "+" that was not escaped arrives as a space.
		*moment, err = time.Parse(time.RFC3339, strings.ReplaceAll(value, " ", "+"))
	case name == "after":
		query.After, err = strconv.ParseUint(value, 10, 63)
	case name == "before":
		query.Before, err = strconv.ParseUint(value, 10, 63)
		query.Before = max(query.Before, 1) // to the archive, 0 means no bound
	case name == "newest":
		expected = "true or false"
		query.Newest, err = strconv.ParseBool(value)
	case name == "limit":
		expected = fmt.Sprintf("from 1 to %d", largestPage)
		if query.Limit, err = strconv.Atoi(value); query.Limit < 1 || query.Limit > largestPage {
			err = strconv.ErrRange
		}
	default:
		return api.Errorf(api.Malformed, "there is no search parameter %q", name)
	}
	if err != nil {
		return api.Errorf(api.Malformed, "%s must be %s, not %q", name, expected, value)
	}
	return nil
}

func (s *Server) playTransmission(c *fiber.Ctx, who caller, line *live.Line) error {
	missing := api.Errorf(api.NotFound, "%s has no transmission %q", line.Book.ID, c.Params("number"))
	number, err := strconv.ParseUint(c.Params("number"), 10, 63)
	if err != nil {
		return missing
	}
	stored, err := s.archive.Audio(c.UserContext(), live.Chain(line.Book.ID), number)
	if errors.Is(err, recorder.ErrNotFound) {
		return missing
	}
	if err != nil {
		return s.unavailable("the archive", err)
	}
	if err := s.journal("played", who, map[string]string{"line": line.Book.ID, "transmission": strconv.FormatUint(number, 10)}); err != nil {
		return s.unavailable("the journal", err)
	}
	packets := make([]voice.Packet, len(stored))
	for i, packet := range stored {
		packets[i] = voice.Packet(packet)
	}
	var file bytes.Buffer
	if _, err := oggopus.Write(&file, packets); err != nil {
		return err
	}
	c.Set(fiber.HeaderContentType, "audio/ogg; codecs=opus")
	return c.Send(file.Bytes())
}
