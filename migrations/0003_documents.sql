-- Documents of any format, parents and children, and references that are kept as they were written.
-- All that is dropped here, the next scan gives back: it reads every file and input again.

UPDATE state SET extractor = '';
ALTER TABLE state ADD COLUMN found TEXT; -- which documents the tool chose, if it had to look
ALTER TABLE state ADD COLUMN stems TEXT NOT NULL DEFAULT '[]'; -- JSON; the files were searched for mentions of these
ALTER TABLE state ADD COLUMN unlinked TEXT; -- JSON; a few cases that count for nothing
ALTER TABLE files ADD COLUMN is_foreign INTEGER NOT NULL DEFAULT 0; -- of no known language
ALTER TABLE files ADD COLUMN is_source INTEGER NOT NULL DEFAULT 0; -- text, in a known language

DROP TABLE words;
DROP TABLE markers;
DELETE FROM test_lists;
UPDATE files SET stamp = NULL, content = NULL, markers = NULL;

CREATE TABLE markers (
    id             INTEGER PRIMARY KEY,
    file           INTEGER NOT NULL,
    line           INTEGER NOT NULL,
    type           TEXT NOT NULL,
    fingerprint    INTEGER NOT NULL,
    fingerprint_v1 INTEGER NOT NULL,
    reference      TEXT NOT NULL,    -- what follows the marker, so that new requirements need no new parse
    form           TEXT NOT NULL,
    features       TEXT,             -- JSON
    snippet        TEXT NOT NULL,
    symbol         TEXT,
    scope          TEXT,             -- JSON; a place in its file's test list
    name           TEXT NOT NULL,
    attachment     INTEGER,          -- if it stands for one
    first_line     INTEGER,          -- of its item; NULL for the whole file
    last_line      INTEGER,
    line_offset    INTEGER NOT NULL  -- how many bytes of its line come before it
);
CREATE INDEX markers_by_attachment ON markers (attachment) WHERE attachment IS NOT NULL;
CREATE INDEX markers_by_file ON markers (file, line);

-- Markers in files of no known language.
CREATE TABLE strays (
    file      INTEGER NOT NULL,
    line      INTEGER NOT NULL,
    reference TEXT NOT NULL,
    form      TEXT NOT NULL,
    language  TEXT NOT NULL          -- one that would read it
);
CREATE INDEX strays_by_file ON strays (file);

-- The files that documents name as the code or the tests of a requirement.
CREATE TABLE attachments (
    digest INTEGER PRIMARY KEY,
    req_id TEXT NOT NULL,
    path   TEXT,
    label  TEXT NOT NULL,
    detail TEXT NOT NULL             -- JSON
);
CREATE INDEX attachments_by_requirement ON attachments (req_id);

DROP TABLE blames;

-- What each file of requirements or tasks said when it was last read without error.
CREATE TABLE documents (
    input      TEXT NOT NULL,
    file       TEXT NOT NULL,
    digest     INTEGER NOT NULL,
    format     TEXT,                 -- NULL if it was passed over
    is_undated INTEGER NOT NULL,
    history    TEXT,                 -- the state of the history that it was blamed at
    blame      TEXT,                 -- JSON
    parsed     TEXT NOT NULL,        -- JSON
    PRIMARY KEY (input, file)
);

-- Needs are bits: 1 for impl, 2 for test and 4 for review.
ALTER TABLE requirements ADD COLUMN digest INTEGER NOT NULL DEFAULT 0; -- of the whole row
ALTER TABLE requirements ADD COLUMN feature TEXT;
ALTER TABLE requirements ADD COLUMN state TEXT;
ALTER TABLE requirements ADD COLUMN needs INTEGER NOT NULL DEFAULT 3;
ALTER TABLE requirements ADD COLUMN is_ticked INTEGER NOT NULL DEFAULT 0;
ALTER TABLE requirements ADD COLUMN parents_print INTEGER;
ALTER TABLE requirements ADD COLUMN level INTEGER NOT NULL DEFAULT 0;
ALTER TABLE requirements ADD COLUMN counts_for_parents INTEGER NOT NULL DEFAULT 1;
ALTER TABLE requirements ADD COLUMN rolls_up INTEGER NOT NULL DEFAULT 1;
ALTER TABLE requirements ADD COLUMN traits TEXT; -- JSON
ALTER TABLE requirements ADD COLUMN is_outdated INTEGER NOT NULL DEFAULT 0; -- names another revision of a parent
CREATE INDEX outdated_requirements ON requirements (id) WHERE is_outdated;
CREATE INDEX badly_linked_requirements ON requirements (id) WHERE traits ->> 'brokenLinks' IS NOT NULL;
CREATE INDEX retired_requirements ON requirements (id) WHERE state = 'retired';

CREATE TABLE links (
    parent TEXT NOT NULL,
    child  TEXT NOT NULL,
    PRIMARY KEY (parent, child)
) WITHOUT ROWID;
CREATE INDEX links_by_child ON links (child);

ALTER TABLE tasks ADD COLUMN digest INTEGER NOT NULL DEFAULT 0;
ALTER TABLE tasks ADD COLUMN feature TEXT;
ALTER TABLE tasks ADD COLUMN refs TEXT NOT NULL DEFAULT '[]'; -- JSON
UPDATE tasks SET refs = json_array(json_object('text', req_id, 'form', 'id'));
DROP INDEX tasks_by_requirement;
ALTER TABLE tasks DROP COLUMN req_id;

ALTER TABLE locks ADD COLUMN parents_print INTEGER;

-- Joins ---------------------------------------------------------------------------------------------

DELETE FROM annotations;
ALTER TABLE annotations ADD COLUMN candidates TEXT; -- JSON
ALTER TABLE annotations ADD COLUMN is_outdated INTEGER NOT NULL DEFAULT 0; -- names another revision
CREATE INDEX outdated_annotations ON annotations (req_id) WHERE is_outdated;

CREATE TABLE task_links (
    task     TEXT NOT NULL,
    req_id   TEXT NOT NULL,
    position INTEGER NOT NULL,
    PRIMARY KEY (task, req_id)
) WITHOUT ROWID;
CREATE INDEX task_links_by_requirement ON task_links (req_id);

ALTER TABLE coverage ADD COLUMN state TEXT NOT NULL DEFAULT ''; -- empty if it is counted, or an orphan
ALTER TABLE coverage ADD COLUMN lacks INTEGER NOT NULL DEFAULT 0;

DROP TABLE totals;
CREATE TABLE totals (
    type   TEXT NOT NULL,
    state  TEXT NOT NULL,
    status TEXT NOT NULL,
    ids    INTEGER NOT NULL,
    impl   INTEGER NOT NULL,
    test   INTEGER NOT NULL,
    PRIMARY KEY (type, state, status)
) WITHOUT ROWID;
