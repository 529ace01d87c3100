package gateway

var proofRights = []rightsRow{}
