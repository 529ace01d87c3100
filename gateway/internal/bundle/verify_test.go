package bundle

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/vetel-rail/vetel/recorder"
	"github.com/vetel-rail/vetel/recorder/proof"
)

func replace(name, old, with string) func(files) {
	return func(f files) { f[name] = bytes.Replace(f[name], []byte(old), []byte(with), 1) }
}

// flip changes one bit, counting bytes from the end.
func flip(name string, fromEnd int) func(files) {
	return func(f files) {
		f[name] = slices.Clone(f[name])
		f[name][len(f[name])-fromEnd] ^= 1
	}
}

func drop(name string) func(files) { return func(f files) { delete(f, name) } }

// entries changes the raw entries. The morning's are 1 and 3 to 15, so from 3 on entry n is at n-2.
func entries(change func([]entry) []entry) func(files) {
	return func(f files) {
		var all []entry
		for in := newFrames(bytes.NewReader(f[rawEntriesFile])); in.more(); {
			all = append(all, must(in.entry(0)))
		}
		f[rawEntriesFile] = nil
		for _, e := range change(all) {
			f[rawEntriesFile] = appendEntry(f[rawEntriesFile], e)
		}
	}
}

func entryOf(number int, change func(*recorder.RawEntry)) func(files) {
	return entries(func(all []entry) []entry { change(&all[number-2].raw); return all })
}

func lines(name string, change func([]string) []string) func(files) {
	return func(f files) { f[name] = []byte(strings.Join(change(strings.SplitAfter(string(f[name]), "\n")), "")) }
}

func remove[Item any](at int) func([]Item) []Item {
	return func(all []Item) []Item { return slices.Delete(all, at, at+1) }
}

func repeat[Item any](at int) func([]Item) []Item {
	return func(all []Item) []Item { return slices.Insert(all, at, all[at]) }
}

func swap[Item any](at int) func([]Item) []Item {
	return func(all []Item) []Item { all[at], all[at+1] = all[at+1], all[at]; return all }
}

func reword(raw *recorder.RawEntry) {
	digest := sha256.Sum256(raw.Body)
	raw.Body = bytes.Replace(raw.Body, []byte("Bakig"), []byte("Tovig"), 1)
	forged := sha256.Sum256(raw.Body)
	raw.Header = bytes.Replace(raw.Header, digest[:], forged[:], 1)
}

var tamperings = []struct {
	name  string
	do    func(files)
	names string
}{
	{"alter an entry", replace(rawEntriesFile, "Bakig", "Tovig"), "entry 6 "},
	{"alter it and its digest", entryOf(6, reword), "entry 7 does not follow from the entry before"},
	{"remove an entry", entries(remove[entry](4)), "entry 6 is missing"},
	{"insert an entry", entries(repeat[entry](4)), "entry 6 is out of place"},
	{"reorder entries", entries(swap[entry](4)), "entry 6 is missing: its place is taken by entry 7"},
	{"cut off the last", entries(remove[entry](13)), "entry 15 is missing"},
	{"remove a straddling start", entries(remove[entry](1)), "transmission 3 is missing"},
	{"withhold a body", entryOf(6, func(raw *recorder.RawEntry) { raw.Body = nil }), "the body of entry 6 is missing"},
	{"claim an expiry", entryOf(6, func(raw *recorder.RawEntry) { raw.Body, raw.BodyExpiredBy = nil, 11 }), "entry 6 is said to have expired"},
	{"claim expired audio", entryOf(8, func(raw *recorder.RawEntry) { raw.AudioExpiredBy = 11 }), "the audio of transmission 8 is missing"},
	{"claim a huge entry", func(f files) { f[rawEntriesFile] = []byte("\xff\xff\xff\xff") }, "too long"},
	{"flip a bit of stored audio", flip(rawAudioFile, 6), "the audio of transmission 12 does not match the seal in entry 14"},
	{"flip a bit of an Ogg file", flip(audioFile(8), 5), `"audio/00000008.opus" is damaged: at byte`},
	{"swap Ogg files", func(f files) { f[audioFile(8)] = f[audioFile(3)] }, `"audio/00000008.opus" is damaged`},
	{"flip a bit of the mix", flip(mixFile, 2*wideRate-1), `"mix.wav" is damaged: at 25s it differs`},
	{"flip a bit of the page's audio", flip(pageAudioFile(8), 20), `"pages/audio/8.js" is damaged`},
	{"alter a line", replace(linesFile, "Bakig", "Tovig"), `"entries.jsonl" is damaged: in line 4 it differs`},
	{"remove a line", lines(linesFile, remove[string](3)), `"entries.jsonl" is damaged: in line 4`},
	{"insert a line", lines(linesFile, repeat[string](3)), `"entries.jsonl" is damaged: in line 5`},
	{"reorder lines", lines(linesFile, swap[string](3)), `"entries.jsonl" is damaged: in line 4`},
	{"add a last row", lines(tableFile, repeat[string](12)), `"entries.csv" is damaged: in line 14 it goes on`},
	{"remove the last row", lines(tableFile, remove[string](12)), `"entries.csv" is damaged: in line 13 it ends`},
	{"alter a row", replace(tableFile, "Bakig", "Tovig"), `"entries.csv" is damaged: in line 5`},
	{"alter the page's words", replace(pageDataFile, "Bakig", "Tovig"), `"pages/record.js" is damaged`},
	{"alter the rulebook", replace(rulebookFile(1), "Bak", "Tov"), `"rulebooks/00000001.json" is damaged`},
	{"drop audio", drop(audioFile(8)), `"audio/00000008.opus" is damaged: it is missing`},
	{"drop the mix", drop(mixFile), `"mix.wav" is damaged: it is missing`},
	{"drop the report", drop("report.html"), `"report.html" is damaged: it is missing`},
	{"add audio", func(f files) { f[audioFile(9)] = f[audioFile(8)] }, `"audio/00000009.opus" is damaged: it is no part`},
}

func TestDamageIsNamedEvenIfTheKeysHolderSignsIt(t *testing.T) {
	t.Parallel()
	r := morning(t)
	intact := r.export(second(100), second(120))
	covers := map[string]func(files){"plainly": func(files) {}, "rehashed": files.rehash, "signed": func(f files) { f.sign(r, intact.manifest()) }}
	for _, c := range tamperings {
		for how, cover := range covers {
			t.Run(c.name+" "+how, func(t *testing.T) {
				f := maps.Clone(intact)
				c.do(f)
				cover(f)
				_, err := f.verify(t)
				wantError(t, err, c.names)
			})
		}
	}
}

func TestEveryFileIsChecked(t *testing.T) {
	t.Parallel()
	r := morning(t)
	intact := r.export(second(110), second(111))
	for name := range intact {
		grow := func(f files) { f[name] = append(slices.Clone(f[name]), " \n"...) }
		for _, tamper := range []func(files){drop(name), grow} {
			f := maps.Clone(intact)
			tamper(f)
			_, err := f.verify(t)
			wantError(t, err, name)
		}
	}

	f := maps.Clone(intact)
	replace("report.html", "<body", "<body hidden")(f)
	flip(mixFile, 2)(f)
	f.rehash()
	_, err := f.verify(t)
	wantError(t, err, `"SHA256SUMS" is damaged: it is not the list that the manifest signs`)
	f.sign(r, intact.manifest())
	report := must(f.verify(t))
	want(t, "warnings", []any{report.Foreign, report.Rounded}, []any{"[report.html]", 1})
}

func TestTheManifestCannotClaimMoreThanIsProved(t *testing.T) {
	t.Parallel()
	r := morning(t)
	intact := r.export(second(100), second(120))
	for part, claim := range map[string]func(*Manifest){
		"left out at the start":       func(m *Manifest) { m.From = second(10) },
		"left out at the end":         func(m *Manifest) { m.To = second(150) },
		"the manifest names the line": func(m *Manifest) { m.Line = "other" },
		"verify it with a newer one":  func(m *Manifest) { m.Format++ },
	} {
		f, m := maps.Clone(intact), intact.manifest()
		claim(&m)
		f.sign(r, m)
		_, err := f.verify(t)
		wantError(t, err, part)
	}

	other := newRailway(t, t.TempDir()).Key()
	_, err := Verify(t.Context(), save(t, intact.zip(nil)), recorder.Witnesses{Key: &other}, nil)
	wantError(t, err, "signed by another key")
	checkpoint := r.order(second(0), second(1)).Checkpoint
	_, err = proof.OpenCheckpoint(must(must(recorder.OpenManifestSigner(r.dir)).Sign(checkpoint.Text())), r.Key())
	wantError(t, err, "not a checkpoint")
	intact[manifestFile] = []byte(checkpoint.Note)
	_, err = intact.verify(t)
	wantError(t, err, "not a manifest")
}

func TestOddZIPsAreRefused(t *testing.T) {
	t.Parallel()
	f := morning(t).export(second(110), second(111))
	with := func(header zip.FileHeader, content []byte) []byte {
		return f.zip(func(w *zip.Writer) { must(must(w.CreateHeader(&header)).Write(content)) })
	}
	whole, small := f.zip(nil), maps.Clone(f)
	delete(small, stateFile)
	for part, archive := range map[string][]byte{
		"in the ZIP twice":               with(zip.FileHeader{Name: tableFile}, f[tableFile]),
		`"../entries.csv" is damaged`:    with(zip.FileHeader{Name: "../entries.csv"}, nil),
		`"audio\\x.opus" is damaged`:     with(zip.FileHeader{Name: `audio\x.opus`}, nil),
		`"ENTRIES.CSV" is damaged`:       with(zip.FileHeader{Name: "ENTRIES.CSV"}, nil),
		"no such folder":                 with(zip.FileHeader{Name: "other/"}, nil),
		`"x" is damaged: the ZIP gives`:  with(zip.FileHeader{Name: "x", Extra: []byte("\x75\x70\x00\x00")}, nil),
		`.csv" is damaged: the ZIP give`: bytes.Replace(whole, []byte("\x00"+tableFile), []byte("\x00entries.txt"), 1),
		"something was added to it":      append(files{"x": nil}.zip(nil)[:31], whole...),
		"nor a whole ZIP":                whole[:len(whole)-30],
		"more than the whole bundle": small.zip(func(w *zip.Writer) {
			must(must(w.Create(stateFile)).Write(make([]byte, 8<<20)))
		}),
		"more files than any bundle": f.zip(func(w *zip.Writer) {
			for i := range longestDirectory / 60_000 {
				must(w.CreateHeader(&zip.FileHeader{Name: fmt.Sprint(i), Comment: strings.Repeat("x", 61_000)}))
			}
		}),
	} {
		_, err := Verify(t.Context(), save(t, archive), recorder.Witnesses{}, nil)
		wantError(t, err, part)
	}
	must(Verify(t.Context(), save(t, with(zip.FileHeader{Name: "audio/"}, nil)), recorder.Witnesses{}, nil))
}

func TestCopiedCheckpointsExposeARewriteByTheKeysHolder(t *testing.T) {
	t.Parallel()
	// The forger starts from a backup, key and all, that was made after entry 1.
	dir, backup := t.TempDir(), t.TempDir()
	check(newRailway(t, dir).Close())
	check(os.CopyFS(backup, os.DirFS(dir)))
	honest, forger := newRailway(t, dir), newRailway(t, backup)
	var copies []byte
	var short files
	for i := 1.0; i <= 20; i++ {
		honest.at(10 * i).say("Állj")
		forger.at(10 * i).say("Mehet")
		copies = proof.AppendCopy(copies, must(honest.Checkpoint(t.Context(), chain)))
		if i == 10 {
			short = forger.at(1000).export(second(20), second(30))
		}
	}
	witness := save(t, copies)
	for from := 10.0; from < 200; from += 30 {
		report := must(honest.export(second(from), second(from+15)).verify(t, witness))
		want(t, "compared and uncovered", []any{report.Copies.Compared >= 2, report.Copies.Uncovered}, []any{true, 0})
	}
	forged := forger.export(second(60), second(90))
	must(forged.verify(t))
	_, err := forged.verify(t, witness)
	wantError(t, err, "the history was rewritten")
	_, err = short.verify(t, save(t, proof.AppendCopy(nil, must(honest.LatestCheckpoint(t.Context(), chain)))))
	wantError(t, err, "the journal was cut off")
	_, err = forged.verify(t, t.TempDir())
	wantError(t, err, "holds no copied checkpoint")
}

var remake = flag.Bool("remake", false, "write testdata's bundle of the present format anew")

// A bundle must verify for ever. If this fails, a change to what derive makes needs a new Format.
func TestABundleOfAnEarlierBuildVerifies(t *testing.T) {
	t.Parallel()
	path := fmt.Sprintf("../../bundle/testdata/format-%d.zip", Format)
	if *remake {
		r := morning(t)
		f := r.export(second(100), second(120))
		for _, name := range fixedFiles {
			f[name] = nil
		}
		f.sign(r, f.manifest())
		file := must(os.Create(path))
		w := zip.NewWriter(file)
		for _, name := range slices.Sorted(maps.Keys(f)) {
			must(must(w.Create(name)).Write(f[name]))
		}
		check(w.Close())
		check(file.Close())
	}
	report := must(Verify(t.Context(), path, recorder.Witnesses{}, nil))
	want(t, "it has", []any{report.Entries, report.Transmissions, report.Foreign}, []any{9, 3, fixedFiles})
}
