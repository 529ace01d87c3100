package staff

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/vetel-rail/vetel/gateway/internal/say"
)

// The roles that hold no post.
const (
	Investigator  = "investigator"
	Supervisor    = "supervisor"
	Administrator = "admin"
)

const maxNameLength = 80

var operatingRoles = []string{"driver", "conductor", "shunter", "dispatcher", "station", "attendant", "flagman", "worker", "controller"}

// Ids are ASCII, so that no two look alike in the record and any keyboard types them.
var idPattern = regexp.MustCompile(`^[A-Za-z0-9._-]{1,32}$`)

var phonePattern = regexp.MustCompile(`^\+[1-9][0-9]{7,14}$`)

// Person is a member of staff.
type Person struct {
	// ID is what the person signs in with. It keeps the case it was added in.
	ID string
	// Name is the name that colleagues see.
	Name string
	// Roles holds one or more of Roles().
	Roles []string
	// Lines holds the ids of the lines that the person works on; empty means every line.
	Lines []string
	// Phone is a number in E.164, used when a sign-on gives none. It may be empty.
	Phone string
	// Stamp changes with each password that is set, even the same one, and with each revocation.
	// The roster makes it, and it is no secret.
	Stamp string
	// Simulated marks a colleague played by the demo. It is never stored.
	Simulated bool
}

// Roles returns every role that a person may have.
func Roles() []string {
	return slices.Concat(operatingRoles, []string{Investigator, Supervisor, Administrator})
}

// Has reports whether the person has a role.
func (p Person) Has(role string) bool { return slices.Contains(p.Roles, role) }

// Operates reports whether the person has a role that holds posts.
func (p Person) Operates() bool { return slices.ContainsFunc(operatingRoles, p.Has) }

// tidied returns p as it is stored: trimmed, and with no role or line twice.
func (p Person) tidied() Person {
	return Person{
		ID:    strings.TrimSpace(p.ID),
		Name:  norm.NFC.String(strings.TrimSpace(p.Name)),
		Roles: trimmedSet(p.Roles),
		Lines: trimmedSet(p.Lines),
		Phone: strings.TrimSpace(p.Phone),
	}
}

func trimmedSet(items []string) []string {
	var set []string
	for _, item := range items {
		if item = strings.TrimSpace(item); !slices.Contains(set, item) {
			set = append(set, item)
		}
	}
	return set
}

// validate names every field that is wrong, one to a line.
func (p Person) validate() error {
	return errors.Join(validateID(p.ID), validateName(p.Name), validateRoles(p.Roles), validateLines(p.Lines), validatePhone(p.Phone))
}

func validatePhone(number string) error {
	if number != "" && !phonePattern.MatchString(number) {
		return say.Errorf("the phone number %.40q is not in E.164, as in +36305550123", number)
	}
	return nil
}

func validateID(id string) error {
	if !idPattern.MatchString(id) || id == "." || id == ".." { // no URL can name those two
		return say.Errorf("staff id %.40q is malformed: use 1 to 32 unaccented letters, digits, '.', '_' or '-'", id)
	}
	return nil
}

func validateName(name string) error {
	switch length := utf8.RuneCountInString(name); {
	case length == 0:
		return say.Errorf("the name is empty")
	case !utf8.ValidString(name):
		return say.Errorf("the name is not valid UTF-8")
	case length > maxNameLength:
		return say.Errorf("the name has %d characters; the most is %d", length, maxNameLength)
	case strings.ContainsFunc(name, isControl):
		return say.Errorf("the name %q has a control character", name)
	}
	return nil
}

// isControl also counts what breaks a line or turns the text around on screen.
func isControl(r rune) bool {
	return unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control)
}

func validateRoles(roles []string) error {
	choices := say.Words(Roles()...)
	if len(roles) == 0 {
		return say.Errorf("no role is given; choose from %s", choices)
	}
	for _, role := range roles {
		if !slices.Contains(Roles(), role) {
			return say.Errorf("unknown role %.40q; choose from %s", role, choices)
		}
	}
	if len(roles) > 1 && slices.Contains(roles, Investigator) {
		return say.Errorf("an investigator cannot also have an operating role, or any other: nobody examines their own work")
	}
	return nil
}

// validateLines refuses a blank id: dropping it could leave none, and so grant every line.
func validateLines(lines []string) error {
	for _, line := range lines {
		if line == "" || !utf8.ValidString(line) || strings.ContainsFunc(line, isControl) {
			return say.Errorf("line id %.40q is blank or unreadable; for every line, give none", line)
		}
	}
	return nil
}
