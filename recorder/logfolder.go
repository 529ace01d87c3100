package recorder

import (
	"context"
	"sync"

	"github.com/vetel-rail/vetel/recorder/internal/database"
)

const (
	// foldAfter is how many commits pass between two foldings of the write-ahead log.
	foldAfter = 100
	// longestLog is the number of pages at which SQLite folds the log by itself, within a commit.
	longestLog = 16000
	// The writer keeps the pages that hundreds of chains touch in 16 MiB, and a statement's undo log in memory.
	writerSettings = "PRAGMA wal_autocheckpoint = %d; PRAGMA cache_size = -16384; PRAGMA temp_store = MEMORY"
)

// logFolder copies the write-ahead log into the archive's file beside the writer, which would otherwise keep
// every line waiting while it did that. Only the writing goroutine calls it.
type logFolder struct {
	path    string
	commits int
	busy    bool
	running sync.WaitGroup
	folded  chan struct{}
}

func newLogFolder(path string) *logFolder {
	return &logFolder{path: path, folded: make(chan struct{}, 1)}
}

func (f *logFolder) committed() {
	if f.commits++; f.commits < foldAfter || f.busy {
		return
	}
	f.commits, f.busy = 0, true
	f.running.Go(func() {
		_ = database.FoldLog(context.Background(), f.path) // what it leaves is safe in the log
		f.folded <- struct{}{}
	})
}

// finishFolding copies the little that was committed meanwhile. Only a log that is wholly folded begins again.
func (j *journal) finishFolding() {
	j.log.busy = false
	_ = j.exec("PRAGMA wal_checkpoint(PASSIVE)") // a disk that fails shows at the next commit
}
