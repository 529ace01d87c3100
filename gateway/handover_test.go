package gateway

var handoverRights = []rightsRow{}
