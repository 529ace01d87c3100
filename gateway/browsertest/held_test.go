package browsertest

import (
	"testing"
	"time"
)

// ageOutbox makes every waiting report older than a shift, as if the phone had been left in a drawer, and leaves
// the last one from another post.
const ageOutbox = `(ms) => {
	const key = "vetel.handheld.outbox";
	const reports = JSON.parse(localStorage[key]).map((report) => ({ ...report, made: report.made - ms }));
	reports.at(-1).post = "driver:9723";
	localStorage[key] = JSON.stringify(reports);
}`

func TestReportsThatCannotGoByThemselvesStayUntilTheirMakerDecides(t *testing.T) {
	t.Parallel()
	line := startQuietLine(t)
	remote, network := line.behindCoverage()
	handheld := remote.open(driver, textOnly)
	handheld.choosePost(deskLine, driverPost)
	handheld.see(banner("not-signed-on"))
	handheld.await(`localStorage.getItem("vetel.handheld.picture.line")?.includes('"danger"')`)
	network.lose()
	handheld.see(banner("no-link"))
	for _, text := range []string{"cleared", "still there", "elsewhere"} {
		handheld.click(id("duties"))
		handheld.step(sheet+id("duty", "form=danger"), "text="+text)
	}
	handheld.run(ageOutbox, (13 * time.Hour).Milliseconds())
	handheld.run(`() => void dispatchEvent(new StorageEvent("storage", { key: "vetel.handheld.outbox" }))`)
	network.regain()
	handheld.run(`() => void dispatchEvent(new Event("online"))`)
	handheld.see(id("link", "state=live"))

	discard := func(row string) {
		handheld.click(row + " " + id("discard"))
		handheld.click(row + " " + id("discard") + ".danger")
	}
	held := id("waiting-report", "state=held")
	handheld.wantText(held, "cleared")
	handheld.audit("reports that wait for their maker")
	discard(held)
	handheld.wantText(held, "still there")
	handheld.click(id("uphold"))
	handheld.gone(id("outbox"))
	handheld.wantText(id("entry", "form=danger"), "still there")
	handheld.wantText(id("unsent"), "9723")
	discard(id("unsent"))
	handheld.gone(id("unsent"))
	if sent := ask[int](handheld, "s => document.querySelectorAll(s).length", id("entry", "form=danger")); sent != 1 {
		t.Errorf("%d reports were sent, want the one that was upheld", sent)
	}
}
