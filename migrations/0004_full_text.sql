-- Fingerprints of all that a requirement says, and what the findings `unreviewed` and `removed` need.
-- The next scan fills them in: it reads every file and input again.

UPDATE state SET extractor = '';
ALTER TABLE requirements ADD COLUMN full_print INTEGER NOT NULL DEFAULT 0;
ALTER TABLE requirements ADD COLUMN parents_full_print INTEGER;
ALTER TABLE requirements ADD COLUMN awaits_review INTEGER NOT NULL DEFAULT 0; -- by its own tool
ALTER TABLE locks ADD COLUMN full_print INTEGER; -- NULL on a line of an earlier release
ALTER TABLE locks ADD COLUMN parents_full_print INTEGER;
ALTER TABLE locks ADD COLUMN line INTEGER NOT NULL DEFAULT 0;

CREATE INDEX requirements_awaiting_review ON requirements (id) WHERE awaits_review;
