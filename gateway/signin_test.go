package gateway

import (
	"context"
	"net/http"
	"sync"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/gateway/internal/needs"
	"github.com/vetel-rail/vetel/gateway/internal/session"
	"github.com/vetel-rail/vetel/gateway/staff"
)

func TestSignIn(t *testing.T) {
	t.Parallel()
	r := start(t, production)
	got := r.hire("d001", "dispatcher").Session
	want(t, "session", got, api.Session{
		Token: got.Token, Person: api.Person{ID: "d001", Name: "Minta Anna"}, Roles: []string{"dispatcher"}, Device: "desk", Expires: dawn.Add(24 * time.Hour),
	})
	for name, c := range map[string]struct {
		asked api.SignIn
		code  string
	}{
		"id in another case": {api.SignIn{ID: "D001", Password: password}, ""},
		"wrong password":     {api.SignIn{ID: "d001", Password: password + "x"}, api.BadCredentials},
		"no password":        {api.SignIn{ID: "d001"}, api.BadCredentials},
		"unknown id":         {api.SignIn{ID: "d002", Password: password}, api.BadCredentials},
		"staff as a sample":  {api.SignIn{Sample: "d001"}, api.BadCredentials},
		"unusable device":    {api.SignIn{ID: "d001", Password: password, Device: "my desk"}, api.Malformed},
	} {
		want(t, name, codeOf(errOf(client.SignIn(r.ctx, r.URL(), c.asked))), c.code)
	}
	want(t, "sign-ins journalled", r.archive.Head(gatewayChain), 2)
}

func TestEndOfASessionClosesItsSocketAndFreesNoTrack(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		end     func(*rig, *user)
		holders int
	}{
		"sign-out": {func(r *rig, u *user) { check(u.SignOut(r.ctx)) }, 0},
		"expiry":   {func(r *rig, _ *user) { r.advance(sessionLife) }, 1},
		"removal":  {func(r *rig, _ *user) { check(r.roster.Remove(r.ctx, "d001")) }, 1},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := start(t, production)
			desk := r.connect(r.hire("d001", "dispatcher")).at(lenti)
			desk.send(desk.permit())
			c.end(r, desk)

			wantCode(t, desk.request(api.FrameCommand, desk.command(cab, "withdraw")), api.SignedOut)
			want(t, "last frame", await[api.Error](desk, api.FrameError, nil).Code, api.SignedOut)
			<-desk.socket.Done()
			wantCode(t, errOf(desk.Lines(r.ctx)), api.SignedOut)
			want(t, "posts held", len(r.snapshot().Holders), c.holders)
			want(t, "section", r.sectionHolders(), []string{"9721"})
		})
	}
}

func TestASessionLastsToItsLastSecond(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk := r.seat(lenti)
	r.advance(sessionLife - time.Second)
	wantCode(t, desk.request(api.FrameSteps, nil), "")
	r.advance(time.Second)
	wantCode(t, desk.request(api.FrameSteps, nil), api.SignedOut)
}

// endingStore ends a session just after it has first been looked up.
type endingStore struct {
	session.Store
	once sync.Once
}

func (s *endingStore) Get(ctx context.Context, token string) (session.Session, error) {
	defer s.once.Do(func() { check(s.Delete(ctx, token)) })
	return s.Store.Get(ctx, token)
}

func TestSignOutDuringTheUpgradeLeavesNoSocket(t *testing.T) {
	t.Parallel()
	r := start(t)
	r.sessions = &endingStore{Store: r.sessions}
	late := r.connect(r.signIn("dispatcher", "desk"))
	if late.request(api.FrameTake, api.Take{Line: line23, Post: lenti}) == nil {
		t.Fatal("a socket works without a session")
	}
}

func TestSamplesOpenNothingButTheDemo(t *testing.T) {
	t.Parallel()
	redis := needs.Redis(t)
	r := start(t, func(c *Config) { c.Redis = redis.URL })
	token := r.signIn("dispatcher", "desk").Session.Token
	check(r.roster.Add(r.ctx, staff.Person{ID: "dispatcher", Name: "Minta Anna", Roles: []string{"dispatcher"}}, password))
	options := func() []api.Sample {
		_, body := fetch(must(http.NewRequestWithContext(r.ctx, http.MethodGet, r.URL()+api.Root+"/sign-in-options", nil)))
		return parse[api.SignInOptions](body).Samples
	}
	want(t, "samples offered, without the simulated one", len(options()), len(samples)-1)

	config := r.config
	production(&config)
	check(r.Close())
	r.Server = must(Start(r.ctx, config))
	want(t, "samples offered", options(), []api.Sample{})
	wantCode(t, errOf(client.SignIn(r.ctx, r.URL(), api.SignIn{Sample: "dispatcher"})), api.BadCredentials)
	for _, offered := range []string{token, "sample " + token} {
		_, code := r.call(offered, http.MethodGet, "/session", "")
		want(t, "a sample's session under a real person's id", code, api.SignedOut)
	}
}

func TestOnlyRedisKeepsSessionsThroughARestart(t *testing.T) {
	t.Parallel()
	for url, code := range map[string]string{needs.Redis(t).URL: "", "": api.SignedOut} {
		r := start(t, func(c *Config) { c.Redis = url })
		kept := r.signIn("driver", "cab").Session
		r.crash()
		wantCode(t, errOf(client.Resume(r.URL(), kept).Lines(r.ctx)), code)
	}
}

func TestConnectedUsersWorkOnWhileRedisIsDown(t *testing.T) {
	t.Parallel()
	redis := needs.Redis(t)
	r := start(t, func(c *Config) { c.Redis = redis.URL })
	desk, driver := r.seat(lenti), r.seat(cab)
	redis.Stop()
	permit := desk.send(desk.permit())
	await(driver, api.FrameEntry, func(e api.Entry) bool { return e.Hash == permit.Hash })
	wantCode(t, errOf(desk.Lines(r.ctx)), "")
	wantCode(t, errOf(client.Resume(r.URL(), api.Session{Token: "never-seen"}).Lines(r.ctx)), api.Unavailable)
	wantCode(t, errOf(client.SignIn(r.ctx, r.URL(), api.SignIn{Sample: "relief"})), "")
	want(t, "healthz and readyz", []int{r.status("/healthz"), r.status("/readyz")}, []int{200, 503})

	redis.Start()
	driver.say(lenti, "danger", "text=fa a pályán")
	want(t, "section", r.sectionHolders(), []string{"9721"})
}

func TestANewPasswordOrAReusedIDEndsOpenSessions(t *testing.T) {
	t.Parallel()
	for name, change := range map[string]func(*rig){
		"a new password": func(r *rig) { check(r.roster.SetPassword(r.ctx, "m001", password)) },
		"removed and added": func(r *rig) {
			person := must(r.roster.Get(r.ctx, "m001"))
			check(r.roster.Remove(r.ctx, person.ID))
			check(r.roster.Add(r.ctx, person, password))
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := start(t)
			lost := r.connect(r.hire("m001", "driver")).at(cab)
			change(r)
			<-lost.socket.Done()
			wantCode(t, lost.request(api.FramePress, nil), api.SignedOut)
			wantCode(t, errOf(lost.Recent(r.ctx, line23)), api.SignedOut)
			r.connect(must(client.SignIn(r.ctx, r.URL(), api.SignIn{ID: "m001", Password: password, Device: "spare"}))).at(cab)
		})
	}
}
