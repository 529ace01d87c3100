package messaging

import (
	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// order issues a written order. Its number is used up only if it is issued, so the numbers have no gaps.
func (t *turn) order() {
	number, issued := t.issueOrder()
	t.state.Orders[key(number)] = ledger.Order{Number: number, Train: t.Train, Status: ledger.Pending, Issued: issued}
}

func (t *turn) issueOrder() (int, ledger.Exchange) {
	train := t.train()
	if cite, on := t.rule(vocabulary.StopFirst); on && train.Position.Moving && rulebook.PostTrain(t.Listener) != "" {
		t.refuse(cite, "train-moving.order", nil)
	}
	t.keep(train)
	var countersigners []string
	if t.Fields["countersign"] == "yes" && rulebook.PostKind(t.Listener) == "driver" {
		countersigners = t.postsFor([]string{"conductor", "shunter"})
	}
	return t.count("order"), t.openReadBack(countersigners)
}

func (t *turn) confirmOrder(exchange ledger.Exchange) {
	if order, held := t.state.Orders[exchange.Fields["order"]]; held {
		order.Status, order.PassedOn = ledger.InForce, false
		t.state.Orders[key(order.Number)] = order
	}
}

// revoke is an order that names another. The other stays in force until this one has been read back.
func (t *turn) revoke() {
	revoked := t.state.Orders[t.Fields["revokes"]]
	if revoked.Train != t.Train {
		t.refuse(t.form.Cite, "no-order", nil)
	}
	t.Thread = revoked.Issued.Thread
	t.issueOrder()
}

func (t *turn) confirmRevocation(exchange ledger.Exchange) {
	id := exchange.Fields["revokes"]
	delete(t.state.Exchanges, key(t.state.Orders[id].Issued.Number))
	delete(t.state.Orders, id)
}

func (t *turn) ordersOf(train string) []ledger.Order {
	return t.state.Orders.Where(func(o ledger.Order) bool { return o.Train == train })
}
