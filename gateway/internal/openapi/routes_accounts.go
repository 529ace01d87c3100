package openapi

import "github.com/vetel-rail/vetel/gateway/api"

var sessions = []operation{
	{
		route: "GET /sign-in-options", id: "getSignInOptions", who: anyone, answer: api.SignInOptions{},
		summary: "List the sample accounts", more: "Only the demo has any.",
	},
	{
		route: "POST /sessions", id: "signIn", who: anyone, body: api.Credentials{}, answer: api.Admission{},
		summary: "Sign in with a password", more: "Keep the voucher and the device for the next time. The demo also takes a sample account's id alone.",
		errors: []string{api.BadCredentials, api.RateLimited, api.Unavailable},
	},
	{
		route: "POST /device-sessions", id: "signInByKey", who: anyone, body: api.DeviceKey{}, answer: api.Admission{},
		summary: "Sign in with an enrolled device's key", more: "A key that is unknown, revoked or lapsed gives `signed-out`.",
		errors: []string{api.SignedOut, api.RateLimited, api.Unavailable},
	},
	{
		route: "GET /session", id: "getSession", who: signedIn, answer: api.Session{},
		summary: "Show the session", more: "The roles are the roster's present ones.",
	},
	{
		route: "DELETE /session", id: "signOut", who: signedIn,
		summary: "Sign out", more: "This closes the session's sockets and leaves its posts. It frees no track.",
	},
	{
		route: "POST /code-checks", id: "checkCode", who: anyone, body: api.Code{}, answer: api.CodePurpose{},
		summary: "Ask what a code is for", more: "This uses nothing up. A code that is wrong, used or late gives `expired`.",
		errors: []string{api.Expired, api.RateLimited, api.Unavailable},
	},
	{
		route: "POST /enrolments", id: "enrol", who: anyone, body: api.Enrol{}, answer: api.Admission{},
		summary: "Enrol this device", more: "The answer has the device's key, which is not shown again. After `malformed` the code can still be used.",
		errors: []string{api.Expired, api.RateLimited, api.Unavailable},
	},
	{
		route: "POST /device-revocations", id: "revokeKey", who: anyone, body: api.DeviceKey{},
		summary: "Give a device's key up", more: "A key that is void already is no error.",
		errors: []string{api.RateLimited, api.Unavailable},
	},
	{
		route: "POST /first-admin", id: "addFirstAdmin", who: anyone, body: api.FirstAdmin{}, answer: api.Admission{},
		summary: "Make the first administrator", more: "The code is in the link that a gateway without an administrator gives out as it starts. It works once, for a day.",
		errors: []string{api.Expired, api.IDTaken, api.RateLimited, api.Unavailable},
	},
}

var uploadQuery = []parameter{
	may("name", text, "The file's name, for the record."),
	may("check", yesNo, "Only says what would change."),
	may("lang", oneOf("hu", "en"), "The language of the summary and of the file's faults. It is English by default."),
}

var roster = []operation{
	{route: "GET /staff", id: "listStaff", who: administering, answer: api.Roster{}, summary: "List the staff"},
	{
		route: "POST /staff", id: "addMember", who: administering, body: api.NewMember{}, answer: api.Member{},
		summary: "Add a person", errors: []string{api.UnknownLine, api.IDTaken},
	},
	{
		route: "POST /staff/import", id: "importStaff", who: administering, query: uploadQuery, answer: api.Imported{},
		body:    media{"application/octet-stream", "A CSV or XLSX file of up to 32 MiB, as in docs/imports.md."},
		summary: "Import a staff list", more: "It is taken whole or not at all, and removes nobody. `malformed` names each bad row.",
	},
	{
		route: "GET /staff/{person}", id: "getMember", who: administering, answer: api.Member{},
		summary: "Show a person and their devices", errors: []string{api.NotFound},
	},
	{
		route: "PUT /staff/{person}", id: "changeMember", who: administering, body: api.Details{}, answer: api.Member{},
		summary: "Replace a person's details", more: "Open sessions and sockets obey the new rights at once. Leaving `lines` out qualifies the person for every line.",
		errors: []string{api.NotFound, api.UnknownLine, api.LastAdmin},
	},
	{
		route: "DELETE /staff/{person}", id: "removeMember", who: administering,
		summary: "Remove a person", more: "Their sessions end. The record keeps their name.", errors: []string{api.NotFound, api.LastAdmin},
	},
	{
		route: "PUT /staff/{person}/password", id: "setPassword", who: administering, body: api.NewPassword{}, answer: api.Member{},
		summary: "Set a person's password", more: "The sessions that the old one opened end.", errors: []string{api.NotFound},
	},
	{
		route: "POST /staff/{person}/codes", id: "issueCode", who: administering, answer: api.EnrolmentCode{},
		summary: "Issue a code that enrols one device", errors: []string{api.NotFound},
	},
	{
		route: "DELETE /staff/{person}/access", id: "revokeAccess", who: administering, answer: api.Member{},
		summary: "Revoke all of a person's access", more: "They stay on the roster, and their sessions end.",
		errors: []string{api.NotFound, api.LastAdmin},
	},
	{
		route: "DELETE /staff/{person}/devices/{device}", id: "revokeDevice", who: administering, answer: api.Member{},
		summary: "Revoke one device", more: "Its key and its sessions end.", errors: []string{api.NotFound},
	},
}
