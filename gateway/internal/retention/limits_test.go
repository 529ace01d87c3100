package retention

import (
	"strings"
	"testing"
	"time"
)

func TestParseLimit(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"": 0, "forever": 0, "1d": day, "90d": 90 * day, "90 Days": 90 * day, "72h": 3 * day, "2w": 14 * day, "1y": 366 * day, "4y": 1461 * day, "5y": 1827 * day,
	} {
		if got, err := ParseLimit(text); got != want || err != nil || (Limits{Audio: got}).Check() != nil {
			t.Errorf("%q gave %v, %v; want %v", text, got, err, want)
		}
	}
	for text, want := range map[string]string{
		"0d": "too short", "23h": "too short", "6m": "not a whole number", "90": "not a whole number", "0": "not a whole number",
		"-5d": "not a whole number", "1.5y": "not a whole number", "999999999y": "too long",
	} {
		if _, err := ParseLimit(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %q", text, err, want)
		}
	}
	if (Limits{Journal: time.Minute}).Check() == nil {
		t.Error("a minute was accepted")
	}
}
