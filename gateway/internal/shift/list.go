// Package shift lists what is open on a line, for the successor at a post to accept.
package shift

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"maps"
	"slices"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging/ledger"
)

type item = api.OpenItem

// List returns all that is open, the most pressing kinds first. It leaves out what the mere passing of time changes.
// An emergency without an id is none.
func List(s ledger.State, standing api.Emergency) []api.OpenItem {
	return append([]item{}, slices.Concat(
		emergency(standing), unanswered(s), granted(s), masterKeys(s), restrictions(s), items("train", s.Trains, train),
	)...)
}

// Digest stands for one offer with one list.
func Digest(offer uint64, list []api.OpenItem) string {
	encoded, _ := json.Marshal([]any{offer, list}) // the types of package api can all be marshalled
	sum := sha256.Sum256(encoded)
	return hex.EncodeToString(sum[:])
}

func emergency(e api.Emergency) []item {
	if e.ID == "" {
		return nil
	}
	open := item{Kind: "emergency", Key: e.ID}
	if len(e.Callers) > 0 {
		open.Post = e.Callers[0].Post
	}
	if e.Stop {
		open.Status = "all-stop"
	}
	return []item{open}
}

func unanswered(s ledger.State) []item {
	contested := only(s.Holds, func(h ledger.Hold) bool { return h.Contested })
	tasks := only(s.Tasks, func(t ledger.Task) bool { return t.MasterKey == "" })
	return slices.Concat(
		items("alarm", s.Alarms, func(a ledger.Alarm) item { return item{Words: a.Text} }),
		items("conflict", contested, func(h ledger.Hold) item {
			return item{Train: h.Train, Place: h.Place, Track: h.Track, Legs: legs(h.Leg)}
		}),
		items("exchange", s.Exchanges, exchange),
		items("task", tasks, func(t ledger.Task) item { return item{Train: t.Train, Form: t.Form, Post: t.Speaker} }),
	)
}

func granted(s ledger.State) []item {
	return slices.Concat(
		items("permit", s.Permits, func(p ledger.Permit) item {
			return item{Train: p.Train, Post: p.Holder, Legs: p.Legs, Status: string(p.Status), Words: p.Issued.Words}
		}),
		items("order", s.Orders, func(o ledger.Order) item {
			return item{Train: o.Train, Form: o.Issued.Form, Status: string(o.Status), Words: o.Issued.Words}
		}),
		items("keys", s.Keys, func(k ledger.Keys) item {
			return item{Train: k.Train, Post: k.Holder, Place: k.Place, Status: string(k.Status)}
		}),
	)
}

// masterKeys lists the keys that crews have, also those of trains that have ended.
func masterKeys(s ledger.State) []item {
	out := ledger.Table[item]{}
	for _, t := range s.Tasks {
		if t.MasterKey != "" {
			out[t.Train+"/"+t.MasterKey] = item{Train: t.Train, MasterKey: t.MasterKey, Status: "train-ended"}
		}
	}
	for _, t := range s.Trains {
		if t.MasterKey() != "" {
			out[t.Number] = item{Train: t.Number, MasterKey: t.Key}
		}
	}
	return items("master-key", out, func(key item) item { return key })
}

func restrictions(s ledger.State) []item {
	works := func(w ledger.Works) item { return item{Legs: w.Legs} }
	return slices.Concat(
		items("fault", s.Matters, func(m ledger.Matter) item {
			return item{Train: m.Train, Post: m.Speaker, Place: m.Place, Words: m.Words}
		}),
		items("failed-block", s.Failed, func(block ledger.Leg) item { return item{Legs: legs(block)} }),
		items("possession", s.Possessions, func(p ledger.Possession) item {
			return item{Form: p.Form, Post: p.Holder, Legs: p.Legs, Status: string(p.Status)}
		}),
		items("consent", s.Consents, works),
		items("plan", s.Plans, works),
		items("vehicles", s.Blocked, func(t ledger.Track) item { return item{Place: t.Place, Track: t.Track} }),
		items("closed-post", s.Closed, func(bool) item { return item{} }),
		items("condition", s.Conditions, func(value string) item { return item{Status: value} }),
	)
}

// exchange names the post that is waited for: the listener, and then each witness.
func exchange(e ledger.Exchange) item {
	open := item{Train: e.Train, Form: e.Form, Post: e.Listener, Status: string(ledger.Pending), Words: e.Words}
	switch {
	case e.Asked:
		open.Status = "asked"
	case len(e.ReadBack) == 0 && len(e.Witnesses) > 0 && len(e.Witnesses[0]) > 0:
		open.Post = e.Witnesses[0][0]
	}
	return open
}

func train(t ledger.Train) item {
	open := item{Train: t.Number, Place: t.Position.Place, Legs: legs(t.Position.Leg)}
	switch {
	case t.Halted:
		open.Status = "halted"
	case t.Position.AtSignal:
		open.Status = "at-signal"
	case t.Position.Moving:
		open.Status = "moving"
	}
	return open
}

func legs(leg ledger.Leg) []ledger.Leg {
	if leg == (ledger.Leg{}) {
		return nil
	}
	return []ledger.Leg{leg}
}

func only[Row any](table ledger.Table[Row], keep func(Row) bool) ledger.Table[Row] {
	kept := maps.Clone(table)
	maps.DeleteFunc(kept, func(_ string, row Row) bool { return !keep(row) })
	return kept
}

// items describes a table's rows, with numbers in their numerical order.
func items[Row any](kind string, table ledger.Table[Row], describe func(Row) item) (list []item) {
	byLength := func(a, b string) int { return cmp.Or(len(a)-len(b), cmp.Compare(a, b)) }
	for _, key := range slices.SortedFunc(maps.Keys(table), byLength) {
		open := describe(table[key])
		open.Kind, open.Key = kind, key
		list = append(list, open)
	}
	return list
}
