package shelf_test

import (
	"slices"
	"strings"
	"testing"
	"time"
)

func TestAFirstRun(t *testing.T) {
	j := playFile(t, "23-first-run")
	want(t, j.marks(firstDay, "position", "permit", "departure", "arrival"),
		"05:40 9721 position Zalaegerszeg",
		"05:53 9721 permit Bak III",
		"05:54 9721 permit Bak III",
		"06:00 9721 departure Zalaegerszeg",
		"06:16 9721 arrival Bak III",
		"06:18 9721 permit Gutorfölde III",
		"06:19 9721 departure Bak III",
		"06:38 9721 arrival Gutorfölde III")
	want(t, rows(j.book(firstDay, "train-sheet", "9721"), "place", "arrives", "departs", "permit"),
		"Zalaegerszeg||06:00|05:54 Bak|", "Bak|06:16|06:19|06:18 Gutorfölde|", "Gutorfölde|06:38|||")
	want(t, rows(j.book(firstDay, "train-sheet", ""), "train", "kind", "route"), "9721|passenger|Zalaegerszeg – Gutorfölde|")
	want(t, rows(j.book(firstDay, "sign-ons", ""), "time", "train", "radio", "length"), "05:40|9721|12|48|")
	want(t, rows(j.book(firstDay, "keys", ""), "key", "radio", "issued", "issuer", "returned"),
		"3|12|05:51|Zalaegerszeg station officer, Minta||open")
	refused := slices.DeleteFunc(rows(j.book(firstDay, "traffic-log", ""), "time"), func(row string) bool { return !strings.HasSuffix(row, "-refused") })
	want(t, refused, "05:50|-refused", "05:52|-refused", "06:17|-refused", "06:17|-refused", "06:17|-refused")
}

func TestWhatDoesNotStandNeverReadsAsValid(t *testing.T) {
	j := play(t, "23", `line 23
given train 9721 at Lenti
06:00 dispatcher:Lenti > driver:9721 permit to=Rédics wait
06:00 driver:9721 > dispatcher:Lenti readback to=Bak => mismatch to
06:01 dispatcher:Lenti > driver:9721 permit to=Rédics
06:02 dispatcher:Lenti > driver:9721 withdraw
06:03 dispatcher:Lenti > driver:9721 permit to=Rédics
06:04 dispatcher:Lenti > log departed train=9721 place=Lenti
06:10 driver:9721 > dispatcher:Lenti arrived place=Rédics
06:11 driver:9721 > dispatcher:Lenti retract
06:15 driver:9721 > dispatcher:Lenti arrived place=Rédics time=06:13`)
	want(t, j.marks(firstDay, "permit", "arrival"),
		"06:00 9721 permit Rédics II -lapsed", "06:01 9721 permit Rédics II -withdrawn", "06:03 9721 permit Rédics II",
		"06:10 9721 arrival Rédics II -retracted", "06:13 9721 arrival Rédics II")
	want(t, rows(j.book(firstDay, "train-sheet", "9721"), "place", "arrives", "departs", "permit"),
		"Lenti||06:04|06:03 Rédics|", "Rédics|06:10|||-retracted", "Rédics|06:13|||")

	var invalid []string
	for _, row := range j.book(firstDay, "traffic-log", "").Flat("en", time.UTC) {
		if row[len(row)-4].Text == "no" {
			state, _, _ := strings.Cut(row[len(row)-3].Text, " (")
			invalid = append(invalid, row[0].Text+" "+state)
		}
	}
	want(t, invalid, "06:00 Never read back", "06:00 Wrong read-back: Destination", "06:01 Withdrawn", "06:10 Retracted")
}

func TestACorrectionOfTheLedger(t *testing.T) {
	j := playFile(t, "23-corrections")
	want(t, j.marks(firstDay, "position"),
		"06:00 9721 position Bak corrected", "06:00 9722 position Gutorfölde II", "06:02 9721 position Bak III")
	want(t, j.marks(firstDay, "note"), "06:01 9721 note", "06:10 note -lapsed", "06:13 note")
	want(t, rows(j.book(firstDay, "keys", ""), "key", "issued", "returned"), "points at Gutorfölde|06:10||corrected")
}

const overMidnight = `line 23
given train 9721 at Lenti
given train 9722 at Bak
12:00 dispatcher:Lenti > driver:9722 order text="lassan"
12:01 dispatcher:Lenti > driver:9722 key-issue key=007
12:02 dispatcher:Lenti > log comms-failed train=9722
23:55 dispatcher:Lenti > driver:9721 order text="óvatosan"
23:58 dispatcher:Lenti > driver:9721 permit to=Rédics
23:59 dispatcher:Lenti > log departed train=9721 place=Lenti
00:06 driver:9721 > dispatcher:Lenti arrived place=Rédics
00:07 driver:9721 > dispatcher:Lenti terminate place=Rédics
09:00 dispatcher:Lenti > log comms-restored train=9722
09:01 dispatcher:Lenti > driver:9722 order-revoke revokes=1
09:02 dispatcher:Lenti > driver:9722 key-return`

func TestMidnight(t *testing.T) {
	j := play(t, "23", overMidnight)
	const next, third = "2026-03-03", "2026-03-04"
	want(t, rows(j.book(firstDay, "train-sheet", "9721"), "place", "arrives", "departs"), "Lenti||23:59|", "Rédics|2026-03-03 00:06||")
	want(t, rows(j.book(next, "train-sheet", "9721"), "place", "arrives", "departs"), "Lenti||2026-03-02 23:59|", "Rédics|00:06||")
	want(t, j.marks(next, "departure", "arrival"), "23:59 9721 departure Lenti", "00:06 9721 arrival Rédics II")

	want(t, rows(j.book(firstDay, "orders", ""), "order", "issued", "ended"), "1|12:00||in-force", "2|23:55||in-force")
	want(t, rows(j.book(next, "orders", ""), "order", "issued", "ended"),
		"1|2026-03-02 12:00|09:01|-revoked", "2|2026-03-02 23:55|00:07|ended", "3|09:01||")
	want(t, rows(j.book(firstDay, "faults", ""), "train", "reported", "ended"), "9722|12:02||open")
	want(t, rows(j.book(next, "faults", ""), "train", "ended"), "9722|09:00|")
	want(t, rows(j.book(next, "keys", ""), "key", "returned"), "007|09:02|")
	for _, name := range []string{"traffic-log", "orders", "faults", "keys", "sign-ons"} {
		want(t, rows(j.book(third, name, "")))
	}
	want(t, rows(j.book(third, "train-sheet", ""), "train", "route"), "9722|Bak|")
}

func TestTheDaysOnWhichTheClocksChange(t *testing.T) {
	j := play(t, "23", `line 23
date 2026-10-25
00:00 dispatcher:Lenti > log visibility state=poor
02:30 dispatcher:Lenti > log visibility state=good
23:59 dispatcher:Lenti > log visibility state=poor
00:00 dispatcher:Lenti > log visibility state=good`)
	want(t, rows(j.book("2026-10-25", "graph", ""), "time"), "00:00|", "02:30 CET|", "23:59|")
	for date, hours := range map[string]float64{"2026-03-29": 23, "2026-10-24": 24, "2026-10-25": 25} {
		if graph := j.graph(date); graph.To.Sub(graph.From).Hours() != hours {
			t.Errorf("%s runs from %v to %v, want %v hours", date, graph.From, graph.To, hours)
		}
	}
}

func TestTheRulebookOfTheDayGivesTheActs(t *testing.T) {
	j := playFile(t, "23-first-run")
	changed := *j.rules
	changed.Forms = nil
	j.rules = &changed
	want(t, j.marks(firstDay, "arrival"), "06:16 9721 arrival Bak III", "06:38 9721 arrival Gutorfölde III")
}
