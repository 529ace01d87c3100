package imports

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/vetel-rail/vetel/gateway/internal/say"
	"github.com/vetel-rail/vetel/gateway/staff"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

func TestTheHungarianWordsThatAFaultOffersAreRead(t *testing.T) {
	t.Parallel()
	hungarian := func(words ...string) string { return say.Words(words...)("hu") }
	for _, role := range staff.Roles() {
		file := must(ReadStaff([]byte(hungarian("id", "name", "role")+"\na,Minta,"+hungarian(role)), rulebook.Builtin()))
		if hungarian(role) == role || !file.People[0].Has(role) {
			t.Errorf("%s is %s, which is read as %v", role, hungarian(role), file.People[0].Roles)
		}
	}
	for _, kind := range []string{"passenger", "freight", "work", "engine"} {
		rows := hungarian("train", "place", "arrival", "departure") + ",kind\n9721,Bak,,7:00," + hungarian(kind) + "\n9721,Lenti,7:48,,"
		file := must(ReadTimetables([]byte(rows), rulebook.Builtin(), nil))
		if got := file.Lines["redics-zalaegerszeg"].Runs[0].Kind; hungarian(kind) == kind || got != kind {
			t.Errorf("%s is %s, which is read as %s", kind, hungarian(kind), got)
		}
	}
}

func TestFaultsFromOtherPackagesAreHungarianToo(t *testing.T) {
	t.Parallel()
	const header = "id,name,role\n"
	people := func(text string) error {
		_, err := ReadStaff([]byte(text), rulebook.Builtin())
		return err
	}
	_, noStops := ReadFeed(fstest.MapFS{"stop_times.txt": {}}, rulebook.Builtin(), nil)
	for want, err := range map[string]error{
		"2. sor: hiányzik a név\n2. sor: hiányzik a munkakör": people(header + "a,,"),
		"2. sor: ez nem ismert kódolású":                      people(header + "a,\x00,driver"),
		"3. sor: ez a sor nem UTF-8":                          people(header + "a,Éva,driver\nb,\xc9va,driver"),
		"a munkafüzet nem olvasható: a fájl sérült":           people("PK\x03\x04"),
		"stops.txt: ez a fájl hiányzik":                       noStops,
	} {
		if got := say.Cause(err)("hu"); !strings.HasPrefix(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
