package gateway

import (
	"slices"
	"testing"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/gateway/staff"
	"github.com/vetel-rail/vetel/messaging"
)

func (u *user) signOnWarnings() (codes []string) {
	for _, warning := range must(u.send(u.command(lenti, "register", "place=Lenti")).Message()).Warnings {
		codes = append(codes, warning.Code)
	}
	return codes
}

func TestASignOnWarnsOfNoPhoneOnlyIfTheDeskIsShownNone(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk := r.seat(lenti)
	want(t, "without a number", r.seat(cab).signOnWarnings(), []string{"unreachable"})

	check(r.roster.Add(r.ctx, staff.Person{ID: "m1", Name: "Minta Béla", Roles: []string{"driver"}, Phone: cabNumber}, password))
	listed := must(client.SignIn(r.ctx, r.URL(), api.SignIn{ID: "m1", Password: password, Device: "cab"}))
	want(t, "with the roster's", r.connect(listed).at("driver:9723").signOnWarnings(), []string(nil))
	want(t, "the desk is shown it while fallback is off", slices.ContainsFunc(desk.phoneState().Posts, func(reach api.Reach) bool {
		return reach.Post == "driver:9723" && reach.Number == cabNumber && reach.Source == "roster"
	}), true)

	relief := r.connect(must(client.SignIn(r.ctx, r.URL(), api.SignIn{ID: "m1", Password: password, Device: "second"})))
	want(t, "taking over", r.postToLine(relief.Client, "/take-over", api.TakeOver{Post: cab, From: "driver"}), "")
	steps := must(relief.at(cab).socket.Steps(r.ctx)).Steps
	change := steps[slices.IndexFunc(steps, func(step messaging.Step) bool { return step.Form == "crew-change" })]
	want(t, "the warnings of a crew change on offer", len(change.Warnings), 0)
}

func TestANumberGivenInTheAppSparesTheWarning(t *testing.T) {
	driver := startFallback(t).seat(cab)
	check(driver.request(api.FramePhoneSignOn, api.PhoneSignOn{Number: cabNumber}))
	want(t, "warnings", driver.signOnWarnings(), []string(nil))
}
