package browsertest

import (
	"archive/zip"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/bundle"
	"github.com/vetel-rail/vetel/recorder"
)

// unpackDownload waits until the browser has named its one download, and unpacks it.
func unpackDownload(t *testing.T, downloads string) (folder string) {
	var found []string
	for poll, deadline := time.Tick(50*time.Millisecond), time.After(patience); len(found) == 0; {
		select {
		case <-poll:
			found, _ = filepath.Glob(filepath.Join(downloads, "vetel-"+line+"-*.zip"))
		case <-deadline:
			t.Fatal("no ZIP was saved")
		}
	}
	archive, err := zip.OpenReader(found[0])
	check(t, err)
	defer archive.Close()
	folder = t.TempDir()
	check(t, os.CopyFS(folder, archive))
	return folder
}

func TestAnExportFromThePageIsHeardAndReadOffline(t *testing.T) {
	const markup = `</script><img src=x onerror="throw 1">`
	night := startLongNight(t)
	_, err := night.archive().Transcribe(t.Context(), line, night.seven, api.NewTranscript{ID: "1", Text: markup})
	check(t, err)
	night.now.Add(int64(time.Minute))
	desk, downloads := night.open(investigator, equipment{script: deckScript}), t.TempDir()
	call(desk, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{
		Behavior: "allow", DownloadPath: downloads, BrowserContextID: chromedp.FromContext(desk.ctx).BrowserContextID,
	})
	desk.see(id("search"))
	desk.run(`hash => { location.hash = hash }`, url.Values{
		"line": {line}, "view": {"timeline"},
		"from": {sevenSaid.Add(-time.Second).Format(time.RFC3339)}, "to": {sevenSaid.Add(20 * time.Second).Format(time.RFC3339)},
	}.Encode())
	desk.click(id("export"))
	desk.click(id("export-download"))
	desk.see(id("export-state", "state=done"))
	folder := unpackDownload(t, downloads)
	_, err = bundle.Verify(t.Context(), folder, recorder.Witnesses{})
	check(t, err)

	desk.do(chromedp.Navigate("file://" + folder + "/replay.html?lang=en"))
	desk.see(id("graph"))
	desk.wantText(id("transcript"), markup)
	desk.see(id("expired"))
	desk.click(id("transport", "state=paused"))
	sounds := ask[[]scheduled](desk, "deck.sounds", 2)
	wantWordAt(t, sounds, "seven", sevenSaid)
	wantWordAt(t, sounds, "stop", stopSaid.Add(-stopEarly))

	desk.do(chromedp.Navigate("file://" + folder + "/report.html?lang=en"))
	desk.see(id("report-graph") + " svg")
	desk.wantText(id("transcript"), "not proved "+markup)
	desk.wantText(id("report"), "Its audio expired under entry")

	for _, file := range []string{fmt.Sprintf("audio/%08d.opus", night.seven), "mix.wav"} {
		desk.do(chromedp.Navigate("file://" + folder + "/" + file))
		desk.run(`async () => {
			const player = document.querySelector("video, audio");
			await player.play();
			player.currentTime = player.duration / 2;
			await new Promise((seeked) => player.addEventListener("seeked", seeked));
			if (!(player.currentTime > 0 && player.webkitAudioDecodedByteCount > 0)) throw new Error("it does not play");
		}`)
	}
}
