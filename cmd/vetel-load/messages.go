package main

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"time"
)

// settling lets the news of the last posts to be taken pass before the measurement, and the last entries after it.
const settling = time.Second

type messagesCommand struct {
	options
	Lines     int           `default:"200" help:"Lines, each a copy of a built-in rulebook, with its two desks."`
	Handhelds int           `default:"5000" help:"Drivers signed in and at their posts, over all lines."`
	Rate      int           `default:"1000" help:"Messages a second, over all lines."`
	Duration  time.Duration `default:"30s" help:"How long messages are sent."`
	WarmUp    time.Duration `default:"10s" help:"How long they are sent before that, unmeasured."`
	Steps     string        `default:"addressed" enum:"none,addressed,all" help:"After which messages a client asks for its steps: none, addressed or all."`
}

func (c messagesCommand) Validate() error {
	return errors.Join(bounded("lines", c.Lines, 1, 1000), bounded("handhelds", c.Handhelds, c.Lines*trainsAtOnce, c.Lines*400),
		bounded("rate", c.Rate, c.Lines, c.Lines*50), bounded("duration", c.Duration, time.Second, time.Hour),
		bounded("warm-up", c.WarmUp, 0, time.Minute))
}

func (c messagesCommand) Run(ctx context.Context, t terminal) error {
	// The generator shares the cores with the gateway, so it spends memory to save them.
	defer debug.SetGCPercent(debug.SetGCPercent(400))
	return c.measure(ctx, t, 2*c.Duration+5*time.Minute, c.messages)
}

func (c messagesCommand) messages(ctx context.Context, shown *progress) (_ figures, err error) {
	n, err := startNetwork(ctx, c, shown)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, n.close()) }()

	shown.say("warming up")
	if err := n.work(c, c.WarmUp, false); err != nil {
		return nil, err
	}
	shown.say("sending %d messages a second", c.Rate)
	var gateway, took time.Duration
	stolenSince := watchStolen()
	generator, err := ownProcess().cpuDuring(func() (err error) {
		gateway, err = n.cpuDuring(func() error {
			began := time.Now()
			defer func() { took = time.Since(began) }()
			return n.work(c, c.Duration, true)
		})
		return err
	})
	stolen := stolenSince()
	if err == nil {
		err = n.awaitDelivery()
	}
	if err != nil {
		return nil, err
	}
	peak, err := n.peakMemory()
	if err != nil {
		return nil, err
	}
	delays, outcomes, forms := n.totals()
	shown.say("reading the archive")
	stored, err := n.audit(ctx)
	if err != nil {
		return nil, err
	}
	shown.say("starting again")
	restart, err := n.start(ctx, c.options)
	if err != nil {
		return nil, err
	}
	count := float64(len(delays))
	return append(figures{
		{"handhelds", c.Handhelds, fmt.Sprintf("on %d lines, with %d desks besides", c.Lines, c.Lines*desks)},
		{"messages", len(delays), "acknowledged, and delivered to their listeners"},
		{"messages_per_second", round(count / took.Seconds()), fmt.Sprintf("of %d that were due", c.Rate)},
		{"outcomes", outcomes, "what the rules made of them"},
		{"forms", forms, "what they were"},
		{"delivery_p50_ms", milliseconds(percentile(delays, 50)), "from when a message was due to its entry at the listener"},
		{"delivery_p99_ms", milliseconds(percentile(delays, 99)), "target: under 25"},
		{"delivery_max_ms", milliseconds(slices.Max(delays)), "the longest"},
		{"cpu_per_message_us", round(gateway.Seconds() * 1e6 / count), "all of the gateway's CPU time, over the messages"},
		{"cores", round(gateway.Seconds() / took.Seconds()), "the gateway's mean use of the CPU"},
		{"generator_cores", round(generator.Seconds() / took.Seconds()), "this program's"},
		stolen,
		{"peak_memory_mb", round(peak / 1e6), "the gateway's greatest resident size (target: under 500)"},
		{"first_start_seconds", round(n.startUp.Seconds()), "until it served, with every rulebook new to it"},
		{"restart_seconds", round(restart.Seconds()), "the same after the run"},
	}, stored...), nil
}
