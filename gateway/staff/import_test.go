package staff

import (
	"errors"
	"testing"
)

func TestAnImportIsCheckedOnceUnderTheLockOfItsWrite(t *testing.T) {
	t.Parallel()
	roster, refusal, checks := rosterOf(t, driver("a"), driver("b")), errors.New("refused"), 0
	listing := Listing{People: []Person{driver("A"), driver("c")}, Check: func(o Outcome) error {
		if len(o.Before) != 2 || len(o.Unchanged) != 1 || len(o.After()) != 3 || roster.db.Stats().InUse != 1 {
			t.Errorf("the check sees %+v, with %d transactions", o, roster.db.Stats().InUse)
		}
		if checks++; checks == 1 {
			return refusal
		}
		return nil
	}}
	if _, err := roster.Import(t.Context(), listing, false); !errors.Is(err, refusal) {
		t.Errorf("got %v, want the check's error", err)
	}
	wantPeople(t, roster, driver("a"), driver("b"))
	if _, err := roster.Import(t.Context(), listing, false); err != nil || checks != 2 {
		t.Errorf("got %v after %d checks", err, checks)
	}
	wantPeople(t, roster, driver("a"), driver("b"), driver("c"))
}
