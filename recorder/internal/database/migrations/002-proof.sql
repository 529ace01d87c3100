-- The latest checkpoint of each chain, with the roots of the full subtrees from which its tree grows on.
CREATE TABLE checkpoints (
	chain TEXT PRIMARY KEY,
	note  TEXT NOT NULL,
	peaks BLOB NOT NULL
) STRICT;

-- The signed list of those checkpoints, so that none can be taken away.
CREATE TABLE roll (
	id   INTEGER PRIMARY KEY CHECK (id = 1),
	note TEXT NOT NULL
) STRICT;

CREATE TABLE nodes (
	chain    TEXT NOT NULL,
	level    INTEGER NOT NULL,
	position INTEGER NOT NULL,
	hash     BLOB NOT NULL,
	PRIMARY KEY (chain, level, position)
) STRICT, WITHOUT ROWID;

-- The numbers of the expiry entries under which an entry's body and its audio were deleted, or 0.
CREATE TABLE expired (
	entry INTEGER PRIMARY KEY,
	body  INTEGER NOT NULL DEFAULT 0,
	audio INTEGER NOT NULL DEFAULT 0
) STRICT;

-- The last expiry entry of each chain that has been carried out in full.
CREATE TABLE sweeps (
	chain  TEXT PRIMARY KEY,
	expiry INTEGER NOT NULL
) STRICT, WITHOUT ROWID;

INSERT INTO words (words, rank) VALUES ('secure-delete', 1);
