package openapi

import "github.com/vetel-rail/vetel/gateway/api"

var probes = []operation{
	{route: "GET /healthz", id: "isAlive", who: public, answer: ok, summary: "Ask whether the process answers"},
	{
		route: "GET /readyz", id: "isReady", who: public, answer: ok, errors: []string{api.Unavailable},
		summary: "Ask whether the gateway can work", more: "It cannot while the session store or the recorder is down, nor while it stops.",
	},
	{
		route: "GET /metrics", id: "getMetrics", who: public, answer: media{"text/plain", "Prometheus's text format."}, errors: []string{api.Forbidden},
		summary: "Read the metrics", more: "Only a direct caller on loopback may, or an address in `--metrics-from`.",
	},
}

var carrier = []operation{
	{
		route: "POST /twilio/sms", id: "takeText", who: twilio, body: form, answer: twiML, orEmpty: "There is nothing to reply.",
		summary: "Take an incoming text", more: "Set this as the number's messaging webhook.",
	},
	{route: "POST /twilio/status", id: "takeStatus", who: twilio, body: form, summary: "Take the status of a text, or of a call that speaks a message"},
	{route: "POST /twilio/speak", id: "speakMessage", who: twilio, body: form, answer: twiML, summary: "Speak a message, and take the keys that answer it"},
	{
		route: "POST /twilio/voice", id: "takeCall", who: twilio, body: form, answer: twiML,
		query:   []parameter{may("line", text, "The line that this number belongs to. Without it the call goes to the caller's.")},
		summary: "Take an incoming call", more: "Set this as the number's voice webhook.",
	},
	{route: "POST /twilio/voice/answered", id: "takeAnswer", who: twilio, body: form, answer: twiML, summary: "Connect a telephone that a desk has rung"},
	{route: "POST /twilio/voice/progress", id: "takeProgress", who: twilio, body: form, summary: "Take the status of a desk's call to a telephone"},
	{
		route: "GET /twilio/stream/{line}", id: "openStream", who: twilio, answer: upgrade, errors: []string{api.Malformed},
		summary: "Open a call's media stream", more: "The line leads it to the right gateway of a group.",
	},
}
