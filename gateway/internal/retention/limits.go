// Package retention decides what has been kept long enough, journals that, and has the archive delete it.
package retention

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

const (
	day = 24 * time.Hour
	// shortest and longest bound a limit. Anything shorter than a day is a slip, such as 6m for six months.
	shortest = day
	longest  = 200 * 366 * day
)

var limitPattern = regexp.MustCompile(`^(\d{1,9}) ?(h|hours?|d|days?|w|weeks?|y|years?)$`)

// Limits are how long the record is kept. Zero is for ever.
type Limits struct {
	Audio, Journal time.Duration
	// TrustClockUntil is the operator's word that pauses in the journal before then were real, and no jumps of the clock.
	TrustClockUntil time.Time
}

// Check refuses a limit that nobody can have meant.
func (l Limits) Check() error {
	for _, limit := range []time.Duration{l.Audio, l.Journal} {
		if limit != 0 && (limit < shortest || limit > longest) {
			return fmt.Errorf("a limit of retention must be from 1 day to 200 years, not %s", limit)
		}
	}
	return nil
}

// ParseLimit reads hours, days, weeks or years, such as "90d". Nothing, or "forever", gives zero.
// Years count their leap days generously, so that nothing goes early.
func ParseLimit(text string) (time.Duration, error) {
	plain := strings.ToLower(strings.TrimSpace(text))
	if plain == "" || plain == "forever" {
		return 0, nil
	}
	match := limitPattern.FindStringSubmatch(plain)
	if match == nil {
		return 0, fmt.Errorf("%q is not a whole number of days or years, such as 90d or 5y", text)
	}
	count, _ := strconv.ParseInt(match[1], 10, 64) // it has nine digits at most
	hours := map[byte]int64{'h': count, 'd': 24 * count, 'w': 7 * 24 * count, 'y': 24 * (365*count + (count+3)/4)}[match[2][0]]
	switch {
	case hours < int64(shortest/time.Hour):
		return 0, fmt.Errorf("%q is too short: the least is 1d, and without a limit nothing is deleted", text)
	case hours > int64(longest/time.Hour):
		return 0, fmt.Errorf("%q is too long: the most is 200y, and without a limit nothing is deleted", text)
	}
	return time.Duration(hours) * time.Hour, nil
}
