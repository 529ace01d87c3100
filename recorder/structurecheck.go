package recorder

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"github.com/vetel-rail/vetel/recorder/internal/database"
)

// checkStructure looks for what no walk along a chain meets. Each of its queries is sound in a snapshot of its own.
func checkStructure(ctx context.Context, q database.Querier) error {
	for _, check := range []func(context.Context, database.Querier) error{checkStrayAudio, checkOrphans, checkFileStructure} {
		if err := check(ctx, q); err != nil {
			return err
		}
	}
	return nil
}

// checkStrayAudio hops through the index from one transmission's chunks to the next.
func checkStrayAudio(ctx context.Context, q database.Querier) error {
	var id int64
	var chain sql.NullString
	var number sql.NullInt64
	err := q.QueryRowContext(ctx, `WITH RECURSIVE recorded (id) AS (
			SELECT min(entry) FROM chunks
			UNION ALL SELECT (SELECT min(entry) FROM chunks WHERE entry > recorded.id) FROM recorded WHERE id IS NOT NULL)
		SELECT r.id, h.chain, h.number FROM recorded r LEFT JOIN headers h ON h.id = r.id
		WHERE r.id IS NOT NULL AND h.kind IS NOT ? LIMIT 1`, KindTransmission).Scan(&id, &chain, &number)
	switch {
	case errors.Is(err, sql.ErrNoRows):
		return nil
	case err != nil:
		return err
	case chain.Valid:
		return Damage{chain.String, uint64(number.Int64), problemStrayAudio}
	}
	return Damage{Problem: fmt.Sprintf("it holds audio that belongs to no entry (table chunks, entry id %d)", id)}
}

// firstOrphan need not look at each row while the ids of the headers have no gap and enclose those of the table.
const firstOrphan = `SELECT CASE WHEN (SELECT count(*) FROM headers) = (SELECT max(id) FROM headers) AND (SELECT min(id) FROM headers) = 1
		AND (SELECT min(%[1]s) FROM %[2]s) >= 1 AND (SELECT max(%[1]s) FROM %[2]s) <= (SELECT max(id) FROM headers)
	THEN NULL ELSE (SELECT min(%[1]s) FROM %[2]s WHERE %[1]s NOT IN (SELECT id FROM headers)) END`

func checkOrphans(ctx context.Context, q database.Querier) error {
	for _, table := range []struct{ name, column, holds string }{
		{"transmissions", "entry", "a transmission"},
		{"bodies", "entry", "a body"},
		{"keys", "entry", "a key"},
		{"tags", "entry", "a tag"},
		{"expired", "entry", "a mark of expiry"},
		{"words_content", "id", "searchable text"},
	} {
		var orphan sql.NullInt64
		query := fmt.Sprintf(firstOrphan, table.column, table.name)
		if err := q.QueryRowContext(ctx, query).Scan(&orphan); err != nil {
			return err
		}
		if orphan.Valid {
			return Damage{Problem: fmt.Sprintf("it holds %s that belongs to no entry (table %s, entry id %d)", table.holds, table.name, orphan.Int64)}
		}
	}
	return nil
}

// checkFileStructure has SQLite compare every index, the full-text one included, with its table.
func checkFileStructure(ctx context.Context, q database.Querier) error {
	var verdict string
	if err := q.QueryRowContext(ctx, "PRAGMA integrity_check(1)").Scan(&verdict); err != nil {
		return err
	}
	if verdict != "ok" {
		return Damage{Problem: "SQLite's integrity check failed: " + verdict}
	}
	return nil
}
