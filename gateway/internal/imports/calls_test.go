package imports

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/vetel-rail/vetel/messaging/rulebook"
)

const callsHeader = "train;kind;place;arrival;departure\n"

// written gives a line of text for each run.
func written(file Timetables) string {
	var runs []string
	for _, id := range slices.Sorted(maps.Keys(file.Lines)) {
		for _, run := range file.Lines[id].Runs {
			text := id[:4] + " " + run.Number + " " + run.Kind
			for _, call := range run.Calls {
				text += fmt.Sprintf(", %s %v %v", call.Place, call.Arrival, call.Departure)
			}
			runs = append(runs, strings.ReplaceAll(text, "<nil>", "-"))
		}
	}
	return strings.Join(runs, "\n")
}

func wantRuns(t *testing.T, file Timetables, err error, want ...string) {
	t.Helper()
	if got := written(file); err != nil || got != strings.Join(want, "\n") {
		t.Errorf("got %v\n%s\nwant\n%s", err, got, strings.Join(want, "\n"))
	}
}

func TestARunOverMidnightHoweverWritten(t *testing.T) {
	t.Parallel()
	for _, text := range []string{
		callsHeader + "9721;freight;Bak;;23:45\n9721;freight;Gutorfölde;23:58;24:02\n9721;freight;Lenti;24:30;",
		callsHeader + "9721;Teher;bak;23:45;23:45\n9721;;GUTORFOLDE;23:58;0:02\n9721;;Lenti állomás;0:30;0:30",
		callsHeader + "9.721E+03;freight;Lenti;00:30;\n9 721;freight;Bak;-;23:45\n9,721;freight;Gutorfölde;23:58;24:02",
		callsHeader + "9721;freight;Bak;;2345\n9721;;Gutorfölde;23.58;\n9721;;Gutorfölde;;0.02\n9721;;Lenti;0.30\n9721;;Lenti;0.30",
		"Menetrend\nÉrk.,Ind.,Állomás,Vonatszám,Vonatnem\n,0.98958333,Bak,9721,tehervonat\n0.99861111,0.00138889,Gutorfölde,9721\n1.02083333,,Lenti,9721",
	} {
		file, err := ReadTimetables([]byte(text), rulebook.Builtin(), nil)
		wantRuns(t, file, err, "redi 9721 freight, Bak - 23:45, Gutorfölde 23:58 24:02, Lenti 24:30 -")
	}
}

func TestPlacesTellTheLines(t *testing.T) {
	t.Parallel()
	through := []byte(callsHeader + "9722;;Bak;;6:00\n9722;;Zalaegerszeg;6:20;6:25\n9722;;Zalaszentiván;6:35;")
	on25, on23 := "boba 9722 , Zalaegerszeg 06:20 06:25, Zalaszentiván 06:35 -", "redi 9722 , Bak - 06:00, Zalaegerszeg 06:20 06:25"
	file, err := ReadTimetables(through, rulebook.Builtin(), nil)
	wantRuns(t, file, err, on25, on23)

	line23 := must(rulebook.Find(rulebook.Builtin(), "23"))
	twin := *line23
	twin.ID = "twin"
	books := append(rulebook.Builtin(), &twin)
	_, err = ReadTimetables(through, books, nil)
	wantFaults(t, err, "row 2: train 9722: its places are on both redics-zalaegerszeg and twin; choose with --line")
	file, err = ReadTimetables(through, books, line23)
	wantRuns(t, file, err, on23)
	_, err = ReadTimetables(through, books, must(rulebook.Find(books, "127")))
	wantFaults(t, err, "no train that calls at two places of the line szeghalom-devavanya")
}

func TestEveryBadRowOfATimetableIsNamed(t *testing.T) {
	t.Parallel()
	_, err := ReadTimetables([]byte(callsHeader+`1;;Bakk;;6:00
3;tram;Bak;;6:00
;;Lenti;7:00;
5;;Bak;;6:00
5;;Lenti;7:00;6:50
7;;Bak;;6:00
7;;Gutorfölde;7:20;7:21
7;;Lenti;7:00;
9;;Bak;;7:00
9;;Lenti;6:00;
11;;Bak;;6:00
11;;Bak;;6:10
13;;Bak;;6:00
15;;Bak;;6:00
15;;Lenti;16:40;
17;;Bak;;
about 19;;Bak;;6:00
`), rulebook.Builtin(), nil)
	wantFaults(t, err, `row 2: no line has the place "Bakk"`, `row 3: unknown kind "tram"`, "row 4: the train number is missing",
		"row 6: train 5 leaves Lenti at 06:50, before it arrives", "row 8: train 7 is at Gutorfölde at 07:20", "row 11: train 9 would run from Lenti to Bak",
		"row 13: train 11 has other times for this place in row 12", "row 14: train 13 has no other row", "row 16: train 15 would need",
		"row 17: there is neither", `row 18: "about 19" is not a train number`)
}

func TestDaysBelongToTheWholeRun(t *testing.T) {
	t.Parallel()
	const header = "train;place;arrival;departure;közlekedik\n"
	runs := must(ReadTimetables([]byte(header+"1;Bak;;6:00;6\n1;Lenti;7:00;;\n1;Bak;;8:00;7\n1;Lenti;9:00;;7"), rulebook.Builtin(), nil)).Lines["redics-zalaegerszeg"].Runs
	if got := fmt.Sprint(len(runs), runs[0].Days.Weekdays, runs[0].Calls[1].Arrival); got != "2 [Sunday] 09:00" {
		t.Error(got)
	}
	_, err := ReadTimetables([]byte(header+"1;Bak;;6:00;\n1;Lenti;7:00;;6"), rulebook.Builtin(), nil)
	wantFaults(t, err, "row 3: train 1 has days here, but none in its first row")
}
