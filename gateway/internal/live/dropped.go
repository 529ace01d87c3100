package live

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
)

// CheckNoneDropped refuses a set of rulebooks that leaves out a line on which track is still held. Such a line
// would vanish from every screen, or start again empty under another id.
func CheckNoneDropped(ctx context.Context, archive *recorder.Archive, books []*rulebook.Rulebook) error {
	for _, chain := range archive.Chains() {
		id, isLine := strings.CutPrefix(chain, Chain(""))
		if !isLine || slices.ContainsFunc(books, func(b *rulebook.Rulebook) bool { return b.ID == id }) {
			continue
		}
		left, err := At(ctx, archive, id, archive.Head(chain))
		if err != nil {
			return fmt.Errorf("line %s: %w", id, err)
		}
		if open := stillOpen(left.State); open != nil {
			return fmt.Errorf("there is no rulebook for the line %s, which still has %s; start with its rulebook until these have cleared",
				id, strings.Join(open, ", "))
		}
	}
	return nil
}

func stillOpen(state ledger.State) (open []string) {
	for _, hold := range state.Holds {
		open = append(open, "train "+hold.Train)
	}
	for _, works := range state.Possessions {
		open = append(open, "the possession of "+works.Holder)
	}
	for place := range state.Keys {
		open = append(open, "unlocked points at "+place)
	}
	for _, track := range state.Blocked {
		open = append(open, "vehicles at "+track.Place)
	}
	slices.Sort(open)
	return slices.Compact(open)
}
