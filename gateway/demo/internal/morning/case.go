package morning

import (
	"context"
	"errors"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
)

// openCase leaves the investigator a case that asks the question, and does not answer it.
func (st *stage) openCase(ctx context.Context) error {
	sample, line := st.story.Case, st.book.ID
	if err := st.advance(ctx, sample.Opened.on(st.day)); err != nil {
		return err
	}
	c, err := client.SignIn(ctx, st.server.URL(), api.SignIn{Sample: st.story.person(investigator).ID, Device: "sample-" + investigator})
	if err != nil {
		return err
	}
	opened, err := c.OpenCase(ctx, line, api.NewCase{ID: "open", Title: sample.Title})
	if err != nil {
		return err
	}
	for _, change := range []api.CaseChange{
		{ID: "mark", Action: api.ActionMark, From: sample.From.on(st.day), To: sample.To.on(st.day), Text: sample.Label},
		{ID: "note", Action: api.ActionNote, Text: sample.Note},
	} {
		if _, err := c.ChangeCase(ctx, line, opened.ID, change); err != nil {
			return err
		}
	}
	said := st.spoken[sample.Transcribed]
	_, err = c.Transcribe(ctx, line, said.number, api.NewTranscript{ID: "transcript", Text: said.words})
	return errors.Join(err, c.SignOut(ctx))
}
