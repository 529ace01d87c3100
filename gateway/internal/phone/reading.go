package phone

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// maxShortWords bounds the search for the fields of a short form.
const maxShortWords = 40

var (
	listenerPrefix = regexp.MustCompile(`^@("[^"]+"|\S+)\s*`)
	numberPrefix   = regexp.MustCompile(`^(#?)([0-9]{1,9})(?:[\s*.,:]+|$)`)
	formPrefix     = regexp.MustCompile(`^!(\S+)\s*`)
	fieldPrefix    = regexp.MustCompile(`^([\w-]+)=("(?:[^"\\]|\\.)*"|\S*)\s*`)
)

// reader reads one post's texts: [@listener] [#exchange] and a formula or !form field=value, or the short form.
type reader struct {
	book *rulebook.Rulebook
	post string
	// owed has the open exchanges that await the post, oldest first, and asked those that ever have.
	owed  []ledger.Exchange
	asked map[int]ledger.Exchange
}

// read leaves the listener and the exchange out where the text does.
func (r reader) read(text string) (command api.Command, err error) {
	command.Post = r.post
	if found := listenerPrefix.FindStringSubmatch(text); found != nil {
		if command.Listener = rulebook.Log; !strings.EqualFold(found[1], rulebook.Log) {
			if command.Listener, err = r.book.Post(strings.Trim(found[1], `"`)); err != nil {
				return command, err
			}
		}
		text = text[len(found[0]):]
	}
	if found := numberPrefix.FindStringSubmatch(text); found != nil {
		number, _ := strconv.Atoi(found[2])
		if _, asked := r.asked[number]; found[1] != "" || asked && !r.isFormula(text) {
			command.Exchange, text = number, text[len(found[0]):]
		}
	}
	if found := formPrefix.FindStringSubmatch(text); found != nil {
		if form := strings.ToLower(found[1]); isAnswer(form) || r.book.Form(form) != nil {
			command.Form = form
			command.Fields, err = readFields(text[len(found[0]):])
			return command, err
		}
	}
	if command.Fields = r.shortForm(command.Exchange, text); command.Fields == nil {
		command.Text = text
	} else if command.Form = messaging.AnswerOwed(r.open(command.Exchange), r.post); command.Form == "" {
		command.Form = messaging.ReadBack
	}
	return command, nil
}

func (r reader) isFormula(text string) bool {
	_, err := r.book.Understand(text)
	return err == nil
}

func (r reader) open(number int) ledger.Exchange {
	if i := slices.IndexFunc(r.owed, func(e ledger.Exchange) bool { return e.Number == number }); i >= 0 {
		return r.owed[i]
	}
	return ledger.Exchange{}
}

func readFields(text string) (map[string]string, error) {
	fields := map[string]string{}
	for text != "" {
		found := fieldPrefix.FindStringSubmatch(text)
		if found == nil {
			return nil, api.Errorf(api.Malformed, "%.20q is not field=value", text)
		}
		if _, twice := fields[found[1]]; twice {
			return nil, api.Errorf(api.Malformed, "%s is given twice", found[1])
		}
		if fields[found[1]] = found[2]; strings.HasPrefix(found[2], `"`) {
			value, err := strconv.Unquote(found[2])
			if err != nil {
				return nil, api.Errorf(api.Malformed, "the quotation marks of %s are not closed", found[1])
			}
			fields[found[1]] = value
		}
		text = text[len(found[0]):]
	}
	return fields, nil
}

// shortForm reads an exchange's safety fields in their order. Failing that it reads the first of them, so that the
// rules can name the rest. It returns nil for words that are no short form.
func (r reader) shortForm(number int, text string) map[string]string {
	safety := r.asked[number].Safety
	words := strings.FieldsFunc(text, func(c rune) bool { return unicode.IsSpace(c) || strings.ContainsRune("*,;#", c) })
	if len(words) > maxShortWords || slices.Equal(safety, []string{"text"}) || r.isFormula(text) {
		return nil
	}
	for n := len(safety); n > 0; n-- {
		if fields := r.fit(safety[:n], words); fields != nil {
			return fields
		}
	}
	return nil
}

// fit shares all the words out among the fields.
func (r reader) fit(fields, words []string) map[string]string {
	if len(fields) == 0 && len(words) == 0 {
		return map[string]string{}
	}
	for n := 1; len(fields) > 0 && n <= len(words); n++ {
		value, err := r.book.Value(fields[0], keyed(r.book, fields[0], strings.Join(words[:n], " ")))
		if err != nil {
			continue
		}
		if rest := r.fit(fields[1:], words[n:]); rest != nil {
			rest[fields[0]] = value
			return rest
		}
	}
	return nil
}

// choice is a value that a keypad gives by its place in a list, counted from 1.
type choice struct{ value, name string }

func choices(book *rulebook.Rulebook, field string) (list []choice) {
	if book.Fields[field].Kind == "place" {
		for _, place := range book.Places {
			list = append(list, choice{place.Name, place.Name})
		}
	}
	for _, option := range book.Fields[field].Options {
		list = append(list, choice{option.Value, slices.Concat(option.Words[book.Language], []string{option.Value})[0]})
	}
	return list
}

// keyed restates a value that is all digits as it would be typed.
func keyed(book *rulebook.Rulebook, field, typed string) string {
	if digitRun.FindString(typed) != typed {
		return typed
	}
	if n, _ := strconv.Atoi(typed); n >= 1 && n <= len(choices(book, field)) {
		return choices(book, field)[n-1].value
	}
	if mark := map[string]string{"time": ":", "chainage": "+"}[book.Fields[field].Kind]; mark != "" && len(typed) > 2 {
		return typed[:len(typed)-2] + mark + typed[len(typed)-2:]
	}
	return typed
}

// keyable reports whether digits can express every safety field of an exchange.
func keyable(book *rulebook.Rulebook, exchange ledger.Exchange) bool {
	return !slices.ContainsFunc(exchange.Safety, func(field string) bool {
		kind, value := book.Fields[field].Kind, exchange.Fields[field]
		return kind == "text" || kind == "name" || kind == "code" && digitRun.FindString(value) != value
	})
}
