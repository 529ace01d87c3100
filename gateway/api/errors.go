package api

import (
	"fmt"
	"net/http"

	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// Error is a request that has failed. Unless it is Unavailable, it changed nothing. A refused message is no Error: it is an Entry.
type Error struct {
	// Code is stable. Message is for people, and may change.
	Code    string `json:"code"`
	Message string `json:"message"`
}

// ErrorBody is the body of every HTTP answer that is not a success.
type ErrorBody struct {
	Error *Error `json:"error"`
}

// The codes of an Error.
const (
	Malformed      = "malformed"
	TooLarge       = "too-large"
	UnknownFrame   = "unknown-frame"
	NotFound       = "not-found"
	UnknownLine    = "unknown-line"
	UnknownForm    = rulebook.UnknownForm
	UnknownPost    = rulebook.UnknownPost
	UnknownPlace   = rulebook.UnknownPlace
	UnknownField   = rulebook.UnknownField
	MissingField   = rulebook.MissingField
	BadField       = rulebook.BadField
	BadCredentials = "bad-credentials"
	SignedOut      = "signed-out"
	Forbidden      = "forbidden"
	NotYourPost    = "not-your-post"
	PostHeld       = "post-held"
	PostAway       = "post-away"
	IDReused       = "id-reused"
	AheadOfJournal = "ahead-of-journal"
	NoRadio        = "no-radio"
	FloorBusy      = "floor-busy"
	NoCall         = "no-call"
	NobodyThere    = "nobody-there"
	Conflict       = "conflict"
	IDTaken        = "id-taken"
	LastAdmin      = "last-admin"
	RateLimited    = "rate-limited"
	Expired        = "expired"
	Unavailable    = "unavailable"
	Internal       = "internal"
)

// Errorf returns an Error with a formatted message.
func Errorf(code, format string, args ...any) *Error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

func (e *Error) Error() string { return e.Code + ": " + e.Message }

// Status is the HTTP status that goes with the code.
func (e *Error) Status() int {
	switch e.Code {
	case TooLarge:
		return http.StatusRequestEntityTooLarge
	case NotFound, UnknownLine:
		return http.StatusNotFound
	case BadCredentials, SignedOut:
		return http.StatusUnauthorized
	case Forbidden, NotYourPost:
		return http.StatusForbidden
	case PostHeld, PostAway, IDReused, AheadOfJournal, NoRadio, FloorBusy, NoCall, NobodyThere, Conflict, IDTaken, LastAdmin:
		return http.StatusConflict
	case Expired:
		return http.StatusGone
	case RateLimited:
		return http.StatusTooManyRequests
	case Unavailable:
		return http.StatusServiceUnavailable
	case Internal:
		return http.StatusInternalServerError
	}
	return http.StatusBadRequest
}
