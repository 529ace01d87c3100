package gateway

import (
	"bytes"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/staff"
)

func TestEveryAdminActIsJournalledAndNoSecretIsStored(t *testing.T) {
	t.Parallel()
	r := start(t, proxied)
	admin := r.administrator()
	admin.addDriver()
	details := api.Details{Name: "<b>Minta</b>", Roles: []string{"driver", "shunter"}, Lines: []string{"23"}, Phone: "+36305550123"}
	must(admin.ask("PUT /staff/M001", details))
	must(admin.ask("PUT /staff/m001/password", api.NewPassword{Password: password}))
	enrolled, code := admin.enrolDevice("m001"), admin.codeFor("m001")
	details.Lines = []string{line23}
	want(t, "member", parse[api.Roster](must(admin.ask("GET /staff", nil))).People[1], api.Member{
		ID: "m001", Details: details, HasPassword: true,
		Devices: []api.Device{{ID: enrolled.Device, Label: "cab", Enrolled: dawn, Seen: dawn, State: api.DeviceActive}},
	})
	must(admin.ask("DELETE /staff/m001/devices/"+enrolled.Device, nil))
	revoked := parse[api.Member](must(admin.ask("DELETE /staff/m001/access", nil)))
	want(t, "after revocation", []any{revoked.HasPassword, revoked.Devices[0].State}, []any{false, api.DeviceRevoked})
	must(admin.ask("DELETE /staff/m001", nil))

	var acts []string
	for _, entry := range r.ownEntries() {
		acts = append(acts, parse[struct{ Person api.Person }](entry.Data).Person.ID+" "+entry.Kind)
	}
	want(t, "journal", strings.Join(acts, ", "), "a001 signed-in, a001 staff-added, a001 staff-changed, a001 password-set, a001 code-issued, "+
		"m001 device-enrolled, m001 signed-in, a001 code-issued, a001 device-revoked, a001 access-revoked, a001 staff-removed")
	check(r.Close())
	for _, name := range must(filepath.Glob(filepath.Join(r.config.Data, "*.db*"))) {
		for _, secret := range []string{password, code, enrolled.Key, enrolled.Token} {
			want(t, secret+" is in "+name, bytes.Contains(must(os.ReadFile(name)), []byte(secret)), false)
		}
	}
}

func TestBadAdminActsChangeNothing(t *testing.T) {
	t.Parallel()
	r := start(t)
	admin := r.administrator()
	before, head := must(admin.ask("GET /staff", nil)), r.archive.Head(r.ownChain())
	driver := api.Details{Name: "Minta Béla", Roles: []string{"driver"}}
	for name, c := range map[string]struct {
		route string
		body  any
		code  string
	}{
		"a taken id":        {"POST /staff", api.NewMember{ID: "A001", Details: driver}, api.IDTaken},
		"a sample's id":     {"POST /staff", api.NewMember{ID: "driver", Details: driver}, api.IDTaken},
		"an id with no URL": {"POST /staff", api.NewMember{ID: "..", Details: driver}, api.Malformed},
		"no name or role":   {"POST /staff", api.NewMember{ID: "m001"}, api.Malformed},
		"an unknown line":   {"PUT /staff/a001", api.Details{Name: "Minta", Roles: []string{"admin"}, Lines: []string{""}}, api.UnknownLine},
		"a short password":  {"PUT /staff/a001/password", api.NewPassword{Password: "short"}, api.Malformed},
		"an unknown person": {"POST /staff/m001/codes", nil, api.NotFound},
		"an unknown device": {"DELETE /staff/a001/devices/none", nil, api.NotFound},
		"demoting the last": {"PUT /staff/a001", driver, api.LastAdmin},
		"removing the last": {"DELETE /staff/a001", nil, api.LastAdmin},
		"revoking the last": {"DELETE /staff/a001/access", nil, api.LastAdmin},
	} {
		want(t, name, admin.code(c.route, c.body), c.code)
	}
	want(t, "roster", string(must(admin.ask("GET /staff", nil))), string(before))
	want(t, "journal", r.archive.Head(r.ownChain()), head)

	r.hire("a002", "admin")
	must(admin.ask("PUT /staff/a001", driver))
	want(t, "one who has stepped down", admin.code("GET /staff", nil), api.Forbidden)
}

func TestAChangeByAnotherProgramTakesEffectUnasked(t *testing.T) {
	t.Parallel()
	r := start(t)
	other := must(staff.Open(r.config.Data))
	defer other.Close()
	check(other.Add(r.ctx, staff.Person{ID: "m001", Name: "Minta Béla", Roles: []string{"driver"}}, password))
	admitted := parse[api.Admission](must(r.visit("").ask("POST /sessions", api.SignIn{ID: "m001", Password: password})))
	driver := r.connect(r.resume(admitted)).at(cab)
	check(other.Remove(r.ctx, "m001"))
	<-driver.socket.Done()
	wantCode(t, errOf(driver.Lines(r.ctx)), api.SignedOut)
}

// BenchmarkAdmittedFrame is the cost of a frame that does next to nothing, for a person on the roster.
func BenchmarkAdmittedFrame(b *testing.B) {
	r := start(b)
	driver := r.connect(r.hire("m001", "driver"))
	for b.Loop() {
		wantCode(b, driver.request(api.FrameSteps, nil), api.NotYourPost)
	}
}

func TestAnAdministratorOfOneLineManagesOnlyItsStaff(t *testing.T) {
	t.Parallel()
	r := start(t, production)
	r.hire("here", "driver", line23)
	r.hire("both", "driver", line23, everyPostLine)
	everywhere, local := r.hire("chief", "admin"), r.hire("local", "admin", line23)
	driver := func(lines ...string) api.Details {
		return api.Details{Name: "Minta Béla", Roles: []string{"driver"}, Lines: lines}
	}
	for _, c := range []struct{ route, body, code string }{
		{"PUT /staff/here", encode(driver("23")), ""},
		{"POST /staff", encode(api.NewMember{ID: "new", Details: driver("23")}), ""},
		{"POST /staff/import", "id,name,role,lines\nlisted,Minta Béla,driver,23\n", ""},
		{"PUT /staff/here", encode(driver()), api.Forbidden},
		{"PUT /staff/both", encode(driver("23")), api.Forbidden},
		{"PUT /staff/local", encode(api.Details{Name: "Minta Anna", Roles: []string{"admin"}}), api.Forbidden},
		{"POST /staff", encode(api.NewMember{ID: "far", Details: driver("35")}), api.Forbidden},
		{"POST /staff/import", "id,name,role,lines\nfar,Minta Béla,driver,35\n", api.Forbidden},
		{"POST /staff/import", "id,name,role,lines\nchief,Minta Béla,admin,23\n", api.Forbidden},
		{"POST /staff/import", "id,name,role\nchief,Minta Anna,admin\n", api.Forbidden},
		{"GET /staff/both", "", api.Forbidden},
		{"POST /staff/chief/codes", "", api.Forbidden},
		{"PUT /staff/chief/password", encode(api.NewPassword{Password: password}), api.Forbidden},
		{"DELETE /staff/both", "", api.Forbidden},
	} {
		method, path, _ := strings.Cut(c.route, " ")
		_, code := r.call(local.Session.Token, method, path, c.body)
		want(t, c.route+" "+c.body, code, c.code)
	}
	var seen api.Roster
	check(local.Do(r.ctx, http.MethodGet, "/staff", nil, &seen))
	var ids []string
	for _, member := range seen.People {
		ids = append(ids, member.ID)
	}
	want(t, "people and lines", []any{slices.Sorted(slices.Values(ids)), len(seen.Lines)}, []any{[]string{"here", "listed", "local", "new"}, 1})
	narrower := api.Details{Name: "Minta Anna", Roles: []string{"admin"}, Lines: []string{"23"}}
	wantCode(t, everywhere.Do(r.ctx, http.MethodPut, "/staff/chief", narrower, nil), api.LastAdmin)
	wantCode(t, everywhere.Do(r.ctx, http.MethodPut, "/staff/chief", driver(), nil), api.LastAdmin)
	wantCode(t, everywhere.Do(r.ctx, http.MethodDelete, "/staff/chief", nil, nil), api.LastAdmin)
	wantCode(t, everywhere.Do(r.ctx, http.MethodDelete, "/staff/chief/access", nil, nil), api.LastAdmin)
	r.importFile(local, "/staff/import?check=true", "id,name,role\nnew,Minta Béla,driver\n", "and kept: here, listed, local.")
	check(local.Do(r.ctx, http.MethodDelete, "/staff/local", nil, nil))
}
