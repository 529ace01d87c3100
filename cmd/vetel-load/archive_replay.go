package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/recorder"
)

// timelineReach is how far the timeline of a first sound goes to either side of it.
const timelineReach = 30 * time.Minute

func (r *archiveRun) replay(ctx context.Context) error {
	transmissions, err := r.pick(ctx, recorder.Query{Kinds: []string{recorder.KindTransmission}})
	if err != nil {
		return err
	}
	moments, err := r.pick(ctx, recorder.Query{})
	if err != nil {
		return err
	}
	var sound, state timing
	for i, spoken := range transmissions {
		timeline, audio := r.linePath("/timeline", nil), r.linePath(fmt.Sprintf("/transmissions/%d/audio", spoken.Number), nil)
		if _, err := r.time(ctx, &sound, timeline+around(spoken.Time, timelineReach), audio); err != nil {
			return err
		}
		// The moments are taken in another order, so that none has just been read.
		moment := moments[(i+len(moments)/2)%len(moments)]
		body, err := r.time(ctx, &state, timeline+around(moment.Time, time.Second))
		if err != nil {
			return err
		}
		var stretch api.Stretch
		if err := json.Unmarshal(body, &stretch); err != nil || stretch.Start == nil || len(stretch.Entries.Entries) == 0 {
			return errors.Join(err, fmt.Errorf("the timeline has no state for %v", moment.Time))
		}
	}
	r.noteTiming("first_sound", sound, "an hour's timeline, then a transmission's audio, each journalled; target under 300")
	r.noteTiming("state", state, "the timeline of one moment, which is the line's state with the half hour before; target under 200")
	return nil
}

// supervise asks twice for the figures of each period, which ends with the archive.
func (r *archiveRun) supervise(ctx context.Context) error {
	for _, days := range []int{30, 366} {
		period := url.Values{"from": {r.To.AddDate(0, 0, 1-days).Format(time.DateOnly)}, "to": {r.To.Format(time.DateOnly)}}
		var t timing
		for range 2 {
			if _, err := r.time(ctx, &t, api.Root+"/figures?"+period.Encode()); err != nil {
				return err
			}
		}
		r.note(fmt.Sprintf("figures_%d_days_ms", days), []float64{milliseconds(t.wall[0]), milliseconds(t.wall[1]), milliseconds(t.cpu[0])},
			"the supervisor's figures of all lines: at first, again, and the first's processor time")
	}
	return nil
}
