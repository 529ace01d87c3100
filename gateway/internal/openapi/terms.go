package openapi

import (
	"slices"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/staff"
)

// right says who may use an operation, and which errors that brings.
type right struct {
	sentence, scheme string
	roles, errors    []string
	outsideRoot      bool
}

const bySession, bySignature = "session", "twilio"

var securitySchemes = object{
	{bySession, object{{"type", "http"}, {"scheme", "bearer"}, {"description", "The token of a sign-in. It lasts 24 hours."}}},
	{bySignature, object{
		{"type", "apiKey"}, {"in", "header"}, {"name", "X-Twilio-Signature"},
		{"description", "Twilio's signature of the gateway's public URL and the form."},
	}},
}

var (
	operators = slices.DeleteFunc(staff.Roles(), func(role string) bool { return !staff.Person{Roles: []string{role}}.Operates() })

	public        = right{sentence: "It needs no sign-in.", outsideRoot: true}
	anyone        = right{sentence: "It needs no sign-in."}
	signedIn      = withRoles("It is for anyone who is signed in.", staff.Roles()...)
	operating     = withRoles("It is for operating staff.", operators...)
	reading       = withRoles("It is for operating staff, investigators and supervisors.", slices.Concat(operators, []string{staff.Investigator, staff.Supervisor})...)
	investigating = withRoles("It is for investigators.", staff.Investigator)
	supervising   = withRoles("It is for investigators and supervisors.", staff.Investigator, staff.Supervisor)
	administering = withRoles("It is for administrators.", staff.Administrator)
	twilio        = right{
		sentence: "It is for Twilio alone, and is served only while phone fallback is on.", scheme: bySignature, outsideRoot: true,
		errors: []string{api.Forbidden, api.NotFound, api.Unavailable},
	}
)

func withRoles(sentence string, roles ...string) right {
	r := right{sentence: sentence, scheme: bySession, roles: roles, errors: []string{api.SignedOut, api.RateLimited, api.Unavailable}}
	if len(roles) < len(staff.Roles()) {
		r.errors = append(r.errors, api.Forbidden)
	}
	return r
}

var (
	upgrade = media{about: "The connection is now a WebSocket."}
	ogg     = media{"audio/ogg", "Ogg Opus, at its true length."}
	csv     = media{"text/csv", "With `format=csv`, a file to save."}
	ok      = media{"text/plain", "The word ok."}
	form    = media{"application/x-www-form-urlencoded", "Twilio's own parameters."}
	twiML   = media{"text/xml", "TwiML."}
)

var (
	text   = typed("string")
	yesNo  = typed("boolean")
	whole  = typed("integer").with("minimum", 0)
	date   = text.with("format", "date")
	moment = text.with("format", "date-time")
)

func oneOf(values ...string) object { return text.with("enum", values) }

func may(name string, schema object, about string) parameter {
	return parameter{name, about, schema, false}
}

func needs(name string, schema object, about string) parameter {
	return parameter{name, about, schema, true}
}

var inPath = []parameter{
	needs("line", text, "A line's id or number."),
	needs("number", whole, "The number of an entry in the line's journal. A transmission has that of its `transmission` entry."),
	needs("hash", text, "A rulebook's hash, as an entry or a snapshot gives it."),
	needs("case", text, "A case's id."),
	needs("export", text, "An export's id."),
	needs("person", text, "A staff id, in any case."),
	needs("device", text, "An enrolled device's id."),
}

var sections = []section{
	{"Sessions", "Signing in, by password or by an enrolled device's key.", sessions},
	{"Lines", "A line as it stands, and working it.", lines},
	{"Handover", "Passing a post on. Each but the list also needs the role of the post that it names.", handover},
	{"Books", "The books of a day, folded from the journal. A reading by anyone but operating staff is journalled.", bookOperations()},
	{"Archive", "Searching and replaying the record. What cannot be journalled as read is not shown.", archive},
	{"Cases", "An investigator's cases and transcripts. Nothing in them is overwritten.", cases},
	{"Staff", "The roster. After `unavailable`, its message says whether the change was made without being journalled.", roster},
	{"Operation", "For whatever watches over a gateway.", probes},
	{"Twilio", "The way in for texts and calls. The gateway writes the queries of these URLs itself.", carrier},
}
