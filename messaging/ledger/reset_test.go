package ledger

import (
	"reflect"
	"testing"
)

func TestResetCoversEveryTable(t *testing.T) {
	withRow := func(keys ...string) State {
		s := New()
		for _, table := range reflect.ValueOf(s).Fields() {
			for _, key := range keys {
				table.SetMapIndex(reflect.ValueOf(key), reflect.Zero(table.Type().Elem()))
			}
		}
		return s
	}
	got, want := withRow("gone", "kept"), withRow("kept", "new")
	got.Counters["kept"] = 7
	if got.Reset(want); !reflect.DeepEqual(got, withRow("kept", "new")) {
		t.Errorf("got %+v", got)
	}
	if got.Counters["kept"]++; want.Counters["kept"] != 0 {
		t.Error("the two states share a table")
	}
}
