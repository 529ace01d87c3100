package imports

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/vetel-rail/vetel/gateway/internal/say"
	"github.com/vetel-rail/vetel/gateway/internal/table"
	"github.com/vetel-rail/vetel/gateway/staff"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// everyLine stands among a person's lines for a word such as "all".
const everyLine = "*"

var (
	roleWords      = meanings(func(p pack) map[string][]string { return p.Roles })
	everyLineWords = words(func(p pack) []string { return p.EveryLine })
	aroundLine     = words(func(p pack) []string { return p.AroundLine })

	// lostZero is a number that began with 06 until a spreadsheet took it for a quantity.
	lostZero = regexp.MustCompile(`^6\d{9}$`)
	// garbled is a letter that an earlier saving lost, or UTF-8 that was once read in a code page.
	garbled = regexp.MustCompile(`[?\x{fffd}]|[ÃĂÅĹ][^\x00-\x7f]|\p{Ll}[ÃĂÅĹ]`)
)

// Staff is what a staff file says.
type Staff struct {
	staff.Listing
	notes []say.Text
	// rows has the first row of each person, by their folded id.
	rows map[string]int
}

// listed is a person, with the first row that names them.
type listed struct {
	staff.Person
	row int
}

type staffReader struct {
	books  []*rulebook.Rulebook
	people []*listed
	byID   map[string]*listed
	// widened has the ids of those whose rows give different roles on different lines.
	widened []string
}

// ReadStaff reads a table with the columns id, name and role, and perhaps phone and lines.
func ReadStaff(data []byte, books []*rulebook.Rulebook) (Staff, error) {
	r := staffReader{books: books, byID: map[string]*listed{}}
	var faults table.Faults
	columns := columnsOf(func(p pack) map[string][]string { return p.StaffColumns }, []string{"id", "name", "role"}, "phone", "lines")
	shape, err := table.Read(data, columns, &faults, r.add)
	if err != nil {
		return Staff{}, err
	}
	if !shape.Has("lines") && shape.Ignored != nil {
		return Staff{}, say.Errorf("the header has no column for lines, and %.40q is not understood; "+
			"add the column lines, in which an empty cell means every line", shape.Ignored[0])
	}
	file := Staff{Listing: staff.Listing{KeepPhones: !shape.Has("phone"), KeepLines: !shape.Has("lines")}, notes: ignoredColumns(shape)}
	file.rows = make(map[string]int, len(r.people))
	for _, p := range r.people {
		if slices.Contains(p.Lines, everyLine) {
			p.Lines = nil
		}
		faults.Add(p.row, errors.Join(p.Validate(), checkLetters(p.Name, shape.Guessed)))
		file.People, file.rows[staff.FoldID(p.ID)] = append(file.People, p.Person), p.row
	}
	if r.widened != nil {
		file.notes = append(file.notes, say.Textf("Each of their roles counts on all of their lines: %s.", some(r.widened)))
	}
	if err := faults.Err(); err != nil || file.People != nil {
		return file, err
	}
	return file, say.Errorf("the file lists nobody")
}

func (r *staffReader) add(row table.Row) error {
	if len(r.people) >= maxRows {
		return errManyRows
	}
	person, err := r.read(row)
	if err != nil {
		return err
	}
	first := r.byID[strings.ToLower(person.ID)]
	if first == nil || person.ID == "" {
		first = &listed{person, row.Number}
		r.people, r.byID[strings.ToLower(person.ID)] = append(r.people, first), first
		return nil
	}
	return r.merge(first, person)
}

func (r *staffReader) read(row table.Row) (staff.Person, error) {
	person := staff.Person{ID: wholeNumber(row.Get("id")), Name: strings.ReplaceAll(row.Get("name"), "\n", " ")}
	var roleErr, lineErr, phoneErr error
	var unknown string
	if person.Roles, unknown = readList(row.Get("role"), findRole); unknown != "" {
		roleErr = say.Errorf("unknown role %.40q; choose from %s", unknown, say.Words(staff.Roles()...))
	}
	person.Lines, lineErr = r.readLines(row.Get("lines"))
	person.Phone, phoneErr = r.readPhone(row.Get("phone"), person.Lines)
	return person, errors.Join(checkDigits(say.Textf("staff id"), person.ID), roleErr, lineErr, phoneErr)
}

func (r *staffReader) merge(first *listed, again staff.Person) error {
	if again.Name != "" && !strings.EqualFold(again.Name, first.Name) {
		return say.Errorf("staff id %.40q is %.80q here, but %.80q in row %d", again.ID, again.Name, first.Name, first.row)
	}
	if first.Phone = cmp.Or(first.Phone, again.Phone); again.Phone != "" && again.Phone != first.Phone {
		return say.Errorf("staff id %.40q has the phone number %s here, but %s above", again.ID, again.Phone, first.Phone)
	}
	differ := func(a, b []string) bool { return a != nil && b != nil && !slices.Equal(a, b) }
	if differ(first.Roles, again.Roles) && differ(first.Lines, again.Lines) && !slices.Contains(r.widened, first.ID) {
		r.widened = append(r.widened, first.ID)
	}
	first.Roles, first.Lines = union(first.Roles, again.Roles), union(first.Lines, again.Lines)
	return nil
}

func union(items, more []string) []string {
	for _, item := range more {
		if !slices.Contains(items, item) {
			items = append(items, item)
		}
	}
	return items
}

func findRole(text string) (string, bool) {
	role, known := roleWords()[table.Fold(text)]
	return role, known
}

func (r *staffReader) readLines(cell string) ([]string, error) {
	lines, unknown := readList(wholeNumber(cell), r.findLine)
	if cell == "" || lines != nil {
		return lines, nil
	}
	unknown = cmp.Or(unknown, cell)
	var all, numbered []string
	for _, book := range r.books {
		if all = append(all, book.ID); strings.EqualFold(book.Number, unknown) {
			numbered = append(numbered, book.ID)
		}
	}
	if len(numbered) > 1 {
		return nil, say.Errorf("several lines have the number %s; name one by its id: %s", unknown, some(numbered))
	}
	return nil, say.Errorf("there is no line %.40q; the lines are %s", unknown, some(all))
}

func (r *staffReader) findLine(text string) (string, bool) {
	if text == everyLine || slices.Contains(everyLineWords(), table.Fold(text)) {
		return everyLine, true
	}
	if book, err := rulebook.Find(r.books, text); err == nil {
		return book.ID, true
	}
	name := bare(text, aroundLine())
	var found []string
	for _, book := range r.books {
		number, letter, _ := strings.Cut(name, " ")
		lettered := len(letter) == 1 && unicode.IsLetter(rune(letter[0])) && strings.EqualFold(number+letter, book.Number)
		if lettered || name != "" && slices.Contains([]string{table.Fold(book.ID), table.Fold(book.Number), table.Fold(book.Name)}, name) {
			found = append(found, book.ID)
		}
	}
	if len(found) != 1 {
		return "", false
	}
	return found[0], true
}

// readPhone reads a number as it is dialled on the person's first line.
func (r *staffReader) readPhone(cell string, lines []string) (string, error) {
	if isNothing(cell) {
		return "", nil
	}
	if err := checkDigits(say.Textf("phone number"), wholeNumber(cell)); err != nil {
		return "", err
	}
	book := r.books[max(0, slices.IndexFunc(r.books, func(b *rulebook.Rulebook) bool { return len(lines) > 0 && b.ID == lines[0] }))]
	typed := strings.NewReplacer("–", "-", "‑", "-", "‐", "-", "−", "-", "(0)", "").Replace(strings.TrimPrefix(wholeNumber(cell), "tel:"))
	number, err := book.Value("phone", typed)
	if err != nil && lostZero.MatchString(typed) {
		number, err = book.Value("phone", "0"+typed)
	}
	if err != nil {
		return "", say.Errorf("%.40q is not one whole phone number; write it as in +36305550123", cell)
	}
	return number, nil
}

func checkDigits(what say.Text, cell string) error {
	if scientific.MatchString(cell) {
		return say.Errorf("the %s %.40q has been rounded by a spreadsheet; make the column text, and type it again", what, cell)
	}
	return nil
}

// checkLetters refuses a name that may not be the one that was typed.
func checkLetters(name string, guessed bool) error {
	unlikely := func(r rune) bool {
		return r > unicode.MaxASCII && !slices.ContainsFunc(packs(), func(p pack) bool { return strings.ContainsRune(p.Letters, r) })
	}
	if garbled.MatchString(name) || guessed && strings.ContainsFunc(name, unlikely) {
		return say.Errorf("the name %.80q may have lost its accents; check it, and save the file as UTF-8 or XLSX", name)
	}
	return nil
}
