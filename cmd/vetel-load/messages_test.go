package main

import (
	"encoding/json"
	"os"
	"strings"
	"testing"
)

// The lines are crowded, so the clients also check that gathered entries keep their order.
func TestMessagesAreAcceptedDeliveredAndKept(t *testing.T) {
	program, temporary := vetel(t), t.TempDir()
	t.Setenv("TMPDIR", temporary)
	args := "messages --lines 2 --handhelds 32 --rate 100 --warm-up 200ms --duration 1s --json --vetel"
	status, out, progress := load(t, append(strings.Fields(args), program)...)
	var got struct {
		Messages, Receipts int
		Outcomes, Forms    map[string]int
		P99                float64 `json:"delivery_p99_ms"`
		CPU                float64 `json:"cpu_per_message_us"`
		Missing            *int    `json:"archive_missing"`
	}
	if err := json.Unmarshal([]byte(out), &got); status != 0 || err != nil {
		t.Fatalf("status %d, %v\n%s%s", status, err, out, progress)
	}
	if got.Messages != 100 || got.Outcomes["ok"] != 100 || got.Forms["readback"] == 0 || got.Forms["terminate"] == 0 {
		t.Errorf("the trains did not run: %s", out)
	}
	if got.Missing == nil || *got.Missing != 0 || got.Receipts == 0 || got.P99 <= 0 || got.CPU <= 0 {
		t.Errorf("got %s", out)
	}
	if left := must(os.ReadDir(temporary)); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}
