-- Times are microseconds since 1970. Enum values are spelled as in the API.

CREATE TABLE state (
    revision   INTEGER NOT NULL,
    scanned_at INTEGER,          -- of the last batch that wrote; NULL before the first
    extractor  TEXT NOT NULL     -- its version, and the settings that shape it
);
INSERT INTO state VALUES (0, NULL, '');

-- What the source files say ---------------------------------------------------------------------

CREATE TABLE files (
    id      INTEGER PRIMARY KEY,
    path    TEXT NOT NULL UNIQUE,
    stamp   INTEGER,             -- NULL: read it again
    content INTEGER,             -- NULL: parse it again, if it holds a marker
    markers INTEGER,             -- a hash of them all; NULL if there are none
    warning TEXT
);
CREATE INDEX files_with_warnings ON files (path) WHERE warning IS NOT NULL;

CREATE TABLE markers (
    id          INTEGER PRIMARY KEY,
    file        INTEGER NOT NULL,
    line        INTEGER NOT NULL,
    type        TEXT NOT NULL,
    fingerprint INTEGER NOT NULL,
    snippet     TEXT NOT NULL,
    symbol      TEXT,
    scopes      TEXT             -- JSON; for tests only
);
CREATE INDEX markers_by_file ON markers (file, line);

-- All that could be ids, so that new requirements need no new parse.
CREATE TABLE words (
    marker    INTEGER NOT NULL,
    position  INTEGER NOT NULL,
    word      TEXT NOT NULL,
    plausible INTEGER NOT NULL,
    PRIMARY KEY (marker, position)
) WITHOUT ROWID;

-- What the other inputs say ---------------------------------------------------------------------

-- A row for each input that has been read without error.
CREATE TABLE inputs (
    name   TEXT PRIMARY KEY,
    origin TEXT NOT NULL,
    digest INTEGER NOT NULL
) WITHOUT ROWID;

CREATE TABLE warnings (
    topic   TEXT NOT NULL,
    file    TEXT,
    line    INTEGER,
    message TEXT NOT NULL
);
CREATE INDEX warnings_by_topic ON warnings (topic);

CREATE TABLE requirements (
    id          TEXT PRIMARY KEY,
    file        TEXT NOT NULL,
    line        INTEGER NOT NULL,
    created_at  INTEGER NOT NULL,
    updated_at  INTEGER NOT NULL,
    title       TEXT NOT NULL,
    type        TEXT NOT NULL,
    description TEXT NOT NULL,
    area        TEXT NOT NULL,
    text_print  INTEGER NOT NULL
);

CREATE TABLE tasks (
    id         TEXT PRIMARY KEY,
    file       TEXT NOT NULL,
    line       INTEGER NOT NULL,
    created_at INTEGER NOT NULL,
    updated_at INTEGER NOT NULL,
    title      TEXT NOT NULL,
    req_id     TEXT NOT NULL,
    status     TEXT NOT NULL,
    assignee   TEXT
);
CREATE INDEX tasks_by_requirement ON tasks (req_id);

-- The only data that a new scan cannot give back. Rows outlive their entries, since an editor may
-- empty a file for a moment while it saves.
CREATE TABLE sightings (
    input        TEXT NOT NULL,
    id           TEXT NOT NULL,
    digest       INTEGER NOT NULL,
    first_seen   INTEGER NOT NULL,
    last_changed INTEGER NOT NULL,
    PRIMARY KEY (input, id)
) WITHOUT ROWID;

CREATE TABLE blames (
    input   TEXT NOT NULL,
    file    TEXT NOT NULL,
    content INTEGER NOT NULL,
    head    TEXT,                -- NULL if no later commit can change the blame
    blame   TEXT NOT NULL,       -- JSON
    PRIMARY KEY (input, file)
);

CREATE TABLE locks (
    id         TEXT PRIMARY KEY,
    text_print INTEGER NOT NULL,
    code_print INTEGER NOT NULL
) WITHOUT ROWID;

CREATE TABLE cases (detail TEXT NOT NULL); -- JSON

-- Joins of the above, which each batch redoes for the ids it touched ------------------------------

CREATE TABLE annotations (
    marker INTEGER NOT NULL,
    req_id TEXT NOT NULL,
    PRIMARY KEY (marker, req_id)
) WITHOUT ROWID;
CREATE INDEX annotations_by_requirement ON annotations (req_id);

-- A row for each id that is defined or referred to.
CREATE TABLE coverage (
    id          TEXT PRIMARY KEY,
    type        TEXT NOT NULL,   -- empty for an orphan
    status      TEXT NOT NULL,
    impl        INTEGER NOT NULL,
    test        INTEGER NOT NULL,
    code_print  INTEGER NOT NULL,
    suggestion  TEXT
) WITHOUT ROWID;

CREATE TABLE totals (
    type   TEXT NOT NULL,
    status TEXT NOT NULL,
    ids    INTEGER NOT NULL,
    impl   INTEGER NOT NULL,
    test   INTEGER NOT NULL,
    PRIMARY KEY (type, status)
) WITHOUT ROWID;

CREATE TABLE task_totals (
    status  TEXT PRIMARY KEY,
    tasks   INTEGER NOT NULL,
    orphans INTEGER NOT NULL
) WITHOUT ROWID;

CREATE TABLE marker_results (
    marker       INTEGER PRIMARY KEY,
    verification TEXT NOT NULL
);

CREATE TABLE verifications (
    id           TEXT PRIMARY KEY,
    verification TEXT NOT NULL
) WITHOUT ROWID;
