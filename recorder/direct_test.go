package recorder

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/vetel-rail/vetel/recorder/internal/database"
)

// verifyDirectly is the direct reading alone. The file must have all that its log has.
func verifyDirectly(ctx context.Context, dir string) (Report, error) {
	return verification{dir: dir, path: filepath.Join(dir, fileName)}.runDirectly(ctx)
}

func TestTheDirectReadingClearsNothingThatTheQueriesWouldNot(t *testing.T) {
	dir := sample(t)()
	path := filepath.Join(dir, fileName)
	want, sound := verified(t, dir), must(os.ReadFile(path))
	equal(t, "the report", fmt.Sprint(must(verifyDirectly(t.Context(), dir))), fmt.Sprint(want))

	// Rows lie at the ends of their pages, so this changes the last row of every table and index in turn.
	const pageSize = 4096
	refused := 0
	for end := 2 * pageSize; end <= len(sound); end += pageSize {
		for _, back := range []int{1, 3} {
			sound[end-back] ^= 1
			check(t, os.WriteFile(path, sound, 0o600))
			sound[end-back] ^= 1
			if _, err := verifyDirectly(t.Context(), dir); err != nil {
				refused++
			} else if _, err := (verification{dir: dir, path: path}).run(t.Context(), database.Immutable); err != nil {
				t.Errorf("byte %d of page %d: cleared, but %v", pageSize-back, end/pageSize, err)
			}
		}
	}
	equal(t, "most are refused", refused > 30, true)
}
