package gateway

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/whole"
	"github.com/vetel-rail/vetel/gateway/staff"
)

// An archive has one writer, so the command's export waits in the data folder for the gateway to journal it.
const exportNotePattern = "exported-*.note"

type exportNote struct {
	User    string            `json:"user"`
	Made    time.Time         `json:"made"`
	Details map[string]string `json:"details"`
}

func leaveExportNote(dir string, note exportNote) error {
	content, err := json.Marshal(note)
	if err != nil {
		return err
	}
	// The gateway may run as another user than the command. The folder keeps everyone else out.
	return whole.Write(filepath.Join(dir, fmt.Sprintf("exported-%020d-%.6s.note", note.Made.UnixNano(), rand.Text())), content, 0o644)
}

func (s *Server) awaitExportNotes() {
	for wait := time.Second; ; {
		select {
		case <-s.ctx.Done():
			return
		case <-time.After(wait):
		}
		if wait = time.Second; !s.takeExportNotes() {
			wait = time.Minute
		}
	}
}

// takeExportNotes journals the notes that wait, oldest first, and reports whether none is left.
func (s *Server) takeExportNotes() (all bool) {
	names, _ := fs.Glob(os.DirFS(s.config.Data), exportNotePattern) // the pattern is well formed
	all = true
	for _, name := range names {
		if err := s.takeExportNote(filepath.Join(s.config.Data, name)); err != nil {
			s.config.Log.Error("an export from the command line is not journalled yet", "file", name, "cause", err)
			all = false
		}
	}
	return all
}

func (s *Server) takeExportNote(path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var note exportNote
	if err := json.Unmarshal(text, &note); err != nil {
		return err
	}
	details := map[string]string{"made": note.Made.Format(time.RFC3339)}
	maps.Copy(details, note.Details)
	who := caller{person: staff.Person{Name: note.User}}
	who.session.Device = "vetel export"
	if err := s.journal(api.KindExported, who, details); err != nil {
		return err
	}
	return os.Remove(path)
}
