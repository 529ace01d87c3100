package gateway

import "github.com/vetel-rail/vetel/gateway/api"

var casesRights = []rightsRow{
	{"GET /api/v1/lines/:line/cases", "", [5]string{out, no, no, yes, no}},
	{"POST /api/v1/lines/:line/cases", `{"id": "1", "title": "Próba"}`, [5]string{out, no, no, yes, no}},
	{"GET /api/v1/lines/:line/cases/:case", "", [5]string{out, no, no, api.NotFound, no}},
	{"POST /api/v1/lines/:line/cases/:case/changes", `{"id": "2", "action": "close"}`, [5]string{out, no, no, api.NotFound, no}},
	{"GET /api/v1/lines/:line/transmissions/:number/transcripts", "", [5]string{out, no, no, api.NotFound, no}},
	{"POST /api/v1/lines/:line/transmissions/:number/transcripts", `{"id": "1", "text": "Vétel."}`, [5]string{out, no, no, api.NotFound, no}},
	{"GET /api/v1/figures", "", [5]string{out, no, no, api.Malformed, no}},
}
