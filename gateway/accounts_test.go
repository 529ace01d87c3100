package gateway

var accountsRights = []rightsRow{}
