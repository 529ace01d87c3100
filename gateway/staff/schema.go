package staff

import "fmt"

// A version is milliseconds since 1970 above 20 random bits. newerThan is the SQL for one that is above another,
// whatever the clock says. Migrations are made from it, so it must not change.
func newerThan(version string) string {
	return "((max(CAST(unixepoch('subsec') * 1000 AS INTEGER), (" + version + " >> 20) + 1) << 20) | (random() & 1048575))"
}

// devicesAndVersions is the third migration. Its triggers version and list every change, so that plain SQL on people
// is enough to be seen by a serving gateway and by other rosters.
var devicesAndVersions = fmt.Sprintf(`
	-- Everybody who is or was on the roster. A row with none in people is a tombstone.
	CREATE TABLE versions (
		id               TEXT NOT NULL COLLATE NOCASE PRIMARY KEY,
		version          INTEGER NOT NULL DEFAULT 0, -- of the name, roles, lines and phone, or of the removal
		password_version INTEGER NOT NULL DEFAULT 0,
		epoch            INTEGER NOT NULL DEFAULT 0  -- of the last removal or revocation; what is of another epoch is void
	) STRICT;
	CREATE TABLE devices (
		id       TEXT NOT NULL PRIMARY KEY,
		person   TEXT NOT NULL COLLATE NOCASE,
		epoch    INTEGER NOT NULL,
		key_hash TEXT NOT NULL,
		label    TEXT NOT NULL,
		enrolled INTEGER NOT NULL, -- seconds since 1970, like every time here
		seen     INTEGER NOT NULL,
		revoked  INTEGER NOT NULL, -- 0 until then
		version  INTEGER NOT NULL
	) STRICT;
	CREATE INDEX devices_by_person ON devices (person);
	CREATE TABLE codes (
		id      TEXT NOT NULL PRIMARY KEY, -- the code's hash
		person  TEXT NOT NULL COLLATE NOCASE,
		epoch   INTEGER NOT NULL,
		expires INTEGER NOT NULL,
		used    INTEGER NOT NULL, -- 0 until then
		version INTEGER NOT NULL
	) STRICT;
	CREATE INDEX codes_by_person ON codes (person);
	-- Each row of the three tables above, in the order of its last change here.
	CREATE TABLE changes (
		sequence INTEGER PRIMARY KEY AUTOINCREMENT,
		kind     TEXT NOT NULL,
		id       TEXT NOT NULL COLLATE NOCASE,
		UNIQUE (kind, id)
	) STRICT;
	CREATE TABLE marks (name TEXT NOT NULL PRIMARY KEY) STRICT;
	%[4]s %[5]s %[6]s

	CREATE TRIGGER person_added AFTER INSERT ON people BEGIN
		INSERT INTO versions (id) SELECT new.id WHERE NOT EXISTS (SELECT 1 FROM versions WHERE id = new.id);
		UPDATE versions SET id = new.id, version = %[1]s, password_version = iif(new.password_hash = '', password_version, %[2]s)
			WHERE id = new.id;
	END;
	CREATE TRIGGER person_changed AFTER UPDATE ON people
	WHEN (new.name, new.roles, new.lines, new.phone) <> (old.name, old.roles, old.lines, old.phone) BEGIN
		UPDATE versions SET version = %[1]s WHERE id = new.id;
	END;
	CREATE TRIGGER password_changed AFTER UPDATE ON people WHEN new.password_hash <> old.password_hash BEGIN
		UPDATE versions SET password_version = %[2]s WHERE id = new.id;
	END;
	CREATE TRIGGER person_removed AFTER DELETE ON people BEGIN
		UPDATE versions SET version = %[1]s, password_version = 0, epoch = %[3]s WHERE id = old.id;
	END;
	CREATE TRIGGER last_admin_removed AFTER DELETE ON people WHEN instr(old.roles, '"admin"') BEGIN %[7]s END;
	CREATE TRIGGER last_admin_demoted AFTER UPDATE ON people WHEN instr(old.roles, '"admin"') BEGIN %[7]s END;

	INSERT INTO versions (id) SELECT id FROM people;
	UPDATE versions SET version = %[1]s, password_version = %[2]s`,
	newerThan("version"), newerThan("password_version"), newerThan("epoch"),
	listChanges("versions"), listChanges("devices"), listChanges("codes"),
	`SELECT RAISE(ABORT, 'the last administrator cannot be removed or demoted')
		WHERE NOT EXISTS (SELECT 1 FROM marks WHERE name = 'merging') AND NOT EXISTS (SELECT 1 FROM people WHERE instr(roles, '"admin"'));`)

func listChanges(table string) (triggers string) {
	for _, event := range []string{"insert", "update"} {
		triggers += fmt.Sprintf(`
			CREATE TRIGGER %[1]s_%[2]s AFTER %[2]s ON %[1]s BEGIN
				DELETE FROM changes WHERE kind = '%[1]s' AND id = new.id;
				INSERT INTO changes (kind, id) VALUES ('%[1]s', new.id);
			END;`, table, event)
	}
	return triggers
}
