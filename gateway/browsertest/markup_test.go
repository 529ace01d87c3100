package browsertest

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// markup fails the test on any page on which it becomes an element.
const markup = `"><b id=typed>x</b><img src=x>`

// blank is a free field of a rulebook, with a form that has it and a route for that form.
type blank struct {
	book                     *rulebook.Rulebook
	form                     rulebook.Form
	field, speaker, listener string
}

// freeBlanks has each text, name and code field of the built-in rulebooks once, but for the speaker's own name.
func freeBlanks(t *testing.T) (blanks []blank) {
	found := map[string]bool{}
	for _, book := range rulebook.Builtin() {
		for _, speaker := range append(slices.Clone(book.Posts), "driver:9721", "conductor:9721", "worker:1") {
			for _, form := range book.Forms {
				listener := listenerOf(book, form, speaker)
				for _, field := range slices.Concat(form.Fields, form.Optional) {
					if field == "name" || !slices.Contains([]string{"text", "name", "code"}, book.Fields[field].Kind) || found[field] {
						continue
					}
					if found[field] = listener != ""; found[field] {
						blanks = append(blanks, blank{book, form, field, speaker, listener})
					}
				}
			}
		}
	}
	for _, field := range slices.Sorted(maps.Keys(found)) {
		if !found[field] {
			t.Errorf("no post was found that can fill in %s", field)
		}
	}
	return blanks
}

func listenerOf(book *rulebook.Rulebook, form rulebook.Form, speaker string) string {
	for _, route := range form.Routes {
		for _, listener := range append(slices.Clone(book.Posts), rulebook.Log, "driver:9723") {
			open := !route.CommsFailed && route.Direction != "even" && listener != speaker
			if open && rulebook.Selects(route.From, speaker) && rulebook.Selects(route.To, listener) {
				return listener
			}
		}
	}
	return ""
}

// values has markup for the one blank, and something plausible for each other that the page requires.
func (b blank) values(p *tab, typed string) []string {
	values := []string{b.field + "=" + typed}
	plausible := map[string]string{"train": "9723", "place": b.book.Places[0].Name, "chainage": "1+00", "phone": "+36305550123", "number": "7"}
	p.see(sheet + id("field", "field="+b.field))
	for _, name := range ask[[]string](p, `s => [...document.querySelectorAll(s)].map((e) => e.dataset.field)`, sheet+id("field")+":has(:required)") {
		field := b.book.Fields[name]
		value, known := plausible[field.Kind]
		switch {
		case name == b.field:
			continue
		case len(field.Options) > 0:
			value = field.Options[0].Value
		case !known:
			value = "7"
		}
		values = append(values, name+"="+value)
	}
	return values
}

func TestMarkupInEveryFreeFieldOfTheRulebooksStaysText(t *testing.T) {
	t.Parallel()
	line := startQuietLine(t, anyone("writer", markup))
	var p *tab
	var at blank
	for _, b := range freeBlanks(t) {
		if b.book != at.book {
			line.line = b.book.ID
			line.driverOf("9723")
		}
		if b.book != at.book || b.speaker != at.speaker {
			if p != nil {
				p.close()
			}
			if at = b; rulebook.IsDesk(b.speaker) {
				p = line.console("writer", b.speaker)
			} else {
				p = line.handheld("writer", b.speaker)
			}
		}
		typed := markup + b.field
		p.click(id("compose"))
		p.choose(sheet+"[name=form]", b.form.ID)
		p.choose(sheet+"[name=listener]", b.listener)
		p.fill(sheet, b.values(p, typed)...)
		p.click(sheet + id("send"))
		// A field with rules of its own may turn the markup away, and then quotes it.
		p.awaitText(id("entry")+","+id("failure"), typed[1:])
		if p.has(id("failure")) {
			if b.book.Fields[b.field].Kind == "text" {
				t.Errorf("%s did not take free text: %s", b.field, ask[string](p, "probe.text", id("failure")))
			}
			p.click(id("dialog-close"))
		}
		p.gone(sheet)
	}
}

// pasteEverywhere puts markup into each field for text in a part of the page.
func (p *tab) pasteEverywhere(part string) {
	p.t.Helper()
	fields := part + " :is(textarea, input:is(:not([type]), [type=text], [type=search], [type=tel], [type=password])):read-write"
	p.see(fields)
	count := ask[int](p, `s => [...document.querySelectorAll(s)].map((field, at) => (field.dataset.pasted = at)).length`, fields)
	for at := count - 1; at >= 0; at-- {
		p.paste(fmt.Sprintf(`%s [data-pasted="%d"]`, part, at), markup)
	}
}

func TestMarkupInThePagesOwnFieldsStaysText(t *testing.T) {
	t.Parallel()
	demo := startDemo(t)
	handheld := demo.open(role{"", driver.path, driver.width, driver.height}, textOnly)
	handheld.pasteEverywhere(id("sign-in"))
	handheld.click(id("sign-in") + " [type=submit]")
	handheld.see(id("failure"))
	handheld.do(chromedp.Navigate(demo.url + driver.path + "?lang=en&sample=driver"))
	handheld.next("register")
	console := demo.open(dispatcher, textOnly)
	handheld.click(id("own-number"))
	handheld.pasteEverywhere(id("phone-card"))
	handheld.click(id("save-number"))
	handheld.see(id("phone-card") + " " + id("failure"))
	for _, writer := range []*tab{handheld, console} {
		writer.click(id("compose"))
		if writer == console {
			writer.choose(sheet+"[name=listener]", driverPost)
		}
		writer.pasteEverywhere(sheet)
		writer.submit()
		writer.awaitText(id("received"), markup)
	}

	console.click(id("plain-phone"))
	console.pasteEverywhere(sheet)
	console.click(sheet + id("send"))
	console.see(sheet + id("failure"))
	for field, value := range map[string]string{"id": "9731", "number": "+36305550123"} {
		console.paste(sheet+"[name="+field+"]", value)
	}
	console.paste(sheet+"[name=person]", " ")
	console.click(sheet + id("send"))
	console.click(id("code-given"))
	console.awaitText(id("holder", "post=driver:9731"), markup)

	console.click(id("handover"))
	console.pasteEverywhere(sheet)
	console.click(id("handover-offer"))
	console.awaitText(id("handover-note"), markup)
	console.click(tickAsRead)
	console.pasteEverywhere(id("successor"))
	console.click(id("handover-accept"))
	console.see(id("successor") + " " + id("failure"))
}

func TestMarkupInSearchesIdsAndImportsStaysText(t *testing.T) {
	t.Parallel()
	line := startQuietLine(t, anyone("worker", "Minta Olga"))
	console := line.open(dispatcher, textOnly)
	desk := line.deskOf(console)
	for train := range 7 {
		desk.say("log", "stock", 0, "train="+strconv.Itoa(9721+train), "place=Lenti")
	}
	console.pasteEverywhere(".trains")
	console.gone(id("train"))
	console.close()

	office := line.open(role{"admin", "/admin", 1366, 768}, textOnly)
	office.click(id("view-imports"))
	upload := func(role string) {
		office.run("probe.upload", id("import-staff")+" input", markup+".csv", "id,name,role\nm1,<b id=typed>x</b>,"+role)
		office.awaitText(id("import-staff")+" strong", markup)
	}
	upload("<b id=typed>x</b>")
	office.wantText(id("faults"), "<b id=typed>")
	office.audit("a file with faults")
	upload("driver")
	office.click(id("import"))
	office.awaitText(id("done"), "Imported")
	office.click(id("view-staff"))
	office.wantText(id("member", "id=m1"), "<b id=typed>")
	office.audit("the roster")
	office.click(id("member", "id=m1") + " button")
	office.pasteEverywhere(id("member-panel"))
	office.click(id("set-password"))
	office.click(id("save"))
	office.see(id("details") + " .failure")
	office.paste(id("search"), markup)
	office.gone(id("member"))
	office.close()

	handheld := line.open(role{"worker", driver.path, driver.width, driver.height}, textOnly)
	handheld.choosePost(deskLine, "worker:<b/id=typed>")
	handheld.wantText(id("standing", "state=refused"), "<b/id=typed>")
}
