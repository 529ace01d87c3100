package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/recorder"
)

// kindForgotten is the entry, in a gateway's own chain, of an Order to forget another.
const kindForgotten = "gateway-forgotten"

// Order is an operator's, and is journalled with their name.
type Order struct {
	By     string `json:"by"`
	Reason string `json:"reason"`
	// Gateway is the one to forget.
	Gateway string `json:"gateway,omitempty"`
}

func (o Order) check() error {
	if strings.TrimSpace(o.By) == "" || strings.TrimSpace(o.Reason) == "" {
		return errors.New("the journal needs to know who orders this, and why")
	}
	return nil
}

// View returns the group as this gateway sees it.
func (n *Node) View() api.Gateways {
	n.mu.Lock()
	defer n.mu.Unlock()
	view := api.Gateways{Self: n.Name()}
	if n.redisErr != nil {
		view.Redis = n.redisErr.Error()
	}
	for _, name := range slices.Sorted(maps.Keys(n.identity.Members)) {
		member := api.Gateway{Name: name, Address: n.identity.Members[name], Alive: name == n.Name()}
		if p := n.peers[name]; p != nil {
			member.Alive, member.Seen = n.isAlive(p), p.seen
		}
		if member.Address != "" {
			view.Gateways = append(view.Gateways, member)
		}
	}
	for _, chain := range n.config.Chains {
		view.Lines = append(view.Lines, n.owning(n.lines[chain]))
	}
	return view
}

// owning needs mu.
func (n *Node) owning(l *line) api.LineOwning {
	term := n.newestTerm(l)
	owning := api.LineOwning{Line: strings.TrimPrefix(l.chain, live.Chain("")), Host: n.hostOf(l), Epoch: term.Epoch, Solo: term.Solo, Held: n.fault(l)}
	owning.Solo = owning.Solo || l.record.Term.Solo // takeover is off until Redis knows better
	if p := n.peers[owning.Host]; p != nil {
		owning.Held = p.status.Chains[l.chain].Held
	} else if owning.Held != "" && l.doubt != nil {
		owning.Cause = l.doubt.Error()
	}
	return owning
}

func (n *Node) answerView(context.Context, struct{}) (api.Gateways, error) { return n.View(), nil }

// answerSolo makes this gateway decide, without a standby, for every line that nobody decides for.
func (n *Node) answerSolo(_ context.Context, order Order) (api.Gateways, error) {
	if err := order.check(); err != nil {
		return api.Gateways{}, err
	}
	n.claiming.Lock()
	defer n.claiming.Unlock()
	var claims []claim
	n.mu.Lock()
	for _, chain := range n.config.Chains {
		if l := n.lines[chain]; n.owning(l).Held != "" {
			claims = append(claims, claim{line: l, solo: true, operator: &order})
		}
	}
	n.mu.Unlock()
	if len(claims) == 0 {
		return api.Gateways{}, errors.New("no line is on hold, so none needs solo mode")
	}
	err := n.pursue(claims)
	return n.View(), err
}

// answerForget takes a gateway that is gone for good out of the count. While a line is on hold, its archive may
// be the one that has the line's last entries.
func (n *Node) answerForget(ctx context.Context, order Order) (api.Gateways, error) {
	view := n.View()
	at := slices.IndexFunc(view.Gateways, func(g api.Gateway) bool { return g.Name == order.Gateway })
	switch {
	case order.check() != nil:
		return view, order.check()
	case at < 0:
		return view, fmt.Errorf("the group has no gateway %q", order.Gateway)
	case view.Gateways[at].Alive:
		return view, fmt.Errorf("the gateway %s is running; stop it first", order.Gateway)
	case slices.ContainsFunc(view.Lines, func(l api.LineOwning) bool { return l.Held != "" }):
		return view, errors.New("a line is on hold, and that gateway may have its last entries; bring it back, or order solo mode first")
	}
	body, _ := json.Marshal(order) // it has only strings
	if _, err := n.config.Archive.Append(recorder.Draft{Chain: n.OwnChain(), Kind: kindForgotten, Data: body}); err != nil {
		return view, err
	}
	err := n.learn(map[string]string{order.Gateway: ""}, n.Name())
	if err == nil {
		soon, cancel := context.WithTimeout(ctx, n.config.Lease/2)
		defer cancel()
		_ = n.register(soon) // Redis refuses its next start; if this fails, the next round tells it
	}
	return n.View(), err
}

// Operator gives orders to the running gateway of a data folder. Whoever can read the folder may.
type Operator struct{ Data string }

// View returns the group as that gateway sees it.
func (o Operator) View(ctx context.Context) (api.Gateways, error) {
	return o.ask(ctx, callView, Order{})
}

// Solo makes it decide for the lines that are on hold, until a standby has caught up.
func (o Operator) Solo(ctx context.Context, order Order) (api.Gateways, error) {
	return o.ask(ctx, callSolo, order)
}

// Forget removes another gateway from the group.
func (o Operator) Forget(ctx context.Context, order Order) (api.Gateways, error) {
	return o.ask(ctx, callForget, order)
}

func (o Operator) ask(ctx context.Context, call string, order Order) (view api.Gateways, err error) {
	id, found, err := readIdentity(o.Data)
	if err == nil && !found {
		err = fmt.Errorf("%s has never been served with --redis", o.Data)
	}
	if err != nil {
		return view, err
	}
	link, err := newLink(id.Secret)
	if err != nil {
		return view, err
	}
	defer link.client.CloseIdleConnections()
	err = link.call(ctx, id.Members[id.Name], call, order, &view)
	if _, refused := errors.AsType[refusal](err); err != nil && !refused {
		err = fmt.Errorf("the gateway %s does not answer; is it running? %w", id.Name, err)
	}
	return view, err
}
