package gateway

import "strings"

// gatewayChain holds what belongs to no line, such as sign-ins, cases and access to the archive.
const gatewayChain = "gateway"

// ownChain is the one such chain that this gateway writes.
func (s *Server) ownChain() string { return gatewayChain }

// isGatewayChain is true for the own chain of any gateway.
func isGatewayChain(name string) bool {
	return name == gatewayChain || strings.HasPrefix(name, gatewayChain+"/")
}
