package gateway

import (
	"crypto/ecdh"
	"crypto/rand"
	"encoding/base64"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/vetel-rail/vetel/gateway/api"
)

// pushService is a mock on loopback. It answers as its path says.
type pushService struct {
	*httptest.Server
	posts    atomic.Int64
	requests chan *http.Request
}

func startPushService(t *testing.T) *pushService {
	p := &pushService{requests: make(chan *http.Request, 16)}
	p.Server = httptest.NewTLSServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		p.posts.Add(1)
		p.requests <- r
		switch r.URL.Path {
		case "/gone":
			w.WriteHeader(http.StatusGone)
		case "/moved":
			http.Redirect(w, r, "/elsewhere", http.StatusTemporaryRedirect)
		default:
			w.WriteHeader(http.StatusCreated)
		}
	}))
	t.Cleanup(p.Close)
	return p
}

func (p *pushService) allowed(c *Config) {
	c.Push = Push{Services: []string{p.Listener.Addr().String()}, Transport: p.Client().Transport}
}

func subscriptionAt(endpoint string) api.PushSubscription {
	encode := base64.RawURLEncoding.EncodeToString
	key := must(ecdh.P256().GenerateKey(rand.Reader))
	return api.PushSubscription{Endpoint: endpoint, P256dh: encode(key.PublicKey().Bytes()), Auth: encode(make([]byte, 16))}
}

func TestAHiddenHandheldIsNudgedOnceAndThatProvesNothing(t *testing.T) {
	t.Parallel()
	service := startPushService(t)
	r := start(t, service.allowed)
	desk, driver := r.seat(lenti), r.seat(cab)
	check(driver.request(api.FramePush, subscriptionAt(service.URL+"/minta")))
	desk.send(desk.permit())
	r.tendNudges()
	want(t, "nudges of a page in sight", service.posts.Load(), 0)

	driver.setHidden(true)
	nudge := <-service.requests
	key := driver.outlook().PushKey
	wantParts(t, nudge.Header.Get("Authorization"), "vapid t=", "k="+key)
	want(t, "encoding", nudge.Header.Get("Content-Encoding"), "aes128gcm")
	r.tendNudges()
	want(t, "the delivery", attempts(desk.phoneState()), "unreached:")

	r.crash()
	want(t, "nudges", service.posts.Load(), 1)
	want(t, "the key after a restart", r.seat(cab).outlook().PushKey, key)
	want(t, "the key's mode", must(os.Stat(filepath.Join(r.config.Data, "push.key"))).Mode().Perm()&0o077, 0)
}

func TestOnlyAnAllowedPushServiceIsPostedTo(t *testing.T) {
	t.Parallel()
	service, unlisted := startPushService(t), startPushService(t)
	r := start(t, service.allowed)
	desk, driver := r.seat(lenti), r.seat(cab)
	driver.setHidden(true)
	desk.send(desk.permit())
	for endpoint, code := range map[string]string{
		unlisted.URL + "/minta":                                          api.Forbidden,
		strings.Replace(service.URL, "https", "http", 1):                 api.Malformed,
		service.URL + "@" + strings.TrimPrefix(unlisted.URL, "https://"): api.Malformed,
		service.URL + "/" + strings.Repeat("a", 3000):                    api.Malformed,
	} {
		wantCode(t, driver.request(api.FramePush, subscriptionAt(endpoint)), code)
	}
	wantCode(t, driver.request(api.FramePush, api.PushSubscription{Endpoint: service.URL, P256dh: "AAAA"}), api.Malformed)

	check(driver.request(api.FramePush, subscriptionAt(service.URL+"/moved")))
	<-service.requests
	r.nudges.sender.Wait()
	want(t, "posts, with a redirect among them", []int64{service.posts.Load(), unlisted.posts.Load()}, []int64{1, 0})

	check(driver.request(api.FramePush, subscriptionAt(service.URL+"/gone")))
	desk.say(cab, "withdraw")
	<-service.requests
	r.nudges.sender.Wait()
	want(t, "a subscription that is gone is kept", r.nudges.sender.Wanted(line23), false)
}
