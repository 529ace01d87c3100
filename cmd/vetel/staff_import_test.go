package main

import (
	"os"
	"path/filepath"
	"testing"
)

func TestImportsCheckFirstAndNameTheirFaults(t *testing.T) {
	t.Parallel()
	data := filepath.Join(t.TempDir(), "data")
	people, trains := filepath.Join(exampleFolder, "staff.csv"), filepath.Join(exampleFolder, "timetable.csv")
	vetel(t, "", args("staff", "import", "--data", data, "--check", people), 0, "7 new", "only a check")
	vetel(t, "", args("timetable", "import", "--data", data, "--check", trains), 0, "Line 23", "Line 127", "only a check")
	vetel(t, "", args("staff", "import", "--data", data, trains), 1, "no header row", "Nothing was imported.")
	vetel(t, "", args("timetable", "import", "--data", data, "--line", "35", trains), 1, "mernye-tab", "Nothing was imported.")
	if _, err := os.Stat(data); err == nil {
		t.Error("the data folder was made")
	}
	vetel(t, "", args("staff", "import", "--data", data, people), 0, "7 new")
	vetel(t, "", args("staff", "import", "--data", data, people), 0, "7 unchanged")
	vetel(t, "", args("staff", "list", "--data", data), 0, "Minta Szűcs Ödön", "+36205550122")
	vetel(t, "", args("timetable", "import", "--data", data, "--line", "127", trains), 0, "2 trains", "Left out: 3", "Imported.")
}
