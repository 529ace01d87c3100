package browsertest

import (
	"context"
	_ "embed"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// probeScript gives every page the object "probe", through which the tests look and listen.
//
//go:embed testdata/probe.js
var probeScript string

// role is a sample account, with its page and the size of its screen.
type role struct {
	sample, path  string
	width, height int64
}

var (
	driver       = role{"driver", "/handheld", 360, 740}
	dispatcher   = role{"dispatcher", "/console", 1920, 1080}
	investigator = role{"investigator", "/investigator", 1920, 1080}
)

// equipment is what a browser has besides its screen.
type equipment struct {
	// speech is played to the microphone, over and over.
	speech sound
	// script runs before the page's own.
	script string
}

// open signs a role in, in a window that shares nothing with any other. An uncaught exception, a breach of the content
// security policy or typed markup that has become an element fails the test, and a failed test leaves a screenshot.
func (s *site) open(who role, with equipment) *tab {
	s.t.Helper()
	ctx, closeWindow := s.window(with.speech)
	p := &tab{t: s.t, ctx: ctx, name: who.sample}
	p.close = sync.OnceFunc(func() {
		p.report()
		closeWindow()
	})
	s.t.Cleanup(p.close)
	check(s.t, chromedp.Listen(ctx, p.noteFault))
	call(p, runtime.AddBinding, runtime.AddBindingParams{Name: "reportFault"})
	call(p, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: probeScript + with.script})
	p.do(chromedp.EmulateViewport(who.width, who.height), chromedp.Navigate(s.url+who.path+"?lang=en&sample="+who.sample))
	return p
}

// common is the one Chromium of all windows that need no speech. TestMain stops it.
var common struct {
	once sync.Once
	ctx  context.Context
	stop func()
	err  error
}

// window needs a Chromium of its own for speech, since a whole browser has one fake microphone.
func (s *site) window(speech sound) (ctx context.Context, closeWindow func()) {
	s.t.Helper()
	if speech != nil {
		return newChromium(s.chromium, chromedp.Flag("use-file-for-fake-audio-capture", speech.saveWAV(s.t)))
	}
	common.once.Do(func() {
		common.ctx, common.stop = newChromium(s.chromium)
		common.err = chromedp.Do(common.ctx)
	})
	check(s.t, common.err)
	return chromedp.NewContext(common.ctx, chromedp.WithNewBrowserContext())
}

func newChromium(path string, more ...chromedp.ExecAllocatorOption) (ctx context.Context, stop func()) {
	options := append(slices.Concat(chromedp.DefaultExecAllocatorOptions[:], more),
		chromedp.ExecPath(path),
		chromedp.Flag("no-sandbox", os.Getuid() == 0),
		chromedp.Flag("autoplay-policy", "no-user-gesture-required"),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		chromedp.Flag("disable-features", "Translate,MediaRouter,WebRtcHideLocalIpsWithMdns"),
	)
	for _, name := range []string{
		"use-fake-device-for-media-stream", "use-fake-ui-for-media-stream", "allow-loopback-in-peer-connection",
		"mute-audio", "disable-gpu", "disable-quic", "disable-component-update", "no-proxy-server",
	} {
		options = append(options, chromedp.Flag(name, true))
	}
	allocator, stopBrowser := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeTab := chromedp.NewContext(allocator)
	return ctx, func() {
		closeTab()
		stopBrowser()
	}
}

func (p *tab) noteFault(event any) {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch event := event.(type) {
	case *runtime.EventExceptionThrown:
		fault := event.ExceptionDetails.Text
		if thrown := event.ExceptionDetails.Exception; thrown != nil {
			fault += " " + thrown.Description
		}
		p.faults = append(p.faults, fault)
	case *runtime.EventBindingCalled:
		p.faults = append(p.faults, event.Payload)
	}
}

func (p *tab) takeFaults() []string {
	p.mu.Lock()
	defer p.mu.Unlock()
	faults := p.faults
	p.faults = nil
	return faults
}

func (p *tab) report() {
	for _, fault := range p.takeFaults() {
		p.t.Errorf("the %s's page: %s", p.name, fault)
	}
	if !p.t.Failed() {
		return
	}
	if path, err := p.saveScreenshot(); err != nil {
		p.t.Logf("no screenshot of the %s's page: %v", p.name, err)
	} else {
		p.t.Logf("the %s's page: %s", p.name, path)
	}
}

// saveScreenshot writes outside the test's own folder, which is removed.
func (p *tab) saveScreenshot() (string, error) {
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	picture, err := chromedp.Run(ctx, chromedp.CaptureScreenshot())
	if err != nil {
		return "", err
	}
	file, err := os.CreateTemp("", fmt.Sprintf("vetel-%s-*.png", p.name))
	if err != nil {
		return "", err
	}
	defer file.Close()
	_, err = file.Write(picture)
	return file.Name(), err
}

func TestAPagesFaultsAreNoticed(t *testing.T) {
	t.Parallel()
	desk := startDemo(t).open(investigator, equipment{})
	desk.see(id("search"))
	desk.run(`() => new Promise((resolve) => {
		addEventListener("securitypolicyviolation", () => setTimeout(resolve));
		setTimeout(() => {
			document.head.append(Object.assign(document.createElement("script"), {text: "1"}));
			document.body.insertAdjacentHTML("beforeend", "<b id=typed></b>");
			throw new Error("sample fault");
		});
	})`)
	faults := desk.takeFaults()
	if all := strings.Join(faults, "\n"); len(faults) != 3 || !strings.Contains(all, "markup") || !strings.Contains(all, "sample fault") || !strings.Contains(all, "script-src") {
		t.Errorf("faults = %q, want the exception, the markup and the blocked script", faults)
	}
}
