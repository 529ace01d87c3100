package rulebook

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
)

func TestARulebookWithHungarianAccentsMayBeInWindows1250ButNotInTheDOSCodePage(t *testing.T) {
	clean, _ := embedded.ReadFile("lines/23-redics-zalaegerszeg.yaml")
	want, _ := Find(Builtin(), "23")
	ansi, err := charmap.Windows1250.NewEncoder().String(strings.ReplaceAll(string(clean), "\n", "\r\n"))
	if err != nil {
		t.Fatal(err)
	}
	got, err := Load("x.yaml", []byte(ansi))
	if err != nil || got.Hash() != want.Hash() || !strings.Contains(strings.Join(got.Warnings(), ""), "read as Windows-1250") {
		t.Errorf("it is not the same rulebook, with a warning: %v", err)
	}
	dos, _ := charmap.CodePage852.NewEncoder().String(strings.ReplaceAll(string(clean), "–", "-"))
	if _, err := Load("x.yaml", []byte(dos)); err == nil || !strings.Contains(err.Error(), "code page is in doubt") {
		t.Errorf("code page 852 gave %v", err)
	}
}
