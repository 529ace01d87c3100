package browsertest

import (
	"os"
	"testing"
)

const axePath = "../../apps/node_modules/axe-core/axe.min.js"

// audit wants axe-core to find nothing serious on the page as it is now, in light and in dark.
func (p *tab) audit(state string) {
	p.t.Helper()
	if !ask[bool](p, `() => "axe" in globalThis`) {
		script, err := os.ReadFile(axePath)
		if err != nil {
			p.lacksAxe(state, err)
			return
		}
		p.run("(script) => void (0, eval)(script)", string(script))
	}
	for _, fault := range ask[[]string](p, "probe.audit") {
		p.t.Errorf("the %s's page, with %s: %s", p.name, state, fault)
	}
}

// lacksAxe skips only the audit, and lets the scenario go on. With CI=true it fails the test.
func (p *tab) lacksAxe(state string, cause error) {
	p.t.Helper()
	const missing = "axe-core is missing (%v); install it with: npm ci --prefix apps"
	if os.Getenv("CI") == "true" {
		p.t.Fatalf(missing, cause)
	}
	if t, ok := p.t.(*testing.T); ok {
		t.Run("audit of "+state, func(t *testing.T) { t.Skipf(missing, cause) })
	}
}

func TestTheAuditFindsWhatOnlyTheDarkThemeHides(t *testing.T) {
	t.Parallel()
	gate := startQuietLine(t).open(role{"", "/console", 1366, 768}, equipment{})
	gate.see(id("sample"))
	gate.audit("the sign-in")
	if !ask[bool](gate, `() => "axe" in globalThis`) {
		return
	}
	gate.run(`() => { document.querySelector("h1").style.color = "#222"; }`)
	if found := ask[[]string](gate, "probe.audit"); len(found) != 1 || found[0][:20] != "dark: color-contrast" {
		t.Errorf("a dark heading gave %q", found)
	}
}
