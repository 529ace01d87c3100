package gateway

import (
	"bytes"
	"io"
	"path"
	"slices"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
)

const (
	// uploadTime is how long an admitted caller has to send a file.
	uploadTime = 5 * time.Minute
	// discardTime is how long an unwanted body is read, so that its sender gets the answer and not a reset.
	discardTime = time.Second
)

// uploadPaths are the patterns of the routes whose body is a file, of up to api.MaxUpload bytes.
var uploadPaths = []string{api.Root + "/staff/import", api.Root + "/lines/*/timetable"}

var errUploadTooLarge = api.Errorf(api.TooLarge, "a file may have at most %d MiB", api.MaxUpload>>20)

func isUpload(c *fiber.Ctx) bool {
	return c.Method() == fiber.MethodPost && slices.ContainsFunc(uploadPaths, func(pattern string) bool {
		matches, _ := path.Match(pattern, c.Path()) // the patterns are well formed
		return matches
	})
}

// readBody takes the body off the wire. Until it has, Fiber's Body and BodyRaw would read without a limit.
func readBody(c *fiber.Ctx, most int, tooLarge error) error {
	request := c.Request()
	stream, length := request.BodyStream(), request.Header.ContentLength()
	switch {
	case stream == nil:
		return nil
	case length > most:
		return tooLarge
	case c.Get(fiber.HeaderContentEncoding) != "":
		return api.Errorf(api.Malformed, "a body may not be compressed")
	}
	body := bytes.NewBuffer(make([]byte, 0, max(length, 0)+bytes.MinRead))
	_, err := body.ReadFrom(io.LimitReader(stream, int64(most)+1))
	switch {
	case body.Len() > most:
		return tooLarge
	case err != nil || body.Len() < length:
		return api.Errorf(api.Malformed, "the body was cut short")
	}
	request.SetBodyRaw(body.Bytes())
	return nil
}

// discardBody closes a connection whose body was not read: the rest would be taken for the next request.
func discardBody(c *fiber.Ctx) {
	stream := c.Request().BodyStream()
	if stream == nil {
		return
	}
	c.Context().SetConnectionClose()
	if c.Context().Conn().SetReadDeadline(time.Now().Add(discardTime)) == nil {
		_, _ = io.Copy(io.Discard, stream)
	}
}

// takeUpload reads an admitted caller's file and has it handled.
func (s *Server) takeUpload(c *fiber.Ctx, who caller, r route) error {
	uploads := s.accounts.limits.uploads
	if !uploads.Enter(s.ctx) {
		return api.Errorf(api.RateLimited, "%d files are being imported already; try again in a moment", maxUploads)
	}
	defer uploads.Leave()
	if err := c.Context().Conn().SetReadDeadline(time.Now().Add(uploadTime)); err != nil {
		return err
	}
	if err := readBody(c, api.MaxUpload, errUploadTooLarge); err != nil {
		return err
	}
	defer s.reviewRoster()
	return r.handle(s, c, who)
}
