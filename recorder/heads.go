package recorder

import (
	"context"
	"database/sql"
	"fmt"

	"github.com/vetel-rail/vetel/recorder/internal/database"
)

func loadHeads(ctx context.Context, q database.Querier) (map[string]uint64, error) {
	heads := map[string]uint64{}
	return heads, database.Each(ctx, q, func(rows *sql.Rows) error {
		var chain string
		var number int64
		err := rows.Scan(&chain, &number)
		heads[chain] = uint64(max(number, 0))
		return err
	}, "SELECT name, number FROM chains")
}

// chainNames lists every chain that has a head or an entry. It hops through the
// index from name to name, so it is quick however long the chains are.
func chainNames(ctx context.Context, q database.Querier) (names []string, err error) {
	err = database.Each(ctx, q, func(rows *sql.Rows) error {
		var name string
		err := rows.Scan(&name)
		names = append(names, name)
		return err
	}, `WITH RECURSIVE used (name) AS (
			SELECT min(chain) FROM headers
			UNION ALL SELECT (SELECT min(chain) FROM headers WHERE chain > name) FROM used WHERE name IS NOT NULL)
		SELECT name FROM used WHERE name IS NOT NULL UNION SELECT name FROM chains ORDER BY 1`)
	return names, err
}

// checkHeads makes sure that no chain would be continued from a damaged end.
func checkHeads(ctx context.Context, q database.Querier) error {
	names, err := chainNames(ctx, q)
	if err != nil {
		return err
	}
	for _, chain := range names {
		last, err := selectRecords(ctx, q, "WHERE h.chain = ? ORDER BY h.number DESC LIMIT 1", chain)
		if err != nil {
			return err
		}
		if len(last) == 0 {
			last = []record{{}}
		}
		if err := checkHead(ctx, q, chain, last[0]); err != nil {
			return err
		}
	}
	return nil
}

// checkHead compares a chain's head row with its last entry, which is zero if it has none.
func checkHead(ctx context.Context, q database.Querier, chain string, last record) error {
	var number int64
	var same bool
	err := q.QueryRowContext(ctx, "SELECT coalesce(max(number), 0), coalesce(max(time = ? AND hash = ?), FALSE) FROM chains WHERE name = ?",
		last.header.Time, last.hash[:], chain).Scan(&number, &same)
	switch head := uint64(max(number, 0)); {
	case err != nil:
		return err
	case head > last.header.Number:
		return Damage{chain, last.header.Number + 1, fmt.Sprintf("%s; the chain should run to entry %d", problemMissing, head)}
	case head < last.header.Number:
		return Damage{chain, head + 1, "it lies beyond the recorded head of the chain"}
	case head > 0 && !same:
		return Damage{chain, head, "it does not match the recorded head of the chain"}
	}
	return nil
}
