-- Test lists, failures, blind spots, and fingerprints by both versions of the lock's rules.
-- All that is dropped here, the next scan gives back: it reads every file and input again.

UPDATE state SET extractor = '';

ALTER TABLE files ADD COLUMN unread INTEGER NOT NULL DEFAULT 0; -- its warning could change a verdict

-- Only while test results are configured.
CREATE TABLE test_lists (
    file  INTEGER PRIMARY KEY,
    tests TEXT NOT NULL          -- JSON
);

ALTER TABLE markers DROP COLUMN scopes;
ALTER TABLE markers ADD COLUMN scope TEXT; -- JSON; a place in its file's test list
ALTER TABLE markers ADD COLUMN fingerprint_v1 INTEGER NOT NULL DEFAULT 0;
UPDATE markers SET fingerprint_v1 = fingerprint;

ALTER TABLE coverage ADD COLUMN code_print_v1 INTEGER NOT NULL DEFAULT 0;
UPDATE coverage SET code_print_v1 = code_print;

ALTER TABLE locks ADD COLUMN is_v1 INTEGER NOT NULL DEFAULT 1; -- which rules code_print is by

ALTER TABLE warnings ADD COLUMN blind_spot TEXT;

DELETE FROM cases;
ALTER TABLE marker_results ADD COLUMN failures TEXT; -- JSON
ALTER TABLE verifications ADD COLUMN failures TEXT;  -- JSON
ALTER TABLE state ADD COLUMN result_stats TEXT;      -- JSON

-- A blame now holds for one state of the history, which `head` names.
DELETE FROM blames;
