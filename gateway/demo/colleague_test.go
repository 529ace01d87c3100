package demo

import (
	"encoding/json"
	"testing"

	"github.com/vetel-rail/vetel/gateway/api"
)

func TestAColleagueIgnoresWhatItDoesNotKnow(t *testing.T) {
	t.Parallel()
	c := &colleague{following: true, speakers: map[uint64]api.Transmission{}}
	for _, entry := range []string{
		`{"number": 1, "kind": "snapshot"}`,
		`{"number": 2, "kind": "yet-to-come", "body": [1]}`,
		`{"number": 3, "kind": "yet-to-come", "body": {"post": "driver:9721", "transmission": 2, "packets": 5}}`,
	} {
		c.notice(api.Frame{Type: api.FrameEntry, Data: json.RawMessage(entry)})
		c.notice(api.Frame{Type: "yet-to-come", Data: json.RawMessage(entry)})
	}
	if len(c.speakers) > 0 || c.heard.Load() != nil || c.displaced.Load() || c.stopped() {
		t.Errorf("the colleague has reacted: %+v", c)
	}
}
