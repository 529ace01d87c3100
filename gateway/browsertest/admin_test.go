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
}
