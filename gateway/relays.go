package gateway

import (
	"crypto/hmac"
	"crypto/sha1" //nolint:gosec // TURN servers check time-limited credentials with HMAC-SHA1, and nothing else
	"encoding/base64"
	"errors"
	"fmt"
	"regexp"

	"github.com/vetel-rail/vetel/gateway/api"
)

// TURN names relays for clients whose network lets them reach voice neither by UDP nor by TCP.
type TURN struct {
	// URLs are such as "turns:relay.example.org:443?transport=tcp".
	URLs []string
	// Secret is shared with the relays. Each client then gets a credential that ends with its session.
	Secret string
	// Username and Password are for relays with one fixed account, which every client is given.
	Username, Password string
}

var turnURL = regexp.MustCompile(`^turns?:([A-Za-z0-9.-]+|\[[0-9A-Fa-f:]+\])(:[0-9]{1,5})?(\?transport=(udp|tcp))?$`)

func (t TURN) check() error {
	for i, url := range t.URLs {
		if !turnURL.MatchString(url) {
			// It is not quoted, since it may have a password in it.
			return fmt.Errorf("TURN server %d must be written as turn:HOST[:PORT][?transport=tcp], or the same with turns", i+1)
		}
	}
	account := t.Username != "" || t.Password != ""
	switch {
	case len(t.URLs) == 0 && (account || t.Secret != ""):
		return errors.New("there are TURN credentials, but no TURN server")
	case len(t.URLs) > 0 && (account == (t.Secret != "") || account && (t.Username == "" || t.Password == "")):
		return errors.New("a TURN server needs either a shared secret, or a user name and a password")
	}
	return nil
}

func (r request) ice(struct{}) (any, error) {
	relays := r.server.config.TURN
	if len(relays.URLs) == 0 {
		return api.ICE{Servers: []api.ICEServer{}}, nil
	}
	server := api.ICEServer{URLs: relays.URLs, Username: relays.Username, Credential: relays.Password}
	if relays.Secret != "" {
		server.Username = fmt.Sprintf("%d:%s", r.who.session.Expires.Unix(), r.session.Person)
		mac := hmac.New(sha1.New, []byte(relays.Secret))
		mac.Write([]byte(server.Username))
		server.Credential = base64.StdEncoding.EncodeToString(mac.Sum(nil))
	}
	return api.ICE{Servers: []api.ICEServer{server}}, nil
}
