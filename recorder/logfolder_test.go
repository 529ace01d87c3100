package recorder

import (
	"path/filepath"
	"testing"

	"github.com/vetel-rail/vetel/recorder/internal/database"
)

func TestTheLogIsFoldedBesideTheWriterAndBeginsAgain(t *testing.T) {
	path := filepath.Join(t.TempDir(), fileName)
	if err := database.CreateIfMissing(path); err != nil {
		t.Fatal(err)
	}
	j, err := openJournal(path)
	if err != nil {
		t.Fatal(err)
	}
	defer j.close()
	commit := func(times int) (pagesInLog int) {
		for range times {
			if err := j.transact(func() error { return j.exec(database.Touch()) }); err != nil {
				t.Fatal(err)
			}
		}
		if err := j.conn.QueryRowContext(t.Context(), "PRAGMA wal_checkpoint(NOOP)").Scan(new(int), &pagesInLog, new(int)); err != nil {
			t.Fatal(err)
		}
		return pagesInLog
	}
	commit(foldAfter + 10)
	<-j.log.folded
	j.finishFolding()
	if pages := commit(1); pages != 1 {
		t.Errorf("the log has %d pages", pages)
	}
}
