package gateway

import (
	"io"
	"net/http"
	"sync"
	"testing"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/recorder"
)

func TestAShutdownAnswersWhatIsUnderWayAndStopsNoStopOrder(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk, driver := r.seat(lenti), r.seat(cab)
	bySocket, byHTTP := desk.permit(), desk.command("log", "visibility", "state=good")
	late, danger := desk.command("log", "visibility", "state=poor"), driver.command(lenti, "danger", "text=fa a pályán")
	r.eventually("quiet", func() bool { return r.underWay.count.Load() == 0 })

	released := make(chan struct{})
	release := sync.OnceFunc(func() { close(released) })
	defer release()
	r.archive.Watch(func(string) { <-released })
	answers, closed := make(chan error, 2), make(chan error, 1)
	go func() { answers <- errOf(desk.socket.Send(r.ctx, bySocket)) }()
	go func() { answers <- errOf(desk.Send(r.ctx, line23, byHTTP)) }()
	r.eventually("two commands under way", func() bool { return r.underWay.count.Load() == 2 })

	// This is the first step of Close, taken early so that a slow machine does not use up its patience.
	r.underWay.stopping.Store(true)
	want(t, "/readyz", r.status("/readyz"), http.StatusServiceUnavailable)
	wantCode(t, errOf(desk.Send(r.ctx, line23, late)), api.Unavailable)
	want(t, "number of the danger report", driver.send(danger).Number, 0)
	go func() { closed <- r.Close() }()
	release()

	for _, outcome := range []chan error{answers, answers, closed} {
		want(t, "answer", <-outcome, nil)
	}
	<-driver.socket.Done()
	wantCode(t, driver.request(api.FrameSteps, nil), api.Unavailable)
	want(t, "entries that no checkpoint covers", must(recorder.Verify(r.ctx, r.config.Data)).Unsigned, 0)

	r.Server = must(Start(r.ctx, r.config))
	want(t, "holders", r.sectionHolders(), []string{"9721"})
	if again := r.seat(cab).send(danger); again.Number == 0 || must(again.Message()).Unrecorded.IsZero() {
		t.Errorf("the danger report was not journalled at the shutdown: %s", again.Body)
	}
}

func TestAStoppedGatewayAnswersNothingOnAKeptConnection(t *testing.T) {
	t.Parallel()
	for name, stop := range map[string]func(*rig){"closed": func(r *rig) { check(r.Close()) }, "aborted": func(r *rig) { r.Abort() }} {
		r, keeper := start(t), new(http.Transport)
		ask := func() error {
			response, err := keeper.RoundTrip(must(http.NewRequestWithContext(r.ctx, http.MethodGet, r.URL()+"/healthz", nil)))
			if err == nil {
				_, err = io.Copy(io.Discard, response.Body)
				response.Body.Close()
			}
			return err
		}
		check(ask())
		stop(r)
		want(t, "an answer from a gateway that was "+name, ask() == nil, false)
	}
}
