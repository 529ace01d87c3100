package main

import (
	"archive/zip"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vetel-rail/vetel/gateway/bundle"
	"github.com/vetel-rail/vetel/recorder/proof"
)

func TestOnlyAKeyOrFingerprintFromOutsideIsTrusted(t *testing.T) {
	data, unpacked, packed := t.TempDir(), t.TempDir(), filepath.Join(t.TempDir(), "evidence.zip")
	vetel(t, "", args("drill", "--data", data, drillFile(t, shift+"pending\n")), 0)
	vetel(t, "", args("export", "--data", data, "--line", "23", "--out", packed), 0)
	archive := must(zip.OpenReader(packed))
	defer archive.Close()
	must(0, os.CopyFS(unpacked, archive))
	text, outside := must(os.ReadFile(filepath.Join(data, "proof.pub"))), filepath.Join(t.TempDir(), "proof.pub")
	must(0, os.WriteFile(outside, text, 0o600))
	fingerprint := must(proof.ParseKey(string(text))).Fingerprint()

	for _, path := range []string{data, unpacked, packed} {
		for _, key := range []string{outside, fingerprint, strings.ToUpper(strings.ReplaceAll(fingerprint, "-", " "))} {
			if said := vetel(t, "", args("verify", "--key", key, path), 0, "signed by the key given"); strings.Contains(said, "Verifying") {
				t.Errorf("progress is shown without a terminal:\n%s", said)
			}
		}
		if said := vetel(t, "", args("verify", "--key", strings.Repeat("0", 32), path), 1, "signed by another key", fingerprint); strings.Contains(said, "intact") {
			t.Errorf("another key's evidence is called intact:\n%s", said)
		}
	}

	const warning = "the enclosed key was used"
	vetel(t, "", args("verify", "--key", filepath.Join(data, "proof.pub"), data), 0, warning)
	t.Chdir(unpacked)
	vetel(t, "", args("verify", "--key", "proof.pub", "."), 0, warning)
	vetel(t, "", args("verify", "--key", "proof.pub", packed), 0, warning)
	if deep := filepath.Join(unpacked, "pages", "key.pub"); !cameWith(deep, unpacked) || cameWith(deep, data) {
		t.Errorf("%s is taken to lie in the wrong folder", deep)
	}
}

func TestWhatTheCopiesLeaveOpenIsWarnedOf(t *testing.T) {
	t.Parallel()
	for copies, warning := range map[bundle.Copies]string{
		{Compared: 1}: "none of those reaches past the range",
		{Compared: 1, ReachEnd: true, UncoveredExpiries: 2}: "none of those covers 2 enclosed expiry entries",
	} {
		var out strings.Builder
		if describeBundleCopies(&out, copies); !strings.Contains(out.String(), warning) || strings.Count(out.String(), "Warning") != 1 {
			t.Errorf("%+v is described as:\n%s", copies, &out)
		}
	}
}
