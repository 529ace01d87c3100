package gateway

import (
	"io/fs"
	"path"
	"strings"

	"github.com/gofiber/fiber/v2"
	"github.com/gofiber/fiber/v2/middleware/compress"
	"github.com/gofiber/fiber/v2/middleware/etag"

	"github.com/vetel-rail/vetel/apps"
)

// servePages serves the bundle. A page is found without its ".html", and "/" is index.html.
func servePages(app *fiber.App) {
	app.Get("/*", compress.New(), etag.New(etag.Config{Weak: true}), func(c *fiber.Ctx) error {
		name := strings.Trim(c.Path(), "/")
		if name == "" {
			name = "index"
		}
		if path.Ext(name) == "" {
			name += ".html"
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
