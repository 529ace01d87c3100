package gateway

import (
	"context"
	"errors"
	"net/netip"
	"runtime"
	runtimemetrics "runtime/metrics"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/metrics"
	"github.com/vetel-rail/vetel/recorder"
)

// readings is what /metrics cannot read off the gateway's other parts. Labels come from fixed sets and the chains.
type readings struct {
	started  time.Time
	outcomes [len(outcomes)]atomic.Uint64
	durable  metrics.Histogram
	// signed has each chain's size at its last checkpoint seen. checking guards it.
	signed   map[string]uint64
	checking sync.Mutex
}

func (s *Server) mayScrape(c *fiber.Ctx) bool {
	from := s.clientAddress(c)
	return isLocal(c) && askedAsLoopback(c) || slices.ContainsFunc(s.config.MetricsFrom, func(p netip.Prefix) bool { return p.Contains(from) })
}

func (s *Server) showMetrics(c *fiber.Ctx) error {
	if !s.mayScrape(c) {
		return api.Errorf(api.Forbidden, "metrics are for this machine, and for the addresses in --metrics-from; yours is %s", s.clientAddress(c))
	}
	var page metrics.Page
	for _, measure := range []func(*metrics.Page){s.measureWork, s.measureRecord, s.measureLinks, s.measureGroup, s.measureProcess} {
		measure(&page)
	}
	c.Set(fiber.HeaderCacheControl, "no-store")
	c.Set(fiber.HeaderContentType, metrics.ContentType)
	return c.Send(page.Bytes())
}

func (s *Server) measureWork(page *metrics.Page) {
	counts := map[string]float64{}
	for i, outcome := range outcomes {
		counts[outcome] = float64(s.readings.outcomes[i].Load())
	}
	page.Gauge("vetel_sockets", "Open WebSockets.", float64(len(s.openSockets())))
	page.Labelled(metrics.Counter, "vetel_commands_total", "Commands by socket or HTTP, for lines that this gateway hosts.", "outcome", counts)
	page.Histogram("vetel_command_durable_seconds", "From taking a command up until its entry is durable.", &s.readings.durable)
}

func (s *Server) measureRecord(page *metrics.Page) {
	heads := map[string]float64{}
	for _, chain := range s.archive.Chains() {
		heads[chain] = float64(s.archive.Head(chain))
	}
	page.Labelled(metrics.Gauge, "vetel_journal_head", "Number of a chain's last durable entry.", "chain", heads)
	page.Flag("vetel_recorder_up", "0 while the archive's disk fails or lags.", s.recorderErr() == nil)
	if age, measured := unlessStuck(&s.readings.checking, s.checkpointAge); measured {
		page.Gauge("vetel_checkpoint_age_seconds", "Age of the oldest settled entry that no checkpoint covers, or 0.", age.Seconds())
	}
	if space, measured := s.diskSpace(); measured {
		page.Gauge("vetel_disk_free_bytes", "Room left on the data folder's disk.", float64(space.Free))
		page.Gauge("vetel_disk_size_bytes", "Size of that disk.", float64(space.Size))
		page.Flag("vetel_disk_low", "1 while the room left is under the mark of --disk-warning.", space.Low(s.diskWarning()))
	}
}

// checkpointAge reads only the chains that have grown. A quiet chain is not signed again, and needs no newer checkpoint.
func (s *Server) checkpointAge() (oldest time.Duration, err error) {
	ctx, cancel := context.WithTimeout(s.ctx, probeLimit)
	defer cancel()
	signed := s.readings.signed
	for _, chain := range s.archive.Chains() {
		settled := s.archive.Settled(chain)
		if settled <= signed[chain] {
			continue
		}
		latest, err := s.archive.LatestCheckpoint(ctx, chain)
		if err != nil && !errors.Is(err, recorder.ErrNotFound) {
			return 0, err
		}
		if signed[chain] = latest.Size; settled <= latest.Size {
			continue
		}
		unsigned, err := s.archive.Entries(ctx, chain, latest.Size, 1)
		if err != nil {
			return 0, err
		}
		for _, entry := range unsigned {
			oldest = max(oldest, s.config.Now().Sub(entry.Time))
		}
	}
	return oldest, nil
}

func (s *Server) measureLinks(page *metrics.Page) {
	if s.config.Phone.On() && len(s.config.Lines) > 0 {
		shared := s.phones.Line(s.config.Lines[0].ID).View().For(api.Holder{}) // all lines have one carrier
		page.Flag("vetel_phone_fallback_up", "0 while requests to Twilio fail or are slow.", shared.Trouble == "")
	}
	if source := s.entrance.source; source != nil {
		var end int64
		if leaf := source.Leaf(); leaf != nil {
			end = leaf.NotAfter.Unix()
		}
		page.Gauge("vetel_certificate_expiry_timestamp_seconds", "When the HTTPS certificate ends, or 0 without one.", float64(end))
	}
}

func (s *Server) measureGroup(page *metrics.Page) {
	view, shared := s.Gateways()
	held := map[string]float64{api.HeldChanging: 0, api.HeldNoStandby: 0, api.HeldNoRedis: 0, api.HeldInDoubt: 0}
	var solo float64
	for _, line := range view.Lines {
		if line.Held != "" {
			held[line.Held]++
		}
		if line.Solo {
			solo++
		}
	}
	page.Labelled(metrics.Gauge, "vetel_lines_on_hold", "Lines that grant nothing just now.", "reason", held)
	page.Gauge("vetel_lines_solo", "Lines of a group that are decided without a standby.", solo)
	gateways := map[string]float64{"alive": 0, "silent": 0}
	if !shared {
		gateways["alive"] = 1
	}
	for _, member := range view.Gateways {
		gateways[map[bool]string{true: "alive", false: "silent"}[member.Alive]]++
	}
	page.Labelled(metrics.Gauge, "vetel_gateways", "Gateways as this one sees them, with itself.", "state", gateways)
	if shared {
		page.Flag("vetel_redis_up", "0 while Redis cannot be used.", view.Redis == "")
	}
}

func (s *Server) measureProcess(page *metrics.Page) {
	memory := []runtimemetrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	runtimemetrics.Read(memory)
	page.Gauge("vetel_memory_bytes", "Memory that the Go runtime holds, without SQLite's.", float64(memory[0].Value.Uint64()-memory[1].Value.Uint64()))
	page.Gauge("go_goroutines", "Goroutines that exist.", float64(runtime.NumGoroutine()))
	page.Gauge("process_start_time_seconds", "When the gateway started.", float64(s.readings.started.Unix()))
}
