// Package bundle verifies an export: one ZIP with a line's record for a range of time, and its proofs. It needs
// nothing of the railway's but the gateway's public key. docs/export.md gives the format, and what is and is not proved.
package bundle

import (
	"context"

	"github.com/vetel-rail/vetel/gateway/internal/bundle"
	"github.com/vetel-rail/vetel/recorder"
)

type (
	// Report is what Verify found in a bundle that is intact: its Summary, the Key that signed it, and the number of
	// Files. Foreign names the pages that are only signed, Rounded counts the samples of the mix that differ
	// inaudibly, and Copies is set if copied checkpoints were given.
	Report = bundle.Report

	// Summary is what a bundle holds: its Manifest, and the counts of Entries and Transmissions. No entry of the line
	// is left out from Since until before Until.
	Summary = bundle.Summary

	// Manifest is the signed word on what was exported: the Line, the range From and To, when it was Made and By whom.
	Manifest = bundle.Manifest

	// Mix gives the Start of mix.wav on the journal's clock, its length in Seconds, and its sample Rate.
	Mix = bundle.Mix

	// Copies says how far the Compared copies of checkpoints vouch for a bundle. They do so in full only if ReachEnd
	// is true and UncoveredExpiries is 0.
	Copies = bundle.Copies

	// Damage is the error that names a bad File and its Problem; match it as a value with errors.As.
	Damage = bundle.Damage
)

// IsAt reports whether path is for Verify: any file, or a folder that a bundle was unpacked into, whole or not.
func IsAt(path string) bool { return bundle.IsAt(path) }

// Verify checks every file of a ZIP or of its unpacked folder, and names the first bad item. Without a key the
// enclosed one is believed, so compare Report.Key with one that you trust. Copies of which none can be compared
// with the bundle are an error.
func Verify(ctx context.Context, path string, with recorder.Witnesses) (Report, error) {
	return bundle.Verify(ctx, path, with, nil)
}

// VerifyWithProgress is Verify that tells progress how much is done, from 0 to 1, one call at a time.
func VerifyWithProgress(ctx context.Context, path string, with recorder.Witnesses, progress func(done float64)) (Report, error) {
	return bundle.Verify(ctx, path, with, progress)
}
