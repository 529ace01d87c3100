package diskspace

import (
	"log/slog"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestAFolderIsMeasured(t *testing.T) {
	if space, err := Of(t.TempDir()); err != nil || space.Free == 0 || space.Free > space.Size {
		t.Errorf("got %+v, %v", space, err)
	}
	if _, err := Of(filepath.Join(t.TempDir(), "missing")); err == nil {
		t.Error("a missing folder was measured")
	}
}

func TestTheWarningComesEarlyAndHourly(t *testing.T) {
	var log strings.Builder
	warner := Warner{Log: slog.New(slog.NewTextHandler(&log, nil)), Percent: 10}
	for _, step := range []struct {
		minute         int
		freeMiB, ofGiB uint64
		says           string
	}{
		{0, 20_000, 100, ""}, {1, 10_000, 100, "filling up"}, {2, 9_000, 100, ""}, {3, 10_300, 100, ""}, {61, 9_000, 100, "filling up"},
		{62, 20_000, 100, "room again"}, {63, 20_000, 100, ""}, {64, 1_000, 4, "filling up"},
	} {
		log.Reset()
		warner.Note(Space{step.freeMiB << 20, step.ofGiB << 30}, time.Date(2026, 3, 2, 5, step.minute, 0, 0, time.UTC))
		if got := log.String(); !strings.Contains(got, step.says) || step.says == "" && got != "" {
			t.Errorf("%+v: logged %q", step, got)
		}
	}
}
