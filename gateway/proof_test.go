package gateway

var proofRights = []rightsRow{
	{"GET /api/v1/proof-key", "", [5]string{out, yes, yes, yes, yes}},
}
