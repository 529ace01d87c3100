package gateway

var timetableFeature = feature{}
