package gateway

var casesRights = []rightsRow{}
