package gateway

var exportFeature = feature{}
