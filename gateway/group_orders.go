package gateway

import (
	"context"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/cluster"
)

// Operator gives orders to the running gateway of a data folder that is served with Redis. Whoever can read the
// folder may. Each order returns the group as that gateway then sees it.
type Operator struct {
	Data string
	// Name and Reason are journalled with an order.
	Name, Reason string
}

// View orders nothing.
func (o Operator) View(ctx context.Context) (api.Gateways, error) {
	return cluster.Operator{Data: o.Data}.View(ctx)
}

// Solo makes the gateway decide, without a standby, for the lines that are on hold. It is on the operator's
// word that no gateway that it cannot reach is running. Solo mode ends once a standby has caught up.
func (o Operator) Solo(ctx context.Context) (api.Gateways, error) {
	return cluster.Operator{Data: o.Data}.Solo(ctx, cluster.Order{By: o.Name, Reason: o.Reason})
}

// Forget removes from the group a gateway that is gone for good.
func (o Operator) Forget(ctx context.Context, gateway string) (api.Gateways, error) {
	return cluster.Operator{Data: o.Data}.Forget(ctx, cluster.Order{By: o.Name, Reason: o.Reason, Gateway: gateway})
}
