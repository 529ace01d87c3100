package recorder

import (
	"context"
	"database/sql"
	"errors"
	"time"

	"github.com/vetel-rail/vetel/recorder/internal/database"
)

const (
	// mostSpans keeps an expiry entry small. What does not fit is left for the next.
	mostSpans = 1000
	// LongestPause is the longest time between two entries of an archive that Ago believes.
	LongestPause = 36 * time.Hour
)

var errPlanFull = errors.New("the expiry is full")

// Policy says what may expire in one chain.
type Policy struct {
	// Before is the first entry that need not be looked at.
	Before uint64
	// Audio is asked about each sealed transmission, given as its start and its seal.
	Audio func(transmission Span) bool
	// Body is asked about each entry. The two of a transmission go only together, and never before its audio.
	Body func(number uint64, kind string) bool
}

const planQuery = `SELECT h.number, h.kind, coalesce(x.audio, 0) != 0,
		coalesce((SELECT number FROM headers WHERE id = (SELECT seal FROM transmissions WHERE entry = h.id)), 0)
	FROM headers h LEFT JOIN expired x ON x.entry = h.id
	WHERE h.chain = ? AND h.number < ? AND coalesce(x.body, 0) = 0 ORDER BY h.number`

// PlanExpiry returns what a policy lets go and is still there, or a first part of it if that is much.
// It deletes nothing: journal the result as a KindExpiry entry, and Sweep obeys it.
func (a *Archive) PlanExpiry(ctx context.Context, chain string, policy Policy) (Expiry, error) {
	p := planner{Policy: policy, seals: map[uint64]bool{}}
	err := a.read(func(q database.Querier) error {
		return database.Each(ctx, q, func(rows *sql.Rows) error {
			var number, seal uint64
			var kind string
			var audioGone bool
			if err := rows.Scan(&number, &kind, &audioGone, &seal); err != nil {
				return err
			}
			if len(p.plan.Bodies)+len(p.plan.Audio) >= mostSpans && len(p.seals) == 0 {
				return errPlanFull
			}
			p.consider(number, kind, seal, audioGone)
			return nil
		}, planQuery, chain, sqlNumber(policy.Before))
	})
	if err != nil && !errors.Is(err, errPlanFull) {
		return Expiry{}, err
	}
	return p.plan, nil
}

type planner struct {
	Policy
	plan  Expiry
	seals map[uint64]bool // that are to go with a start already passed
	// joinable is true while no transmission has kept its audio since the last that lost it.
	joinable bool
}

func (p *planner) consider(number uint64, kind string, seal uint64, audioGone bool) {
	var goes bool
	switch kind {
	case KindExpiry:
	case KindTransmission:
		sealed := seal != 0 && seal < p.Before
		if !audioGone {
			if audioGone = sealed && p.Audio(Span{number, seal}); audioGone {
				p.plan.Audio = p.plan.Audio.with(number, p.joinable)
			}
			p.joinable = audioGone
		}
		if goes = sealed && audioGone && p.Body(number, kind) && p.Body(seal, KindTransmissionEnd); goes {
			p.seals[seal] = true
		}
	case KindTransmissionEnd:
		goes = p.seals[number]
		delete(p.seals, number)
	default:
		goes = p.Body(number, kind)
	}
	if goes {
		p.plan.Bodies = p.plan.Bodies.with(number, false)
	}
}

// with adds a number above all the others: to the last span if it is next to that, or if join is set.
func (s Spans) with(number uint64, join bool) Spans {
	if last := len(s) - 1; last >= 0 && (join || s[last].Last+1 == number) {
		s[last].Last = number
		return s
	}
	return append(s, Span{number, number})
}

// Ago returns the moment that lies a duration back, counting only the time that the journal has seen pass.
// A pause of more than LongestPause between entries may be a clock that jumped, and counts as nothing unless it
// ended by trusted. The result is zero if the journal has not seen that much; doubted is the time left uncounted.
func (a *Archive) Ago(ctx context.Context, d time.Duration, trusted time.Time) (moment time.Time, doubted time.Duration, err error) {
	err = a.read(func(q database.Querier) error {
		for at := time.Unix(0, nanoseconds(a.now())); ; {
			if !at.After(trusted) {
				moment = at.Add(-d)
				return nil
			}
			var farthest, nearest sql.NullInt64
			err := q.QueryRowContext(ctx, `SELECT (SELECT min(time) FROM headers WHERE time >= ?1 AND time < ?2),
				(SELECT max(time) FROM headers WHERE time < ?2)`, nanoseconds(at.Add(-LongestPause)), nanoseconds(at)).Scan(&farthest, &nearest)
			if err != nil || !nearest.Valid {
				return err
			}
			if !farthest.Valid {
				doubted, at = doubted+at.Sub(time.Unix(0, nearest.Int64)), time.Unix(0, nearest.Int64)
				continue
			}
			seen := at.Sub(time.Unix(0, farthest.Int64))
			if seen >= d {
				moment = at.Add(-d)
				return nil
			}
			at, d = at.Add(-seen), d-seen
		}
	})
	return moment, doubted, err
}
