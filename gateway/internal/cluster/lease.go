package cluster

import (
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/vetel-rail/vetel/recorder"
)

// A line has two keys. Its lease names its holder, and runs out. Its record stays, and has the last fencing
// number given out, the last term that was established, how far that has settled, and the run of Redis in
// which its owner wrote so. After a restart or a failover the run differs, and writes may be missing.
const leaseScripts = `
local function field(section, name) return string.match(redis.call('INFO', section), name .. ':(%w+)') end
local run = field('server', 'run_id') .. field('replication', 'master_replid')
local function keys(chain) return 'vetel:lease:' .. chain, 'vetel:line:' .. chain end
local function read(chain)
	local lease, line = keys(chain)
	local r = redis.call('HMGET', line, 'fence', 'epoch', 'owner', 'solo', 'settled', 'run')
	return {holder = redis.call('GET', lease) or '', fence = tonumber(r[1]) or 0, settled = tonumber(r[5]) or 0, trusted = r[6] == run,
		term = {epoch = tonumber(r[2]) or 0, owner = r[3] or '', solo = r[4] == '1'}}
end
local function establish(chain, me, epoch, solo, settled)
	local _, line = keys(chain)
	redis.call('HSET', line, 'fence', epoch, 'epoch', epoch, 'owner', me, 'solo', solo and 1 or 0, 'settled', settled, 'run', run)
end
`

// renewScript extends the leases that a gateway holds, or that have run out with no other claim, and returns
// every line's record. ARGV: name, lease in ms, and the lines as JSON.
var renewScript = redis.NewScript(leaseScripts + `
local me, records = ARGV[1], {}
for chain, own in pairs(cjson.decode(ARGV[3])) do
	local r = read(chain)
	if own.epoch > 0 and r.fence <= own.epoch and (r.holder == '' or r.holder == me) then
		redis.call('SET', keys(chain), me, 'PX', ARGV[2])
		if own.sure then establish(chain, me, own.epoch, own.solo, own.settled) end
		r = read(chain)
	end
	records[chain] = r
end
return cjson.encode(records)`)

// claimScript takes a lease that is free, and returns the record as it was, with the new fencing number.
// ARGV: name, lease in ms, chain, the highest epoch known, solo, whether an operator asks.
var claimScript = redis.NewScript(leaseScripts + `
local me, chain = ARGV[1], ARGV[3]
local lease, line = keys(chain)
local r = read(chain)
if r.holder ~= '' and r.holder ~= me or r.term.solo and r.term.owner ~= me and ARGV[6] ~= '1' then return cjson.encode(r) end
r.holder, r.granted = me, math.max(r.fence, tonumber(ARGV[4])) + 1
redis.call('SET', lease, me, 'PX', ARGV[2])
redis.call('HSET', line, 'fence', r.granted)
if ARGV[5] == '1' then establish(chain, me, r.granted, true, r.settled) end
return cjson.encode(r)`)

// releaseScript frees a lease, or passes it on. ARGV: name, lease in ms, chain, successor or "".
var releaseScript = redis.NewScript(`
local lease = 'vetel:lease:' .. ARGV[3]
if redis.call('GET', lease) ~= ARGV[1] then return 0 end
if ARGV[4] == '' then return redis.call('DEL', lease) end
return redis.call('SET', lease, ARGV[4], 'PX', ARGV[2])`)

// record is what Redis has of a line.
type record struct {
	Holder  string        `json:"holder"`
	Fence   uint64        `json:"fence"`
	Term    recorder.Term `json:"term"`
	Settled uint64        `json:"settled"`
	// Trusted is false if Redis may have lost writes since the line's owner last wrote it.
	Trusted bool `json:"trusted"`
	// Granted is the fencing number that a claim has won, or 0.
	Granted uint64 `json:"granted"`
}

type renewal struct {
	Epoch   uint64 `json:"epoch"`
	Solo    bool   `json:"solo"`
	Settled uint64 `json:"settled"`
	// Sure is true while no other owner can exist.
	Sure bool `json:"sure"`
}

func (n *Node) runScript(ctx context.Context, script *redis.Script, answer any, args ...any) error {
	ctx, cancel := context.WithTimeout(ctx, n.config.Lease/2)
	defer cancel()
	encoded, err := script.Run(ctx, n.redis, nil, append([]any{n.Name(), n.config.Lease.Milliseconds()}, args...)...).Text()
	if err != nil {
		return fmt.Errorf("cannot use Redis: %w", err)
	}
	return json.Unmarshal([]byte(encoded), answer)
}

// renew is a gateway's round with Redis.
func (n *Node) renew() {
	ctx, cancel := context.WithTimeout(n.ctx, n.config.Lease/2)
	defer cancel()
	err := n.register(ctx)
	n.meetMembers()
	asked, own, records := time.Now(), n.renewals(), map[string]record{}
	if err == nil {
		encoded, _ := json.Marshal(own) // it has only numbers and truths
		err = n.runScript(n.ctx, renewScript, &records, encoded)
	}

	n.mu.Lock()
	defer n.mu.Unlock()
	n.noteRedis(err)
	for chain, r := range records {
		n.noteRecord(n.lines[chain], r, own[chain].Epoch, asked)
	}
	for _, l := range n.lines {
		n.review(l)
	}
}

// noteRedis counts no outage towards a lease's vacancy: its owner must have the first chance to renew it. It needs mu.
func (n *Node) noteRedis(err error) {
	failed := n.redisErr != nil
	switch n.redisErr = err; {
	case n.ctx.Err() != nil:
	case err != nil && !failed:
		n.config.Log.Error("the group's Redis is not working", "cause", err)
	case err == nil && failed:
		n.config.Log.Info("the group's Redis is working again")
		for _, l := range n.lines {
			l.vacantSince = time.Now()
		}
	}
}

func (n *Node) renewals() map[string]renewal {
	n.mu.Lock()
	defer n.mu.Unlock()
	own := make(map[string]renewal, len(n.lines))
	for chain, l := range n.lines {
		own[chain] = renewal{
			Epoch: l.term.Epoch, Solo: l.term.Solo, Settled: n.config.Archive.Settled(chain),
			Sure: l.owned() && (l.term.Solo || n.hasStandby(l)),
		}
	}
	return own
}

// noteRecord counts a lease from before it was asked for, so that it ends here before it ends in Redis. It needs mu.
func (n *Node) noteRecord(l *line, r record, renewed uint64, asked time.Time) {
	if r.Holder != "" || l.vacantSince.IsZero() {
		l.vacantSince = time.Now()
	}
	l.record = r
	switch {
	case renewed == 0 || renewed != l.term.Epoch: // a term has begun or ended meanwhile
	case r.Fence > renewed:
		n.resign(l, "Redis has given out a newer fencing number")
	case r.Holder == n.Name():
		l.leaseEnds = asked.Add(n.config.Lease)
	}
}

func (n *Node) release(ctx context.Context, chain, successor string) {
	// A lease that cannot be released runs out.
	releaseScript.Run(ctx, n.redis, nil, n.Name(), n.config.Lease.Milliseconds(), chain, successor)
}
