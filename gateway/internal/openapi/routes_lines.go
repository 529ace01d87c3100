package openapi

import (
	"slices"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

var day = may("date", date, "A day in the line's time zone. It is today by default.")

var lines = []operation{
	{route: "GET /lines", id: "listLines", who: signedIn, answer: []api.Line{}, summary: "List the lines that the caller is qualified for"},
	{
		route: "GET /lines/{line}", id: "getRulebook", who: signedIn, answer: rulebook.Rulebook{},
		summary: "Show the rulebook in force", more: "The standard fields and forms are filled in.",
	},
	{route: "GET /lines/{line}/state", id: "getState", who: reading, answer: api.Snapshot{}, summary: "Show the ledger and who holds each post"},
	{
		route: "POST /lines/{line}/commands", id: "sendCommand", who: operating, body: api.Command{}, answer: api.Entry{},
		summary: "Send a message",
		more: "This is the `command` frame of docs/socket.md. It needs an `id`, and a post that this person and device hold. The answer " +
			"is the entry, once it is durable. A refusal is an entry too, with the status 200.",
		errors: []string{
			api.UnknownForm, api.UnknownPost, api.UnknownPlace, api.UnknownField, api.MissingField, api.BadField, api.NotYourPost, api.IDReused,
		},
	},
	{
		route: "GET /socket", id: "openSocket", who: operating, answer: upgrade, errors: []string{api.Malformed},
		summary: "Open the WebSocket",
		more:    "Offer the subprotocol `vetel.v1`. A browser gives its token as a second one, `bearer.TOKEN`. docs/socket.md is the protocol.",
	},
	{
		route: "GET /lines/{line}/recent", id: "listRecent", who: operating, answer: api.Replays{},
		summary: "List one's own last and missed calls",
		more: "These are the newest 50 transmissions of the last two hours that the caller `said`, `heard` from start to end, or `missed`. " +
			"Missed are those heard in part and, while the caller holds a post, those on the open channel, in an emergency, or addressed " +
			"to that post and heard by nobody at it.",
	},
	{
		route: "GET /lines/{line}/recent/{number}/audio", id: "playRecent", who: operating, answer: ogg,
		summary: "Play one of one's own last calls", more: "This is journalled. Any other transmission is `not-found`.",
		errors: []string{api.NotFound, api.Expired},
	},
	{
		route: "GET /lines/{line}/timetable", id: "getTimetable", who: signedIn, query: []parameter{day}, answer: api.Timetable{},
		summary: "List the trains planned for a day", more: "A train that runs over midnight may appear twice.",
	},
	{
		route: "POST /lines/{line}/timetable", id: "importTimetable", who: administering, query: uploadQuery, answer: api.Imported{},
		body:    media{"application/octet-stream", "A CSV, XLSX or GTFS ZIP file of up to 32 MiB, as in docs/imports.md."},
		summary: "Import a timetable", more: "Only this line's trains are taken. `malformed` names each bad row.",
	},
}

var handover = []operation{
	{
		route: "GET /lines/{line}/handovers", id: "listHandovers", who: operating, answer: api.Handovers{},
		summary: "List the posts on offer", more: "Each has what is open on the line just now, and the digest that accepts it.",
	},
	{
		route: "POST /lines/{line}/handovers", id: "offerHandover", who: operating, body: api.OfferHandover{}, answer: api.Handover{},
		summary: "Offer one's post", more: "A repeat writes nothing, and another note replaces the offer.",
		errors: []string{api.UnknownPost, api.NotYourPost},
	},
	{
		route: "POST /lines/{line}/handovers/withdraw", id: "withdrawHandover", who: operating, body: api.WithdrawHandover{},
		summary: "Withdraw one's offer", more: "Having none is no error.", errors: []string{api.UnknownPost, api.NotYourPost},
	},
	{
		route: "POST /lines/{line}/handovers/accept", id: "acceptHandover", who: operating, body: api.AcceptHandover{}, answer: api.Holder{},
		summary: "Accept a post", errors: []string{api.UnknownPost, api.NotFound, api.Conflict},
		more: "`conflict` means that the offer or its list has changed, and `not-found` that there is none. One's own offer is " +
			"`forbidden`. A repeat succeeds. Then send `take` on the socket.",
	},
	{
		route: "POST /lines/{line}/take-over", id: "takeOver", who: operating, body: api.TakeOver{}, answer: api.Holder{},
		summary: "Take a post without consent", errors: []string{api.UnknownPost, api.PostHeld, api.PostAway},
		more: "This displaces only the person `from`, connected or not, and tells them. Then send `take` on the socket.",
	},
}

var bookQuery = []parameter{
	day,
	may("format", oneOf("json", "table", "csv"), "`json` by default. `table` is the same, but for the graph."),
	may("lang", oneOf("hu", "en"), "The language of a CSV file. It is the line's by default."),
	may("after", whole, "The `number` of an earlier answer, so as to get only what is newer."),
}

func book(name, id, summary, more string, extra ...parameter) operation {
	return operation{
		route: "GET /lines/{line}/books/" + name, id: id, who: reading, query: slices.Concat(bookQuery, extra), summary: summary, more: more,
		answer: either{api.Book{}, csv}, orEmpty: "Nothing is newer than `after`.",
	}
}

func bookOperations() []operation {
	sheet := book("train-sheet", "getTrainSheet", "Read a train's sheet", "Without `train` it lists the day's trains.", may("train", text, "A train's number."))
	sheet.errors = []string{api.BadField}
	graph := book("graph", "getGraph", "Read the train graph",
		"As `json` it is a Graph, which with `after` has only the marks of entries that have changed; these replace those held.")
	graph.answer = either{api.Graph{}, api.Book{}, csv}
	return []operation{
		book("traffic-log", "getTrafficLog", "Read the traffic log", ""),
		sheet,
		book("sign-ons", "getSignOns", "Read the book of sign-ons", ""),
		book("keys", "getKeys", "Read the book of keys", ""),
		book("faults", "getFaults", "Read the book of faults", ""),
		book("orders", "getOrders", "Read the book of orders", ""),
		graph,
		{
			route: "GET /lines/{line}/books/entries/{number}", id: "getBookEntry", who: reading, answer: api.Entry{},
			summary: "Show an entry behind a book", more: "Any kind but `message`, `alarm`, `remark`, `post-taken` and `post-left` is `not-found`.",
			errors: []string{api.NotFound, api.Expired},
		},
		{
			route: "POST /lines/{line}/books/remarks", id: "addRemark", who: operating, body: api.NewRemark{}, answer: api.Entry{},
			summary: "Write a remark or a correction into a book", more: "This needs no post, and changes no ledger. `not-found` is for the row or the column.",
			errors: []string{api.BadField, api.NotFound, api.IDReused},
		},
	}
}
