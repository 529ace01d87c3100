package bundle

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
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

// Verify checks every file of a ZIP or of its unpacked folder. The error names the first bad item.
func Verify(ctx context.Context, path string, with recorder.Witnesses) (Report, error) {
	file, err := os.Open(path)
	if err != nil {
		return Report{}, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return Report{}, err
	}
	var v verifier
	if info.IsDir() {
		v.files, err = folderMembers(path)
	} else {
		v.files, err = zipMembers(file, info.Size())
	}
	if err != nil {
		return Report{}, err
	}
	// The record comes before the hashes, since it can name the entry where they name only the file.
	for _, step := range []func() error{
		func() error { return v.openManifest(with.Key) },
		v.checkSizes,
		func() error { return v.checkRecord(ctx, with.Copies) },
		func() error { return derive(ctx, walkFiles(v.files), v.Summary, v.compare) },
		v.checkSignedOnly,
		func() error { return v.checkSums(ctx) },
		v.checkNothingElse,
	} {
		if err := step(); err != nil {
			return Report{}, err
		}
	}
	v.Files = len(v.files)
	return v.Report, nil
}

type verifier struct {
	Report
	files    members
	manifest Manifest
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

func (v *verifier) checkSizes() error {
	for _, name := range slices.Sorted(maps.Keys(v.files)) {
		if size := v.files[name].size; size > v.manifest.Bytes {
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
		sum := sha256.New()
		lines := bufio.NewScanner(io.TeeReader(r, sum))
		for lines.Scan() && ctx.Err() == nil {
			if err := v.checkSum(lines.Text()); err != nil {
				return err
			}
		}
		if ctx.Err() == nil && (lines.Err() != nil || hex.EncodeToString(sum.Sum(nil)) != v.manifest.Sums) {
			return damage(sumsFile, "it is not the list that the manifest signs")
		}
		return ctx.Err()
	})
}

func (v *verifier) checkSum(line string) error {
	want, name, _ := strings.Cut(line, "  ")
	switch file := v.files[name]; {
	case file == nil && plainName.MatchString(name):
		return damage(name, "it is missing")
	case file == nil || file.listed:
		return damage(sumsFile, "the line %.120q does not belong in it", line)
	case !file.expected:
		return damage(name, problemExtra)
	}
	v.files[name].listed = true
	return v.files.read(name, func(r io.Reader) error {
		sum := sha256.New()
		if _, err := io.Copy(sum, r); err != nil {
			return damage(name, "it cannot be read: %v", err)
		}
		if hex.EncodeToString(sum.Sum(nil)) != want {
			return damage(name, "it does not match its hash in %s", sumsFile)
		}
		return nil
	})
}

const problemExtra = "it is no part of this bundle"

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
