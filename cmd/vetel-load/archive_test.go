package main

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestATinyArchiveIsMadeMeasuredAndReused(t *testing.T) {
	common := []string{"archive", "--vetel", vetel(t), "--dir", t.TempDir(), "--json"}
	status, out, progress := load(t, append(common, "--entries", "1500", "--requests", "28", "--parts", "start,search,replay,figures,verify")...)
	var got map[string]any
	if err := json.Unmarshal([]byte(out), &got); status != 0 || err != nil {
		t.Fatalf("status %d, %v\n%s", status, err, progress)
	}
	for name, least := range map[string]float64{
		"entries": 1500, "audio_hours": 0.15, "start_ms": 1, "search_p95_ms": 0.1, "first_sound_p95_ms": 0.1, "state_p95_ms": 0.1, "verify_entries_per_s": 1,
	} {
		if value, _ := got[name].(float64); value < least {
			t.Errorf("%s is %v, want at least %v", name, got[name], least)
		}
	}
	if status, _, progress := load(t, append(common, "--parts", "make")...); status != 0 || strings.Contains(progress, "making") {
		t.Errorf("the archive was not reused: status %d\n%s", status, progress)
	}
	if status, _, why := load(t, append(common, "--entries", "2000")...); status != 1 || !strings.Contains(why, "has an archive of 1500 entries") {
		t.Errorf("another size: status %d\n%s", status, why)
	}
}
