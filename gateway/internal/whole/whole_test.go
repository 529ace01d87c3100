package whole

import (
	"os"
	"path/filepath"
	"testing"
)

func TestAFileIsReplacedAndNoDraftIsLeft(t *testing.T) {
	dir := t.TempDir()
	path, folder := filepath.Join(dir, "key"), filepath.Join(dir, "folder")
	if Write(path, []byte("old"), 0o600) != nil || Write(path, []byte("new"), 0o600) != nil || os.Mkdir(folder, 0o700) != nil {
		t.Fatal("the files cannot be made")
	}
	if Write(folder, nil, 0o600) == nil {
		t.Error("a folder was replaced")
	}
	content, _ := os.ReadFile(path)
	if left, _ := os.ReadDir(dir); string(content) != "new" || len(left) != 2 {
		t.Errorf("got %q among %v", content, left)
	}
}
