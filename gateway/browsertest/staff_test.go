package browsertest

import (
	"strings"

	"github.com/chromedp/cdproto/input"

	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// The things that staff do on a page, for the scenarios. Fields are given as "name=value".

const sheet = `[data-testid="dialog"] `

// textOnly leaves the microphone off until it is asked for, which spares the machine its processing.
var textOnly = equipment{script: `navigator.permissions.query = async () => ({ state: "prompt" });`}

func (q *quietLine) handheld(sample, post string) *tab {
	q.t.Helper()
	return q.openAt(role{sample, driver.path, driver.width, driver.height}, post)
}

func (q *quietLine) console(sample, post string) *tab {
	q.t.Helper()
	return q.openAt(role{sample, dispatcher.path, 1366, 768}, post)
}

func (q *quietLine) openAt(who role, post string) *tab {
	q.t.Helper()
	p := q.open(who, textOnly)
	p.choosePost(q.line, post)
	p.see(id("link", "state=live"))
	return p
}

func (p *tab) choosePost(line, post string) {
	p.t.Helper()
	p.choose("[name=line]", line)
	if kind, own, _ := strings.Cut(post, ":"); rulebook.PostTrain(post) != "" || kind == "worker" || kind == "flagman" {
		p.choose("[name=post]", kind)
		p.paste(id("post-picker")+" [name=id]", own)
	} else {
		p.choose("[name=post]", post)
	}
	p.click(id("post-picker") + " [type=submit]")
}

func (p *tab) choose(list, value string) {
	p.t.Helper()
	p.run("probe.choose", list, value)
}

// paste replaces what a field holds.
func (p *tab) paste(field, text string) {
	p.t.Helper()
	p.click(field)
	p.run("() => document.activeElement.select()")
	call(p, input.InsertText, input.InsertTextParams{Text: text})
}

func (p *tab) gone(selector string) {
	p.t.Helper()
	p.run("s => probe.until(() => !probe.has(s))", selector)
}

// awaitText waits until some element that is selected has a text.
func (p *tab) awaitText(selector, text string) {
	p.t.Helper()
	p.run("(s, text) => probe.until(() => [...document.querySelectorAll(s)].some((e) => e.textContent.includes(text)))", selector, text)
}

func (p *tab) fill(form string, fields ...string) {
	p.t.Helper()
	for _, field := range fields {
		name, value, _ := strings.Cut(field, "=")
		blank := form + id("field", "field="+name)
		switch p.see(blank); {
		case p.has(blank + " .choices"):
			p.click(form + choice(name, value))
		case p.has(blank + " select"):
			p.choose(blank+" select", value)
		default:
			p.paste(blank+" :is(input, textarea)", value)
		}
	}
}

// next takes the one next step of a handheld.
func (p *tab) next(form string, fields ...string) {
	p.t.Helper()
	p.fill(id("next-step", "form="+form)+" ", fields...)
	p.click(nextStep(form))
}

// step opens a step by its button, and sends it.
func (p *tab) step(button string, fields ...string) {
	p.t.Helper()
	p.click(button)
	p.submit(fields...)
}

func (p *tab) compose(form, listener string, fields ...string) {
	p.t.Helper()
	p.click(id("compose"))
	p.choose(sheet+"[name=form]", form)
	p.choose(sheet+"[name=listener]", listener)
	p.submit(fields...)
}

func (p *tab) submit(fields ...string) {
	p.t.Helper()
	p.fill(sheet, fields...)
	p.click(sheet + id("send"))
	p.gone(sheet)
}

// repeat reads an order back, or witnesses it, and wants nothing to be filled in beforehand.
func (p *tab) repeat(train string, fields ...string) {
	p.t.Helper()
	form := id("read-back", "train="+train) + " "
	p.see(form + id("field"))
	if ask[bool](p, `s => [...document.querySelectorAll(s)].some((e) => e.type === "radio" ? e.checked : e.value)`, form+"input") {
		p.t.Errorf("the %s's read-back opens with something filled in", p.name)
	}
	p.run(`s => { globalThis.repeated = document.querySelector(s); }`, form)
	p.fill(form, fields...)
	p.click(form + id("send"))
	p.await("!repeated.isConnected")
}

// wantInSight wants all that is selected to be on the screen and uncovered, without any scrolling.
func (p *tab) wantInSight(selector string) {
	p.t.Helper()
	p.see(selector)
	hidden := ask[[]string](p, `s => [...document.querySelectorAll(s)].filter((e) => {
		const { x, width, top, bottom } = e.getBoundingClientRect();
		return [top + 4, bottom - 4].some((y) => !e.contains(document.elementFromPoint(x + width / 2, y)));
	}).map((e) => e.outerHTML.slice(0, 160))`, selector)
	if len(hidden) > 0 {
		p.t.Errorf("the %s must scroll to %q", p.name, hidden)
	}
}
