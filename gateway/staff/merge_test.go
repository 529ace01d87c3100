package staff

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"
)

var dawn = time.Date(2026, 3, 2, 5, 0, 0, 0, time.UTC)

// quickRoster does not wait for the disk.
func quickRoster(t *testing.T) *Roster {
	roster := rosterOf(t)
	_, err := roster.db.Exec("PRAGMA synchronous = OFF")
	must(t, err)
	_, err = roster.Refresh(t.Context())
	must(t, err)
	return roster
}

// changesOf returns a batch as it is after a trip through JSON.
func changesOf(t *testing.T, roster *Roster, since Cursor) (arrived Batch, next Cursor) {
	t.Helper()
	batch, next, err := roster.Changes(t.Context(), since)
	must(t, err)
	sent, err := json.Marshal(batch)
	must(t, errors.Join(err, json.Unmarshal(sent, &arrived)))
	return arrived, next
}

func mergeAll(t *testing.T, from, into *Roster) {
	t.Helper()
	for batch, next := changesOf(t, from, 0); !batch.empty(); batch, next = changesOf(t, from, next) {
		must(t, into.Merge(t.Context(), batch))
	}
}

func contents(t *testing.T, roster *Roster) Batch {
	all, _ := changesOf(t, roster, 0)
	slices.SortFunc(all.People, func(a, b personRow) int { return cmp.Compare(a.ID, b.ID) })
	slices.SortFunc(all.Devices, func(a, b deviceRow) int { return cmp.Compare(a.ID, b.ID) })
	slices.SortFunc(all.Codes, func(a, b codeRow) int { return cmp.Compare(a.ID, b.ID) })
	return all
}

// history does random things to rosters, and remembers what must never work again.
type history struct {
	*rand.Rand
	codes, keys, usedCodes, voidKeys []string
}

func (h *history) act(t *testing.T, r *Roster) {
	ctx, p := t.Context(), driver(fmt.Sprint("m", h.IntN(3)))
	p.Name = fmt.Sprint("Minta ", h.Int())
	var working []string
	for _, key := range h.keys {
		if _, owner, ok := r.CheckKey(key, dawn); ok && owner.ID == p.ID {
			working = append(working, key)
		}
	}
	var err error
	switch act := h.IntN(14); {
	case act < 2:
		err = r.AddWithoutPassword(ctx, p)
	case act < 4:
		err = r.Update(ctx, p)
	case act == 4:
		err = r.changeOne(ctx, nil, "UPDATE people SET password_hash = ? WHERE id = ?", p.Name, p.ID)
	case act == 5:
		err, h.voidKeys = r.Remove(ctx, p.ID), append(h.voidKeys, working...)
	case act == 6:
		err, h.voidKeys = r.RevokeAll(ctx, p.ID), append(h.voidKeys, working...)
	case act < 9 && len(working) > 0:
		device, _, _ := r.CheckKey(working[0], dawn)
		if act == 7 {
			err = r.MarkSeen(ctx, []string{device.ID}, dawn.Add(time.Duration(h.IntN(99))*time.Hour))
		} else {
			err, h.voidKeys = r.RevokeDevice(ctx, p.ID, device.ID, dawn), append(h.voidKeys, working[0])
		}
	default:
		err = h.enrol(t, r, p.ID)
	}
	if !errors.Is(err, ErrUnknown) && !errors.Is(err, ErrTaken) && !errors.Is(err, ErrBadCode) {
		must(t, err)
	}
}

// enrol makes a code, and tries a recent one, which may be another roster's.
func (h *history) enrol(t *testing.T, r *Roster, id string) error {
	code, err := r.NewCode(t.Context(), id, dawn)
	if err != nil {
		return err
	}
	h.codes = append(h.codes, code)
	code = h.codes[max(0, len(h.codes)-1-h.IntN(3))]
	key, err := r.Enrol(t.Context(), Enrolment{Code: code}, dawn)
	if err == nil {
		h.keys, h.usedCodes = append(h.keys, key), append(h.usedCodes, code)
	}
	return err
}

func TestThreeRostersAgreeWhateverTheOrder(t *testing.T) {
	for seed := range uint64(4) {
		h, rosters := &history{Rand: rand.New(rand.NewPCG(seed, 1))}, []*Roster{quickRoster(t), quickRoster(t), quickRoster(t)}
		var sent []Batch
		for range 120 {
			from := rosters[h.IntN(3)]
			h.act(t, from)
			batch, _ := changesOf(t, from, Cursor(h.IntN(100)))
			sent = append(sent, batch)
			must(t, rosters[h.IntN(3)].Merge(t.Context(), sent[max(0, len(sent)-1-h.IntN(20))]))
		}
		// Each now tells only the next, so changes must be passed on; and the telling must come to an end.
		var cursors [3]Cursor
		for turn, quiet := 0, 0; quiet < 3; turn++ {
			var batch Batch
			batch, cursors[turn%3] = changesOf(t, rosters[turn%3], cursors[turn%3])
			must(t, rosters[(turn+1)%3].Merge(t.Context(), batch))
			if quiet++; !batch.empty() {
				quiet = 0
			}
			if turn > 20 {
				t.Fatalf("seed %d: the rosters never fall silent", seed)
			}
		}
		agreed := contents(t, rosters[0])
		for _, r := range rosters {
			must(t, r.Merge(t.Context(), sent[h.IntN(len(sent))]))
			if got := contents(t, r); !reflect.DeepEqual(got, agreed) {
				t.Fatalf("seed %d:\n%+v\n%+v", seed, got, agreed)
			}
			h.checkNothingIsUndone(t, r)
		}
	}
}

func (h *history) checkNothingIsUndone(t *testing.T, r *Roster) {
	if len(h.voidKeys) == 0 || len(h.usedCodes) == 0 {
		t.Fatal("the history revoked or used nothing")
	}
	for _, key := range h.voidKeys {
		if _, _, ok := r.CheckKey(key, dawn); ok {
			t.Errorf("the revoked key %s works again", key)
		}
	}
	for _, code := range h.usedCodes {
		if _, err := r.Invited(t.Context(), code, dawn); !errors.Is(err, ErrBadCode) {
			t.Errorf("the used code %s: %v", code, err)
		}
	}
}

func TestALaterEditBringsNoPasswordBack(t *testing.T) {
	for name, revoke := range map[string]func(*Roster) error{
		"revoked":  func(r *Roster) error { return r.RevokeAll(t.Context(), "a") },
		"removed":  func(r *Roster) error { return r.Remove(t.Context(), "a") },
		"replaced": func(r *Roster) error { return r.SetPassword(t.Context(), "a", "another password") },
	} {
		t.Run(name, func(t *testing.T) {
			here, there, edited := rosterOf(t, driver("a")), quickRoster(t), driver("a")
			mergeAll(t, here, there)
			wantSignIn(t, there, "a", samplePassword, driver("a"))
			must(t, revoke(here))
			edited.Phone = "+36305550123"
			must(t, there.Update(t.Context(), edited))
			must(t, there.changeOne(t.Context(), nil, "UPDATE versions SET version = version + (60000 << 20)"))
			mergeAll(t, there, here)
			mergeAll(t, here, there)
			for _, roster := range []*Roster{here, there} {
				wantPeople(t, roster, edited)
				wantRefusal(t, roster, "a", samplePassword)
			}
		})
	}
}

func TestPlainSQLReachesAnotherRosterInBatches(t *testing.T) {
	here, there := quickRoster(t), quickRoster(t)
	const upsert = `WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < ?)
		INSERT INTO people (id, name, roles, lines, password_hash) SELECT i, 'Minta', '["driver"]', '[]', '' FROM n WHERE true
		ON CONFLICT (id) DO UPDATE SET name = excluded.name`
	must(t, here.changeOne(t.Context(), nil, upsert, maxBatch))
	mergeAll(t, here, there)
	first, next := changesOf(t, here, 0)
	must(t, here.changeOne(t.Context(), nil, upsert, maxBatch))
	rest, _ := changesOf(t, here, next)
	if people, err := there.List(t.Context()); err != nil || len(people) != maxBatch+1 || len(first.People) != maxBatch || len(rest.People) != 1 {
		t.Errorf("%d people arrived (%v) in batches of %d and %d", len(people), err, len(first.People), len(rest.People))
	}
}

func TestOnlyAMergeCanTakeTheLastAdministratorAway(t *testing.T) {
	admin := func(id string) Person { return Person{ID: id, Name: "Minta Mária", Roles: []string{Administrator}} }
	here, there := rosterOf(t, admin("a")), quickRoster(t)
	mergeAll(t, here, there)
	must(t, here.AddWithoutPassword(t.Context(), admin("b")))
	must(t, here.Remove(t.Context(), "a"))
	mergeAll(t, here, there)
	wantPeople(t, there, admin("b"))
	for _, err := range []error{there.Remove(t.Context(), "b"), there.Update(t.Context(), driver("b")), there.RevokeAll(t.Context(), "b")} {
		if !errors.Is(err, ErrLastAdministrator) {
			t.Errorf("error = %v", err)
		}
	}
}

func TestAnOlderRosterKeepsItsPeopleAndOnlyAnEmptyOneBecomesADemos(t *testing.T) {
	dir, all := t.TempDir(), migrations
	migrations = all[:2]
	old, err := Open(dir)
	migrations = all
	must(t, err)
	must(t, errors.Join(old.Add(t.Context(), driver("a"), samplePassword), old.Close()))
	upgraded, empty := open(t, dir), quickRoster(t)
	for roster, wanted := range map[*Roster]bool{upgraded: false, empty: true} {
		must(t, roster.SetDemo(t.Context(), true))
		if demo, err := roster.IsDemo(t.Context()); err != nil || demo != wanted {
			t.Errorf("IsDemo = %v, %v; want %v", demo, err, wanted)
		}
	}
	mergeAll(t, upgraded, empty)
	wantSignIn(t, empty, "a", samplePassword, driver("a"))
}
