package browsertest

import (
	"testing"

	"github.com/chromedp/chromedp"
)

func TestAPhoneIsEnrolledByALinkAndRevoked(t *testing.T) {
	t.Parallel()
	const name = markup + " Minta"
	demo := startDemo(t)
	office := demo.open(role{"admin", "/admin", 1920, 1080}, equipment{})
	office.click(id("add"))
	office.write(id("details")+" [name=id]", "m001")
	office.write(id("details")+" [name=name]", name)
	for _, control := range []string{"[name=driver]", "[name=every-line]", id("save"), id("new-code")} {
		office.click(control)
	}
	office.see(id("enrol-link"))
	office.wantText(id("member", "id=m001"), name)
	office.audit("a person and their code")
	link := ask[string](office, "(field) => document.querySelector(field).value", id("enrol-link"))

	// Opening the link, as a preview does, uses nothing up.
	phone := demo.open(role{"", "/", 360, 740}, equipment{})
	phone.name = "phone"
	for _, address := range []string{link, demo.url, link} {
		phone.do(chromedp.Navigate(address))
	}
	phone.see(id("invited"))
	phone.wantText(id("invited"), name)
	phone.write("[name=label]", markup)
	phone.audit("the invitation")
	phone.do(chromedp.Click(id("enrol")), chromedp.WaitVisible(id("post-picker")))
	phone.write(id("post-picker")+" [name=id]", "9731\r")
	phone.see(id("link", "state=live"))

	// Closed, and opened again with a token that the gateway no longer knows, the phone needs nobody's help.
	phone.run(`(key) => {
		sessionStorage.clear();
		localStorage.setItem(key, JSON.stringify({...JSON.parse(localStorage.getItem(key)), token: "gone"}));
	}`, "vetel.handheld.account")
	phone.do(chromedp.Navigate(demo.url + "/handheld"))
	phone.see(id("link", "state=live"))

	office.wantText(id("device"), markup)
	office.click(id("revoke"))
	office.click(id("confirm"))
	office.see(id("device", "state=revoked"))
	phone.see(id("revoked"))
	phone.do(chromedp.Navigate(link))
	phone.see(id("bad-code"))
	phone.close()
	office.administerOneLine()
}

// administerOneLine has the office make an administrator of line 23, and goes on as that person.
func (p *tab) administerOneLine() {
	p.t.Helper()
	const header = "id,name,role,phone,lines\n"
	upload := func(rows string) { p.run("probe.upload", id("import-staff")+" input", "staff.csv", header+rows) }
	p.click(id("view-imports"))
	upload("a23,Próba Ádám,admin,,23\nm23,Minta Olga,driver,06305550123,23\n")
	p.click(id("import"))
	p.awaitText(id("done"), "Imported")
	p.click(id("view-staff"))
	p.click(id("member", "id=a23") + " button")
	p.write(id("member-panel")+" [name=password]", deskPassword+"\r")
	p.see(id("done"))
	p.click(id("sign-out"))
	p.write(id("sign-in")+" [name=id]", "a23\t"+deskPassword+"\r")

	p.wantText(id("reach"), "You administer only 23")
	p.click(id("add"))
	p.write(id("details")+" [name=id]", "m001")
	p.write(id("details")+" [name=name]", "Minta Béla\t06 30 555 0123")
	p.wantText(id("shared-phone"), "Minta Olga")
	if p.has(id("member", "id=m001")) || p.has("[name=every-line]") || !p.has("[name="+deskLine+"]:checked") {
		p.t.Error("the page reaches beyond line 23, or does not offer that")
	}
	p.click("[name=driver]")
	p.click(id("save"))
	p.wantText(id("failure"), "they work on another line")
	p.audit("an administrator of one line")

	p.click(id("view-imports"))
	upload("m24,Minta Béla,driver,,\n")
	p.wantText(id("faults"), "row 2: you administer only")
	p.click(id("language"))
	p.awaitText(id("faults"), "2. sor: Ön csak")
}
