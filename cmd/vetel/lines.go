package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/vetel-rail/vetel/cmd/internal/checked"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

type linesCommand struct {
	List  linesList  `cmd:"" help:"List the lines that have a rulebook."`
	Show  linesShow  `cmd:"" help:"Print the file of a built-in rulebook, to start your own from."`
	Check linesCheck `cmd:"" help:"Check rulebook files, and name the line and cause of each problem."`
}

// linesFolder is the option of every command that needs rulebooks.
type linesFolder struct {
	Lines string `placeholder:"DIR" env:"VETEL_LINES" help:"Folder of your own rulebooks (*.yaml, *.yml). Each joins the built-in ones, or replaces the one with its id."`
}

// books returns the built-in rulebooks with the folder's own, and prints the warnings of those.
func (f linesFolder) books(t terminal) ([]*rulebook.Rulebook, error) {
	books, _, err := f.load(t)
	return books, err
}

// load also returns the file of each id that the folder has.
func (f linesFolder) load(t terminal) (books []*rulebook.Rulebook, fileOf map[string]string, err error) {
	return f.loadFor(t, "")
}

// loadFor does not check again the files that were checked for a data folder.
func (f linesFolder) loadFor(t terminal, data string) (books []*rulebook.Rulebook, fileOf map[string]string, err error) {
	files, err := f.files()
	books, fileOf = rulebook.Builtin(), map[string]string{}
	for i, loaded := range checked.Load(files, data) {
		book, problem := loaded.Book, loaded.Err
		if problem == nil {
			problem = noteFile(book, files[i], fileOf)
		}
		if problem != nil {
			err = errors.Join(err, problem)
			continue
		}
		for _, warning := range loaded.Warnings {
			fmt.Fprintln(t.err, warning)
		}
		if i := slices.IndexFunc(books, func(b *rulebook.Rulebook) bool { return b.ID == book.ID }); i >= 0 {
			books[i] = book
		} else {
			books = append(books, book)
		}
	}
	return books, fileOf, err
}

// files leaves out subfolders, and the hidden files that editors and archives leave behind.
func (f linesFolder) files() (files []string, err error) {
	if f.Lines == "" {
		return nil, nil
	}
	entries, err := os.ReadDir(f.Lines)
	if err != nil {
		return nil, fmt.Errorf("--lines needs a folder of rulebooks: %w", err)
	}
	for _, entry := range entries {
		extension := strings.ToLower(filepath.Ext(entry.Name()))
		if (extension == ".yaml" || extension == ".yml") && !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			files = append(files, filepath.Join(f.Lines, entry.Name()))
		}
	}
	if files == nil {
		return nil, fmt.Errorf("--lines: %s has no *.yaml or *.yml file", f.Lines)
	}
	return files, nil
}

// loadRulebook notes the file under its id in fileOf, and refuses an id that is there already.
func loadRulebook(file string, fileOf map[string]string) (*rulebook.Rulebook, error) {
	source, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	book, err := rulebook.Load(file, source)
	if err != nil {
		return nil, err
	}
	return book, noteFile(book, file, fileOf)
}

func noteFile(book *rulebook.Rulebook, file string, fileOf map[string]string) error {
	if earlier := fileOf[book.ID]; earlier != "" {
		return fmt.Errorf("%s and %s both have the id %s; each line needs its own", earlier, file, book.ID)
	}
	fileOf[book.ID] = file
	return nil
}

type linesList struct{ linesFolder }

func (linesList) Help() string {
	return `Other commands take a line by its id or its number.

    vetel lines list --lines docs/example`
}

func (c linesList) Run(t terminal) error {
	books, fileOf, err := c.load(t)
	if err != nil {
		return err
	}
	table := tabwriter.NewWriter(t.out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "ID\tNUMBER\tNAME\tWORKING\tLANGUAGE\tSOURCE")
	for _, b := range books {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\t%s\n", b.ID, cmp.Or(b.Number, "-"), b.Name, b.Working, b.Language, cmp.Or(fileOf[b.ID], "built in"))
	}
	return table.Flush()
}

type linesShow struct {
	Line string `arg:"" help:"The line's id or number."`
}

func (linesShow) Help() string { return "    vetel lines show 23" }

func (c linesShow) Run(t terminal) error {
	book, err := rulebook.Find(rulebook.Builtin(), c.Line)
	if err == nil {
		_, err = t.out.Write(rulebook.BuiltinSource(book.ID))
	}
	return err
}

type linesCheck struct {
	Files []string `arg:"" name:"file" help:"Rulebook files."`
}

func (linesCheck) Help() string {
	return `Each problem is printed as FILE:LINE: CAUSE, such as an unknown key, a place that does not exist, or two forms whose wording cannot be told apart. The status is 1 if any file has one. A warning, such as a missing separation rule, does not change the status. docs/rulebooks.md has the format.

    vetel lines check docs/example/sample-valley.yaml`
}

func (c linesCheck) Run(t terminal) (err error) {
	for _, file := range c.Files {
		book, problem := loadRulebook(file, map[string]string{})
		if problem != nil {
			fmt.Fprintln(t.out, problem)
			err = errReported
			continue
		}
		for _, warning := range book.Warnings() {
			fmt.Fprintln(t.out, warning)
		}
		fmt.Fprintf(t.out, "%s: ok: line %s, %d forms, %d rules\n", file, book.ID, len(book.Forms), len(book.Rules))
	}
	return err
}
