package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"text/tabwriter"

	"golang.org/x/term"

	"github.com/vetel-rail/vetel/gateway/staff"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

type staffCommand struct {
	Add      staffAdd      `cmd:"" help:"Add a person. The password is asked for, or read from standard input."`
	Import   staffImport   `cmd:"" help:"Add and update the people of a table, such as a spreadsheet."`
	List     staffList     `cmd:"" help:"List the roster."`
	Password staffPassword `cmd:"" help:"Set a person's password. It is asked for, or read from standard input."`
	Remove   staffRemove   `cmd:"" help:"Remove a person, which signs them out. The record keeps their name."`
}

type rosterFolder struct {
	Data string `required:"" type:"path" placeholder:"DIR" env:"VETEL_DATA" help:"The gateway's data folder. It may be serving."`
}

// use opens a roster that exists: a mistyped folder must not look like an empty one.
func (f rosterFolder) use(work func(*staff.Roster) error) error {
	if !staff.Exists(f.Data) {
		return fmt.Errorf("%s has no roster; \"vetel staff add\" starts one", f.Data)
	}
	return f.create(work)
}

func (f rosterFolder) create(work func(*staff.Roster) error) error {
	roster, err := staff.Open(f.Data)
	if err != nil {
		return err
	}
	return errors.Join(work(roster), roster.Close())
}

type staffAdd struct {
	rosterFolder
	linesFolder
	ID    string   `required:"" help:"Staff id to sign in with."`
	Name  string   `required:"" help:"The name that signs their messages."`
	Role  []string `required:"" placeholder:"ROLE" help:"One or more of driver, conductor, shunter, dispatcher, station, attendant, flagman, worker, controller, supervisor (reads books and figures) and admin (manages staff and imports); or investigator alone."`
	Line  []string `placeholder:"ID" help:"Lines they are qualified for (default: all)."`
	Phone string   `placeholder:"NUMBER" help:"Their mobile number, used when a sign-on gives none."`
}

func (c staffAdd) Run(ctx context.Context, t terminal) error {
	books, err := c.books(t)
	if err != nil {
		return err
	}
	person := staff.Person{ID: c.ID, Name: c.Name, Roles: c.Role}
	for _, line := range c.Line {
		book, err := rulebook.Find(books, strings.TrimSpace(line))
		if err != nil {
			return err
		}
		person.Lines = append(person.Lines, book.ID)
	}
	if person.Phone, err = readPhone(books, person.Lines, c.Phone); err != nil {
		return err
	}
	password, err := readPassword(t)
	if err != nil {
		return err
	}
	if err := c.create(func(r *staff.Roster) error { return r.Add(ctx, person, password) }); err != nil {
		return err
	}
	fmt.Fprintf(t.out, "%s can now sign in as %s.\n", c.Name, c.ID)
	return nil
}

// readPhone reads a number as it is dialled on the person's first line.
func readPhone(books []*rulebook.Rulebook, lines []string, typed string) (string, error) {
	if typed == "" {
		return "", nil
	}
	book, err := rulebook.Find(books, slices.Concat(lines, []string{books[0].ID})[0])
	if err != nil {
		return "", err
	}
	return book.Value("phone", typed)
}

type staffList struct{ rosterFolder }

func (c staffList) Run(ctx context.Context, t terminal) error {
	people, err := listStaff(ctx, c.Data)
	if err != nil {
		return err
	}
	table := tabwriter.NewWriter(t.out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "ID\tNAME\tROLES\tLINES\tPHONE")
	for _, p := range people {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", p.ID, p.Name, strings.Join(p.Roles, ","), cmp.Or(strings.Join(p.Lines, ","), "all"), cmp.Or(p.Phone, "-"))
	}
	return table.Flush()
}

func listStaff(ctx context.Context, dir string) (people []staff.Person, err error) {
	err = rosterFolder{dir}.use(func(r *staff.Roster) (err error) {
		people, err = r.List(ctx)
		return err
	})
	return people, err
}

type staffPassword struct {
	rosterFolder
	ID string `required:"" help:"Staff id."`
}

func (c staffPassword) Run(ctx context.Context, t terminal) error {
	return c.use(func(r *staff.Roster) error {
		password, err := readPassword(t)
		if err != nil {
			return err
		}
		return r.SetPassword(ctx, c.ID, password)
	})
}

type staffRemove struct {
	rosterFolder
	ID string `required:"" help:"Staff id."`
}

func (c staffRemove) Run(ctx context.Context) error {
	return c.use(func(r *staff.Roster) error { return r.Remove(ctx, c.ID) })
}

// readPassword asks twice at a terminal, and otherwise reads one line. It is no flag, which others could see.
func readPassword(t terminal) (string, error) {
	keyboard, isFile := t.in.(*os.File)
	if !isFile || !term.IsTerminal(int(keyboard.Fd())) {
		line, err := bufio.NewReader(t.in).ReadString('\n')
		if err != nil && !errors.Is(err, io.EOF) {
			return "", err
		}
		return strings.TrimPrefix(strings.TrimRight(line, "\r\n"), "\ufeff"), nil
	}
	var typed [2]string
	for i, prompt := range []string{"Password: ", "Again: "} {
		fmt.Fprint(t.err, prompt)
		password, err := term.ReadPassword(int(keyboard.Fd()))
		fmt.Fprintln(t.err)
		if err != nil {
			return "", err
		}
		typed[i] = string(password)
	}
	if typed[0] != typed[1] {
		return "", errors.New("the two passwords differ")
	}
	return typed[0], nil
}
