package bundle

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/vetel-rail/vetel/recorder/proof"
)

const problemOtherKey = "signed by another key: the key was replaced, or the copy is another gateway's"

// copiesIn returns the file itself, or the files of copied checkpoints in a folder.
func copiesIn(path string) (files []string) {
	children, err := os.ReadDir(path)
	if err != nil {
		return []string{path} // reading it says what is wrong
	}
	for _, child := range children {
		if !child.IsDir() && strings.HasSuffix(child.Name(), proof.CopiesExtension) {
			files = append(files, filepath.Join(path, child.Name()))
		}
	}
	return files
}

// source is where a copy was read.
type source struct {
	path string
	line int
}

func (s source) String() string { return fmt.Sprintf("line %d of %s", s.line, s.path) }

func readCopies(path string, visit func(source, proof.Checkpoint)) (unreadable int, err error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return 0, fmt.Errorf("%s is neither a file nor a folder", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	return proof.ReadCopies(file, func(line int, c proof.Checkpoint) error {
		visit(source{path, line}, c)
		return nil
	})
}

// blame tells a damaged bundle from a damaged or foreign copy, by the signature of the copy that disagrees. One that
// agrees does no harm whoever made it, so signatures are neither kept nor checked until then.
func blame(problem string, at source, key proof.Key) error {
	var note string
	_, err := readCopies(at.path, func(from source, c proof.Checkpoint) {
		if from == at {
			note = c.Note
		}
	})
	if err == nil {
		_, err = key.Open(note)
	}
	switch {
	case errors.Is(err, proof.ErrOtherKey):
		return damage(rawEntriesFile, "%s (%v). That copy is %s", problem, at, problemOtherKey)
	case err != nil:
		return fmt.Errorf("the copy in %v is damaged: %w", at, err)
	}
	return damage(rawEntriesFile, "%s (%v)", problem, at)
}
