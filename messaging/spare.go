package messaging

import (
	"sync"

	"github.com/vetel-rail/vetel/messaging/ledger"
)

// spares are ledgers that decisions were tried on. Setting one back is much cheaper than making a copy.
var spares = sync.Pool{New: func() any { return new(ledger.New()) }}

// borrow returns a copy of a ledger. Once it is given back its tables must not be used, but its rows may be.
func borrow(of ledger.State) *ledger.State {
	spare, _ := spares.Get().(*ledger.State)
	spare.Reset(of)
	return spare
}

func giveBack(spare *ledger.State) { spares.Put(spare) }
