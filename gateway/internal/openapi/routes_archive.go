package openapi

import (
	"slices"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

var paging = []parameter{
	may("person", text, "A staff id, or the beginnings of the words of a name."),
	may("from", moment, "The earliest time."),
	may("to", moment, "The end of the range."),
	may("limit", typed("integer").with("minimum", 1).with("maximum", 1000).with("default", 200), "The most on a page."),
	may("page", text, "The `next` of the last answer."),
}

var filters = slices.Concat([]parameter{
	may("train", text, "A train's number."),
	may("post", text, "The speaker or the listener, which may be `log`."),
	may("place", text, "A place of the line."),
	may("form", text, "A form's id."),
	may("outcome", oneOf("ok", "refused", "mismatch", "alarm"), "What became of a message."),
	may("thread", whole, "The first exchange of a conversation."),
	may("kind", text, "Any of up to 32 kinds of entry, with commas between them."),
	may("mark", text, "Any of `refused`, `mismatch`, `alarm`, `correction`, `gap` and `emergency`, with commas. `gap` finds a transmission's seal."),
	may("channel", text, "Any of `app`, `voice`, `phone`, `sms` and `keypad`, with commas."),
	may("words", text.with("maxLength", 300), "Words or their beginnings, whatever the case and accents. A transmission is found through its transcripts."),
	may("after", whole, "Only entries after this number."),
	may("before", whole, "Only entries before this number."),
	may("newest", yesNo, "Puts the newest first."),
}, paging)

const searching = "Each filter may be given once, and all must hold. Expired entries are never found. The search is journalled."

var archive = []operation{
	{
		route: "GET /lines/{line}/entries", id: "searchLine", who: investigating, query: filters, answer: api.Found{},
		summary: "Search a line's journal", more: searching, errors: []string{api.UnknownPost, api.UnknownPlace},
	},
	{
		route: "GET /entries", id: "searchLines", who: investigating, query: filters, answer: api.Found{},
		summary: "Search all of one's lines", errors: []string{api.UnknownPost, api.UnknownPlace},
		more: "The order is by time. A post or place is unknown only if no line has it. " + searching,
	},
	{
		route: "GET /lines/{line}/timeline", id: "getTimeline", who: investigating, answer: api.Stretch{},
		query:   []parameter{needs("from", moment, "The start."), needs("to", moment, "The end, which is left out.")},
		summary: "Fetch a range of time to replay",
		more: "It has at most 10,000 entries. An expired one has the body null, and those of rulebooks, snapshots and timetables " +
			"are abridged. This is journalled.",
	},
	{
		route: "GET /lines/{line}/rulebooks/{hash}", id: "getPastRulebook", who: investigating, answer: rulebook.Rulebook{},
		summary: "Show a rulebook as it was journalled", errors: []string{api.NotFound},
	},
	{
		route: "GET /lines/{line}/waveforms", id: "getWaveforms", who: investigating, answer: api.Waveforms{},
		query:   []parameter{needs("transmissions", text, "From 1 to 16 numbers, with commas between them.")},
		summary: "Outline some transmissions", more: "This is not journalled, since nothing can be heard from it.", errors: []string{api.NotFound},
	},
	{
		route: "GET /lines/{line}/transmissions/{number}/audio", id: "playTransmission", who: investigating, answer: ogg,
		summary: "Play a transmission", more: "This is journalled.", errors: []string{api.NotFound, api.Expired},
	},
	{
		route: "GET /access", id: "listAccesses", who: investigating, answer: api.Accesses{},
		query: append(slices.Clip(paging),
			may("kind", text, "Any of `searched`, `viewed`, `played`, `exported`, `book-read`, `backlog-read` and `sent-for-transcription`, with commas.")),
		summary: "List who has used the archive", more: "What names a line that is not the caller's is left out. This is journalled too.",
	},
	{
		route: "GET /figures", id: "getFigures", who: supervising, answer: api.Figures{},
		query: []parameter{
			needs("from", date, "The first day, in each line's time zone."),
			needs("to", date, "The last day. The period has at most 366."),
			may("line", text, "One line's id or number, in place of all the caller's."),
		},
		summary: "Measure waits and read-backs", more: "This is journalled.", errors: []string{api.UnknownLine},
	},
	{
		route: "POST /lines/{line}/exports", id: "askForExport", who: investigating, body: api.NewExport{}, answer: api.Export{},
		summary: "Ask for an evidence bundle", errors: []string{api.NotFound},
		more: "The answer has the link that makes it. `not-found` means that the range lies before or after the signed journal.",
	},
	{
		route: "GET /lines/{line}/exports/{export}", id: "getExport", who: investigating, answer: api.Export{}, errors: []string{api.NotFound},
		summary: "Ask how far a download has come", more: "Only whoever asked for it is told, until a minute after its last change.",
	},
	{
		route: "GET /downloads/{export}", id: "download", who: anyone, answer: media{"application/zip", "The bundle, as in docs/export.md."},
		summary: "Download an evidence bundle", errors: []string{api.NotFound, api.UnknownLine, api.Unavailable},
		more: "The link works once, within a minute, and is journalled before the first byte. A failure midway cuts the connection, " +
			"and the export's `failure` then says why.",
	},
	{route: "GET /proof-key", id: "getProofKey", who: signedIn, answer: api.ProofKey{}, summary: "Show the key that checks this gateway's checkpoints"},
}

var cases = []operation{
	{route: "GET /lines/{line}/cases", id: "listCases", who: investigating, answer: api.Cases{}, summary: "List a line's cases"},
	{
		route: "POST /lines/{line}/cases", id: "openCase", who: investigating, body: api.NewCase{}, answer: api.Case{},
		summary: "Open a case", errors: []string{api.IDReused},
	},
	{
		route: "GET /lines/{line}/cases/{case}", id: "getCase", who: investigating, answer: api.Case{},
		summary: "Show a case with its notes and history", more: "This is journalled.", errors: []string{api.NotFound},
	},
	{
		route: "POST /lines/{line}/cases/{case}/changes", id: "changeCase", who: investigating, body: api.CaseChange{}, answer: api.Case{},
		summary: "Add to a case", errors: []string{api.NotFound, api.IDReused, api.Conflict},
		more: "The action is `rename` (text), `mark` (from, to, and perhaps text), `unmark` (target), `note` (text, and a target to reword one), " +
			"`close` or `reopen` (perhaps text). `conflict` means that the case is closed, or is not, or that the range is removed already.",
	},
	{
		route: "GET /lines/{line}/transmissions/{number}/transcripts", id: "listTranscripts", who: investigating, answer: api.Transcripts{},
		summary: "List a transmission's transcripts", more: "This is journalled if there are any.", errors: []string{api.NotFound, api.Expired},
	},
	{
		route: "POST /lines/{line}/transmissions/{number}/transcripts", id: "addTranscript", who: investigating,
		body: api.NewTranscript{}, answer: api.Transcripts{}, errors: []string{api.NotFound, api.IDReused, api.Conflict, api.Expired},
		summary: "Add a transcript",
		more:    "With `machine`, `conflict` means that there is no speech service, no seal yet or no audio, and `unavailable` names the service's fault.",
	},
}
