package rulebook

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/messaging/internal/phrase"
	"github.com/vetel-rail/vetel/messaging/ledger"
)

// maxPlaces bounds the table of ways between each two places.
const maxPlaces = 200

var (
	identifier = regexp.MustCompile(`^[a-z0-9]+(-[a-z0-9]+)*$`)
	chainage   = regexp.MustCompile(`^[0-9]{1,5}\+[0-9]{2}$`)
)

// checker reports each problem with the dotted path of the key that has it.
type checker struct {
	*Rulebook
	*source
}

func (c checker) size() {
	places := len(c.Places)
	for _, branch := range c.Branches {
		places += len(branch.Places)
	}
	if places > maxPlaces {
		c.report("places", "a line has at most %d places; divide this one", maxPlaces)
	}
}

func (c checker) check() {
	c.heading()
	c.places()
	c.posts()
	c.districts()
	if _, err := phrase.LanguageOf(c.Language); err != nil {
		c.report("language", "%v", err)
		return // every text would be reported missing
	}
	if len(c.Forms) == 0 {
		c.report("forms", "a line needs forms")
	}
	for _, name := range slices.Sorted(maps.Keys(c.Fields)) {
		if !identifier.MatchString(name) {
			c.report("fields."+name, "field %q needs a name of lower-case letters, digits and hyphens", name)
		}
		c.field("fields."+name, c.Fields[name])
	}
	for i := range c.Forms {
		c.form(fmt.Sprintf("forms.%d", i), &c.Forms[i])
	}
	for _, name := range slices.Sorted(maps.Keys(c.Rules)) {
		c.rule(name, c.Rules[name])
	}
}

func (c checker) heading() {
	if c.Format != 1 {
		c.report("format", "format must be 1")
	}
	if !identifier.MatchString(c.ID) {
		c.report("id", "id must be lower-case letters, digits and hyphens, not %q", c.ID)
	}
	if c.Name == "" {
		c.report("name", "name is missing")
	}
	if !slices.Contains([]string{ByDispatcher, ByLineClear, Interlocked}, c.Working) {
		c.report("working", "working must be %s, %s or %s, not %q", ByDispatcher, ByLineClear, Interlocked, c.Working)
	}
	if c.Working != Interlocked && (c.DoubleTrack || c.Branches != nil) {
		c.report("working", "only an interlocked line can have double track or branches")
	}
	var err error
	if c.location, err = time.LoadLocation(c.Timezone); err != nil || c.Timezone == "" || c.Timezone == "Local" {
		c.report("timezone", "timezone must be a name such as Europe/Budapest, not %q", c.Timezone)
	}
}

func (c checker) places() {
	if len(c.Places) < 2 {
		c.report("places", "a line needs two stations")
		return
	}
	for _, i := range []int{0, len(c.Places) - 1} {
		switch end, path := c.Places[i], fmt.Sprintf("places.%d", i); {
		case end.Halt || end.Stop || end.Closes:
			c.report(path, "a line begins and ends with a station, and %s is none", end.Name)
		case c.Working == ByLineClear && !IsDesk(end.ReportedBy):
			c.report(path, "%s needs reportedBy: the desk that asks and grants at this end", end.Name)
		}
	}
	if from, to := c.Places[0], c.Places[len(c.Places)-1]; c.Working == ByLineClear && from.ReportedBy != "" && from.ReportedBy == to.ReportedBy {
		c.report("places.0", "line clear is agreed between two desks, and %s reports at both ends", from.ReportedBy)
	}
	seen := map[string]bool{}
	for i, place := range c.Places {
		c.onePlace(fmt.Sprintf("places.%d", i), place, seen)
	}
	for i, branch := range c.Branches {
		path := fmt.Sprintf("branches.%d", i)
		c.station(path+".from", branch.From)
		if branch.To != "" {
			c.station(path+".to", branch.To)
		}
		if len(branch.Places) == 0 && (branch.To == "" || branch.To == branch.From) {
			c.report(path, "a branch needs places, or another station to lead to")
		}
		for j, place := range branch.Places {
			c.onePlace(fmt.Sprintf("%s.places.%d", path, j), place, seen)
			if place.Halt {
				c.report(fmt.Sprintf("%s.places.%d", path, j), "a branch has no halts")
			}
		}
	}
}

func (c checker) onePlace(path string, place Place, seen map[string]bool) {
	if folded := phrase.Fold(place.Name); folded == "" || seen[folded] || strings.Contains(place.Name, "/") {
		c.report(path, "place %q needs a name of its own, without a slash", place.Name)
	}
	seen[phrase.Fold(place.Name)] = true
	if place.Chainage != "" && !chainage.MatchString(place.Chainage) {
		c.report(path+".chainage", "chainage must be hectometres+metres, as in 612+40, not %q", place.Chainage)
	}
	if place.ReportedBy != "" {
		c.fixedPost(path+".reportedBy", place.ReportedBy)
	}
	if (place.Stop || place.Closes || place.LockIn) && (c.Working != ByLineClear || place.Halt) {
		c.report(path, "stop, closes and lockIn are for places, other than halts, of a line worked by line-clear")
	}
	if place.Closes && place.ReportedBy == "" {
		c.report(path, "a post that closes needs reportedBy: its attendant")
	}
	c.tracks(path, place)
}

func (c checker) tracks(path string, place Place) {
	for _, track := range slices.Sorted(maps.Keys(place.Tracks)) {
		if track == "" || strings.Contains(track, "/") {
			c.report(path+".tracks", "track %q needs a name, without a slash", track)
		}
		if length := place.Tracks[track]; length <= 0 {
			c.report(path+".tracks."+track, "track %s at %s must be longer than 0 metres, not %d", track, place.Name, length)
		}
	}
	if place.Enter != nil && (len(place.Enter) != 2 || place.Enter[ledger.Odd] == "" || place.Enter[ledger.Even] == "") {
		c.report(path+".enter", "enter names one track for odd and one for even")
	}
	for _, track := range []string{place.Enter[ledger.Odd], place.Enter[ledger.Even], place.FarTrack} {
		if _, ok := place.Tracks[track]; !ok && track != "" {
			c.report(path, "%s has no track %q", place.Name, track)
		}
	}
}

func (c checker) posts() {
	if !slices.ContainsFunc(c.Posts, IsDesk) {
		c.report("posts", `a line needs a desk under posts, such as "dispatcher:NAME"`)
	}
	for i, post := range c.Posts {
		if !slices.Contains(fixedKinds, PostKind(post)) {
			c.report(fmt.Sprintf("posts.%d", i), "post %q must be one of %s", post, strings.Join(fixedKinds, ", "))
		} else if found, _ := c.spellPost(post); found != post || slices.Index(c.Posts, post) != i {
			c.report(fmt.Sprintf("posts.%d", i), "post %q cannot be told apart from an earlier one", post)
		}
	}
}

func (c checker) fixedPost(path, post string) {
	if !slices.Contains(c.Posts, post) {
		c.report(path, "there is no post %q under posts%s", post, suggest(post, slices.Concat(c.Posts, crewKinds, roamingKinds, fixedKinds)))
	}
}

func (c checker) selectors(path string, names []string) {
	for _, name := range names {
		if name != Log && !slices.Contains(slices.Concat(crewKinds, roamingKinds, fixedKinds), name) {
			c.fixedPost(path, name)
		}
	}
}

func (c checker) place(path, name string) {
	if c.Place(name) == nil {
		c.report(path, "there is no place %q under places%s", name, suggest(name, c.placeNames()))
	}
}

func (c checker) placeNames() (names []string) {
	for _, place := range c.network.all {
		names = append(names, place.Name)
	}
	return names
}

func (c checker) station(path, name string) {
	if c.place(path, name); c.Place(name) != nil && c.Place(name).Halt {
		c.report(path, "%s is a halt, not a station", name)
	}
}

var allKinds = []phrase.Kind{phrase.Train, phrase.Number, phrase.Place, phrase.Time, phrase.Chainage, phrase.Phone,
	phrase.Choice, phrase.Code, phrase.Name, phrase.Text}

func (c checker) field(path string, field Field) {
	if !slices.Contains(allKinds, phrase.Kind(field.Kind)) {
		c.report(path+".kind", "kind must be one of %v, not %q", allKinds, field.Kind)
	}
	if (phrase.Kind(field.Kind) == phrase.Choice) != (len(field.Options) > 0) {
		c.report(path, "a choice has options, and no other kind has")
	}
	for i, option := range field.Options {
		if phrase.Fold(option.Value) == "" {
			c.report(fmt.Sprintf("%s.options.%d", path, i), "an option needs a value of letters or digits")
		}
	}
	c.text(path+".label", field.Label)
}

func (c checker) text(path string, text ledger.Text) {
	if text[c.Language] == "" || text["en"] == "" {
		c.report(path, "%s is needed in the line's language and in en", path[strings.LastIndex(path, ".")+1:])
	}
}
