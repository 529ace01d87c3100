package recorder

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/mod/sumdb/tlog"

	"github.com/vetel-rail/vetel/recorder/internal/database"
	"github.com/vetel-rail/vetel/recorder/internal/tree"
	"github.com/vetel-rail/vetel/recorder/proof"
)

const rollOrigin = "vetel-roll\n"

var errNoRoll = Damage{Problem: "the signed roll of its checkpoints is missing"}

// signedChain is a chain's latest checkpoint, and its tree as of then.
type signedChain struct {
	proof.Checkpoint
	edge tree.Edge
}

// roll is the latest checkpoint of every chain. It is signed as a whole from the archive's first day, so without
// the key neither a checkpoint nor a whole chain can be taken away.
type roll map[string]signedChain

func (r roll) text() string {
	var text strings.Builder
	text.WriteString(rollOrigin)
	for _, chain := range slices.Sorted(maps.Keys(r)) {
		text.WriteString(rollLine(chain, r[chain].Note))
	}
	return text.String()
}

func rollLine(chain, note string) string {
	return tlog.Hash(sha256.Sum256([]byte(note))).String() + " " + strconv.QuoteToASCII(chain) + "\n"
}

// loadRoll reads the checkpoints, and checks them against the roll and the roll against the key.
func loadRoll(ctx context.Context, q database.Querier, key proof.Key) (roll, error) {
	var signed string
	if err := q.QueryRowContext(ctx, "SELECT note FROM roll").Scan(&signed); errors.Is(err, sql.ErrNoRows) {
		return nil, errNoRoll
	} else if err != nil {
		return nil, err
	}
	text, err := key.Open(signed)
	if err != nil {
		return nil, Damage{Problem: "the roll of its checkpoints is refused: " + err.Error()}
	}
	r, err := loadCheckpoints(ctx, q, key)
	if err != nil {
		return nil, err
	}
	for line := range strings.Lines(strings.TrimPrefix(text, rollOrigin)) {
		_, quoted, _ := strings.Cut(strings.TrimSpace(line), " ")
		if chain, err := strconv.Unquote(quoted); err == nil && rollLine(chain, r[chain].Note) != line {
			return nil, Damage{Problem: fmt.Sprintf("the latest checkpoint of chain %q is missing", chain)}
		}
	}
	if r.text() != text {
		return nil, Damage{Problem: "the roll does not list the checkpoints that are stored"}
	}
	return r, nil
}

func loadCheckpoints(ctx context.Context, q database.Querier, key proof.Key) (roll, error) {
	r := roll{}
	return r, database.Each(ctx, q, func(rows *sql.Rows) error {
		var chain, note string
		var peaks []byte
		if err := rows.Scan(&chain, &note, &peaks); err != nil {
			return err
		}
		checkpoint, err := openStored(chain, note, key)
		if err != nil {
			return err
		}
		edge, err := tree.Resume(checkpoint.Size, peaks)
		if err != nil || edge.Root() != checkpoint.Root {
			return Damage{Problem: fmt.Sprintf("the stored tree of chain %q does not match its checkpoint", chain)}
		}
		r[chain] = signedChain{checkpoint, edge}
		return nil
	}, "SELECT chain, note, peaks FROM checkpoints ORDER BY chain")
}

func openStored(chain, note string, key proof.Key) (proof.Checkpoint, error) {
	checkpoint, err := proof.OpenCheckpoint(note, key)
	if err == nil && checkpoint.Chain != chain {
		err = fmt.Errorf("it is that of chain %q", checkpoint.Chain)
	}
	if err != nil {
		return proof.Checkpoint{}, Damage{Problem: fmt.Sprintf("the checkpoint of chain %q is refused: %v", chain, err)}
	}
	return checkpoint, nil
}

// checkLength finds a chain that is shorter than what was signed.
func checkLength(c proof.Checkpoint, head uint64) error {
	if head >= c.Size {
		return nil
	}
	return Damage{c.Chain, head + 1, fmt.Sprintf("%s; %s runs to entry %d", problemMissing, describe(c), c.Size)}
}

func describe(c proof.Checkpoint) string {
	return "the checkpoint signed at " + c.Time.Format("2006-01-02 15:04:05 UTC")
}

// checkOpenAudio compares the beginnings of transmissions with what a checkpoint says of them.
func checkOpenAudio(ctx context.Context, q database.Querier, c proof.Checkpoint) error {
	for _, open := range c.Audio {
		start, err := findTransmission(ctx, q, c.Chain, open.Transmission)
		if errors.Is(err, ErrExpired) {
			continue
		}
		if err != nil && !errors.Is(err, ErrNotFound) {
			return err
		}
		sum := sha256.New()
		err = database.Each(ctx, q, func(rows *sql.Rows) error {
			var chunk sql.RawBytes
			err := rows.Scan(&chunk)
			sum.Write(chunk)
			return err
		}, "SELECT chunk FROM chunks WHERE entry = ? ORDER BY position LIMIT ?", start.id, open.Chunks)
		if err != nil {
			return err
		}
		if tlog.Hash(sum.Sum(nil)) != open.Hash {
			return Damage{c.Chain, open.Transmission, "its audio does not match " + describe(c)}
		}
	}
	return nil
}
