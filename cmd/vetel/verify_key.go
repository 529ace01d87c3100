package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/vetel-rail/vetel/gateway/bundle"
	"github.com/vetel-rail/vetel/recorder/proof"
)

// longestKeyFile is far more than a key and its fingerprint take.
const longestKeyFile = 64 << 10

var fingerprintDigits = regexp.MustCompile(`^[0-9a-f]{32}$`)

// trust is what --key gives: a key, a fingerprint, or nothing.
type trust struct {
	key *proof.Key
	// fingerprint has only the digits.
	fingerprint string
	// enclosed is true for a key whose file came with the evidence.
	enclosed bool
}

// digitsOf lets a fingerprint be typed in either case, and grouped in any way.
func digitsOf(fingerprint string) string {
	return strings.NewReplacer("-", "", ":", "", " ", "").Replace(strings.ToLower(strings.TrimSpace(fingerprint)))
}

func (c verifyCommand) trust() (trust, error) {
	if c.Key == "" {
		return trust{}, nil
	}
	if digits := digitsOf(c.Key); fingerprintDigits.MatchString(digits) {
		return trust{fingerprint: digits}, nil
	}
	key, notText := proof.ParseKey(c.Key)
	if notText == nil {
		return trust{key: &key}, nil
	}
	if strings.Contains(c.Key, "PRIVATE+") { // not to be echoed
		return trust{}, fmt.Errorf("--key: %w", notText)
	}
	file, err := os.Open(c.Key)
	if err != nil {
		return trust{}, fmt.Errorf("--key is neither a public key nor a file that can be read, nor a fingerprint of 32 digits: %w", err)
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(file, longestKeyFile))
	if err == nil {
		key, err = proof.ParseKey(string(text))
	}
	if err != nil {
		return trust{}, fmt.Errorf("--key %s: %w", c.Key, err)
	}
	return trust{key: &key, enclosed: cameWith(c.Key, c.Path)}, nil
}

// cameWith reports whether a key's file, or what it links to, lies in what is verified or in an unpacked bundle.
func cameWith(keyFile, verified string) bool {
	target, _ := filepath.EvalSymlinks(keyFile) // a pipe has none
	for _, path := range []string{keyFile, target} {
		if dir := filepath.Dir(path); path != "" && (isUnpacked(dir) || liesIn(dir, verified)) {
			return true
		}
	}
	return false
}

// isUnpacked asks for more than bundle.IsAt, since a folder of downloads may well have a SHA256SUMS.
func isUnpacked(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, "proof"))
	return err == nil && bundle.IsAt(dir)
}

// liesIn compares the folders themselves, since one may have several names.
func liesIn(dir, outer string) bool {
	wanted, err := os.Stat(outer)
	if err != nil {
		return false
	}
	for below := os.FileInfo(nil); ; dir += string(filepath.Separator) + ".." {
		info, err := os.Stat(dir)
		if err != nil || os.SameFile(info, below) { // the root is its own parent
			return false
		}
		if below = info; os.SameFile(info, wanted) {
			return true
		}
	}
}

// check takes the key that the evidence was verified with.
func (t trust) check(signer proof.Key) error {
	if t.fingerprint != "" && t.fingerprint != digitsOf(signer.Fingerprint()) {
		return fmt.Errorf("%w, whose fingerprint is %s and not the one given", proof.ErrOtherKey, signer.Fingerprint())
	}
	return nil
}

func (t trust) describe(out io.Writer, signer proof.Key) {
	switch {
	case t.enclosed:
		fmt.Fprintf(out, "  Warning: the key given came with the evidence, so the enclosed key was used, which a forger would have replaced too. "+
			"Its fingerprint is %s: compare that with one from a source that you trust.\n", signer.Fingerprint())
	case t.key == nil && t.fingerprint == "":
		fmt.Fprintf(out, "  Warning: the enclosed key was used, which a forger would have replaced too. Its fingerprint is %s: "+
			"compare that with one from a source that you trust, or give --key.\n", signer.Fingerprint())
	default:
		fmt.Fprintf(out, "  It is signed by the key given, whose fingerprint is %s.\n", signer.Fingerprint())
	}
}
