package gateway

// Access says who may reach the gateway, and how much they may ask of it.
type Access struct{}

type accounts struct{}

var accountsFeature = feature{}
