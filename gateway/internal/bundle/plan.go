package bundle

import (
	"context"
	"fmt"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
	"github.com/vetel-rail/vetel/recorder/proof"
)

// witnessReach is how far the run's headers go beyond the first entry after the range: past the checkpoint that
// covers it, so that its copy can be compared.
const witnessReach = 15 * time.Second

// Order is an export that is asked for.
type Order struct {
	Archive *recorder.Archive
	Signer  recorder.ManifestSigner
	// Checkpoint is one of the line's chain. Nothing after it is exported.
	Checkpoint proof.Checkpoint
	// Book gives the line and its days.
	Book *rulebook.Rulebook
	// From is included and To is not. A zero time is no bound.
	From, To time.Time
	Made     time.Time
	By       string
	// Gateways are the chains that hold transcripts.
	Gateways []string
	// Progress, unless nil, is told often how much is done, from 0 to 1.
	Progress func(float64)
}

// Plan is an order that has been found possible.
type Plan struct {
	Order
	manifest Manifest
	chain    string
	// first and last are the entries of the range; last is below first if it has none. The run reaches beyond both.
	first, last uint64
	run         proof.Range
}

// NewPlan is quick whatever the range. An order that is at fault gives an *api.Error.
func NewPlan(ctx context.Context, o Order) (*Plan, error) {
	switch {
	case !o.To.IsZero() && !o.From.Before(o.To):
		return nil, api.Errorf(api.Malformed, "the range must begin before it ends")
	case o.Signer.Key().String() != o.Archive.Key().String():
		return nil, fmt.Errorf("%s and %s are not of one key", recorder.PrivateKeyFile, recorder.PublicKeyFile)
	}
	p := &Plan{Order: o, chain: live.Chain(o.Book.ID)}
	p.manifest = Manifest{Format: Format, Line: o.Book.ID, From: o.From.UTC(), To: o.To.UTC(), Made: o.Made.UTC().Truncate(time.Second), By: o.By}
	size := o.Checkpoint.Size
	before, end, reach, err := uint64(0), size, size, error(nil)
	if !o.From.IsZero() {
		before, err = p.lastBefore(ctx, o.From)
	}
	if err == nil && !o.To.IsZero() {
		if end, err = p.lastBefore(ctx, o.To); err == nil && end < size {
			reach, err = p.reachBeyond(ctx, end+1)
		}
	}
	if err != nil {
		return nil, err
	}
	if end == 0 {
		return nil, api.Errorf(api.NotFound, "the journal of %s begins after the range", o.Book.ID)
	}
	if before == size && !o.From.Before(o.Checkpoint.Time) {
		return nil, api.Errorf(api.NotFound, "the signed journal of %s ends before the range, at %s",
			o.Book.ID, o.Checkpoint.Time.In(o.Book.Location()).Format(time.RFC3339))
	}
	p.first, p.last = before+1, end
	p.run, err = o.Archive.Prove(ctx, o.Checkpoint, max(before, 1), min(max(end+1, reach), size))
	return p, err
}

// reachBeyond returns the last signed entry within witnessReach of another.
func (p *Plan) reachBeyond(ctx context.Context, number uint64) (uint64, error) {
	var next recorder.Entry
	err := p.Archive.RawEntries(ctx, p.chain, number, number, func(raw recorder.RawEntry) (err error) {
		next, err = raw.Decode()
		return err
	})
	if err != nil {
		return 0, err
	}
	return p.lastBefore(ctx, next.Time.Add(witnessReach))
}

// lastBefore returns the last signed entry before a time, or 0.
func (p *Plan) lastBefore(ctx context.Context, t time.Time) (uint64, error) {
	next, err := p.Archive.NumberAt(ctx, p.chain, t)
	return min(next-1, p.Checkpoint.Size), err
}

// FileName suggests a name for the ZIP.
func (p *Plan) FileName() string {
	name := "vetel-" + p.Book.ID
	if !p.From.IsZero() {
		name += p.From.In(p.Book.Location()).Format("-2006-01-02-1504")
	}
	return name + ".zip"
}

// Details describe the export in the entry that journals it.
func (p *Plan) Details() map[string]string {
	details := map[string]string{"line": p.Book.ID}
	for name, bound := range map[string]time.Time{"from": p.manifest.From, "to": p.manifest.To} {
		if !bound.IsZero() {
			details[name] = bound.Format(time.RFC3339Nano)
		}
	}
	return details
}

var errExpiring = api.Errorf(api.Unavailable, "part of the range expired during the export; export it again")
