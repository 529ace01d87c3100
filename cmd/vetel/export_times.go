package main

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
)

// typedTime is a date as 2026-03-02 or "2026. 03. 02.", a time as 6:00 or 06:00:05.2, or both, and perhaps an offset.
var typedTime = regexp.MustCompile(`(?i)^(?:(\d{4})[-./] ?(\d\d?)[-./] ?(\d\d?)\.?(?:$|T| +))?` +
	`(?:(\d\d?):(\d\d)(?::(\d\d)([.,]\d{1,9})?)? *(Z|UTC|(?:UTC)?[+-]\d\d(?::?\d\d)?)?)?$`)

// parseRange reads --from and --to on the clock of now's zone. In the hour that October repeats, the range takes in both.
func parseRange(from, to string, now time.Time) (asked api.NewExport, err error) {
	day := now
	if from != "" {
		if asked.From, err = parseBound(from, day, false); err != nil {
			return asked, fmt.Errorf("--from %w", err)
		}
		day = asked.From.In(now.Location())
	}
	if to != "" {
		if asked.To, err = parseBound(to, day, true); err != nil {
			return asked, fmt.Errorf("--to %w", err)
		}
	}
	if from != "" && to != "" && !asked.From.Before(asked.To) {
		const layout = "2006-01-02 15:04:05.999999999 -07:00"
		return asked, fmt.Errorf("the range must begin before it ends, but --from is understood as %s and --to as %s; for another day, give --to a date",
			asked.From.In(now.Location()).Format(layout), asked.To.In(now.Location()).Format(layout))
	}
	return asked, nil
}

func parseBound(typed string, day time.Time, isEnd bool) (time.Time, error) {
	parts := typedTime.FindStringSubmatch(strings.TrimSpace(typed))
	unclear := fmt.Errorf("%q is not a time such as 2026-03-02, \"2026-03-02 06:00\", 06:00 or 2026-03-02T06:00:00+01:00", typed)
	if parts == nil || parts[0] == "" {
		return time.Time{}, unclear
	}
	var n [7]int
	for i := range n {
		n[i], _ = strconv.Atoi(parts[i]) // a part that is left out is 0
	}
	if parts[1] == "" {
		n[1], n[2], n[3] = day.Year(), int(day.Month()), day.Day()
	}
	fraction, _ := time.ParseDuration("0" + strings.Replace(parts[7], ",", ".", 1) + "s")
	date := time.Date(n[1], time.Month(n[2]), n[3], 0, 0, 0, 0, time.UTC)
	clock := time.Duration(n[4])*time.Hour + time.Duration(n[5])*time.Minute + time.Duration(n[6])*time.Second + fraction
	if date.Year() < 1970 || date.Year() > 2200 || int(date.Month()) != n[2] || n[5] > 59 || n[6] > 59 || clock > 24*time.Hour {
		return time.Time{}, unclear
	}
	if parts[4] == "" && isEnd {
		clock = 24 * time.Hour
	}
	if parts[8] != "" {
		return date.Add(clock - offsetOf(parts[8])), nil
	}
	return onClock(date.Add(clock), day.Location(), isEnd), nil
}

func offsetOf(typed string) time.Duration {
	signed := strings.ReplaceAll(strings.TrimLeft(strings.ToUpper(typed), "UTCZ"), ":", "")
	n, _ := strconv.Atoi((signed + "00000")[:5]) // hours and minutes, such as -0130
	return time.Duration(n/100)*time.Hour + time.Duration(n%100)*time.Minute
}

// onClock returns when a zone's clocks show a reading. Where they show it twice or never, it takes the earliest or the latest.
func onClock(reading time.Time, zone *time.Location, latest bool) time.Time {
	offsetAt := func(t time.Time) time.Duration {
		_, seconds := t.In(zone).Zone()
		return time.Duration(seconds) * time.Second
	}
	shows := func(t time.Time) bool { return t.Add(offsetAt(t)).Equal(reading) }
	a, b := reading.Add(-offsetAt(reading.AddDate(0, 0, -1))), reading.Add(-offsetAt(reading.AddDate(0, 0, 1)))
	if shows(a) && !shows(b) || shows(a) == shows(b) && a.After(b) == latest {
		return a
	}
	return b
}
