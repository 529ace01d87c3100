// Package figures measures how a line's exchanges went, by form and day. It reads the effects that the journal has
// recorded, a page at a time, and never who spoke. docs/cases.md defines each figure.
package figures

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
)

const (
	maxDays = 366
	day     = 24 * time.Hour
	// readBackTimer is the rule by which an order becomes overdue.
	readBackTimer = "read-back-timer"
)

// Journal is an archive that can be searched.
type Journal interface {
	Search(context.Context, recorder.Query) ([]recorder.Entry, error)
	Entries(ctx context.Context, chain string, after uint64, limit int) ([]recorder.Entry, error)
	NumberAt(ctx context.Context, chain string, at time.Time) (uint64, error)
}

// Period is a run of calendar days. Each line counts them in its own time zone.
type Period struct {
	first time.Time
	days  int
}

// ParsePeriod reads the first and the last day.
func ParsePeriod(from, to string) (Period, error) {
	var ends [2]time.Time
	for i, date := range []string{from, to} {
		var err error
		if ends[i], err = time.Parse(time.DateOnly, date); err != nil {
			return Period{}, api.Errorf(api.Malformed, "%s must be a day such as 2026-03-02, not %q", [2]string{"from", "to"}[i], date)
		}
	}
	switch days := int(ends[1].Sub(ends[0])/day) + 1; {
	case days < 1:
		return Period{}, api.Errorf(api.Malformed, "the last day, %s, is before the first", to)
	case days > maxDays:
		return Period{}, api.Errorf(api.Malformed, "a period may have at most %d days", maxDays)
	default:
		return Period{ends[0], days}, nil
	}
}

func (p Period) date(n int) string { return p.first.AddDate(0, 0, n).Format(time.DateOnly) }

func (p Period) midnight(n int, zone *time.Location) time.Time {
	return time.Date(p.first.Year(), p.first.Month(), p.first.Day()+n, 0, 0, 0, 0, zone)
}

// dayOf counts from the first day to that of an instant.
func (p Period) dayOf(at time.Time, zone *time.Location) int {
	year, month, date := at.In(zone).Date()
	return int(time.Date(year, month, date, 0, 0, 0, 0, time.UTC).Sub(p.first) / day)
}

// Measure returns the figures of some lines.
func (m *Memory) Measure(ctx context.Context, journal Journal, books []*rulebook.Rulebook, period Period) (api.Figures, error) {
	all := newSheet(period)
	figures := api.Figures{From: period.date(0), To: period.date(period.days - 1), Lines: []api.LineFigures{}}
	for _, book := range books {
		expired, err := lastExpired(ctx, journal, book, period)
		if err != nil {
			return api.Figures{}, err
		}
		days, err := m.daysOf(ctx, journal, book, period, expired)
		if err != nil {
			return api.Figures{}, err
		}
		all.add(days)
		figures.Lines, figures.Expired = append(figures.Lines, lineFigures(book, period, days)), figures.Expired || !expired.IsZero()
	}
	figures.Total, figures.Days = all.total.measures(), all.byDay(period)
	return figures, nil
}

// sheet tallies some exchanges as a whole and by day.
type sheet struct {
	total tally
	days  []tally
}

func newSheet(period Period) *sheet { return &sheet{days: make([]tally, period.days)} }

func (s *sheet) byDay(period Period) []api.DayFigures {
	days := make([]api.DayFigures, len(s.days))
	for n, tally := range s.days {
		days[n] = api.DayFigures{Date: period.date(n), Measures: tally.measures()}
	}
	return days
}

func (s *sheet) add(days []byForm) {
	for n, forms := range days {
		for _, t := range forms {
			s.total.merge(t)
			s.days[n].merge(t)
		}
	}
}

func lineFigures(book *rulebook.Rulebook, period Period, days []byForm) api.LineFigures {
	own, forms := newSheet(period), byForm{}
	own.add(days)
	for _, one := range days {
		for id, t := range one {
			forms.of(id).merge(t)
		}
	}
	_, timed := book.Rules[readBackTimer]
	line := api.LineFigures{
		Line: book.ID, Number: book.Number, Name: book.Name, Timed: timed,
		Total: own.total.measures(), Days: own.byDay(period), Forms: []api.FormFigures{},
	}
	for _, id := range slices.Sorted(maps.Keys(forms)) {
		measured := api.FormFigures{Form: id, Measures: forms[id].measures()}
		if form := book.Form(id); form != nil {
			measured.Title = form.Title
		}
		line.Forms = append(line.Forms, measured)
	}
	return line
}
