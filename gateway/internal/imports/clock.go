package imports

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/vetel-rail/vetel/gateway/internal/say"
	"github.com/vetel-rail/vetel/gateway/internal/table"
	"github.com/vetel-rail/vetel/messaging/timetable"
)

var (
	morningWords   = words(func(p pack) []string { return p.Morning })
	afternoonWords = words(func(p pack) []string { return p.Afternoon })
	hourWords      = words(func(p pack) []string { return p.Hour })
	minuteWords    = words(func(p pack) []string { return p.Minute })
	dailyWords     = words(func(p pack) []string { return p.Daily })

	// dayZero is the date that spreadsheets write before a time that has none.
	dayZero      = regexp.MustCompile(`^(1899[-./]12[-./]3[01]|1900[-./]01[-./]00)\.?[ T]`)
	nextDay      = regexp.MustCompile(`^(.*\d) ?\(?\+1\)?$|^1 day, (.*)$`)
	noMillis     = regexp.MustCompile(`(:\d\d:\d\d)[.,]0+$`)
	decimal      = regexp.MustCompile(`^[012]([.,]\d+)?$`)
	longFraction = regexp.MustCompile(`^[012][.,]\d{3,}$`)
	dotted       = regexp.MustCompile(`^(\d\d|[3-9])[.,]\d\d$`)
	// spelled matches a folded time: words before it, hours, minutes, seconds, and words after it.
	spelled = sync.OnceValue(func() *regexp.Regexp {
		halves := strings.Join(slices.Concat(morningWords(), afternoonWords()), "|")
		return regexp.MustCompile(fmt.Sprintf(`^(?:(%[1]s) ?)?(\d\d?)(?: | ?(?:%s) ?)?(\d\d)(?: (\d\d))?(?: ?(?:%s|%[2]s))?(?: ?(%[1]s))?$`,
			halves, strings.Join(hourWords(), "|"), strings.Join(minuteWords(), "|")))
	})
	// onTheHour matches a folded time that has a word in place of its minutes: what comes before that, and the word.
	onTheHour = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(fmt.Sprintf(`^(\D*\d\d?) ?(%s)$`, strings.Join(slices.Concat(hourWords(), morningWords(), afternoonWords()), "|")))
	})
)

// notation is what a file's times show of how it writes them. By itself 0.25 could be 00:25, or a quarter of a day.
type notation struct{ fractions, dots bool }

func (n *notation) learn(cell string) {
	n.fractions = n.fractions || longFraction.MatchString(cell)
	n.dots = n.dots || dotted.MatchString(cell)
}

// read returns nil for a cell that gives no time.
func (n notation) read(cell string) (*timetable.Clock, error) {
	if isNothing(cell) {
		return nil, nil
	}
	clock, ok := readSpelled(cell)
	if decimal.MatchString(cell) {
		switch {
		case n.fractions == n.dots:
			return nil, say.Errorf("%q could be hours and minutes, or a part of a day; write it as in 06:30", cell)
		case n.fractions:
			clock, ok = readFraction(cell)
		}
	}
	if !ok || clock >= timetable.Latest {
		return nil, say.Errorf("%.40q is not a time; write it as in 06:30", cell)
	}
	return &clock, nil
}

// readFraction allows for rounding, as long as that leaves no doubt of the minute.
func readFraction(cell string) (timetable.Clock, bool) {
	const step, tolerance = 30, 5
	days, _ := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	seconds := days * float64(timetable.Day)
	for _, near := range []struct{ to, within float64 }{{step, tolerance}, {1, 0.05}} {
		if rounded := math.Round(seconds/near.to) * near.to; math.Abs(rounded-seconds) < near.within {
			return timetable.Clock(rounded), true
		}
	}
	return 0, false
}

func readSpelled(cell string) (clock timetable.Clock, ok bool) {
	cell = noMillis.ReplaceAllString(dayZero.ReplaceAllString(cell, ""), "$1")
	if later := nextDay.FindStringSubmatch(cell); later != nil {
		cell, clock = later[1]+later[2], timetable.Day
	}
	parts := spelled().FindStringSubmatch(onTheHour().ReplaceAllString(table.Fold(cell), "$1 00 $2"))
	// Folding drops what makes a date, a range, an offset or a doubt of it.
	if parts == nil || strings.ContainsAny(cell, "-–−/+?~<>%") {
		return 0, false
	}
	number := func(i int) timetable.Clock {
		n, _ := strconv.Atoi(parts[i])
		return timetable.Clock(n)
	}
	hours, minutes, seconds := number(2), number(3), number(4)
	if half := parts[1] + parts[5]; half != "" {
		if hours > 12 || parts[1] != "" && parts[5] != "" {
			return 0, false
		}
		if hours %= 12; slices.Contains(afternoonWords(), half) {
			hours += 12
		}
	}
	return clock + hours*timetable.Hour + minutes*timetable.Minute + seconds, minutes < 60 && seconds < 60
}

// readDays reads weekdays by name or as 1 to 7 from Monday, in lists and ranges. Nil is every day.
func readDays(cell string) (*timetable.Days, error) {
	if cell == "" || slices.Contains(dailyWords(), table.Fold(cell)) {
		return nil, nil
	}
	unread := say.Errorf("the days %.40q are not understood; write them as in 1-5 or 6,7, where 1 is Monday", cell)
	var days []time.Weekday
	for _, part := range split(strings.NewReplacer(" - ", "-", " – ", "-", "–", "-").Replace(cell), ",;/ \n") {
		spans := []string{part}
		if strings.Trim(part, "1234567") == "" {
			spans = strings.Split(part, "")
		}
		for _, span := range spans {
			from, to, isRange := strings.Cut(span, "-")
			if !isRange {
				to = from
			}
			first, last := weekday(from), weekday(to)
			if first < 0 || last < 0 {
				return nil, unread
			}
			for days = append(days, first); first != last; days = append(days, first) {
				first = (first + 1) % 7
			}
		}
	}
	slices.Sort(days)
	switch days = slices.Compact(days); len(days) {
	case 0:
		return nil, unread
	case 7:
		return nil, nil
	}
	return &timetable.Days{Weekdays: days}, nil
}

// weekday returns -1 for what names none.
func weekday(word string) time.Weekday {
	if n, err := strconv.Atoi(word); err == nil && n >= 1 && n <= 7 {
		return time.Weekday(n % 7)
	}
	for _, p := range packs() {
		for day, names := range p.Weekdays {
			if slices.ContainsFunc(names, func(name string) bool { return table.Fold(name) == table.Fold(word) }) {
				return time.Weekday(day)
			}
		}
	}
	return -1
}
