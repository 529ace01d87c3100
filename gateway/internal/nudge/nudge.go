// Package nudge asks people, by Web Push, to open their handheld. A nudge says nothing else, and proves nothing.
package nudge

import (
	"cmp"
	"context"
	"log/slog"
	"maps"
	"net/http"
	"sync"
	"time"

	webpush "github.com/SherClockHolmes/webpush-go"

	"github.com/vetel-rail/vetel/gateway/api"
)

const (
	// payload is the whole of every nudge. The page's service worker has the words.
	payload = "open"
	// recordSize keeps the padding small, for a weak signal.
	recordSize  = 256
	keptFor     = 2 * time.Minute
	sendTimeout = 10 * time.Second
	// maxSending bounds the requests under way. The rest go in a later round.
	maxSending = 32
)

// Config is what the sender needs.
type Config struct {
	// Data is the folder of the VAPID key.
	Data     string
	Services Services
	// Contact is an https or e-mail address at which a push service can reach the operator.
	Contact   string
	Transport http.RoundTripper
	Log       *slog.Logger
}

// Sender keeps one subscription for each post, in memory: a page gives its own again whenever it connects. It is
// safe for concurrent use.
type Sender struct {
	config  Config
	key     key
	client  *http.Client
	room    chan struct{}
	sending sync.WaitGroup

	mu sync.Mutex
	// lines has the subscribers by line and post.
	lines map[string]map[string]*subscriber
}

type subscriber struct {
	holder       api.Holder
	subscription webpush.Subscription
	// told names what they were last nudged about.
	told string
}

// New reads the VAPID key, or makes it.
func New(config Config) (*Sender, error) {
	if err := config.Services.check(); err != nil {
		return nil, err
	}
	key, err := loadKey(config.Data)
	if err != nil {
		return nil, err
	}
	// A redirect would lead away from the allowed services.
	stay := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return &Sender{
		config: config, key: key, room: make(chan struct{}, maxSending), lines: map[string]map[string]*subscriber{},
		client: &http.Client{Transport: config.Transport, Timeout: sendTimeout, CheckRedirect: stay},
	}, nil
}

// PublicKey is what a browser subscribes with.
func (s *Sender) PublicKey() string { return s.key.public }

// Subscribe replaces a post's subscription, or ends it.
func (s *Sender) Subscribe(line string, holder api.Holder, asked api.PushSubscription) error {
	if asked.Endpoint != "" {
		if err := cmp.Or(s.config.Services.allow(asked.Endpoint), checkKeys(asked)); err != nil {
			return err
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.lines[line] == nil {
		s.lines[line] = map[string]*subscriber{}
	}
	next := &subscriber{holder: holder, subscription: webpush.Subscription{Endpoint: asked.Endpoint, Keys: webpush.Keys{Auth: asked.Auth, P256dh: asked.P256dh}}}
	if former := s.lines[line][holder.Post]; former != nil && former.holder == holder {
		next.told = former.told
	}
	if s.lines[line][holder.Post] = next; asked.Endpoint == "" {
		delete(s.lines[line], holder.Post)
	}
	return nil
}

// Wanted reports whether anyone on a line has subscribed.
func (s *Sender) Wanted(line string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(s.lines[line]) > 0
}

// Tend nudges each subscriber once about what unseen names for their post, and forgets those who are not among the
// holders. It waits for no push service.
func (s *Sender) Tend(ctx context.Context, line string, holders func() []api.Holder, unseen map[string]string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	held := map[api.Holder]bool{}
	for _, holder := range holders() { // read under mu, so that a new subscriber is among them
		holder.Online = false
		held[holder] = true
	}
	maps.DeleteFunc(s.lines[line], func(_ string, who *subscriber) bool { return !held[who.holder] })
	for post, who := range s.lines[line] {
		if unseen[post] == "" || unseen[post] == who.told {
			continue
		}
		select {
		case s.room <- struct{}{}:
			who.told = unseen[post]
			s.sending.Go(func() { s.send(ctx, line, who) })
		default:
			return
		}
	}
}

// Wait returns when no request is under way.
func (s *Sender) Wait() { s.sending.Wait() }

func (s *Sender) send(ctx context.Context, line string, to *subscriber) {
	defer func() { <-s.room }()
	response, err := webpush.SendNotificationWithContext(ctx, []byte(payload), &to.subscription, &webpush.Options{
		HTTPClient: s.client, RecordSize: recordSize, Subscriber: s.config.Contact, Topic: "vetel", TTL: int(keptFor.Seconds()),
		Urgency: webpush.UrgencyHigh, VAPIDPublicKey: s.key.public, VAPIDPrivateKey: s.key.private,
	})
	if err != nil {
		s.config.Log.Warn("a push service cannot be reached", "post", to.holder.Post, "cause", withoutAddress(err))
		return
	}
	response.Body.Close()
	switch status := response.StatusCode; {
	case status == http.StatusNotFound || status == http.StatusGone:
		s.mu.Lock()
		defer s.mu.Unlock()
		maps.DeleteFunc(s.lines[line], func(_ string, who *subscriber) bool { return who == to })
	case status >= http.StatusMultipleChoices:
		s.config.Log.Warn("a push service refused a nudge", "post", to.holder.Post, "status", status)
	}
}
