package imports

import (
	"fmt"
	"strings"
	"testing"

	"github.com/vetel-rail/vetel/messaging/rulebook"
)

func must[Value any](value Value, err error) Value {
	if err != nil {
		panic(err)
	}
	return value
}

func wantFaults(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(fmt.Sprint(err), part) {
			t.Errorf("want %q, got: %v", part, err)
		}
	}
}

func TestAPersonHoweverWritten(t *testing.T) {
	t.Parallel()
	const want = "4711 Minta Győző [driver shunter] [redics-zalaegerszeg kelenfold-szekesfehervar] +36305550123"
	for _, rows := range []string{
		"4711;Minta Győző;driver,shunter;+36305550123;redics-zalaegerszeg,30a",
		"4711.0;Minta  Győző;MOZDONYVEZETŐ és tolatasvezeto;06 (30) 555-0123;23-as vonal és 30/a",
		"4.711E+03;Minta Győző;Train driver / Shunt leader;36305550123;23/30A",
		"4711;Minta Győző;Driver Shunter;6305550123;Rédics - Zalaegerszeg, 30a",
		"4711;Minta Győző;\"driver\nshunter\";3.6305550123E+10;23 30a",
		"4711;Minta Győző;driver;30/555–0123;23\n4711;;shunter;;\n4711;Minta Győző;driver;0036 30 555 01 23;30a",
	} {
		file, err := ReadStaff([]byte("Törzsszám;Név;Beosztás;Telefonszám;Vonalak\n"+rows), rulebook.Builtin())
		if err != nil || len(file.People) != 1 {
			t.Errorf("%q: %v, %v", rows, file.People, err)
		} else if p := file.People[0]; fmt.Sprintln(p.ID, p.Name, p.Roles, p.Lines, p.Phone) != want+"\n" {
			t.Errorf("%q: %+v", rows, p)
		}
	}
}

func TestEveryBadRowOfAStaffListIsNamed(t *testing.T) {
	t.Parallel()
	_, err := ReadStaff([]byte(`id;name;role;phone;lines
a;Minta;pilot;;
b;Minta;driver;3.63056E+10;
c;Minta;driver;0630555012;
d;Minta;driver;;2,3
e;Minta;driver;;-
f;Minta;driver;;
F;Próba;driver;;
;Minta;driver;;
g;Gy?z?;driver;;
h;MÃ¡rton;driver;;
i;Minta;investigator, driver;;
j;Minta;driver;06305550123, 06305550124;
k;Minta;;;
`), rulebook.Builtin())
	wantFaults(t, err, `row 2: unknown role "pilot"`, "row 3: the phone number \"3.63056E+10\" has been rounded", "row 4: \"0630555012\" is not",
		`row 5: there is no line "2"`, `row 6: there is no line "-"`, `row 8: staff id "F" is "Próba" here, but "Minta" in row 7`,
		`row 9: staff id ""`, "row 10: the name", "row 11: the name", "row 12: an investigator", "row 13: ", "row 14: no role")
	for text, says := range map[string]string{
		"id,name,role,lnies\na,Minta,driver,23":   `no column for lines, and "lnies"`,
		"id,name,role\na,M\xa0rton \x90va,driver": "row 2: the name",
		"id,name,role\n":                          "lists nobody",
	} {
		_, err := ReadStaff([]byte(text), rulebook.Builtin())
		wantFaults(t, err, says)
	}
}
