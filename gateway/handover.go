package gateway

var handoverFeature = feature{}
