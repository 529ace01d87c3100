package gateway

var handheldRights = []rightsRow{}
