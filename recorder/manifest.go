package recorder

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/vetel-rail/vetel/recorder/proof"
)

// ManifestSigner signs with a data folder's key, and can sign nothing that would pass for a checkpoint or a roll.
type ManifestSigner struct{ pair keyPair }

// OpenManifestSigner reads the private key in dir. It takes no lock, so it works beside a serving gateway.
func OpenManifestSigner(dir string) (ManifestSigner, error) {
	pair, err := readKeyPair(dir)
	if errors.Is(err, fs.ErrNotExist) {
		err = ErrKeyLost
	}
	if err != nil {
		return ManifestSigner{}, fmt.Errorf("the key of %s cannot be used: %w", dir, err)
	}
	return ManifestSigner{pair}, nil
}

// Key checks what Sign makes.
func (s ManifestSigner) Key() proof.Key { return s.pair.key }

// Sign returns a note for proof.OpenManifest. The text must end in a newline.
func (s ManifestSigner) Sign(text string) (string, error) {
	return s.pair.sign(proof.ManifestHeading + text)
}
