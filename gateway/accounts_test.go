package gateway

import (
	"io"
	"net/http"
	"net/netip"
	"strings"

	"github.com/fasthttp/websocket"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/recorder"
)

// proxied is a gateway in service with one line, behind a proxy on loopback.
func proxied(c *Config) {
	c.Samples, c.Access.TrustedProxies = nil, []netip.Prefix{netip.MustParsePrefix("127.0.0.1/32")}
}

// visitor makes requests with a token and headers of its own.
type visitor struct {
	rig    *rig
	header http.Header
}

// visit takes headers as names and values in turn.
func (r *rig) visit(token string, headers ...string) visitor {
	v := visitor{r, http.Header{"Authorization": {"Bearer " + token}}}
	for i := 0; i < len(headers); i += 2 {
		v.header.Add(headers[i], headers[i+1])
	}
	return v
}

// viaProxy is a visitor as a proxy passes them on.
func (r *rig) viaProxy(token string) visitor { return r.visit(token, "X-Forwarded-For", "192.0.2.1") }

func (r *rig) administrator() visitor { return r.visit(r.hire("a001", "admin").Session.Token) }

// ask sends a reader as it is, and anything else as JSON.
func (v visitor) ask(route string, body any) ([]byte, error) {
	method, path, _ := strings.Cut(route, " ")
	content, raw := body.(io.Reader)
	if !raw && body != nil {
		content = strings.NewReader(encode(body))
	}
	request := must(http.NewRequestWithContext(v.rig.ctx, method, v.rig.URL()+api.Root+path, content))
	request.Header = v.header.Clone()
	status, answer := fetch(request)
	if status >= http.StatusBadRequest {
		return nil, parse[api.ErrorBody](answer).Error
	}
	return answer, nil
}

func (v visitor) code(route string, body any) string { return codeOf(errOf(v.ask(route, body))) }

// socket returns a bare socket, or the status that refused it.
func (v visitor) socket() (*websocket.Conn, int) {
	conn, response, err := websocket.DefaultDialer.DialContext(v.rig.ctx, "ws"+strings.TrimPrefix(v.rig.URL(), "http")+api.Root+"/socket", v.header)
	if response == nil {
		panic(err)
	}
	response.Body.Close()
	if conn != nil {
		v.rig.t.Cleanup(func() { conn.Close() })
	}
	return conn, response.StatusCode
}

// addDriver adds m001, who has no password.
func (v visitor) addDriver() {
	must(v.ask("POST /staff", api.NewMember{ID: "m001", Details: api.Details{Name: "Minta Béla", Roles: []string{"driver"}}}))
}

func (v visitor) codeFor(id string) string {
	return parse[api.EnrolmentCode](must(v.ask("POST /staff/"+id+"/codes", nil))).Code
}

func (v visitor) enrolDevice(id string) api.Admission {
	return parse[api.Admission](must(v.rig.visit("").ask("POST /enrolments", api.Enrol{Code: v.codeFor(id), Label: "cab"})))
}

func (r *rig) resume(a api.Admission) *client.Client { return client.Resume(r.URL(), a.Session) }

func (r *rig) ownEntries() []recorder.Entry {
	return must(r.archive.Entries(r.ctx, r.ownChain(), 0, 1000))
}
