package bundle

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/vetel-rail/vetel/recorder"
)

func TestAStrayFileInAFolderIsExplained(t *testing.T) {
	t.Parallel()
	f, dir := morning(t).export(second(110), second(111)), t.TempDir()
	put := func(name string, content []byte) {
		check(os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o700))
		check(os.WriteFile(filepath.Join(dir, name), content, 0o600))
	}
	for name, content := range f {
		put(name, content)
	}
	for _, name := range []string{".DS_Store", "audio/Thumbs.db", ".~lock.entries.csv#", "__MACOSX/x", "large.zip"} {
		put(name, make([]byte, f.manifest().Bytes+1))
		stray := strings.TrimSuffix(name, "x")
		_, err := Verify(t.Context(), dir, recorder.Witnesses{}, nil)
		wantError(t, err, strconv.Quote(stray)+" is no part of the bundle; remove it from the folder, or verify the ZIP")
		check(os.RemoveAll(filepath.Join(dir, stray)))
	}
	must(Verify(t.Context(), dir, recorder.Witnesses{}, nil))
}

func TestFilesAreReadOnceWithProgress(t *testing.T) {
	t.Parallel()
	f := morning(t).export(second(100), second(120))
	v, read := verifier{files: members{}}, map[string]*counter{}
	for name, content := range f {
		read[name] = new(counter)
		check(v.files.add(name, 0, int64(len(content)), func() (io.ReadCloser, error) {
			return io.NopCloser(io.TeeReader(bytes.NewReader(content), read[name])), nil
		}))
	}
	var done []float64
	check(v.run(t.Context(), recorder.Witnesses{}, func(share float64) { done = append(done, share) }))
	for name, content := range f {
		times := 1
		if name == rawEntriesFile {
			times = 2
		}
		want(t, "bytes read of "+name, *read[name], times*len(content))
	}
	want(t, "progress", []any{slices.IsSorted(done), done[0] < 0.1, done[len(done)-2] > 0.98, done[len(done)-1]}, []any{true, true, true, 1})
}
