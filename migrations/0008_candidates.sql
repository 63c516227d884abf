-- An ambiguous reference lists only its likeliest candidates. Many references have the same whole
-- list, which is stored once. The next scan reads every file again, and so shortens the old lists.

UPDATE state SET extractor = '';

CREATE TABLE candidate_lists (
    id  INTEGER PRIMARY KEY, -- a digest of `ids`
    ids TEXT NOT NULL,       -- JSON
    length INTEGER NOT NULL
);
ALTER TABLE annotations ADD COLUMN candidate_list INTEGER; -- NULL if `candidates` has them all
