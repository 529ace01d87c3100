// Package tree grows the Merkle tree of package tlog (RFC 6962) while keeping only its right edge in memory.
package tree

import (
	"errors"
	"math/bits"
	"slices"

	"golang.org/x/mod/sumdb/tlog"
)

// Node is the root of the full subtree over the records from Position<<Level up to (Position+1)<<Level.
type Node struct {
	Level    int
	Position uint64
	Hash     tlog.Hash
}

// Edge is a tree, known by the roots of its full subtrees. The zero value is the empty tree.
type Edge struct {
	size  uint64
	peaks []tlog.Hash // the largest first
}

// Resume is the inverse of Peaks.
func Resume(size uint64, peaks []byte) (Edge, error) {
	if len(peaks) != bits.OnesCount64(size)*tlog.HashSize {
		return Edge{}, errors.New("the edge of its tree has the wrong length")
	}
	e := Edge{size: size}
	for peak := range slices.Chunk(peaks, tlog.HashSize) {
		e.peaks = append(e.peaks, tlog.Hash(peak))
	}
	return e, nil
}

// Peaks returns the roots of the full subtrees, joined.
func (e *Edge) Peaks() (joined []byte) {
	for _, peak := range e.peaks {
		joined = append(joined, peak[:]...)
	}
	return joined
}

// Size is the number of records.
func (e *Edge) Size() uint64 { return e.size }

// Clone returns a tree that grows by itself.
func (e *Edge) Clone() Edge { return Edge{e.size, slices.Clone(e.peaks)} }

// Add appends a record, and shows completed, unless that is nil, each node above it that is now full.
func (e *Edge) Add(record []byte, completed func(Node)) {
	hash := tlog.RecordHash(record)
	for level := 1; level <= bits.TrailingZeros64(e.size+1); level++ {
		last := len(e.peaks) - 1
		hash, e.peaks = tlog.NodeHash(e.peaks[last], hash), e.peaks[:last]
		if completed != nil {
			completed(Node{level, e.size >> level, hash})
		}
	}
	e.peaks = append(e.peaks, hash)
	e.size++
}

// Root is the hash of the tree, or zero if that is empty.
func (e *Edge) Root() (root tlog.Hash) {
	for i, peak := range slices.Backward(e.peaks) {
		if i == len(e.peaks)-1 {
			root = peak
		} else {
			root = tlog.NodeHash(peak, root)
		}
	}
	return root
}
