package rulebook

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/vetel-rail/vetel/messaging/internal/phrase"
)

// Log is the listener that stands for the speaker's own book.
const Log = "log"

var (
	crewKinds = []string{"driver", "conductor", "shunter"}
	// roamingKinds are named by an id of their own; the remaining kinds are listed in the rulebook.
	roamingKinds = []string{"flagman", "worker"}
	fixedKinds   = []string{"dispatcher", "station", "attendant", "controller"}

	trainNumber = regexp.MustCompile(`^[1-9][0-9]{0,5}$`)
	roamingID   = regexp.MustCompile(`^[\pL\pN][\pL\pN._-]{0,31}$`)
)

// PostKind returns the job of a post: "driver" for "driver:9721".
func PostKind(post string) string {
	kind, _, _ := strings.Cut(post, ":")
	return kind
}

// PostTrain returns the train of a crew post, or "".
func PostTrain(post string) string {
	if kind, train, _ := strings.Cut(post, ":"); slices.Contains(crewKinds, kind) {
		return train
	}
	return ""
}

// IsDesk reports whether a post is a dispatcher's or a station officer's.
func IsDesk(post string) bool {
	kind := PostKind(post)
	return kind == "dispatcher" || kind == "station"
}

// Selects reports whether a list of posts and kinds of post includes this post.
func Selects(names []string, post string) bool {
	return slices.Contains(names, post) || slices.Contains(names, PostKind(post))
}

// Post returns the rulebook's spelling of a post, whatever its case and accents.
func (b *Rulebook) Post(typed string) (string, error) {
	if at := slices.Index(b.Posts, typed); at >= 0 {
		return b.Posts[at], nil
	}
	return b.spellPost(typed)
}

func (b *Rulebook) spellPost(typed string) (string, error) {
	kind, id, _ := strings.Cut(typed, ":")
	kind, id = strings.ToLower(strings.TrimSpace(kind)), strings.TrimSpace(id)
	switch {
	case slices.Contains(crewKinds, kind):
		if !trainNumber.MatchString(id) {
			return "", &Error{UnknownPost, fmt.Sprintf("%q needs a train number of up to six digits, as in %s:9721", typed, kind)}
		}
		return kind + ":" + id, nil
	case slices.Contains(roamingKinds, kind):
		if !roamingID.MatchString(id) {
			return "", &Error{UnknownPost, fmt.Sprintf("%q needs an id of letters and digits, as in %s:1", typed, kind)}
		}
		return kind + ":" + phrase.Fold(id), nil
	}
	for _, post := range b.Posts {
		if k, place, _ := strings.Cut(post, ":"); k == kind && phrase.Fold(place) == phrase.Fold(id) {
			return post, nil
		}
	}
	return "", &Error{UnknownPost, fmt.Sprintf("line %s has no post %q; it has %s, and crew posts such as driver:9721",
		b.ID, typed, strings.Join(b.Posts, ", "))}
}
