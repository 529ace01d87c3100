package gateway

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/bundle"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
	proofs "github.com/vetel-rail/vetel/recorder/proof"
)

// signingTime is more than a serving gateway takes to sign an entry.
const signingTime = 11 * time.Second

// Exporter exports one line from a data folder, whose gateway may be serving, stopped or crashed.
type Exporter struct {
	dir   string
	order bundle.Order
}

// OpenExporter finds a line, by its id or number, among those that the folder's archive has.
func OpenExporter(ctx context.Context, dir, line string) (*Exporter, error) {
	archive, err := recorder.OpenReadOnly(dir)
	if err != nil {
		return nil, err
	}
	e := &Exporter{dir, bundle.Order{Archive: archive}}
	e.order.Gateways = slices.DeleteFunc(archive.Chains(), func(chain string) bool { return !isGatewayChain(chain) })
	books, err := recordedBooks(ctx, archive)
	if err == nil {
		e.order.Book, err = rulebook.Find(books, line)
	}
	if err == nil {
		e.order.Signer, err = recorder.OpenManifestSigner(dir)
	}
	if err != nil {
		return nil, errors.Join(err, archive.Close())
	}
	return e, nil
}

// recordedBooks returns the latest rulebook of each line.
func recordedBooks(ctx context.Context, archive *recorder.Archive) (books []*rulebook.Rulebook, err error) {
	for _, chain := range archive.Chains() {
		found, err := archive.Search(ctx, recorder.Query{Chain: chain, Kinds: []string{api.KindRulebook}, Newest: true, Limit: 1})
		if err != nil {
			return nil, err
		}
		for _, stored := range found {
			var version api.RulebookVersion
			unread := json.Unmarshal(stored.Data, &version)
			book, err := rulebook.Recorded(version.Rulebook)
			if err := errors.Join(unread, err); err != nil {
				return nil, fmt.Errorf("the rulebook in entry %d of %s cannot be read: %w", stored.Number, chain, err)
			}
			books = append(books, book)
		}
	}
	return books, nil
}

// Close releases the archive.
func (e *Exporter) Close() error { return e.order.Archive.Close() }

// Location is the line's time zone.
func (e *Exporter) Location() *time.Location { return e.order.Book.Location() }

// Exported is what an export came to.
type Exported struct {
	bundle.Summary
	// Unsigned counts the entries of the range that were left out because no checkpoint covers them.
	Unsigned uint64
}

// Write leaves a note for the gateway to journal, and then writes the ZIP. The user is who asks, as the machine knows them.
func (e *Exporter) Write(ctx context.Context, w io.Writer, asked api.NewExport, user string, progress func(float64)) (done Exported, err error) {
	order, chain := e.order, live.Chain(e.order.Book.ID)
	order.From, order.To, order.Progress = asked.From, asked.To, progress
	order.Made, order.By = time.Now(), user+" (vetel export)"
	last := order.Archive.Head(chain)
	if !asked.To.IsZero() {
		next, err := order.Archive.NumberAt(ctx, chain, asked.To)
		if err != nil {
			return done, err
		}
		last = min(last, next-1)
	}
	if order.Checkpoint, err = e.awaitCheckpoint(ctx, chain); err != nil {
		return done, err
	}
	plan, err := bundle.NewPlan(ctx, order)
	if err != nil {
		return done, err
	}
	if err := leaveExportNote(e.dir, exportNote{User: user, Made: order.Made.UTC(), Details: plan.Details()}); err != nil {
		return done, fmt.Errorf("an export must be journalled, and its note cannot be left in the data folder: %w", err)
	}
	done.Unsigned = last - min(last, order.Checkpoint.Size)
	done.Summary, err = plan.Write(ctx, w)
	return done, err
}

// awaitCheckpoint gives a gateway that may be serving the time to sign what the chain had when it was opened.
func (e *Exporter) awaitCheckpoint(ctx context.Context, chain string) (proofs.Checkpoint, error) {
	archive := e.order.Archive
	head, err := archive.Entries(ctx, chain, archive.Head(chain)-1, 1)
	if err != nil || len(head) == 0 {
		return proofs.Checkpoint{}, errors.Join(err, fmt.Errorf("the last entry of %s cannot be read", chain))
	}
	deadline := time.Now().Add(min(time.Until(head[0].Wall), 0) + signingTime)
	for ticks := time.Tick(100 * time.Millisecond); ; <-ticks {
		signed, err := archive.LatestCheckpoint(ctx, chain)
		unsigned := errors.Is(err, recorder.ErrNotFound)
		late := time.Now().After(deadline)
		if unsigned && late {
			return signed, fmt.Errorf("nothing of %s is signed yet; start the gateway once, and it signs what it has", chain)
		}
		if late || signed.Size >= head[0].Number || err != nil && !unsigned {
			return signed, err
		}
	}
}
