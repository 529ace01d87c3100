package gateway

// Push says how Web Push nudges are sent.
type Push struct{}

type nudges struct{}

var handheldFeature = feature{}
