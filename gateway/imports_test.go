package gateway

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/gateway/internal/imports"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

const exampleTimetable = "../docs/example/timetable.csv"

// importFile uploads a file, and checks that the summary or the error has these words.
func (r *rig) importFile(as *client.Client, path, file, says string) {
	r.t.Helper()
	request := must(http.NewRequestWithContext(r.ctx, http.MethodPost, r.URL()+api.Root+path, strings.NewReader(file)))
	request.Header.Set("Authorization", "Bearer "+as.Session.Token)
	status, body := fetch(request)
	got := parse[api.Imported](body).Summary
	if status != http.StatusOK {
		failure := parse[api.ErrorBody](body).Error
		got = failure.Code + ": " + failure.Message
	}
	if !strings.Contains(got, says) {
		r.t.Errorf("%s answered %q, want %q", path, got, says)
	}
}

func (r *rig) importsJournalled(kind string) (bodies []string) {
	for _, entry := range must(r.archive.Entries(r.ctx, r.ownChain(), 0, 100)) {
		if entry.Kind == kind {
			bodies = append(bodies, string(entry.Data))
		}
	}
	return bodies
}

func TestAStaffListIsImportedWholeAndKeepsPasswordsAndPeople(t *testing.T) {
	t.Parallel()
	r := start(t)
	admin := r.hire("a001", "admin")
	r.hire("0042", "driver")
	const path, header = "/staff/import?name=list.csv", "id,name,role,phone,lines\n"
	const list = header + "A001,Próba Ádám,admin,06305550101,\nm001,Minta Márton,driver,,23\n"
	r.importFile(admin, path+"&check=true", list, "1 new, 1 changed")
	r.importFile(admin, path+"&check=yes", list, "malformed: check must be")
	r.importFile(admin, path, list+"m002,Minta,pilot,,\n", "malformed: row 4: unknown role")
	r.importFile(admin, path, list+"42,Minta Anna,driver,,\n", `row 4: staff id "42" differs`)
	r.importFile(admin, path, strings.Replace(list, "admin", "driver", 1), "malformed: row 2: the last administrator")
	r.importFile(admin, path, strings.Replace(list, "0101,", "0101,23", 1), "last administrator of some of your lines")
	want(t, "people before", len(must(r.roster.List(r.ctx))), 2)

	r.importFile(admin, path, list, "Not in the file, and kept: 0042.")
	r.importFile(admin, path, list, "0 new, 0 changed, 2 unchanged")
	r.importFile(admin, path, "id,name,role\na001,Próba Ádám,admin\nm001,Minta Márton,driver\n", "0 changed")
	person := must(r.roster.Check(r.ctx, "a001", password))
	want(t, "details", []any{person.Name, person.Phone, must(r.roster.Get(r.ctx, "m001")).Lines}, []any{"Próba Ádám", "+36305550101", []string{line23}})
	want(t, "a new person is let in", errOf(r.roster.Check(r.ctx, "m001", "")) == nil, false)
	journalled := r.importsJournalled("staff-imported")
	want(t, "entries", len(journalled), 1)
	want(t, "it names the people", strings.Contains(journalled[0], `"added":"m001 driver `+line23+`"`), true)
}

func TestAnImportLeavesEveryLineAnAdministratorAndNamesTheRowsBeyondReach(t *testing.T) {
	t.Parallel()
	r := start(t, production)
	chief, local := r.hire("chief", "admin"), r.hire("local", "admin", line23)
	r.hire("deputy", "admin")
	const path, header = "/staff/import", "id,name,role,lines\n"
	const bothLeave = header + "chief,Minta,driver,\ndeputy,Minta,driver,\n"
	r.importFile(local, path, header+"a,Minta,driver,23\nb,Minta,driver,\nchief,Minta,driver,23\n", "limited to that\nrow 4: you administer only")
	r.importFile(chief, path, bothLeave, "malformed: row 2: chief is you")
	r.importFile(chief, path, bothLeave+"heir,Minta,admin,\n", "malformed: row 2: chief is you")
	r.importFile(chief, path, bothLeave+"local,Minta,admin,\n", "0 new, 3 changed")
}

func TestAnImportAnswersInTheLanguageAskedFor(t *testing.T) {
	t.Parallel()
	r := start(t)
	admin := r.hire("a001", "admin")
	const people, trains = "/staff/import?lang=hu", "/lines/23/timetable?lang=hu"
	const list, calls = "id,name,role,phone\nm1,Minta,driver,06305550101\nm2,Minta,driver,+36305550101\n", "train,place,arrival,departure\n9721,Bak,,7:00\n"
	r.importFile(admin, people, list+"m3,Minta,pilóta,\n", `4. sor: ismeretlen munkakör: "pilóta"; ezek közül választhat: mozdonyvezető`)
	r.importFile(admin, people, list+"a001,Minta,driver,\n", "4. sor: az utolsó rendszergazda")
	r.importFile(admin, people, list, "2 fő: 2 új, 0 módosult")
	r.importFile(admin, "/staff/import", list, "only their codes tell them apart: m1 + m2.")
	r.importFile(admin, trains, calls+"9721,Lenti,7:50,7:48\n", "3. sor: 9721 sz. vonat: Lenti: az indulás (07:48) korábbi")
	r.importFile(admin, trains, calls+"9721,Lenti,7:48,\n", "1 vonat")
	r.importFile(admin, "/staff/import?lang=de", list, "malformed: lang must be")
}

func TestAStaffListFromTheCommandLineIsJournalledOnce(t *testing.T) {
	t.Parallel()
	command := Import{Data: t.TempDir(), File: "../docs/example/staff.csv", Lines: rulebook.Builtin()}
	for _, command.OnlyCheck = range []bool{true, false, false} {
		must(command.Staff(t.Context()))
	}
	r := start(t, func(c *Config) { c.Data = command.Data })
	journalled := r.importsJournalled(kindStaffImported)
	want(t, "entries", len(journalled), 1)
	wantParts(t, journalled[0], "m001 driver "+line23, `"file":"staff.csv"`, `"ran":"2`, fileHash(must(os.ReadFile(command.File))))
	want(t, "it has a phone number", strings.Contains(journalled[0], "+36"), false)

	command.File = filepath.Join(t.TempDir(), "more.csv")
	check(os.WriteFile(command.File, []byte("id,name,role\nm001,Minta Márton,conductor\n"), 0o600))
	must(command.Staff(r.ctx))
	for desk := r.seat(lenti); imports.StaffChangesIn(command.Data) != nil; {
		await[api.Heartbeat](desk, api.FrameHeartbeat, nil)
	}
	wantParts(t, r.importsJournalled(kindStaffImported)[1], `"changed":"m001 conductor`)
}

func TestAnUploadedTimetableLetsBothTrainsInAfterARestart(t *testing.T) {
	t.Parallel()
	r := start(t, func(c *Config) { c.Lines = rulebook.Builtin() })
	admin, file := r.hire("a001", "admin"), string(must(os.ReadFile(exampleTimetable)))
	before := r.head()
	r.importFile(admin, "/lines/23/timetable?check=true", file, "3 trains")
	r.importFile(admin, "/lines/23/timetable", file+"1,,Pest,,6:00\n", "malformed: row 24: no line has the place")
	want(t, "head", r.head(), before)
	r.importFile(admin, "/lines/23/timetable", file, "Left out: 2 trips")
	r.importFile(admin, "/lines/23/timetable", file, "in force already")
	want(t, "head", r.head(), before+1)
	want(t, "entries", len(r.importsJournalled(kindTimetableImported)), 1)

	r.crash()
	desk := r.seat(lenti)
	for train, place := range map[string]string{"9721": "Bak", "9722": "Csömödér-Páka"} {
		desk.say("log", "stock", "train="+train, "place="+place)
		r.connect(r.hire("m"+train, "driver")).at("driver:"+train).say(lenti, "request", "to=Gutorfölde")
		desk.say("driver:"+train, "permit", "to=Gutorfölde")
	}
	want(t, "permits", len(r.snapshot().State.Permits), 2)

	token := r.signIn("driver", "cab").Session.Token
	request := must(http.NewRequestWithContext(r.ctx, http.MethodGet, r.URL()+api.Root+"/lines/23/timetable?date=2026-03-02", nil))
	request.Header.Set("Authorization", "Bearer "+token)
	_, body := fetch(request)
	trains := parse[api.Timetable](body).Trains
	want(t, "trains", len(trains), 4)
	want(t, "last night's", encode(trains[3].Stops[1]), `{"place":"Bak","arrival":"2026-03-01T23:55:00+01:00","departure":"2026-03-02T00:05:00+01:00"}`)
	_, code := r.call(token, http.MethodGet, "/lines/23/timetable?date=2026-02-30", "")
	want(t, "a bad date", code, api.Malformed)
}

func TestATimetableFromTheCommandLineIsJournalledWhileServingOrAtTheStart(t *testing.T) {
	t.Parallel()
	command := Import{Data: t.TempDir(), File: exampleTimetable, Lines: rulebook.Builtin()}
	must(command.Timetable(book23()))
	must(command.Timetable(nil)) // it has line 127 too, which this gateway has not
	r := start(t, func(c *Config) { c.Data = command.Data })
	want(t, "calls of the first train", len(r.lines[line23].Timetable().Runs[0].Calls), 7)
	want(t, "still waiting", imports.WaitingIn(command.Data), nil)
	want(t, "entries", len(r.importsJournalled(kindTimetableImported)), 1)

	desk, before := r.seat(lenti), r.head()
	command.File = "../docs/example/gtfs"
	must(command.Timetable(nil))
	await(desk, api.FrameEntry, func(e api.Entry) bool { return e.Kind == api.KindTimetable && e.Number > before })
	want(t, "calls of the first train", len(r.lines[line23].Timetable().Runs[0].Calls), 4)
}
