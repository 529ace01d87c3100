package imports

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/messaging/rulebook"
)

const exampleFeed = "../../../docs/example/gtfs"

// packFeed zips the example in a folder of its own, with some of its text replaced. A file that claims a size is empty.
func packFeed(sizes map[string]uint64, oldNew ...string) []byte {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, file := range must(os.ReadDir(exampleFeed)) {
		if size := sizes[file.Name()]; size > 0 {
			must(archive.CreateRaw(&zip.FileHeader{Name: "feed/" + file.Name(), UncompressedSize64: size}))
			continue
		}
		text := string(must(os.ReadFile(filepath.Join(exampleFeed, file.Name()))))
		must(strings.NewReplacer(oldNew...).WriteString(must(archive.Create("feed/"+file.Name())), text))
	}
	must(0, archive.Close())
	return out.Bytes()
}

func TestAFeedGivesTheTrainsOfItsLineOnTheirDays(t *testing.T) {
	t.Parallel()
	want := []string{
		"redi 9721 passenger, Zalaegerszeg 06:35 06:40, Bak 06:58 07:00, Gutorfölde 07:19 07:22, Lenti 07:48 -",
		"redi 9722 passenger, Lenti - 06:55, Gutorfölde 07:21 07:23, Bak 07:41 07:42, Zalaegerszeg 08:00 -",
		"redi 9729 passenger, Zalaegerszeg - 23:45, Bak 24:03 -",
	}
	for _, changes := range [][]string{nil, {"\n", "\r\n", ",", ";"}, {"24:03", "00:03", "9721", "IC 9721", "20260101", "2.0260101E+07"}} {
		file, err := ReadTimetables(packFeed(nil, changes...), rulebook.Builtin(), nil)
		wantRuns(t, file, err, want...)
	}
	file, err := ReadFeed(os.DirFS(exampleFeed), rulebook.Builtin(), nil)
	wantRuns(t, file, err, want...)
	if !strings.Contains(file.Summary.String(), "Left out: 2 trips") || !strings.Contains(file.Summary.String(), "No train calls at Csömödér-Páka, Rédics.") {
		t.Error(file.Summary)
	}
	zone := must(time.LoadLocation("Europe/Budapest"))
	for day, want := range map[int]string{2: "[9721 9722 9729]", 3: "[9721 9729]", 4: "[9721 9722]", 7: "[9721 9722]", 8: "[9721]"} {
		var numbers []string
		for _, train := range file.Lines["redics-zalaegerszeg"].On(time.Date(2026, time.March, day, 0, 0, 0, 0, zone)) {
			numbers = append(numbers, train.Number)
		}
		if fmt.Sprint(numbers) != want {
			t.Errorf("on %d March: %v, want %s", day, numbers, want)
		}
	}
}

func TestAServiceThatNoTripHasIsNamed(t *testing.T) {
	t.Parallel()
	file := must(ReadTimetables(packFeed(nil, "workdays,20260303", "weekdays,20260303"), rulebook.Builtin(), nil))
	if !strings.Contains(file.Summary.String(), `that no trip has: "weekdays".`) {
		t.Error(file.Summary)
	}
}

func TestAFeedsFaultsAreNamedByFileAndRow(t *testing.T) {
	t.Parallel()
	for _, c := range [][3]string{
		{"0,zeg\n", "0,ZEG\n", `stops.txt: row 3: the parent_station "ZEG" is no stop_id`},
		{"07:00:00,bak", "07:00:00,bac", `stop_times.txt: row 4: stops.txt has no stop_id "bac"`},
		{"07:48:00,07:48:00", "07:08:00,07:08:00", "stop_times.txt: row 6: the time goes back from 07:22 to 07:08"},
		{"t1,9721", "t1,", "trips.txt: row 2: the trip has no trip_short_name"},
		{"r23,once", "r23,never", `trips.txt: row 4: neither calendar.txt nor calendar_dates.txt has the service_id "never"`},
		{"20260303", "03/03/2026", `calendar_dates.txt: row 2: "03/03/2026" is not a date`},
		{"workdays,20260303", "WORKDAYS,20260303", `calendar_dates.txt: row 2: no trip has the service_id "WORKDAYS"; write it as "workdays"`},
		{"workdays,1", "workdays.,1", `calendar.txt: row 3: no trip has the service_id "workdays."`},
		{"r23,minta,23,2\nother,minta,999,2\nbus,minta,B23,3\n", "", `trips.txt: row 2: routes.txt has no route_id "r23"`},
		{"07:00:00,bak", "07:00:00,", "stop_times.txt: row 4: the stop_id is missing"},
		{"Europe/Budapest", "UTC", "its times are those of UTC"},
	} {
		_, err := ReadTimetables(packFeed(nil, c[0], c[1]), rulebook.Builtin(), nil)
		wantFaults(t, err, c[2])
	}
	_, err := ReadTimetables(packFeed(map[string]uint64{"stop_times.txt": 1 << 40}), rulebook.Builtin(), nil)
	wantFaults(t, err, "stop_times.txt: it has more than 64 MiB")
}
