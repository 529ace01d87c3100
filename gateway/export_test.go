package gateway

var exportRights = []rightsRow{}
