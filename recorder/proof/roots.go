package proof

import (
	"crypto/sha256"
	"errors"
	"math/bits"

	"golang.org/x/mod/sumdb/tlog"

	"github.com/vetel-rail/vetel/recorder/internal/tree"
)

// Roots gives the root that a chain had after each entry of a run, so that copied checkpoints can be compared with it.
type Roots struct{ edge tree.Edge }

// RootsBefore begins just before an entry, from its audit path in a tree of the given size. The caller checks that path.
func RootsBefore(number, size uint64, path tlog.RecordProof) (*Roots, error) {
	// The siblings to the left of the path are the full subtrees of all that came before.
	var peaks []byte
	for index := number - 1; size > 1; path = path[:len(path)-1] {
		if len(path) == 0 {
			return nil, errors.New("the audit path is too short")
		}
		left := uint64(1) << (bits.Len64(size-1) - 1)
		if index < left {
			size = left
			continue
		}
		peaks = append(peaks, path[len(path)-1][:]...)
		index, size = index-left, size-left
	}
	edge, err := tree.Resume(number-1, peaks)
	return &Roots{edge}, err
}

// Add takes the stored bytes of the next header.
func (r *Roots) Add(header []byte) {
	hash := sha256.Sum256(header)
	r.edge.Add(hash[:], nil)
}

// Root is that of a checkpoint which ends with the header added last.
func (r *Roots) Root() tlog.Hash { return r.edge.Root() }
