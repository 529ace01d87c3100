package phone

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
)

// A mark ends each report that a handheld offers as a text, and is that report's command id in its outbox. It has
// letters only, so that no part of it is taken for a code: first the second at which it was made, in base 26.
var markedReport = regexp.MustCompile(`(?is)\s*(.+?)\s+id:([a-z]{15})\b`)

const (
	markTimeLetters = 7
	// maxMarked bounds the reports of one text.
	maxMarked = 20
	// partSign joins a text's id and the number of a later report in it.
	partSign = "/"
)

func madeOf(mark string) time.Time {
	var seconds int64
	for _, letter := range mark[:markTimeLetters] {
		seconds = seconds*26 + int64(letter-'a')
	}
	return time.Unix(seconds, 0).UTC()
}

func isReused(err error) bool {
	known, ok := errors.AsType[*api.Error](err)
	return ok && known.Code == api.IDReused
}

func textOf(id string) string {
	text, _, _ := strings.Cut(id, partSign)
	return text
}

// handleAll takes each marked report of a text in its order, and then whatever follows them.
func (in incoming) handleAll() string {
	var replies []string
	for rest := in.words; len(replies) == 0 || strings.TrimSpace(rest) != ""; {
		part := in
		if len(replies) > 0 {
			part.ID += partSign + strconv.Itoa(len(replies)+1)
		}
		if at := markedReport.FindStringSubmatchIndex(rest); at != nil && len(replies) < maxMarked {
			part.words, part.mark, rest = rest[at[2]:at[3]], strings.ToLower(rest[at[4]:at[5]]), rest[at[1]:]
		} else {
			part.words, rest = strings.TrimSpace(rest), ""
		}
		reply := part.handle()
		if replies = append(replies, reply); reply == in.line.words.say("reply.failed") {
			return strings.Join(replies, " ") // a later report must not pass this one
		}
		if part.mark != "" {
			in.line.service.noteSeen(in.PhoneIn)
		}
	}
	return strings.Join(replies, " ")
}

// noteSeen knows a repeated webhook by its own id, which the entry of a marked report does not have.
func (s *Service) noteSeen(text api.PhoneIn) {
	defer s.lock()()
	s.seen[text.ID] = text.At
}

// claimMark gives the command its mark as its id, and looks for its other copy in the journal. A text that was edited
// into another report than the one recorded is a fact of its own, and keeps the text's id.
func (in *incoming) claimMark() (reply string, repeated bool) {
	in.Command.ID, in.Command.Made = in.mark, madeOf(in.mark)
	if form := in.line.book.Form(in.Command.Form); form != nil && form.Urgent && in.Why == "" {
		return "", false // it must not wait for the disk here; Relay knows a repeat too
	}
	first, repeated, err := in.line.live.Answered(actorOf(in.Holder), in.Command)
	if isReused(err) {
		in.Command.ID = in.ID
		return "", false
	}
	if err != nil || !repeated {
		return "", false // Relay looks again
	}
	_ = in.record(eventRepeat) // the report itself is on the record
	return in.line.words.say("reply.repeat", "{detail}", in.line.verdict(first)), true
}
