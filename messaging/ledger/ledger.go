// Package ledger is the state of one line, and the effects that change it.
//
// It holds no rule. A state is the fold of the effects in a journal, so replaying the journal never judges
// the past again. Rows are values that are replaced whole: never change a slice or map inside one.
package ledger

import (
	"maps"
	"reflect"
	"slices"
	"time"
	"unsafe"
)

// Table is a set of rows by key.
type Table[Row any] map[string]Row

// Rows returns the rows in the order of their keys, shorter keys first, so that numbers sort as numbers.
func (t Table[Row]) Rows() []Row {
	return t.inOrder(slices.AppendSeq(make([]string, 0, 16), maps.Keys(t)))
}

// Where is Rows for the rows that keep accepts. It returns nil if there are none.
func (t Table[Row]) Where(keep func(Row) bool) []Row {
	keys := make([]string, 0, 16)
	for key, row := range t {
		if keep(row) {
			keys = append(keys, key)
		}
	}
	if len(keys) == 0 {
		return nil
	}
	return t.inOrder(keys)
}

func (t Table[Row]) inOrder(keys []string) []Row {
	slices.SortFunc(keys, compareKeys)
	rows := make([]Row, len(keys))
	for i, key := range keys {
		rows[i] = t[key]
	}
	return rows
}

func compareKeys(a, b string) int {
	switch {
	case len(a) != len(b):
		return len(a) - len(b)
	case a < b:
		return -1
	}
	return 1
}

// Patch is a change to a table: a row replaces the one under its key, and nil removes it.
type Patch[Row any] map[string]*Row

// State is everything that is open on a line.
type State struct {
	Trains    Table[Train]    `json:"trains"`
	Permits   Table[Permit]   `json:"permits"`
	Holds     Table[Hold]     `json:"holds"`
	Exchanges Table[Exchange] `json:"exchanges"`
	// Keys are by place.
	Keys Table[Keys] `json:"keys"`
	// Blocked lists station tracks that were left occupied by vehicles.
	Blocked     Table[Track]      `json:"blocked"`
	Crossings   Table[Crossing]   `json:"crossings"`
	Alarms      Table[Alarm]      `json:"alarms"`
	Orders      Table[Order]      `json:"orders"`
	Possessions Table[Possession] `json:"possessions"`
	// Consents are the line controller's, and Plans the works instructions.
	Consents Table[Works]  `json:"consents"`
	Plans    Table[Works]  `json:"plans"`
	Matters  Table[Matter] `json:"matters"`
	Tasks    Table[Task]   `json:"tasks"`
	// Closed lists the block posts that are out of service, by place.
	Closed Table[bool] `json:"closed"`
	// Failed lists the blocks whose interlocking has failed.
	Failed Table[Leg] `json:"failed"`
	// Last holds the last train over each section.
	Last Table[string] `json:"last"`
	// Departures holds when a train last left a place, under the key "from/to".
	Departures Table[time.Time] `json:"departures"`
	// Cancelled holds, under the key "train/train", the time up to which the timetable's crossings of two trains do not count.
	Cancelled Table[time.Time] `json:"cancelled"`
	// Conditions hold for the whole line, such as "visibility".
	Conditions Table[string] `json:"conditions"`
	// Counters hold the last number given to an "exchange", an "alarm" and an "order".
	Counters Table[int] `json:"counters"`
}

// Effects is what one journal entry does to a State, table by table.
type Effects struct {
	Trains      Patch[Train]      `json:"trains,omitempty"`
	Permits     Patch[Permit]     `json:"permits,omitempty"`
	Holds       Patch[Hold]       `json:"holds,omitempty"`
	Exchanges   Patch[Exchange]   `json:"exchanges,omitempty"`
	Keys        Patch[Keys]       `json:"keys,omitempty"`
	Blocked     Patch[Track]      `json:"blocked,omitempty"`
	Crossings   Patch[Crossing]   `json:"crossings,omitempty"`
	Alarms      Patch[Alarm]      `json:"alarms,omitempty"`
	Orders      Patch[Order]      `json:"orders,omitempty"`
	Possessions Patch[Possession] `json:"possessions,omitempty"`
	Consents    Patch[Works]      `json:"consents,omitempty"`
	Plans       Patch[Works]      `json:"plans,omitempty"`
	Matters     Patch[Matter]     `json:"matters,omitempty"`
	Tasks       Patch[Task]       `json:"tasks,omitempty"`
	Closed      Patch[bool]       `json:"closed,omitempty"`
	Failed      Patch[Leg]        `json:"failed,omitempty"`
	Last        Patch[string]     `json:"last,omitempty"`
	Departures  Patch[time.Time]  `json:"departures,omitempty"`
	Cancelled   Patch[time.Time]  `json:"cancelled,omitempty"`
	Conditions  Patch[string]     `json:"conditions,omitempty"`
	Counters    Patch[int]        `json:"counters,omitempty"`
}

// New returns the state of an empty line.
func New() State { return State{}.Clone() }

// Clone returns a state whose tables can be changed without changing s.
func (s State) Clone() State {
	return State{
		Trains: clone(s.Trains), Permits: clone(s.Permits), Holds: clone(s.Holds), Exchanges: clone(s.Exchanges),
		Keys: clone(s.Keys), Blocked: clone(s.Blocked), Crossings: clone(s.Crossings), Alarms: clone(s.Alarms),
		Orders: clone(s.Orders), Possessions: clone(s.Possessions), Consents: clone(s.Consents),
		Plans: clone(s.Plans), Matters: clone(s.Matters), Tasks: clone(s.Tasks),
		Closed: clone(s.Closed), Failed: clone(s.Failed), Last: clone(s.Last), Cancelled: clone(s.Cancelled),
		Departures: clone(s.Departures), Conditions: clone(s.Conditions), Counters: clone(s.Counters),
	}
}

// Diff returns the effects that turn s into next.
func (s State) Diff(next State) Effects {
	return Effects{
		Trains: diff(s.Trains, next.Trains), Permits: diff(s.Permits, next.Permits),
		Holds: diff(s.Holds, next.Holds), Exchanges: diff(s.Exchanges, next.Exchanges),
		Keys: diff(s.Keys, next.Keys), Blocked: diff(s.Blocked, next.Blocked),
		Crossings: diff(s.Crossings, next.Crossings), Alarms: diff(s.Alarms, next.Alarms),
		Orders: diff(s.Orders, next.Orders), Possessions: diff(s.Possessions, next.Possessions),
		Consents: diff(s.Consents, next.Consents), Plans: diff(s.Plans, next.Plans),
		Matters: diff(s.Matters, next.Matters), Tasks: diff(s.Tasks, next.Tasks),
		Closed: diff(s.Closed, next.Closed), Failed: diff(s.Failed, next.Failed),
		Last: diff(s.Last, next.Last), Cancelled: diff(s.Cancelled, next.Cancelled),
		Departures: diff(s.Departures, next.Departures), Conditions: diff(s.Conditions, next.Conditions),
		Counters: diff(s.Counters, next.Counters),
	}
}

// Apply changes the tables of s in place.
func (s State) Apply(e Effects) {
	apply(s.Trains, e.Trains)
	apply(s.Permits, e.Permits)
	apply(s.Holds, e.Holds)
	apply(s.Exchanges, e.Exchanges)
	apply(s.Keys, e.Keys)
	apply(s.Blocked, e.Blocked)
	apply(s.Crossings, e.Crossings)
	apply(s.Alarms, e.Alarms)
	apply(s.Orders, e.Orders)
	apply(s.Possessions, e.Possessions)
	apply(s.Consents, e.Consents)
	apply(s.Plans, e.Plans)
	apply(s.Matters, e.Matters)
	apply(s.Tasks, e.Tasks)
	apply(s.Closed, e.Closed)
	apply(s.Failed, e.Failed)
	apply(s.Last, e.Last)
	apply(s.Departures, e.Departures)
	apply(s.Cancelled, e.Cancelled)
	apply(s.Conditions, e.Conditions)
	apply(s.Counters, e.Counters)
}

// Holders returns the trains that hold any of these sections, in whichever direction, in order.
func (s State) Holders(sections []Leg) []string {
	var trains []string
	for _, hold := range s.Holds {
		if slices.ContainsFunc(sections, hold.Leg.SameSection) {
			trains = append(trains, hold.Train)
		}
	}
	slices.Sort(trains)
	return slices.Compact(trains)
}

func clone[Row any](t Table[Row]) Table[Row] {
	if len(t) == 0 {
		return Table[Row]{}
	}
	return maps.Clone(t)
}

func diff[Row any](before, after Table[Row]) Patch[Row] {
	var patch Patch[Row]
	set := func(key string, row *Row) {
		if patch == nil {
			patch = Patch[Row]{}
		}
		patch[key] = row
	}
	if len(before)+len(after) == 0 {
		return nil
	}
	for key, row := range after {
		if old, ok := before[key]; !ok || !identical(&old, &row) && !reflect.DeepEqual(old, row) {
			set(key, new(row))
		}
	}
	for key := range before {
		if _, ok := after[key]; !ok {
			set(key, nil)
		}
	}
	return patch
}

// identical is a quick test for the usual case, a row that was only copied. Equal rows need not be identical.
func identical[Row any](a, b *Row) bool {
	size := unsafe.Sizeof(*a)
	return unsafe.String((*byte)(unsafe.Pointer(a)), size) == unsafe.String((*byte)(unsafe.Pointer(b)), size)
}

func apply[Row any](t Table[Row], patch Patch[Row]) {
	for key, row := range patch {
		if row == nil {
			delete(t, key)
		} else {
			t[key] = *row
		}
	}
}
