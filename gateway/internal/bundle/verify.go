package bundle

import (
	"bufio"
	"bytes"
	"context"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vetel-rail/vetel/recorder"
	"github.com/vetel-rail/vetel/recorder/proof"
)

// Report is what Verify found in a bundle that is intact.
type Report struct {
	Summary
	Key   proof.Key
	Files int
	// Foreign are the pages and the README where they differ from this program's own, so that they are only signed.
	Foreign []string
	// Rounded counts the samples of the mix that differ from this program's decoding, each too little to be heard.
	Rounded int64
	Copies  Copies
}

// IsAt reports whether path is a file, or a folder that a bundle was unpacked into, whole or not.
func IsAt(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return err == nil
	}
	return slices.ContainsFunc([]string{manifestFile, sumsFile, rawEntriesFile}, func(name string) bool {
		_, err := os.Stat(filepath.Join(path, name))
		return err == nil
	})
}

// Verify checks every file of a ZIP or of its unpacked folder. The error names the first bad item. Unless progress
// is nil, it is told how much is done, from 0 to 1, one call at a time.
func Verify(ctx context.Context, path string, with recorder.Witnesses, progress func(float64)) (Report, error) {
	file, err := os.Open(path)
	if err != nil {
		return Report{}, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return Report{}, err
	}
	v := verifier{packed: !info.IsDir()}
	if v.packed {
		v.files, err = zipMembers(file, info.Size())
	} else {
		v.files, err = folderMembers(path)
	}
	if err == nil {
		err = v.run(ctx, with, progress)
	}
	if !v.packed {
		err = explainStray(err)
	}
	if err != nil {
		return Report{}, err
	}
	return v.Report, nil
}

type verifier struct {
	Report
	files    members
	packed   bool
	manifest Manifest
}

func (v *verifier) run(ctx context.Context, with recorder.Witnesses, progress func(float64)) error {
	if v.Files = len(v.files); progress != nil {
		watch(v.files, progress)
	}
	// The record comes before the hashes, since it can name the entry where they name only the file.
	for _, step := range []func() error{
		func() error { return v.openManifest(with.Key) },
		v.checkSizes,
		func() error { return v.checkRecord(ctx, with.Copies) },
		v.checkSignedOnly,
		func() error { return v.checkSums(ctx) },
		v.checkNothingElse,
	} {
		if err := step(); err != nil {
			return err
		}
	}
	if progress != nil {
		progress(1)
	}
	return nil
}

func (v *verifier) openManifest(given *proof.Key) error {
	enclosed, err := v.files.readSmall(keyFile)
	if err != nil {
		return err
	}
	if v.Key, err = proof.ParseKey(string(enclosed)); err != nil {
		return damage(keyFile, "%v", err)
	}
	if given != nil {
		v.Key = *given
	}
	signed, err := v.files.readSmall(manifestFile)
	if err != nil {
		return err
	}
	text, err := proof.OpenManifest(string(signed), v.Key)
	if err == nil {
		err = json.Unmarshal([]byte(text), &v.manifest)
	}
	switch {
	case err != nil:
		return damage(manifestFile, "%v", err)
	case v.manifest.Format != Format:
		return fmt.Errorf("the bundle has format %d, and this program knows only %d; verify it with a newer one", v.manifest.Format, Format)
	case strings.Count(string(signed[len(proof.ManifestHeading)+len(text):]), "\n") != 2:
		return damage(manifestFile, "something follows its signature")
	case string(enclosed) != v.Key.File():
		return damage(keyFile, "it is not the key that signed the bundle")
	}
	return nil
}

// checkSizes keeps a small ZIP from inflating for ever.
func (v *verifier) checkSizes() error {
	for _, name := range slices.Sorted(maps.Keys(v.files)) {
		if size := v.files[name].size; v.packed && size > v.manifest.Bytes {
			return damage(name, "it unpacks to %d bytes, which is more than the whole bundle that was signed", size)
		}
	}
	return nil
}

func (v *verifier) checkSignedOnly() error {
	for _, name := range slices.Concat(unprovedFiles, fixedFiles) {
		err := v.files.read(name, func(r io.Reader) error {
			if !slices.Contains(fixedFiles, name) {
				return nil
			}
			// A file that cannot be read is foreign here, and damaged when its hash is checked.
			own, _ := fixedFile(name)
			if theirs, _ := io.ReadAll(io.LimitReader(r, int64(len(own))+1)); !bytes.Equal(theirs, own) {
				v.Foreign = append(v.Foreign, name)
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (v *verifier) checkSums(ctx context.Context) error {
	return v.files.read(sumsFile, func(r io.Reader) error {
		lines := bufio.NewScanner(r)
		for lines.Scan() && ctx.Err() == nil {
			if err := v.checkSum(lines.Text()); err != nil {
				return err
			}
		}
		if err := lines.Err(); err != nil {
			return damage(sumsFile, "it cannot be read: %v", err)
		}
		if ctx.Err() == nil && hex.EncodeToString(v.files[sumsFile].sum) != v.manifest.Sums {
			return damage(sumsFile, "it is not the list that the manifest signs")
		}
		return ctx.Err()
	})
}

func (v *verifier) checkSum(line string) error {
	want, name, _ := strings.Cut(line, "  ")
	file := v.files[name]
	switch {
	case file == nil && plainName.MatchString(name):
		return damage(name, "it is missing")
	case file == nil || file.listed || name == sumsFile:
		return damage(sumsFile, "the line %.120q does not belong in it", line)
	case !file.expected:
		return damage(name, "%s, though %s lists it", problemExtra, sumsFile)
	}
	if file.listed = true; file.sum == nil {
		err := v.files.read(name, func(r io.Reader) error {
			if _, err := io.Copy(io.Discard, r); err != nil {
				return damage(name, "it cannot be read: %v", err)
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	if hex.EncodeToString(file.sum) != want {
		return damage(name, "it does not match its hash in %s", sumsFile)
	}
	return nil
}

func (v *verifier) checkNothingElse() error {
	for _, name := range slices.Sorted(maps.Keys(v.files)) {
		switch file := v.files[name]; {
		case !file.expected:
			return damage(name, problemExtra)
		case !file.listed && name != sumsFile && name != manifestFile:
			return damage(name, "%s does not list it", sumsFile)
		}
	}
	return nil
}
