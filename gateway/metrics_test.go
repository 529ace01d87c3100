package gateway

import (
	"net/http"
	"net/netip"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
)

func (r *rig) scrape() map[string]float64 {
	status, page := fetch(must(http.NewRequestWithContext(r.ctx, http.MethodGet, r.URL()+"/metrics", nil)))
	want(r.t, "status of /metrics", status, http.StatusOK)
	values := map[string]float64{}
	for line := range strings.Lines(string(page)) {
		if name, value, _ := strings.Cut(strings.TrimSpace(line), " "); name != "#" {
			values[name] = must(strconv.ParseFloat(value, 64))
		}
	}
	return values
}

func (r *rig) awaitMetrics(wanted map[string]float64) {
	for name, value := range wanted {
		r.eventually(name, func() bool {
			got, present := r.scrape()[name]
			return present && got == value
		})
	}
}

func TestMetricsCountWhatHappened(t *testing.T) {
	t.Parallel()
	r := start(t, func(c *Config) { c.Phone.Simulated = true })
	desk := r.seat(lenti)
	must(desk.Send(r.ctx, line23, desk.permit()))
	driver := r.seat(cab)
	driver.send(driver.command(lenti, "permit", "train=9721", "to=Rédics"))
	wantCode(t, errOf(desk.socket.Send(r.ctx, api.Command{Post: lenti})), api.Malformed)
	got := r.scrape()
	for name, value := range map[string]float64{
		`vetel_commands_total{outcome="ok"}`: 2, `vetel_commands_total{outcome="refused"}`: 1, `vetel_commands_total{outcome="invalid"}`: 1,
		"vetel_command_durable_seconds_count": 3, "vetel_sockets": 2, `vetel_gateways{state="alive"}`: 1, "vetel_phone_fallback_up": 1,
	} {
		want(t, name, got[name], value)
	}
	if free, size := got["vetel_disk_free_bytes"], got["vetel_disk_size_bytes"]; free > size {
		t.Errorf("%v of %v bytes are free", free, size)
	}
	r.awaitMetrics(map[string]float64{"vetel_recorder_up": 1})
	r.eventually("the head", func() bool {
		return r.scrape()[`vetel_journal_head{chain="`+live.Chain(line23)+`"}`] == float64(r.head())
	})
}

func TestCheckpointAgeGrowsOnlyWhileSomethingIsUnsigned(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk := r.seat(lenti)
	// The archive may sign at any moment, so this tries until it has looked in between.
	r.eventually("an unsigned entry", func() bool {
		desk.say("log", "visibility", "state=good")
		r.advance(time.Minute)
		return r.scrape()["vetel_checkpoint_age_seconds"] >= 60
	})
	for _, chain := range r.archive.Chains() {
		must(r.archive.Checkpoint(r.ctx, chain))
	}
	r.awaitMetrics(map[string]float64{"vetel_checkpoint_age_seconds": 0})
}

func TestMetricsAreNotForEverybody(t *testing.T) {
	t.Parallel()
	r := start(t, production, func(c *Config) {
		c.Access.TrustedProxies = []netip.Prefix{netip.MustParsePrefix("127.0.0.1/32")}
		c.MetricsFrom = []netip.Prefix{netip.MustParsePrefix("198.51.100.0/24")}
	})
	for _, c := range []struct {
		host, client string
		status       int
	}{
		{"localhost", "", 200}, {"vetel.example", "", 403}, {"localhost", "203.0.113.9", 403},
		{"vetel.example", "198.51.100.7", 200}, {"vetel.example", "198.51.100.7, 203.0.113.9", 403},
	} {
		request := must(http.NewRequestWithContext(r.ctx, http.MethodGet, r.URL()+"/metrics", nil))
		request.Host = c.host
		request.Header.Set("X-Forwarded-For", c.client)
		status, _ := fetch(request)
		want(t, c.host+" for "+c.client, status, c.status)
	}
}

func TestMetricsShowAGatewayThatHasStoppedAndSoloMode(t *testing.T) {
	t.Parallel()
	g := startGroup(t, 2)
	owner, others := g.owner()
	check(others[0].Close())
	owner.awaitMetrics(map[string]float64{`vetel_lines_on_hold{reason="no-standby"}`: 1, `vetel_gateways{state="silent"}`: 1, "vetel_redis_up": 1})
	must(owner.operator().Solo(owner.ctx))
	owner.awaitMetrics(map[string]float64{`vetel_lines_on_hold{reason="no-standby"}`: 0, "vetel_lines_solo": 1})
}
