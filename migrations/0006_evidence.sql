-- Line coverage, the times of reports, and markers that stand on no test.
-- All that is dropped here, the next scan gives back: it reads every file and input again.

UPDATE state SET extractor = '';

ALTER TABLE markers ADD COLUMN no_test TEXT; -- why it stands on no test
ALTER TABLE markers ADD COLUMN body TEXT;    -- JSON; the lines of its functions' bodies
CREATE INDEX markers_on_no_test ON markers (file) WHERE no_test IS NOT NULL;

-- A file of test results has a row only if its `req` properties make markers.
ALTER TABLE files ADD COLUMN is_report INTEGER NOT NULL DEFAULT 0;
CREATE INDEX report_files ON files (id) WHERE is_report;
-- The rank of the newest report that the file has changed since. The oldest report has rank 0.
ALTER TABLE files ADD COLUMN outdates INTEGER;

CREATE TABLE reports (
    kind           TEXT NOT NULL,
    path           TEXT NOT NULL,
    ran            INTEGER NOT NULL, -- in nanoseconds
    source_folders TEXT,             -- JSON
    detail         TEXT NOT NULL,    -- JSON
    PRIMARY KEY (kind, path)
);

DELETE FROM cases;
ALTER TABLE cases ADD COLUMN failure TEXT; -- JSON; as the API shows it

-- The names under which line coverage lists the lines that a test ran.
CREATE TABLE contexts (
    number INTEGER PRIMARY KEY,
    report TEXT NOT NULL,
    name   TEXT NOT NULL
);

CREATE TABLE measured_files (
    report TEXT NOT NULL,
    path   TEXT NOT NULL,            -- as the report writes it
    name   TEXT NOT NULL,            -- its last part
    file   INTEGER,                  -- NULL unless it fits exactly one
    lines  TEXT NOT NULL,            -- JSON
    PRIMARY KEY (report, path)
);
CREATE INDEX measured_files_by_name ON measured_files (name);
CREATE INDEX measured_files_by_file ON measured_files (file);

-- Joins ---------------------------------------------------------------------------------------------

DROP TABLE marker_results;
CREATE TABLE marker_results (
    marker       INTEGER PRIMARY KEY,
    verification TEXT,               -- NULL if it has only contexts
    failed_cases TEXT,               -- JSON; the rowids of `cases`
    is_flaky     INTEGER NOT NULL,
    outcome      TEXT NOT NULL,      -- JSON
    contexts     TEXT,               -- JSON
    test_file    INTEGER
);
CREATE INDEX marker_results_by_file ON marker_results (test_file);

CREATE TABLE marker_lines (
    marker          INTEGER PRIMARY KEY,
    lines_run       INTEGER NOT NULL,
    lines_total     INTEGER NOT NULL,
    contexts        TEXT,            -- JSON
    outdated_report INTEGER          -- a rank, if only outdated reports measure its file
);

-- A row for each requirement that has any evidence.
DROP TABLE verifications;
CREATE TABLE verifications (
    id               TEXT PRIMARY KEY,
    verification     TEXT,           -- NULL if it is unknown
    failed_cases     TEXT,           -- JSON
    is_flaky         INTEGER NOT NULL,
    oldest_report    INTEGER,        -- a rank
    outdated_reports TEXT,           -- JSON
    execution        TEXT,           -- NULL if it is unknown
    is_unrun         INTEGER NOT NULL
) WITHOUT ROWID;
CREATE INDEX failed_requirements ON verifications (id) WHERE verification = 'failed';
CREATE INDEX outdated_evidence ON verifications (id) WHERE outdated_reports IS NOT NULL;
CREATE INDEX unrun_requirements ON verifications (id) WHERE is_unrun;
