package gateway

import (
	"io/fs"
	"path"
	"regexp"
	"strings"

	"github.com/gofiber/fiber/v2"
	"github.com/gofiber/fiber/v2/middleware/compress"
	"github.com/gofiber/fiber/v2/middleware/etag"
	"github.com/valyala/fasthttp"

	"github.com/vetel-rail/vetel/apps"
	"github.com/vetel-rail/vetel/gateway/api"
)

// servePages serves the bundle. A page is found without its ".html", and "/" is index.html.
func (s *Server) servePages(app *fiber.App) {
	compressRulebooks(app.Server())
	app.Get("/*", s.takePass, compress.New(), etag.New(etag.Config{Weak: true}), func(c *fiber.Ctx) error {
		if local := s.entrance.local; local != nil {
			if content, contentType := local.File(c.Path(), s.entrance.origin.String()); content != nil {
				c.Set(fiber.HeaderContentType, contentType)
				return c.Send(content)
			}
		}
		name := strings.Trim(c.Path(), "/")
		if name == "" {
			name = "index"
		}
		if path.Ext(name) == "" {
			name += ".html"
		}
		if path.Ext(name) == ".html" && s.lacksPass(c) {
			return c.Status(fiber.StatusForbidden).SendString("Vétel: " + errNoPass.Message + ".\n")
		}
		content, err := fs.ReadFile(apps.Files(), name)
		if err != nil {
			return fiber.ErrNotFound
		}
		c.Set(fiber.HeaderCacheControl, "no-cache")
		if path.Ext(name) == ".webmanifest" {
			c.Set(fiber.HeaderContentType, "application/manifest+json")
			return c.Send(content)
		}
		if path.Ext(name) == ".png" {
			return c.Type("png").Send(content)
		}
		return c.Type(path.Ext(name), "utf-8").Send(content)
	})
}

var rulebookPath = regexp.MustCompile("^" + api.Root + "/lines/[^/]+$")

// compressRulebooks shrinks the one large answer that a handheld loads with its page. It holds no secret.
func compressRulebooks(server *fasthttp.Server) {
	plain, compressed := server.Handler, fasthttp.CompressHandler(server.Handler)
	server.Handler = func(c *fasthttp.RequestCtx) {
		if rulebookPath.Match(c.Path()) {
			compressed(c)
		} else {
			plain(c)
		}
	}
}
