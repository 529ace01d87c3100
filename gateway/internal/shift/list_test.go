package shift

import (
	"reflect"
	"slices"
	"testing"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging/ledger"
)

// A table that is added to the ledger must be listed, or named here.
func TestEveryTableThatHoldsSomethingOpenIsListed(t *testing.T) {
	history := []string{"Holds", "Crossings", "Cancelled", "Last", "Departures", "Counters"}
	for i := range reflect.TypeFor[ledger.State]().NumField() {
		state := ledger.New()
		name, table := reflect.TypeOf(state).Field(i).Name, reflect.ValueOf(state).Field(i)
		table.SetMapIndex(reflect.ValueOf("1"), reflect.Zero(table.Type().Elem()))
		if listed := len(List(state, api.Emergency{})) == 1; listed == slices.Contains(history, name) {
			t.Errorf("a row of %s is listed: %v", name, listed)
		}
	}
}

func TestOnlyAChangeOfSubstanceChangesTheDigest(t *testing.T) {
	state := ledger.New()
	state.Exchanges["1"] = ledger.Exchange{Number: 1, ReadBack: []string{"train"}}
	state.Permits["1"] = ledger.Permit{Status: ledger.Pending}
	seen := Digest(7, List(state, api.Emergency{}))

	state.Exchanges["1"] = ledger.Exchange{Number: 1, ReadBack: []string{"train"}, Overdue: true}
	if Digest(7, List(state, api.Emergency{})) != seen {
		t.Error("growing overdue changed the digest")
	}
	if Digest(8, List(state, api.Emergency{})) == seen {
		t.Error("another offer has the same digest")
	}
	for name, change := range map[string]func(ledger.State){
		"a permit in force": func(s ledger.State) { s.Permits["1"] = ledger.Permit{Status: ledger.InForce} },
		"a contested track": func(s ledger.State) { s.Holds["1"] = ledger.Hold{Contested: true} },
	} {
		changed := state.Clone()
		if change(changed); Digest(7, List(changed, api.Emergency{})) == seen {
			t.Errorf("%s left the digest as it was", name)
		}
	}
}

func TestMasterKeysAreListedOnceWhetherOrNotTheirTrainsHaveEnded(t *testing.T) {
	state := ledger.New()
	state.Trains["1"], state.Trains["3"] = ledger.Train{Number: "1", Key: "7"}, ledger.Train{Number: "3", Key: ledger.StockKey}
	state.Tasks["owed"] = ledger.Task{Train: "2", MasterKey: "8"}
	got := slices.DeleteFunc(List(state, api.Emergency{}), func(open item) bool { return open.Kind == "train" })
	want := []item{
		{Kind: "master-key", Key: "1", Train: "1", MasterKey: "7"},
		{Kind: "master-key", Key: "2/8", Train: "2", MasterKey: "8", Status: "train-ended"},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("the list is %+v", got)
	}
}
