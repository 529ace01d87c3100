package proof

import (
	"errors"
	"strings"
)

// ManifestHeading begins a signed manifest, and no checkpoint or roll.
const ManifestHeading = "vetel-manifest\n"

// OpenManifest returns the text below the heading of a manifest that key has signed.
func OpenManifest(signed string, key Key) (string, error) {
	text, err := key.Open(signed)
	if err != nil {
		return "", err
	}
	text, is := strings.CutPrefix(text, ManifestHeading)
	if !is {
		return "", errors.New("it is not a manifest")
	}
	return text, nil
}
