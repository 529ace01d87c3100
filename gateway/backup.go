package gateway

import (
	"context"
	"errors"
	"path/filepath"

	"github.com/vetel-rail/vetel/gateway/internal/backup"
	"github.com/vetel-rail/vetel/recorder"
)

// BackupReport describes a backup, as read back from the copy.
type BackupReport struct {
	Archive recorder.Report
	People  int
	// Files are relative to the folder.
	Files []string
	Bytes int64
}

// Backup copies a data folder, which may be being served, to a new folder that can be served in its place.
// That folder appears only once the copy is whole and verified.
func Backup(ctx context.Context, data, out string) (BackupReport, error) {
	data, err1 := filepath.Abs(data)
	out, err2 := filepath.Abs(out)
	if err := errors.Join(err1, err2); err != nil {
		return BackupReport{}, err
	}
	report, err := backup.Make(ctx, data, out)
	return BackupReport(report), err
}
