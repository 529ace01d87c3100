package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"

	"github.com/redis/go-redis/v9"

	"github.com/vetel-rail/vetel/gateway/internal/whole"
)

const (
	groupKey   = "vetel:group"
	membersKey = "vetel:gateways"
)

// enrolScript adds a new folder to the group, or founds one with it.
// ARGV: name, address, a secret for a new group, whether the archive has entries.
var enrolScript = redis.NewScript(`
local secret = redis.call('HGET', KEYS[1], 'secret')
if secret and ARGV[4] == '1' then return {'has-history', ''} end
if redis.call('HSETNX', KEYS[2], ARGV[1], ARGV[2]) == 0 then return {'name-taken', ''} end
if secret then return {'joined', secret} end
redis.call('HSET', KEYS[1], 'secret', ARGV[3])
return {'founded', ARGV[3]}`)

// registerScript restores what Redis may have lost, and returns the members, or nil for another group's Redis.
// ARGV: secret, own name, then each member's name and address.
var registerScript = redis.NewScript(`
redis.call('HSETNX', KEYS[1], 'secret', ARGV[1])
if redis.call('HGET', KEYS[1], 'secret') ~= ARGV[1] then return false end
for i = 3, #ARGV, 2 do
	local known = redis.call('HGET', KEYS[2], ARGV[i])
	if known ~= ARGV[i+1] and (not known or ARGV[i+1] == '' or ARGV[i] == ARGV[2] and known ~= '') then
		redis.call('HSET', KEYS[2], ARGV[i], ARGV[i+1])
	end
end
return redis.call('HGETALL', KEYS[2])`)

var errOtherGroup = errors.New("this Redis belongs to another group of gateways; give each group a database of its own")

func (n *Node) enrol(ctx context.Context) error {
	id := &n.identity
	answer, err := enrolScript.Run(ctx, n.redis, []string{groupKey, membersKey},
		id.Name, id.Members[id.Name], rand.Text()+rand.Text(), len(n.config.Archive.Chains()) > 0).StringSlice()
	if err != nil {
		return fmt.Errorf("cannot join the gateways in Redis: %w", err)
	}
	switch id.Secret = answer[1]; answer[0] {
	case "has-history":
		return errors.New("this Redis has a group of gateways already, and this folder has a history of its own: " +
			"a further gateway starts with an empty folder, and a separate one needs another Redis database")
	case "name-taken":
		return fmt.Errorf("the name %s belongs to another folder of this group; choose a new one", id.Name)
	case "founded":
		id.Chain = n.config.OwnChain("")
	default:
		id.Chain = n.config.OwnChain(id.Name)
	}
	return nil
}

func (n *Node) register(ctx context.Context) error {
	n.mu.Lock()
	args := []any{n.identity.Secret, n.Name()}
	for name, address := range n.identity.Members {
		args = append(args, name, address)
	}
	n.mu.Unlock()
	listed, err := registerScript.Run(ctx, n.redis, []string{groupKey, membersKey}, args...).StringSlice()
	if errors.Is(err, redis.Nil) {
		return errOtherGroup
	}
	if err != nil {
		return err
	}
	members := map[string]string{}
	for i := 0; i < len(listed); i += 2 {
		members[listed[i]] = listed[i+1]
	}
	return n.learn(members, "")
}

// learn adds members, and stores them before they count. An address changes only on the word of Redis, or of
// the member itself, and a forgotten member never returns.
func (n *Node) learn(members map[string]string, from string) error {
	n.mu.Lock()
	defer n.mu.Unlock()
	next := n.identity
	next.Members = maps.Clone(next.Members)
	for name, address := range members {
		before, known := next.Members[name]
		if !known || address == "" || before != "" && name != next.Name && (from == "" || from == name) {
			next.Members[name] = address
		}
	}
	if !maps.Equal(next.Members, n.identity.Members) {
		if err := next.save(n.config.Data); err != nil {
			return err
		}
		n.identity.Members = next.Members
	}
	if next.Members[next.Name] == "" {
		return fmt.Errorf("the group has forgotten the gateway %s; keep this folder as a record, and join again with an empty one", next.Name)
	}
	return nil
}

// ShareFiles gives the group this folder's keys, or this folder the group's. A file that nobody has yet is
// made by whoever needs it, so a gateway calls this again once it has opened everything.
func (n *Node) ShareFiles(ctx context.Context) error {
	for _, name := range n.config.SharedFiles {
		path := filepath.Join(n.config.Data, name)
		own, err := os.ReadFile(path)
		if err == nil {
			err = n.redis.HSetNX(ctx, groupKey, "file:"+name, own).Err()
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		common, err := n.redis.HGet(ctx, groupKey, "file:"+name).Bytes()
		if err == nil && string(common) != string(own) {
			err = whole.Write(path, common, 0o600)
		}
		if err != nil && !errors.Is(err, redis.Nil) {
			return fmt.Errorf("the group's %s: %w", name, err)
		}
	}
	return nil
}
