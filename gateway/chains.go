package gateway

import (
	"cmp"
	"path"
	"strings"

	"github.com/vetel-rail/vetel/gateway/internal/live"
)

// gatewayChain holds what belongs to no line, such as sign-ins, cases and access to the archive.
const gatewayChain = "gateway"

// ownChain is the one such chain that this gateway writes.
func (s *Server) ownChain() string { return cmp.Or(s.group.ownChain, gatewayChain) }

// chainOfGateway names the own chain of a member of a group. The founder, "", keeps the one that it had alone.
func chainOfGateway(name string) string { return path.Join(gatewayChain, name) }

// lineOf returns the line of a chain, or nil.
func (s *Server) lineOf(chain string) *live.Line {
	if id, isLine := strings.CutPrefix(chain, live.Chain("")); isLine {
		return s.lines[id]
	}
	return nil
}

// isGatewayChain is true for the own chain of any gateway.
func isGatewayChain(name string) bool {
	return name == gatewayChain || strings.HasPrefix(name, gatewayChain+"/")
}
