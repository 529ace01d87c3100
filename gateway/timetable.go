package gateway

import (
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
)

var timetableFeature = feature{
	routes: []route{
		{fiber.MethodGet, "/lines/:line/timetable", signedIn, onLine((*Server).showTimetable)},
	},
}

func (s *Server) showTimetable(c *fiber.Ctx, _ caller, line *live.Line) error {
	zone := line.Book.Location()
	date := c.Query("date", s.config.Now().In(zone).Format(time.DateOnly))
	noon, err := time.ParseInLocation(time.DateTime, date+" 12:00:00", zone)
	if err != nil {
		return api.Errorf(api.Malformed, "date must be written YYYY-MM-DD, not %.40q", date)
	}
	return c.JSON(api.Timetable{Date: date, Trains: line.Timetable().On(noon)})
}
