// Package proof holds what an outsider needs to check an archive: public keys, signed checkpoints, and the proof
// that a run of headers belongs to one. It uses no database, network or clock. docs/archive.md gives the formats.
package proof

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"strings"

	"golang.org/x/mod/sumdb/note"
)

// ErrOtherKey means that a note bears no signature of the key that it was checked with.
var ErrOtherKey = errors.New("it is signed by another key")

// Key is a gateway's public Ed25519 key.
type Key struct {
	text     string
	verifier note.Verifier
}

// ParseKey reads a key as String or File gives it.
func ParseKey(text string) (Key, error) {
	for line := range strings.Lines(strings.TrimPrefix(text, "\ufeff")) {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		if strings.HasPrefix(line, "PRIVATE+") {
			return Key{}, errors.New("it is a private key, and the public one is needed")
		}
		if verifier, err := note.NewVerifier(line); err == nil {
			return Key{line, verifier}, nil
		}
		break
	}
	return Key{}, errors.New("it is not a public key, which looks like vetel+1a2b3c4d+A…")
}

// String is the key on one line.
func (k Key) String() string { return k.text }

// Fingerprint is short enough to be read out: the first 16 bytes of the SHA-256 of String, in hex.
func (k Key) Fingerprint() string {
	sum := sha256.Sum256([]byte(k.text))
	groups := make([]string, 8)
	for i := range groups {
		groups[i] = fmt.Sprintf("%x", sum[2*i:2*i+2])
	}
	return strings.Join(groups, "-")
}

// File is the key with its fingerprint in a comment.
func (k Key) File() string { return k.text + "\n# fingerprint " + k.Fingerprint() + "\n" }

// Open returns the text of a note that this key has signed.
func (k Key) Open(signed string) (text string, err error) {
	if k.verifier == nil {
		return "", errors.New("no key was given")
	}
	opened, err := note.Open([]byte(signed), note.VerifierList(k.verifier))
	if _, other := errors.AsType[*note.UnverifiedNoteError](err); other {
		return "", fmt.Errorf("%w than %s", ErrOtherKey, k.Fingerprint())
	}
	if err != nil {
		return "", fmt.Errorf("its signature does not hold: %w", err)
	}
	return opened.Text, nil
}
