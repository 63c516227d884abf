-- The files that tasks name, sub-projects, and why a bare number credits nothing.
-- The next scan fills them in: it reads every file and input again.

UPDATE state SET extractor = '';
ALTER TABLE state ADD COLUMN sub_projects TEXT; -- JSON
ALTER TABLE state ADD COLUMN documents TEXT NOT NULL DEFAULT ''; -- which were read, in words

ALTER TABLE annotations ADD COLUMN doubt TEXT; -- JSON
CREATE INDEX doubted_annotations ON annotations (marker) WHERE doubt IS NOT NULL;

ALTER TABLE tasks ADD COLUMN named_paths TEXT; -- JSON; as the task writes them
ALTER TABLE tasks ADD COLUMN files TEXT;       -- JSON; what those paths are in the tree
ALTER TABLE tasks ADD COLUMN is_undelivered INTEGER NOT NULL DEFAULT 0;
CREATE INDEX undelivered_tasks ON tasks (id) WHERE is_undelivered;
