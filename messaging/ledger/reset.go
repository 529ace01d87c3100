package ledger

import "maps"

// Reset makes the tables of s equal to those of another state. Where few rows differ, that is much cheaper than a Clone.
func (s State) Reset(to State) {
	reset(s.Trains, to.Trains)
	reset(s.Permits, to.Permits)
	reset(s.Holds, to.Holds)
	reset(s.Exchanges, to.Exchanges)
	reset(s.Keys, to.Keys)
	reset(s.Blocked, to.Blocked)
	reset(s.Crossings, to.Crossings)
	reset(s.Alarms, to.Alarms)
	reset(s.Orders, to.Orders)
	reset(s.Possessions, to.Possessions)
	reset(s.Consents, to.Consents)
	reset(s.Plans, to.Plans)
	reset(s.Matters, to.Matters)
	reset(s.Tasks, to.Tasks)
	reset(s.Closed, to.Closed)
	reset(s.Failed, to.Failed)
	reset(s.Last, to.Last)
	reset(s.Departures, to.Departures)
	reset(s.Cancelled, to.Cancelled)
	reset(s.Conditions, to.Conditions)
	reset(s.Counters, to.Counters)
}

func reset[Row any](t, to Table[Row]) {
	if len(to) > 0 {
		maps.Copy(t, to)
	}
	if len(t) > len(to) {
		for key := range t {
			if _, kept := to[key]; !kept {
				delete(t, key)
			}
		}
	}
}
