-- Any kind of evidence, and what other tools need for their verdicts.
-- All that is dropped here, the next scan gives back: it reads every file and input again.

UPDATE state SET extractor = '';
ALTER TABLE state ADD COLUMN extra_markers TEXT; -- JSON; the files were searched for these too
ALTER TABLE state ADD COLUMN source_masks TEXT;  -- JSON; which files StrictDoc reads
ALTER TABLE state ADD COLUMN shown_fields TEXT;  -- JSON; those of --by, --where and --field

ALTER TABLE requirements ADD COLUMN demands TEXT; -- JSON; NULL if it needs just code and a test
ALTER TABLE requirements ADD COLUMN takes_any_tag INTEGER NOT NULL DEFAULT 0;
CREATE INDEX requirements_with_any_tag ON requirements (id) WHERE takes_any_tag;
ALTER TABLE requirements ADD COLUMN rule TEXT; -- JSON; the prefix, name and version in tracey
CREATE INDEX tracey_rules ON requirements (rule) WHERE rule IS NOT NULL;
ALTER TABLE requirements ADD COLUMN staleness TEXT; -- why `is_outdated` is true
ALTER TABLE requirements ADD COLUMN export TEXT;    -- the `needs.json` that it was read from
ALTER TABLE requirements ADD COLUMN has_doc_id INTEGER NOT NULL DEFAULT 0;

ALTER TABLE markers ADD COLUMN kind TEXT;    -- the kind of evidence that it states
ALTER TABLE markers ADD COLUMN defines TEXT; -- JSON; the item that a tag with needs defines
ALTER TABLE markers ADD COLUMN is_record INTEGER NOT NULL DEFAULT 0;
CREATE INDEX defining_markers ON markers (file) WHERE defines IS NOT NULL;

-- Joins ---------------------------------------------------------------------------------------------

-- As `annotations`, for the markers of design records and pictures.
CREATE TABLE records (
    marker INTEGER NOT NULL,
    req_id TEXT NOT NULL,
    PRIMARY KEY (marker, req_id)
) WITHOUT ROWID;
CREATE INDEX records_by_requirement ON records (req_id);

ALTER TABLE coverage DROP COLUMN lacks;
ALTER TABLE coverage ADD COLUMN lacking_kinds TEXT;  -- separated by commas
ALTER TABLE coverage ADD COLUMN unwanted_kinds TEXT; -- the same
CREATE INDEX unwanted_coverage ON coverage (id) WHERE unwanted_kinds IS NOT NULL;
