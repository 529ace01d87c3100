package gateway

import "github.com/vetel-rail/vetel/gateway/api"

// everyPostLine has a post for every role.
const everyPostLine = "mernye-tab"

// callers are the columns of rights. Each has one role, and holds the post. Those elsewhere are qualified for another line only.
var callers = []struct {
	role, post string
	elsewhere  bool
}{
	{},
	{"driver", "driver:1", false}, {"conductor", "conductor:1", false}, {"shunter", "shunter:1", false},
	{"dispatcher", "dispatcher:Mernye", false}, {"station", "station:Tab", false}, {"controller", "controller", false},
	{"attendant", "attendant:Karád", false}, {"flagman", "flagman:1", false}, {"worker", "worker:1", false},
	{"investigator", "", false}, {"supervisor", "", false}, {"admin", "", false},
	{"dispatcher", "dispatcher:Mernye", true}, {"investigator", "", true}, {"supervisor", "", true}, {"admin", "", true},
}

// In a body, OWN is the caller's post, ANOTHER one that needs a role that they lack, and WHO their id.
const (
	ownNote      = `{"id": "c-WHO", "post": "OWN", "listener": "log", "form": "visibility", "fields": {"state": "good"}}`
	anothersNote = `{"id": "a-WHO", "post": "ANOTHER", "listener": "log", "form": "visibility", "fields": {"state": "good"}}`
)

// rights has every route and frame, and runs in order. Its cells are
//
//	"+" let through, "." forbidden, "o" signed-out, "p" not-your-post
//
// for these groups of callers:
//
//	nobody
//	driver, conductor, shunter
//	dispatcher, station, controller
//	attendant, flagman, worker
//	investigator, supervisor, admin
//	of another line: dispatcher, investigator, supervisor, admin
var rights = []rightsRow{
	// Open to all.
	{"+ +++ +++ +++ +++ ++++", "GET /healthz", "", ""},
	{"+ +++ +++ +++ +++ ++++", "GET /readyz", "", ""},
	{"+ +++ +++ +++ +++ ++++", "GET /metrics", "", ""},
	{"+ +++ +++ +++ +++ ++++", "GET /*", "", ""},
	{"+ +++ +++ +++ +++ ++++", "GET /api/v1/sign-in-options", "", ""},
	{"+ +++ +++ +++ +++ ++++", "POST /api/v1/sessions", api.BadCredentials, `{"sample": "none"}`},
	{"+ +++ +++ +++ +++ ++++", "POST /api/v1/device-sessions", api.SignedOut, `{"key": "a.b"}`},
	{"+ +++ +++ +++ +++ ++++", "POST /api/v1/device-revocations", "", `{"key": "a.b"}`},
	{"+ +++ +++ +++ +++ ++++", "POST /api/v1/code-checks", api.Expired, `{"code": ""}`},
	{"+ +++ +++ +++ +++ ++++", "POST /api/v1/enrolments", api.Expired, `{"code": ""}`},
	{"+ +++ +++ +++ +++ ++++", "POST /api/v1/first-admin", api.Expired, `{"code": ""}`},
	{"+ +++ +++ +++ +++ ++++", "GET /api/v1/downloads/:export", api.NotFound, ""},

	// Twilio's, without its signature.
	{". ... ... ... ... ....", "POST /twilio/sms", "", ""},
	{". ... ... ... ... ....", "POST /twilio/status", "", ""},
	{". ... ... ... ... ....", "POST /twilio/speak", "", ""},
	{". ... ... ... ... ....", "POST /twilio/voice", "", ""},
	{". ... ... ... ... ....", "POST /twilio/voice/answered", "", ""},
	{". ... ... ... ... ....", "POST /twilio/voice/progress", "", ""},
	{". ... ... ... ... ....", "GET /twilio/stream/:line?", "", ""},

	// Signed in.
	{"o +++ +++ +++ +++ ++++", "GET /api/v1/session", "", ""},
	{"o +++ +++ +++ +++ ++++", "GET /api/v1/lines", "", ""},
	{"o +++ +++ +++ +++ ++++", "GET /api/v1/proof-key", "", ""},
	{"o +++ +++ +++ +++ ....", "GET /api/v1/lines/:line", "", ""},
	{"o +++ +++ +++ ++. ....", "GET /api/v1/lines/:line/state", "", ""},
	{"o +++ +++ +++ +++ ....", "GET /api/v1/lines/:line/timetable", "", ""},

	// The books.
	{"o +++ +++ +++ ++. ....", "GET /api/v1/lines/:line/books/traffic-log", "", ""},
	{"o +++ +++ +++ ++. ....", "GET /api/v1/lines/:line/books/train-sheet", "", ""},
	{"o +++ +++ +++ ++. ....", "GET /api/v1/lines/:line/books/sign-ons", "", ""},
	{"o +++ +++ +++ ++. ....", "GET /api/v1/lines/:line/books/keys", "", ""},
	{"o +++ +++ +++ ++. ....", "GET /api/v1/lines/:line/books/faults", "", ""},
	{"o +++ +++ +++ ++. ....", "GET /api/v1/lines/:line/books/orders", "", ""},
	{"o +++ +++ +++ ++. ....", "GET /api/v1/lines/:line/books/graph", "", ""},
	{"o +++ +++ +++ ++. ....", "GET /api/v1/lines/:line/books/entries/:number", api.NotFound, ""},
	{"o +++ +++ +++ ... ....", "POST /api/v1/lines/:line/books/remarks", "", `{"id": "r-WHO", "book": "faults", "date": "2026-03-02", "text": "x"}`},

	// The archive.
	{"o ... ... ... ++. .++.", "GET /api/v1/figures", api.Malformed, ""},
	{"o ... ... ... +.. .+..", "GET /api/v1/entries", "", ""},
	{"o ... ... ... +.. .+..", "GET /api/v1/access", "", ""},
	{"o ... ... ... +.. ....", "GET /api/v1/lines/:line/entries", "", ""},
	{"o ... ... ... +.. ....", "GET /api/v1/lines/:line/timeline", api.Malformed, ""},
	{"o ... ... ... +.. ....", "GET /api/v1/lines/:line/rulebooks/:hash", api.NotFound, ""},
	{"o ... ... ... +.. ....", "GET /api/v1/lines/:line/waveforms", api.Malformed, ""},
	{"o ... ... ... +.. ....", "GET /api/v1/lines/:line/transmissions/:number/audio", api.NotFound, ""},
	{"o ... ... ... +.. ....", "GET /api/v1/lines/:line/transmissions/:number/transcripts", api.NotFound, ""},
	{"o ... ... ... +.. ....", "POST /api/v1/lines/:line/transmissions/:number/transcripts", api.NotFound, `{"id": "1", "text": "x"}`},
	{"o ... ... ... +.. ....", "GET /api/v1/lines/:line/cases", "", ""},
	{"o ... ... ... +.. ....", "POST /api/v1/lines/:line/cases", "", `{"id": "1", "title": "Próba"}`},
	{"o ... ... ... +.. ....", "GET /api/v1/lines/:line/cases/:case", api.NotFound, ""},
	{"o ... ... ... +.. ....", "POST /api/v1/lines/:line/cases/:case/changes", api.NotFound, `{"id": "2", "action": "close"}`},
	{"o ... ... ... +.. ....", "POST /api/v1/lines/:line/exports", "", "{}"},
	{"o ... ... ... +.. ....", "GET /api/v1/lines/:line/exports/:export", api.NotFound, ""},

	// The roster, which is no one line's.
	{"o ... ... ... ..+ ...+", "GET /api/v1/staff", "", ""},
	{"o ... ... ... ..+ ...+", "POST /api/v1/staff", api.Malformed, "{}"},
	{"o ... ... ... ..+ ...+", "POST /api/v1/staff/import", api.Malformed, ""},
	{"o ... ... ... ..+ ...+", "GET /api/v1/staff/:person", api.NotFound, ""},
	{"o ... ... ... ..+ ...+", "PUT /api/v1/staff/:person", api.NotFound, ""},
	{"o ... ... ... ..+ ...+", "DELETE /api/v1/staff/:person", api.NotFound, ""},
	{"o ... ... ... ..+ ...+", "PUT /api/v1/staff/:person/password", api.NotFound, ""},
	{"o ... ... ... ..+ ...+", "POST /api/v1/staff/:person/codes", api.NotFound, ""},
	{"o ... ... ... ..+ ...+", "DELETE /api/v1/staff/:person/access", api.NotFound, ""},
	{"o ... ... ... ..+ ...+", "DELETE /api/v1/staff/:person/devices/:device", api.NotFound, ""},
	{"o ... ... ... ..+ ....", "POST /api/v1/lines/:line/timetable", api.Malformed, ""},

	// Working a line by HTTP.
	{"o +++ +++ +++ ... ....", "POST /api/v1/lines/:line/commands", "", ownNote},
	{"o ... ... ... ... ....", "POST /api/v1/lines/:line/commands", "", anothersNote},
	{"o +++ +++ +++ ... ....", "GET /api/v1/lines/:line/recent", "", ""},
	{"o +++ +++ +++ ... ....", "GET /api/v1/lines/:line/recent/:number/audio", api.NotFound, ""},
	{"o +++ +++ +++ ... ....", "GET /api/v1/lines/:line/handovers", "", ""},
	{"o +++ +++ +++ ... ....", "POST /api/v1/lines/:line/handovers", "", `{"post": "OWN"}`},
	{"o ... ... ... ... ....", "POST /api/v1/lines/:line/handovers", "", `{"post": "ANOTHER"}`},
	{"o +++ +++ +++ ... ....", "POST /api/v1/lines/:line/handovers/withdraw", "", `{"post": "OWN"}`},
	{"o ... ... ... ... ....", "POST /api/v1/lines/:line/handovers/withdraw", "", `{"post": "ANOTHER"}`},
	{"o +++ +++ +++ ... ....", "POST /api/v1/lines/:line/handovers/accept", "", `{"post": "OWN", "digest": ""}`},
	{"o ... ... ... ... ....", "POST /api/v1/lines/:line/handovers/accept", "", `{"post": "ANOTHER"}`},
	{"o +++ +++ +++ ... ....", "POST /api/v1/lines/:line/take-over", "", `{"post": "OWN", "from": ""}`},
	{"o ... ... ... ... ....", "POST /api/v1/lines/:line/take-over", "", `{"post": "ANOTHER"}`},
	{"o +++ +++ +++ ... +...", "GET /api/v1/socket", api.Malformed, ""},

	// Frames. Those who get no socket have the socket's own refusal.
	{"o +++ +++ +++ ... ....", "watch", "", `{"line": "LINE"}`},
	{"o +++ +++ +++ ... ....", "take", "", `{"line": "LINE", "post": "OWN"}`},
	{"o ... ... ... ... ....", "take", "", `{"line": "LINE", "post": "ANOTHER", "takeOver": true}`},
	{"o +++ +++ +++ ... p...", "command", "", ownNote},
	{"o ... ... ... ... p...", "command", "", anothersNote},
	{"o +++ +++ +++ ... p...", "preview", "", ownNote},
	{"o ppp ppp ppp ... p...", "preview", "", anothersNote},
	{"o +++ +++ +++ ... p...", "steps", "", "null"},
	{"o +++ +++ +++ ... p...", "visibility", "", `{"hidden": false}`},
	{"o +++ +++ +++ ... p...", "outlook", "", "null"},
	{"o +++ +++ +++ ... p...", "push", "", `{"endpoint": ""}`},
	{"o +++ +++ +++ ... +...", "ice", "", "null"},
	{"o +++ +++ +++ ... p...", "voice", api.Malformed, `{"sdp": ""}`},
	{"o +++ +++ +++ ... p...", "restart", api.NoRadio, `{"sdp": ""}`},
	{"o +++ +++ +++ ... p...", "press", api.NoRadio, "null"},
	{"o +++ +++ +++ ... p...", "release", "", "null"},
	{"o +++ +++ +++ ... p...", "call", api.NobodyThere, `{"to": ["driver:3"]}`},
	{"o ... +++ ... ... p...", "call", api.NobodyThere, `{"kind": "crew", "train": "3"}`},
	{"o ... +++ ... ... p...", "call", api.NobodyThere, `{"to": ["driver:3"], "phone": true}`},
	{"o +++ +++ +++ ... p...", "answer", api.NoCall, `{"call": "1"}`},
	{"o +++ +++ +++ ... p...", "hang-up", api.NoCall, `{"call": "1"}`},
	{"o ... +++ ... ... p...", "hold", api.NoCall, `{"call": "1"}`},
	{"o ... +++ ... ... p...", "transfer", api.NoCall, `{"call": "1", "to": "driver:1"}`},
	{"o ... +++ ... ... p...", "add", api.NoCall, `{"call": "1", "to": "driver:1"}`},
	{"o +++ +++ +++ ... ....", "emergency", "", `{"line": "LINE"}`},
	{"o +++ +++ +++ ... p...", "emergency-got", api.NoCall, `{"id": "1", "alert": 1}`},
	{"o +++ +++ +++ ... p...", "emergency-confirm", api.NoCall, `{"id": "1", "alert": 1}`},
	{"o ... +++ ... ... p...", "emergency-end", api.NoCall, `{"id": "1", "alert": 1}`},
	{"o +++ +++ +++ ... p...", "phone", "", "null"},
	{"o +++ +++ +++ ... p...", "received", "", `{"number": 1}`},
	{"o +++ +++ +++ ... p...", "phone-sign-on", api.BadField, `{"number": "x"}`},
	{"o ... +++ ... ... p...", "phone-sign-on", api.BadField, `{"post": "driver:3", "number": "x", "name": "Minta"}`},
	{"o ... +++ ... ... p...", "phone-sign-off", api.NobodyThere, `{"post": "driver:3"}`},
	{"o ... +++ ... ... p...", "phone-send", api.NotFound, `{"delivery": "1", "channel": "sms"}`},
	{"o ... +++ ... ... p...", "phone-confirm", api.NotFound, `{"id": "1", "accept": true}`},

	// Outside the demo, these two are unknown-frame to all who have a socket.
	{"o +++ +++ +++ ... +...", "sim-phone", "", `{"number": "+36305550123"}`},
	{"o +++ +++ +++ ... +...", "sim-audio", api.NoCall, `{"number": "+36305550123"}`},

	// Last, since they end the post and the session.
	{"o +++ +++ +++ ... p...", "leave", "", "null"},
	{"o +++ +++ +++ +++ ++++", "DELETE /api/v1/session", "", ""},
}
