package demo

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
	"github.com/vetel-rail/vetel/voice/oggopus"
	"github.com/vetel-rail/vetel/voice/radio"
)

// answerFile is synthetic Hungarian speech, made with eSpeak NG: "This is the simulated colleague. I heard you. Over."
//
//go:embed answer.opus
var answerFile []byte

// listen notes when a real person has finished a transmission that had audio in it.
func (c *colleague) listen(entry api.Entry) {
	var speaker api.Transmission
	var seal recorder.Seal
	switch {
	case entry.Kind == api.KindTransmission && json.Unmarshal(entry.Body, &speaker) == nil && !speaker.Person.Simulated:
		c.speakers[entry.Number] = speaker
	case entry.Kind == api.KindTransmissionEnd && json.Unmarshal(entry.Body, &seal) == nil:
		if speaker, ok := c.speakers[seal.Transmission]; ok && seal.Packets > 0 {
			c.heard.Store(&speaker)
		}
		delete(c.speakers, seal.Transmission)
	}
}

// answerRadio lets one colleague answer a person who spoke to them on a call, or whom no other person could have
// heard: of those who are tuned in, the dispatcher, or else the first.
func (d *director) answerRadio(ctx context.Context, line view) {
	for post, c := range d.colleagues {
		heard := c.heard.Swap(nil)
		if heard != nil && post == d.answerer(heard.Call) && (len(heard.To) > 0 || len(line.people(d.cast)) == 1) {
			c.talking.Wait()
			c.talking.Go(func() {
				if err := unlessBusy(c.talk(ctx)); err != nil && ctx.Err() == nil {
					d.log.Warn("a simulated colleague could not speak", "cause", err)
				}
			})
		}
	}
}

func (d *director) answerer(call string) string {
	posts := slices.DeleteFunc(slices.Sorted(maps.Keys(d.colleagues)), func(post string) bool { return d.colleagues[post].ownCalls().Tuned != call })
	if len(posts) == 0 {
		return ""
	}
	return posts[max(0, slices.IndexFunc(posts, func(post string) bool { return rulebook.PostKind(post) == "dispatcher" }))]
}

func unlessBusy(err error) error {
	if refusal, ok := errors.AsType[*api.Error](err); ok && refusal.Code == api.FloorBusy {
		return nil
	}
	return unlessYielded(err)
}

func (c *colleague) talk(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, 20*time.Second)
	defer cancel()
	packets, err := oggopus.Read(bytes.NewReader(answerFile))
	if err != nil {
		return err
	}
	set, err := radio.New(true)
	if err != nil {
		return err
	}
	defer set.Close()
	if err := c.socket.ConnectRadio(ctx, set); err != nil {
		return err
	}
	return c.socket.Talk(ctx, set, packets)
}
