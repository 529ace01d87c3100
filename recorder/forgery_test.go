package recorder

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

var sixNotes = []string{"one", "two", "three", "four", "five", "six"}

// history returns a closed archive of notes that is signed after each, with a second chain.
func history(t *testing.T, dir string, o Options, words []string) string {
	a := open(t, dir, o)
	for _, word := range words {
		fill(t, a, 1, func(int) Draft { return note(word) })
		must(a.Checkpoint(t.Context(), line))
	}
	must(a.Append(Draft{Chain: "other", Kind: "note"}))
	check(t, a.Close())
	return dir
}

// withKeyOf returns an empty archive with the key of another, as a forger who has stolen that would make.
func withKeyOf(t *testing.T, source string) string {
	dir := t.TempDir()
	check(t, open(t, dir, Options{}).Close())
	check(t, os.WriteFile(filepath.Join(dir, PrivateKeyFile), must(os.ReadFile(filepath.Join(source, PrivateKeyFile))), 0o600))
	execute(t, dir, "DELETE FROM roll")
	return dir
}

func TestARewriteWithEveryHashRecomputedIsNamed(t *testing.T) {
	copies := t.TempDir()
	genuine := history(t, t.TempDir(), Options{CopyTo: []string{copies}}, sixNotes)
	key := verified(t, genuine).Key
	for name, c := range map[string]struct {
		words   []string
		number  uint64
		problem string
	}{
		"alter":   {[]string{"one", "2", "three", "four", "five", "six"}, 1, "rewritten: it or a later one up to entry 6"},
		"remove":  {slices.Delete(slices.Clone(sixNotes), 1, 2), 6, "it is missing"},
		"insert":  {slices.Insert(slices.Clone(sixNotes), 1, "new"), 1, "rewritten"},
		"reorder": {[]string{"one", "three", "two", "four", "five", "six"}, 1, "rewritten"},
	} {
		t.Run(name, func(t *testing.T) {
			forged := history(t, t.TempDir(), Options{}, c.words)
			_, err := VerifyAgainst(t.Context(), forged, Witnesses{Key: &key})
			damaged(t, err, 0, "signed by another key")
			_, err = VerifyAgainst(t.Context(), forged, Witnesses{Copies: []string{copies}})
			fails(t, err, "the key was replaced")

			execute(t, forged, "ATTACH ? AS genuine; REPLACE INTO checkpoints SELECT * FROM genuine.checkpoints; REPLACE INTO roll SELECT * FROM genuine.roll",
				filepath.Join(genuine, fileName))
			check(t, publishKey(forged, key))
			_, err = Verify(t.Context(), forged)
			damaged(t, err, c.number, c.problem)

			resigned := history(t, withKeyOf(t, genuine), Options{}, c.words)
			must(VerifyAgainst(t.Context(), resigned, Witnesses{Key: &key}))
			_, err = VerifyAgainst(t.Context(), resigned, Witnesses{Key: &key, Copies: []string{copies}})
			fails(t, err, "is damaged")
			fails(t, err, key.Fingerprint()+".checkpoints")
		})
	}
}

func TestTamperingWithCheckpointsIsNamedAndNeverSignedOver(t *testing.T) {
	genuine := t.TempDir()
	a := open(t, genuine, Options{})
	fill(t, a, 70, numbered)
	old := must(a.Checkpoint(t.Context(), line))
	peaks := must(selectColumn[[]byte](t.Context(), a, "SELECT peaks FROM checkpoints"))[0]
	fill(t, a, 2, numbered)
	check(t, a.Close())
	const cutTail = `DELETE FROM headers WHERE id > 70; DELETE FROM bodies WHERE entry > 70; DELETE FROM words WHERE rowid > 70;
		UPDATE chains SET (number, time, hash) = (SELECT number, time, hash FROM headers WHERE id = 70);`
	for name, c := range map[string]struct {
		script  string
		number  uint64
		problem string
	}{
		"strip one":          {"DELETE FROM checkpoints", 0, `checkpoint of chain "line" is missing`},
		"strip all":          {"DELETE FROM checkpoints; DELETE FROM nodes; DELETE FROM roll", 0, "roll of its checkpoints is missing"},
		"edit one":           {"UPDATE checkpoints SET note = replace(note, 'pending 0', 'pending 1')", 0, "signature does not hold"},
		"edit its tree":      {"UPDATE checkpoints SET peaks = zeroblob(length(peaks))", 0, "stored tree"},
		"edit the roll":      {"UPDATE roll SET note = replace(note, 'line', 'lime')", 0, "signature does not hold"},
		"cut the tail":       {cutTail, 71, "runs to entry 72"},
		"with an older one":  {cutTail + "UPDATE checkpoints SET note = ?, peaks = ?", 0, `latest checkpoint of chain "line" is missing`},
		"drop a whole chain": {"DELETE FROM headers; DELETE FROM chains", 1, "runs to entry 72"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := copyFolder(t, genuine)
			execute(t, dir, dropGuards+c.script, old.Note, peaks)
			_, err := Verify(t.Context(), dir)
			damaged(t, err, c.number, c.problem)
			_, err = Open(dir, Options{})
			damaged(t, err, c.number, c.problem)
		})
	}
	for _, script := range []string{"DELETE FROM nodes", "UPDATE nodes SET hash = zeroblob(32)", "INSERT INTO nodes VALUES ('line', 6, 1, zeroblob(32))"} {
		dir := copyFolder(t, genuine)
		execute(t, dir, script)
		_, err := Verify(t.Context(), dir)
		damaged(t, err, 0, "stored tree")
	}
}

func TestADroppedFileIsNamed(t *testing.T) {
	serving := t.TempDir()
	a := open(t, serving, Options{})
	must(a.Append(note("first")))
	for _, name := range []string{fileName, fileName + "-wal", PublicKeyFile} {
		dir := copyFolder(t, serving)
		check(t, os.Remove(filepath.Join(dir, name)))
		_, err := VerifyAgainst(t.Context(), dir, Witnesses{Key: new(a.Key())})
		fails(t, err, "is damaged")
		if name != PublicKeyFile {
			_, refused := Open(dir, Options{})
			fails(t, refused, name+" is missing")
		}
		fails(t, err, name+" is missing")
	}
	dir := copyFolder(t, serving)
	check(t, os.Remove(filepath.Join(dir, PrivateKeyFile)))
	equal(t, "no private key", verified(t, dir).NoPrivateKey, true)
}

func TestCopiesExposeARollbackAndADroppedChain(t *testing.T) {
	dir, copies := t.TempDir(), t.TempDir()
	grow := func(chain string, count int) string {
		a := open(t, dir, Options{CopyTo: []string{copies}})
		fill(t, a, count, func(int) Draft { return Draft{Chain: chain, Kind: "note"} })
		check(t, a.Close())
		return copyFolder(t, dir)
	}
	short, _, alone := grow(line, 3), grow(line, readAhead+100), grow(line, 5)
	grow("other", 1)
	file := filepath.Join(copies, must(os.ReadDir(copies))[0].Name())
	against := func(dir string) (Report, error) {
		return VerifyAgainst(t.Context(), dir, Witnesses{Copies: []string{copies, file}})
	}
	report := must(against(dir)).Copies
	equal(t, "agreed", report.Checkpoints >= 8 && report.Uncovered == 0 && report.Unreadable == 0, true)
	_, err := against(short)
	damaged(t, err, 4, "the tail was cut off or an older archive put in place")
	_, err = against(alone)
	fails(t, err, `chain "other" is damaged: the whole chain is missing`)

	check(t, os.WriteFile(file, append(must(os.ReadFile(file)), `{"checkpoint":"vetel/li`...), 0o600))
	grow(line, 1)
	report = must(against(dir)).Copies
	equal(t, "after a torn line", []int{report.Uncovered, report.Unreadable}, []int{0, 2})

	check(t, os.WriteFile(file, []byte("no checkpoint\n"), 0o600))
	_, err = against(dir)
	fails(t, err, "holds no copied checkpoint")
	_, err = VerifyAgainst(t.Context(), dir, Witnesses{Copies: []string{t.TempDir()}})
	fails(t, err, "has no file")
}
