package cluster

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/vetel-rail/vetel/gateway/internal/whole"
	"github.com/vetel-rail/vetel/recorder"
)

// FileName is the file of a data folder that says which member of which group it is.
const FileName = "gateways.json"

var namePattern = regexp.MustCompile(`^[a-z0-9][a-z0-9.-]{0,31}$`)

// identity is what a gateway must know of its group when Redis has forgotten it.
type identity struct {
	Name  string `json:"name"`
	Chain string `json:"chain"`
	// Secret is the group's, and opens every member's peer port.
	Secret string `json:"secret"`
	// Members has each gateway's address by name, this one's too. One that was forgotten has none, and its name stays taken.
	Members map[string]string `json:"members"`
}

func readIdentity(dir string) (id identity, found bool, err error) {
	stored, err := os.ReadFile(filepath.Join(dir, FileName))
	if errors.Is(err, fs.ErrNotExist) {
		return id, false, nil
	}
	if err == nil {
		err = json.Unmarshal(stored, &id)
	}
	if err == nil && (id.Name == "" || id.Secret == "" || id.Chain == "" || id.Members == nil) {
		err = errors.New("it is incomplete")
	}
	if err != nil {
		return id, false, fmt.Errorf("%s cannot be read; restore it from a backup: %w", FileName, err)
	}
	return id, true, nil
}

func (id identity) save(dir string) error {
	stored, _ := json.MarshalIndent(id, "", "  ") // it has only strings
	return whole.Write(filepath.Join(dir, FileName), stored, 0o600)
}

// others counts the members besides this one.
func (id identity) others() (count int) {
	for name, address := range id.Members {
		if name != id.Name && address != "" {
			count++
		}
	}
	return count
}

// Alone lets a gateway without Redis write a folder that has been served with it, unless other gateways share its lines.
func Alone(dir string, archive *recorder.Archive) (ownChain string, err error) {
	id, _, err := readIdentity(dir)
	if err != nil {
		return "", err
	}
	for chain, term := range archive.Terms() {
		if id.others() > 0 {
			return "", fmt.Errorf("this folder is the gateway %s of a group, and must be served with --redis", id.Name)
		}
		if chain != id.Chain { // its own has one term for ever
			term = recorder.Term{Epoch: term.Epoch + 1, Owner: id.Name, Solo: true}
		}
		if err := archive.Own(chain, term); err != nil {
			return "", err
		}
	}
	return id.Chain, nil
}

// enter opens the peer port, and has this folder registered in Redis as a member.
func (n *Node) enter(ctx context.Context) error {
	id, known, err := readIdentity(n.config.Data)
	switch name := n.config.Name; {
	case err != nil:
		return err
	case name != "" && !namePattern.MatchString(name):
		return fmt.Errorf("the gateway's name %q is not usable: use up to 32 small letters, digits, '.' and '-'", name)
	case known && name != "" && name != id.Name:
		return fmt.Errorf("this folder is the gateway %s, and cannot be renamed %s", id.Name, name)
	case !known:
		id = identity{Name: cmp.Or(name, "gateway-"+strings.ToLower(rand.Text()[:4])), Members: map[string]string{}}
	}
	if id.Members[id.Name], err = n.listen(ctx, id.Members[id.Name]); err != nil {
		return err
	}
	if n.identity = id; !known {
		if err := n.enrol(ctx); err != nil {
			return err
		}
	}
	if n.link, err = newLink(n.identity.Secret); err != nil {
		return err
	}
	if err := errors.Join(n.identity.save(n.config.Data), n.checkNoTwin(ctx)); err != nil {
		return err
	}
	if err := n.register(ctx); err != nil {
		return err
	}
	return n.ShareFiles(ctx)
}

// listen returns the address that other gateways are given.
func (n *Node) listen(ctx context.Context, before string) (address string, err error) {
	host, port, err := net.SplitHostPort(n.config.Listen)
	if err != nil {
		return "", fmt.Errorf("the address for other gateways, %q, is not usable: %w", n.config.Listen, err)
	}
	var listening net.ListenConfig
	if _, kept, _ := net.SplitHostPort(before); port == "0" && kept != "" {
		n.listener, _ = listening.Listen(ctx, "tcp", net.JoinHostPort(host, kept)) // any other will do
	}
	if n.listener == nil {
		if n.listener, err = listening.Listen(ctx, "tcp", n.config.Listen); err != nil {
			return "", fmt.Errorf("cannot listen for other gateways on %s: %w", n.config.Listen, err)
		}
	}
	if n.config.Address != "" {
		return n.config.Address, nil
	}
	host, port, _ = net.SplitHostPort(n.listener.Addr().String())
	if net.ParseIP(host).IsUnspecified() {
		host, err = n.addressTowardsRedis(ctx)
	}
	return net.JoinHostPort(host, port), err
}

func (n *Node) addressTowardsRedis(ctx context.Context) (string, error) {
	info, err := n.redis.ClientInfo(ctx).Result()
	if err != nil {
		return "", fmt.Errorf("cannot learn this gateway's address from Redis; give --peer-address: %w", err)
	}
	host, _, err := net.SplitHostPort(info.Addr)
	if err != nil || net.ParseIP(host) == nil {
		return "127.0.0.1", nil //nolint:nilerr // Redis is on a Unix socket, so the whole group is on this machine
	}
	return host, nil
}

// checkNoTwin refuses a copy of a folder whose gateway is running: each would take the other's leases for its own.
func (n *Node) checkNoTwin(ctx context.Context) error {
	address, _ := n.redis.HGet(ctx, membersKey, n.Name()).Result() // register reports a Redis that is down
	if address == "" || address == n.identity.Members[n.Name()] {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, n.config.Lease/2)
	defer cancel()
	var twin status
	if n.link.call(ctx, address, callStatus, greeting{}, &twin) == nil && twin.Name == n.Name() {
		return fmt.Errorf("the gateway %s is running already, at %s, from a copy of this folder; a further gateway starts with an empty folder",
			n.Name(), address)
	}
	return nil
}
