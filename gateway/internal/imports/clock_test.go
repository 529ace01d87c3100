package imports

import (
	"fmt"
	"testing"
)

func TestTimesHoweverWritten(t *testing.T) {
	t.Parallel()
	const none, refused = "<nil>", "refused"
	for want, cells := range map[string][]string{
		"06:30":    {"6:30", "06:30:00", "06:30:00.000", "6.30", "06,30", "630", "0630", "6h30", "6 óra 30 perc", "6:30 AM", "de. 6:30", "0.2708333333", "0,2708", "1899-12-30 06:30:00"},
		"18:30":    {"6:30 p.m.", "6:30:00 PM", "du. 6.30"},
		"00:05":    {"12:05 AM", "0:05", "00.05"},
		"24:05":    {"24:05", "24:05:00", "0:05+1", "1.00347222", "1 day, 0:05:00"},
		"06:30:30": {"6:30:30"},
		none:       {"", "-", "–", "n/a"},
		refused:    {"6:60", "6.3", "6", "0.25", "1.05", "-6:30", "6:30?", "6:30-6:40", "13:00 PM", "2026-03-02 06:30", "99:00", "soon", "6:30:00+01:00", "0.271"},
	} {
		for _, cell := range cells {
			var n notation
			n.learn(cell)
			clock, err := n.read(cell)
			if got := fmt.Sprint(clock); (err != nil) != (want == refused) || err == nil && got != want {
				t.Errorf("%q: %s, %v; want %s", cell, got, err, want)
			}
		}
	}
	for n, want := range map[notation]string{{fractions: true}: "06:00", {dots: true}: "00:25"} {
		if got := must(n.read("0.25")).String(); got != want {
			t.Errorf("0.25 in a file of %+v is %s, want %s", n, got, want)
		}
	}
}

func TestDays(t *testing.T) {
	t.Parallel()
	for _, cell := range []string{"5-7", "567", "5, 6, 7", "P–V", "Fri - Sun", "péntek, szombat, vasárnap"} {
		if got := fmt.Sprint(must(readDays(cell)).Weekdays); got != "[Sunday Friday Saturday]" {
			t.Errorf("%q: %s", cell, got)
		}
	}
	for _, cell := range []string{"munkanap", "8", "-", "1111100"} {
		_, err := readDays(cell)
		wantFaults(t, err, "not understood")
	}
}

func TestATimeOnTheHourNeedsAWordForItsMinutes(t *testing.T) {
	t.Parallel()
	for cell, want := range map[string]string{"6 óra": "06:00", "18h": "18:00", "6 PM": "18:00", "du. 6 óra": "18:00", "12 am": "00:00", "6": "", "13 PM": ""} {
		if clock, err := (notation{}).read(cell); (err != nil) != (want == "") || err == nil && clock.String() != want {
			t.Errorf("%q is %v, %v; want %q", cell, clock, err, want)
		}
	}
}
