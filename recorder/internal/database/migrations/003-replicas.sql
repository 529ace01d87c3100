-- A chain with a term is shared with other archives, and is written only by its owner.
CREATE TABLE terms (
	chain   TEXT PRIMARY KEY,
	epoch   INTEGER NOT NULL,
	owner   TEXT NOT NULL,
	solo    INTEGER NOT NULL,
	settled INTEGER NOT NULL
) STRICT, WITHOUT ROWID;

-- What a former owner wrote, and no other archive confirmed. Position 0 is an entry; the others are its audio.
CREATE TABLE set_aside (
	hash     BLOB NOT NULL,
	position INTEGER NOT NULL,
	header   BLOB,
	content  BLOB,
	PRIMARY KEY (hash, position)
) STRICT;

DROP TRIGGER headers_no_delete;
CREATE TRIGGER headers_no_delete BEFORE DELETE ON headers
WHEN NOT EXISTS (SELECT 1 FROM set_aside WHERE hash = OLD.hash AND position = 0)
	OR OLD.number <= coalesce((SELECT settled FROM terms WHERE chain = OLD.chain), OLD.number)
BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;
