package staff

import (
	"errors"
	"reflect"
	"runtime"
	"strings"
	"testing"
)

const samplePassword = "próba jelszó 1"

func driver(id string) Person {
	return Person{ID: id, Name: "Minta Ödön", Roles: []string{"driver"}}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, dir string) *Roster {
	t.Helper()
	roster, err := Open(dir)
	must(t, err)
	t.Cleanup(func() { _ = roster.Close() })
	return roster
}

func rosterOf(t *testing.T, people ...Person) *Roster {
	t.Helper()
	roster := open(t, t.TempDir())
	for _, p := range people {
		must(t, roster.Add(t.Context(), p, samplePassword))
	}
	return roster
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("error = %v, want one with %q", err, text)
	}
}

// unstamped leaves out the one field that is random.
func unstamped(p Person) Person {
	p.Stamp = ""
	return p
}

func wantPeople(t *testing.T, roster *Roster, want ...Person) {
	t.Helper()
	got, err := roster.List(t.Context())
	for i := range got {
		got[i] = unstamped(got[i])
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("List = %+v, %v; want %+v", got, err, want)
	}
}

func wantSignIn(t *testing.T, roster *Roster, id, password string, want Person) {
	t.Helper()
	if got, err := roster.Check(t.Context(), id, password); err != nil || !reflect.DeepEqual(unstamped(got), want) {
		t.Errorf("Check(%q) = %+v, %v; want %+v", id, got, err, want)
	}
}

func wantRefusal(t *testing.T, roster *Roster, id, password string) {
	t.Helper()
	got, err := roster.Check(t.Context(), id, password)
	if !errors.Is(err, ErrBadCredentials) || err.Error() != ErrBadCredentials.Error() || got.ID != "" {
		t.Errorf("Check(%q, %q) = %+v, %v; want a bare ErrBadCredentials", id, password, got, err)
	}
}

func TestIDsMatchWhateverTheCaseAndSpaces(t *testing.T) {
	roster := rosterOf(t, driver("Minta.1"))
	wantSignIn(t, roster, " MINTA.1\n", samplePassword, driver("Minta.1"))
	if got, err := roster.Get(t.Context(), " minta.1 "); err != nil || got.ID != "Minta.1" {
		t.Errorf("Get = %+v, %v", got, err)
	}
	wantError(t, roster.Add(t.Context(), driver(" minta.1"), "another password"), `"minta.1" is already taken`)
	wantSignIn(t, roster, "Minta.1", samplePassword, driver("Minta.1"))
}

func TestListIsInOrderOfID(t *testing.T) {
	wantPeople(t, rosterOf(t, driver("c"), driver("B"), driver("a")), driver("a"), driver("B"), driver("c"))
}

func TestSetPasswordChangesOnePerson(t *testing.T) {
	roster := rosterOf(t, driver("a"), driver("b"))
	wantError(t, roster.SetPassword(t.Context(), "b", "short"), "too short")
	must(t, roster.SetPassword(t.Context(), " A ", "another password"))
	wantRefusal(t, roster, "a", samplePassword)
	wantSignIn(t, roster, "a", "another password", driver("a"))
	wantSignIn(t, roster, "b", samplePassword, driver("b"))
}

func TestRemoveTakesOffOnePerson(t *testing.T) {
	roster := rosterOf(t, driver("a"), driver("b"))
	must(t, roster.Remove(t.Context(), " A "))
	wantRefusal(t, roster, "a", samplePassword)
	wantPeople(t, roster, driver("b"))
}

func TestUnknownIDChangesNothing(t *testing.T) {
	roster := rosterOf(t, driver("a"))
	for _, id := range []string{"b", "", "%", "a\x00b", "' OR ''='"} {
		_, getErr := roster.Get(t.Context(), id)
		for _, err := range []error{getErr, roster.Remove(t.Context(), id), roster.SetPassword(t.Context(), id, "another password")} {
			if !errors.Is(err, ErrUnknown) {
				t.Errorf("id %q: error = %v, want ErrUnknown", id, err)
			}
		}
	}
	wantSignIn(t, roster, "a", samplePassword, driver("a"))
}

// The memory that Argon2id fills shows that the work was done, with no timing.
func TestEveryRefusalCostsOneHash(t *testing.T) {
	roster := rosterOf(t, driver("a"))
	for _, c := range []struct{ id, password string }{
		{"a", "wrong password"}, {"a", ""}, {"a", samplePassword + " "}, {"a", strings.Repeat("x", 500)},
		{"b", samplePassword}, {"not an id", samplePassword}, {"", ""},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		wantRefusal(t, roster, c.id, c.password)
		runtime.ReadMemStats(&after)
		if hashes := (after.TotalAlloc - before.TotalAlloc) / (19 << 20); hashes != 1 {
			t.Errorf("Check(%q, %q) took the memory of %d hashes, want 1", c.id, c.password, hashes)
		}
	}
}

func TestDamageIsNotBlamedOnThePassword(t *testing.T) {
	for column, cause := range map[string]string{"password_hash": "unreadable", "roles": "damaged", "lines": "damaged"} {
		roster := rosterOf(t, driver("a"))
		_, err := roster.db.Exec("UPDATE people SET " + column + " = 'x'")
		must(t, err)
		_, err = roster.Check(t.Context(), "a", samplePassword)
		wantError(t, err, cause)
	}
}

func TestAPersonWithoutAPasswordMatchesNone(t *testing.T) {
	roster := rosterOf(t)
	must(t, roster.AddWithoutPassword(t.Context(), driver("a")))
	wantRefusal(t, roster, "a", "")
	wantRefusal(t, roster, "a", samplePassword)
	wantPeople(t, roster, driver("a"))
}
