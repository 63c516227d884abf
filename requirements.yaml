requirements:
  # Goals, which their children cover
  - id: SCS-GOAL-001
    title: Read the specs that people have
    description: >-
      The tool MUST read requirements and tasks as their authors and tools wrote them, and MUST name
      whatever it may have lost.
  - id: SCS-GOAL-002
    title: Find the annotations that people write
    description: >-
      The tool MUST find each annotation in the project's own files, with the item that it
      describes, and MUST invent none.
  - id: SCS-GOAL-003
    title: Say what is covered, verified and reviewed
    description: >-
      The tool MUST give each requirement its coverage, its test results and its drift, and MUST
      credit nothing on a guess.
  - id: SCS-GOAL-004
    title: Gate a release
    description: >-
      One command MUST report on a project and fail a build, and MUST NOT pass a gate on what it has
      not seen.
  - id: SCS-GOAL-005
    title: Answer live
    description: >-
      A daemon MUST give the answers of a new scan as files change, to dashboards and on its own
      page.
  - id: SCS-GOAL-006
    title: Serve editors and agents
    description: >-
      Editors and coding agents MUST get the findings that the command line gives.
  - id: SCS-GOAL-007
    title: Stay fast and sound
    description: >-
      What is done only for speed MUST change no answer, except that a skim may read a file with a
      syntax error differently than a whole parse does. CI MUST hold this project to its own method.
  - id: SCS-GOAL-008
    title: Help a project get traced
    description: >-
      The tool MUST propose where each requirement is implemented and tested, and MUST count a
      proposal only once a person or their agent has written it down.

  # Reading requirements and tasks
  - id: SCS-SPEC-001
    parent: SCS-GOAL-001
    title: Read requirements and tasks
    description: >-
      Entries MUST be read from under `requirements:` or `tasks:`, from a bare list, from a mapping
      by id, and from a folder of YAML files that each hold a list or one entry.
  - id: SCS-SPEC-002
    parent: SCS-GOAL-001
    title: Accept the spellings people use
    description: >-
      Keys and enum values MUST match whatever their letter case and separators, ids MUST stay as
      typed, and a requirement's type MUST come out as FR or AR.
  - id: SCS-SPEC-003
    parent: SCS-GOAL-001
    title: Name the place and cause of bad YAML
    description: >-
      A missing file MUST be an error that names the path expected. Bad YAML, a missing field, an
      unknown status and a duplicate id MUST be errors that name file and line, all reported at once.
  - id: SCS-SPEC-004
    parent: SCS-GOAL-001
    title: Read dates in any unambiguous form
    description: >-
      Dates MUST be reported as RFC 3339 in UTC. A date that can be read in two ways MUST be an
      error that names both readings.
  - id: SCS-SPEC-005
    parent: SCS-GOAL-001
    title: Date undated entries
    description: >-
      An entry without dates MUST take them from one git blame of its file as history now stands,
      whatever the user's git settings, or else from when the index first saw it and last saw it
      change. A failed blame MUST be a warning.
  - id: SCS-SPEC-006
    type: AR
    parent: SCS-GOAL-001
    title: Bound the cost of YAML
    description: >-
      YAML past the limit on size, values, nesting or alias expansion MUST be an error that names
      the file and the limit, and no bytes may panic the reader.
  - id: SCS-SPEC-007
    parent: SCS-GOAL-001
    title: Lose no list of entries
    description: >-
      A top-level or nested list whose key names requirements MUST be read, and any other list of
      entries with ids MUST be named in a warning.
  - id: SCS-SPEC-008
    parent: SCS-GOAL-001
    title: Read requirements from Markdown
    description: >-
      An id that leads a heading, item, bold paragraph or row, or that names a whole file, MUST
      define a requirement. Fenced blocks, comments, links and summaries MUST define nothing, and
      what may have been lost MUST be named in a warning.
  - id: SCS-SPEC-009
    parent: SCS-GOAL-001
    title: Read the layouts of spec tools
    description: >-
      A spec tool's documents MUST be read with their tasks, each id qualified by its feature, and
      no other file in their folders.
  - id: SCS-SPEC-015
    parent: SCS-SPEC-009
    title: Read Spec Kit
    description: >-
      A `spec.md` MUST give its requirements, with stories and success criteria as informative.
  - id: SCS-SPEC-016
    parent: SCS-SPEC-009
    title: Read Kiro
    description: >-
      Each numbered requirement and criterion MUST be an entry, in any language, and a bug fix's
      current behaviour MUST be informative.
  - id: SCS-SPEC-017
    parent: SCS-SPEC-009
    title: Read OpenSpec and spec packages
    description: >-
      An OpenSpec requirement MUST be named by its heading, and a package's criteria MUST be those
      that its front matter lists.
  - id: SCS-SPEC-010
    parent: SCS-GOAL-001
    title: Find the requirements
    description: >-
      `--requirements` MUST take several files, folders and globs. Without it and without
      requirements.yaml the tool MUST look for documents, outside test, example and archive folders,
      and say what it chose.
  - id: SCS-SPEC-011
    type: AR
    parent: SCS-GOAL-001
    title: Let each document stand alone
    description: >-
      Saving a document MUST read and blame that document alone, a broken one MUST cost only its own
      entries and MUST be reported, and a report without dates MUST run no git command.
  - id: SCS-SPEC-012
    parent: SCS-GOAL-001
    title: Read what requirements tools keep
    description: >-
      The files of a requirements tool MUST be read with their ids, texts, states and links.
  - id: SCS-SPEC-018
    parent: SCS-SPEC-012
    title: Read OpenFastTrace
    description: >-
      An item MUST be read with what it covers and needs, and a reference to another revision MUST
      link and be stale.
  - id: SCS-SPEC-019
    parent: SCS-SPEC-012
    title: Read Doorstop
    description: >-
      Each item below a `.doorstop.yml` MUST be read, as YAML or Markdown, unless a skip file says
      otherwise. Its links MUST ignore leading zeros.
  - id: SCS-SPEC-020
    parent: SCS-SPEC-012
    title: Read RTEMS
    description: >-
      An item of type requirement MUST be named by its path, and refine its parents.
  - id: SCS-SPEC-021
    parent: SCS-SPEC-012
    title: Read StrictDoc
    description: >-
      Each node with a UID MUST be read with its relations, as StrictDoc's own exports give it.
  - id: SCS-SPEC-022
    parent: SCS-SPEC-012
    title: Read ReqIF
    description: >-
      Each object with a text MUST be read, zipped or not, and one whose text is not found MUST be
      unread.
  - id: SCS-SPEC-023
    parent: SCS-SPEC-012
    title: Read sphinx-needs
    description: >-
      Each need of a `needs.json` MUST be read with its links.
  - id: SCS-SPEC-013
    parent: SCS-GOAL-001
    title: Read spreadsheets as they are saved
    description: >-
      A CSV, TSV, xlsx or ods sheet MUST give the same entries whatever its separator, encoding,
      title rows and empty rows. A row that may be lost, an id that became a date and a file past a
      limit MUST be named, with the cause.
  - id: SCS-SPEC-014
    parent: SCS-GOAL-001
    title: Take a named file for an annotation
    description: >-
      A file that a requirement names MUST be its annotation, whole or at the keyword, with drift
      and test results; one that is gone MUST be the finding `links`.
  - id: SCS-SPEC-024
    parent: SCS-GOAL-001
    title: Check what no entry took
    description: >-
      In every format, a passage that no entry took and that reads as a requirement or a task MUST
      be read if its meaning is plain, and MUST be `unread` otherwise. So a typing slip MUST NOT
      lower the count in silence.
  - id: SCS-SPEC-025
    parent: SCS-GOAL-001
    title: Mark a passage as no requirement
    description: >-
      A passage that is marked `sdd-coverage: ignore` MUST define nothing, and MUST NOT be `unread`.
  - id: SCS-SPEC-026
    parent: SCS-GOAL-001
    title: Name the formats that are not read
    description: >-
      A document of requirements in a format that is not read MUST be named as that format, and MUST
      be `unread`, or an error if an option names it.
  - id: SCS-SPEC-027
    parent: SCS-GOAL-001
    title: Read workbooks as people keep them
    description: >-
      Merged cells, struck text, repeated columns and `Title 1`, `Title 2` MUST be read. Hidden,
      change-log and test sheets MUST NOT count unless `--sheet` picks them. A formula with no
      stored value MUST NOT pass in silence, messages MUST name the sheet, and a `--column` or
      `--sheet` that fits nothing MUST exit 2.
  - id: SCS-SPEC-028
    parent: SCS-SPEC-009
    title: Read GSD, BMAD, Taskmaster and spec-workflow
    description: >-
      The requirements of each of these tools MUST be found with no option, and the tool's other
      files MUST define none. A PRD in a .txt file MUST be read as Markdown.
  - id: SCS-SPEC-029
    parent: SCS-SPEC-009
    title: Read OpenSpec's open changes
    description: >-
      What an open change adds MUST be read, and MUST be informative while the change's tasks.md has
      an open box. An archived change MUST NOT be read.
  - id: SCS-SPEC-030
    parent: SCS-SPEC-009
    title: Tell features of one name apart
    description: >-
      Features of one name MUST each take as much of their path as tells them apart, and code in a
      sub-project MUST NOT credit another sub-project's feature unless it names that feature.
  - id: SCS-SPEC-031
    parent: SCS-GOAL-001
    title: Count only what is required
    description: >-
      An id under Risks, Questions, Goals, Out of scope or a later version, or in a table of codes,
      MUST be informative unless its text is normative. A story's own AC1 MUST be part of that
      story.
  - id: SCS-SPEC-032
    parent: SCS-GOAL-001
    title: Leave side documents out
    description: >-
      A review, report, brainstorm or side plan MUST NOT define or override a requirement, and a
      YAML file of other records MUST NOT be found.
  - id: SCS-SPEC-033
    parent: SCS-SPEC-012
    title: Give OpenFastTrace's verdict
    description: >-
      An item MUST be covered once each type under `Needs` covers it and all items below it are
      covered. A tag of any type MUST count, a tag with needs and a forward MUST each define an
      item, and a type that is not needed MUST be the finding `links`.
  - id: SCS-SPEC-034
    parent: SCS-SPEC-012
    title: Give tracey's verdict
    description: >-
      A rule MUST be read with any lower-case prefix, and only a reference with that prefix MUST
      count for it. No verb MUST mean `impl`, a reference to another version MUST be `stale`, and a
      deprecated rule MUST be retired.
  - id: SCS-SPEC-035
    parent: SCS-SPEC-012
    title: Give Doorstop's verdict
    description: >-
      An item whose `reviewed` stamp or link stamp no longer fits MUST be `stale`. A link to an
      inactive item MUST be the finding `links`, and what Doorstop only warns of MUST be the finding
      `incomplete`. So MUST a second root document.
  - id: SCS-SPEC-036
    parent: SCS-SPEC-012
    title: Give StrictDoc's verdict
    description: >-
      StrictDoc's Markdown MUST be read, a file relation MUST start at `source_root_path`, and a
      `FUNCTION` between slashes MUST be read as a regular expression. Half a range, and an unknown
      id in `@relation`, MUST fail `--strict` in each file that StrictDoc's config includes, but for
      fixtures. So MUST an included document that is not read, and a relation of an unknown type. A
      `[LINK]` in a requirement that leads nowhere MUST be the finding `links`.
  - id: SCS-SPEC-037
    parent: SCS-GOAL-001
    title: Take a picture for an attachment
    description: >-
      A picture that a requirement names MUST be checked to exist, and MUST NOT count as its code or
      its test.
  - id: SCS-SPEC-038
    parent: SCS-SPEC-012
    title: Read needs where they are written
    description: >-
      Each directive with an `:id:` in reStructuredText or MyST, outside code blocks, MUST be read
      as a need with its links. A cycle of plain links MUST NOT be a fault, people, teams and
      releases MUST be informative, and a need of `needs.json` MUST be placed where it is written.
      Options for which Sphinx would drop the need MUST be `unread`.
  - id: SCS-SPEC-039
    parent: SCS-SPEC-012
    title: Read rmtoo
    description: >-
      A `.req` file MUST be read as the requirement that it is named for, and a test's `req`
      property MUST count with a hash after the id.
  - id: SCS-SPEC-040
    parent: SCS-GOAL-001
    title: Find a tool's documents by their text
    description: >-
      Discovery MUST find a document of OpenFastTrace, tracey, StrictDoc or sphinx-needs whatever its
      name, also in a folder such as `docs/tests`, and one with a `doc_id` in a folder of plans or
      handoffs. A published copy of a tool's requirement MUST NOT be taken for a second definition.

  # Finding annotations
  - id: SCS-EXT-001
    parent: SCS-GOAL-002
    title: Find annotations in comments alone
    description: >-
      A marker in a comment or Python docstring MUST be found, syntax errors nearby or not. One in a
      string, template, regex, JSX text or YAML value MUST NOT.
  - id: SCS-EXT-002
    parent: SCS-GOAL-002
    title: Tell ids from prose and examples
    description: >-
      After a marker, a defined id MUST count. An undefined word MUST count only if it is placed and
      shaped like an id. A marker in backticks, double quotes or a fenced block MUST NOT count.
  - id: SCS-EXT-003
    parent: SCS-GOAL-002
    title: Tell tests from implementation
    description: >-
      An annotation MUST be `test` when its path, by its ecosystem's convention, or an enclosing
      test attribute or macro marks test code, and `impl` otherwise.
  - id: SCS-EXT-004
    parent: SCS-GOAL-002
    title: Show what an annotation describes
    description: >-
      An annotation MUST carry a snippet of at most three lines and 500 characters, and the name of
      the code it describes where a grammar gives one.
  - id: SCS-EXT-005
    parent: SCS-GOAL-002
    title: One table of languages
    description: >-
      Each language MUST be one entry of one table, chosen by file name, shebang or `--language`,
      and `languages` MUST print that table.
  - id: SCS-EXT-006
    type: AR
    parent: SCS-GOAL-002
    title: Bound the cost of a source file
    description: >-
      A source file past the limit on size or time MUST be a warning that names
      the file and the limit, and no bytes may panic the extractor.
  - id: SCS-EXT-007
    parent: SCS-GOAL-002
    title: Never cut an item short
    description: >-
      Where a grammar fails or is misled by macros, or there is none, an item MUST reach at least to
      the bracket that balances its body, whatever `#if` branches it holds.
  - id: SCS-EXT-013
    parent: SCS-GOAL-002
    title: Reach past a lead-in
    description: >-
      A marker above a directive or prototype that leads into an item MUST cover that item too.
  - id: SCS-EXT-014
    parent: SCS-GOAL-002
    title: Take shell functions and SQL statements whole
    description: >-
      A marker within a shell function or SQL statement MUST cover all of it.
  - id: SCS-EXT-008
    parent: SCS-GOAL-002
    title: Know a comment on the whole file
    description: >-
      A top-level comment with a blank line after it, and only imports or directives above it, MUST
      describe the whole file.
  - id: SCS-EXT-009
    parent: SCS-GOAL-002
    title: Read markers as people write them
    description: >-
      Each marker of the table MUST count in any letter case, `--marker` MUST replace the set, and
      an undefined word after any but `@req` MUST be an orphan only if it resembles a defined id.
  - id: SCS-EXT-010
    parent: SCS-GOAL-002
    title: Read the title and tags of a test
    description: >-
      A marker in a test's title, and a defined id in its attribute or tag, MUST annotate it. One in
      its body or its data MUST NOT.
  - id: SCS-EXT-011
    parent: SCS-GOAL-002
    title: Count mentions on request
    description: >-
      With `--mentions`, a defined id in a comment or a test's title MUST count, MUST make no
      orphan, and a new id with a known first part MUST read no source.
  - id: SCS-EXT-012
    parent: SCS-GOAL-002
    title: A parse has bounded memory
    description: >-
      A source file whose syntax tree or brackets would pass the memory bound MUST still give its
      markers, by the lexer and with a warning, and MUST count as unread if that could lose or
      mistype one, or if it has more markers than the limit.
  - id: SCS-EXT-015
    parent: SCS-GOAL-002
    title: Read ids in titles, and attributes on code
    description: >-
      A defined id with letters MUST annotate a test if it leads the test's title or stands in
      brackets there, unless the test is switched off, as by `xit`, or a marker around it names the
      same ids. An attribute whose name is a marker word MUST annotate any code.

  # Choosing and reading files
  - id: SCS-FILE-001
    parent: SCS-GOAL-002
    title: Scan the project's own files
    description: >-
      A scan MUST leave out ignored, excluded, cached, vendored, binary and symlinked files and
      nested projects, MUST use any path that an option names, and MUST count no file twice.
  - id: SCS-FILE-002
    parent: SCS-GOAL-002
    title: Read any common encoding
    description: >-
      UTF-8, UTF-16 and legacy code pages, with any line ends, MUST give the same result.
  - id: SCS-FILE-003
    type: AR
    parent: SCS-GOAL-002
    title: One bad file costs only itself
    description: >-
      Special files, broken links, odd names and vanishing files MUST NOT hang or stop a scan. An
      unreadable file or folder and an empty source folder MUST be warnings.
  - id: SCS-FILE-004
    type: AR
    parent: SCS-GOAL-002
    title: One spelling for each path
    description: >-
      Two spellings of one path, through links, `.`, `..` or backslashes, MUST be normalised to one
      value before they are compared.
  - id: SCS-FILE-005
    parent: SCS-GOAL-002
    title: Ignore what git ignores
    description: >-
      Ignore rules MUST match as git's do, from the repository's top down and with
      `.git/info/exclude`. Another worktree MUST NOT be scanned.
  - id: SCS-FILE-006
    parent: SCS-GOAL-002
    title: Name the languages that were not read
    description: >-
      Files of an unknown language that cite a defined id MUST give one warning for each extension,
      with their count and a `--language` that reads them. Prose and data MUST NOT.
  - id: SCS-FILE-007
    parent: SCS-GOAL-002
    title: Read paths as Windows and macOS write them
    description: >-
      On Windows, backslashes in a glob, a path past 260 characters and a `file://host/` URI MUST
      work, and a file that another of equal size and time replaces MUST be read again. On macOS, a
      decomposed name MUST be reported composed.

  # Coverage
  - id: SCS-COV-001
    parent: SCS-GOAL-003
    title: Compute coverage
    description: >-
      A requirement MUST be covered with an impl and a test annotation, partial with impl alone, and
      missing otherwise. Coverage MUST have one decimal and never round up to 100.
  - id: SCS-COV-002
    parent: SCS-GOAL-003
    title: Report orphans
    description: >-
      Annotations and tasks that name no requirement MUST be reported as orphans, with a defined id
      as a suggestion when one is close.
  - id: SCS-COV-003
    parent: SCS-GOAL-003
    title: Roll coverage up to parents
    description: >-
      A parent MUST be implemented, and separately tested, by an annotation of its own or by all its
      counted children, and MUST fail with a test below it. It MUST NOT cover its children, at any
      depth of chain.
  - id: SCS-COV-004
    parent: SCS-GOAL-003
    title: Count only what needs doing
    description: >-
      Informative and retired requirements MUST NOT be counted, and citing a retired one MUST be a
      warning.
  - id: SCS-COV-007
    parent: SCS-GOAL-003
    title: Cover a requirement by what it needs
    description: >-
      A requirement MUST be covered by just what it `needs`, and a review MUST last until its text
      changes.
  - id: SCS-COV-005
    parent: SCS-GOAL-003
    title: Never guess a feature
    description: >-
      A reference to an id that several features define MUST credit one only if a qualifier, a
      comment or `--scope` names it, and MUST otherwise be an orphan with its candidates.
  - id: SCS-COV-006
    parent: SCS-GOAL-003
    title: Report broken links
    description: >-
      An unknown parent or a cycle MUST be the finding `links`.
  - id: SCS-COV-008
    parent: SCS-GOAL-003
    title: Report empty claims
    description: >-
      A done task or ticked criterion of a missing requirement MUST be the finding `overclaimed`.
  - id: SCS-COV-009
    parent: SCS-GOAL-003
    title: Keep a list of numbers in one feature
    description: >-
      The bare numbers of one list MUST credit one feature at most, and none if no feature defines
      them all or if the file names only features that have no spec.
  - id: SCS-COV-010
    parent: SCS-GOAL-003
    title: Check the files that tasks name
    description: >-
      A task MUST list the files that it creates or edits, each with whether it exists. A done task
      with an absent file MUST be the finding `undelivered`, live in the daemon, and MUST NOT change
      coverage.
  - id: SCS-COV-011
    parent: SCS-GOAL-003
    title: Group by real areas
    description: >-
      An area MUST be a feature, or the middle part of a numbered id. A word of an id's name MUST
      NOT be an area.
  - id: SCS-COV-012
    parent: SCS-GOAL-003
    title: Meet each kind of evidence separately
    description: >-
      A requirement MUST be able to need any kind of evidence, and MUST be covered only once each
      kind is met. Each needed kind of test MUST pass by itself. Reports MUST name the kinds that it
      lacks, and a need that the tool does not know MUST NOT be ignored.
  - id: SCS-COV-013
    parent: SCS-GOAL-003
    title: Count a test item as a test
    description: >-
      A child that describes a test MUST need only a test, MUST give its parent a test, and MUST NOT
      give it code.
  - id: SCS-COV-014
    parent: SCS-GOAL-003
    title: Count design records
    description: >-
      A Markdown document outside the requirements with an `Implements:` line MUST meet the need
      `design` of each id there, unless it is superseded. It MUST NOT count as code.
  - id: SCS-COV-015
    parent: SCS-GOAL-003
    title: Show related links
    description: >-
      Every key under `related` MUST be a link. Its target MUST appear in the graph even if it is no
      document, `show` MUST give what points at it, and `doctor` MUST list the documents with no
      link.
  - id: SCS-COV-016
    parent: SCS-GOAL-003
    title: Waive a requirement
    description: >-
      A requirement with `waived: REASON`, or that `waive` names with a reason, MUST NOT be counted,
      and every report that lists requirements or findings MUST list it with its reason.
  - id: SCS-COV-017
    parent: SCS-GOAL-003
    title: Select and group by a field
    description: >-
      `--where FIELD=VALUE` MUST count only the requirements that match, in any letter case, and
      `--by FIELD` MUST group the summary and the matrix. A field that no requirement has, or a
      filter that nothing matches, MUST be an error.
  - id: SCS-COV-018
    parent: SCS-GOAL-003
    title: List the likeliest candidates
    description: >-
      An ambiguous reference MUST list at most 20 `candidates`, the likeliest if it has more, and
      MUST give their whole number. Suggestions and the `candidate` filter MUST still consider all
      of them.

  # The index
  - id: SCS-IDX-001
    type: AR
    parent: SCS-GOAL-005
    title: Work follows the change
    description: >-
      A file whose stamp is unchanged and trustworthy MUST NOT be read, and one whose content is
      unchanged MUST NOT be parsed, unless the extractor or its settings changed.
  - id: SCS-IDX-002
    type: AR
    parent: SCS-GOAL-005
    title: Whole batches
    description: >-
      A batch MUST commit whole or not at all, so that a kill or a full disk leaves an index that a
      later scan completes.
  - id: SCS-IDX-003
    parent: SCS-GOAL-005
    title: Open only what is ours
    description: >-
      A damaged index MUST be set aside and rebuilt with a warning. An index from a newer release
      and a file that is no index MUST be refused untouched. Released indexes MUST keep opening.
  - id: SCS-IDX-004
    parent: SCS-GOAL-005
    title: One writer, somewhere writable
    description: >-
      A second daemon MUST exit 2 and say where the first is running, while a one-shot command MUST
      work on a copy. Under a read-only root the default index MUST move to a cache or temporary
      folder, and the log MUST say where.

  # The command line
  - id: SCS-CLI-001
    parent: SCS-GOAL-004
    title: Scan once and report
    description: >-
      `scan` MUST print a text or JSON report to standard output and warnings to standard error,
      stay quiet on a closed pipe, and exit 0 when done, 1 on a failed gate and 2 on bad input.
  - id: SCS-CLI-002
    parent: SCS-GOAL-004
    title: Merge flags, variables and the config file
    description: >-
      A flag MUST beat its variable, which MUST beat its key in `.sdd-coverage.yaml`. A bad value or
      an unknown key MUST be an error that says where it stands.
  - id: SCS-CLI-003
    parent: SCS-GOAL-004
    title: Start a project
    description: "`init` MUST write starter requirements and tasks files, and MUST NOT overwrite any."
  - id: SCS-CLI-004
    parent: SCS-GOAL-004
    title: Show one requirement
    description: "`show ID` MUST print a requirement with its annotations and tasks."
  - id: SCS-CLI-005
    parent: SCS-GOAL-004
    title: Complete in the shell
    description: "`completions SHELL` MUST print a completion script for that shell."
  - id: SCS-CLI-006
    parent: SCS-GOAL-004
    title: Work from a subfolder
    description: >-
      With no root given, a command MUST use the nearest project at or above the current folder,
      within its repository.
  - id: SCS-CLI-007
    parent: SCS-GOAL-004
    title: Explain the number
    description: >-
      `doctor` MUST print what was read and all that was not counted, each with the setting that
      would count it. `--write` MUST pin the documents that were found, and MUST NOT overwrite.
  - id: SCS-CLI-008
    parent: SCS-GOAL-004
    title: Lists at the terminal
    description: >-
      `list` MUST take the filters of the API, and `files` MUST list the source files, both as text
      or JSON. `show` MUST offer matches for an unknown id, and name what cites it.
  - id: SCS-CLI-009
    parent: SCS-GOAL-001
    title: A project is not read as part of its parent
    description: >-
      `--requirements .` MUST take the current folder as the root, and MUST NOT scan or read its
      neighbours.
  - id: SCS-CLI-010
    parent: SCS-GOAL-004
    title: Show what the tasks say
    description: >-
      `tasks` MUST show, for each feature and story, how many tasks are ticked, which files and
      tests they name, and which of those are absent.
  - id: SCS-CLI-011
    parent: SCS-GOAL-004
    title: Explain an empty result
    description: >-
      `doctor` MUST work when no requirement is found, and MUST name each document that was passed
      over, with the reason. For specs with no ids, `scan` MUST say so and show how to number them.
  - id: SCS-CLI-012
    parent: SCS-GOAL-004
    title: Pin the gate of the team's own tool
    description: >-
      `doctor --write` MUST pin `deny: [links]` if a document is of a tool that rejects a broken
      link.

  # HTTP
  - id: SCS-API-001
    parent: SCS-GOAL-005
    title: Speak the SDD Navigator API
    description: >-
      The daemon MUST answer the eight operations of the SDD Navigator API, under `/api` too, leave
      absent fields out, and give every error as `{error, message}`.
  - id: SCS-API-002
    parent: SCS-GOAL-005
    title: Filter, sort and page lists
    description: >-
      Filters MUST take repeated keys and comma lists as a union, a bad value MUST be a 400 that
      lists the good ones, ids MUST sort naturally, and lists MUST carry `X-Total-Count`.
  - id: SCS-API-003
    parent: SCS-GOAL-005
    title: Scan on request
    description: >-
      `POST /scan` MUST answer 202 at once and then check every file's content. Requests that arrive
      meanwhile MUST share one follow-up scan.
  - id: SCS-API-004
    parent: SCS-GOAL-005
    title: Never pass off an empty index
    description: >-
      `/healthcheck` MUST answer 200 from the first moment. Data routes MUST wait for the first scan
      and then answer 503 with `Retry-After` if there is still nothing true to serve.
  - id: SCS-API-005
    parent: SCS-GOAL-005
    title: Describe the API
    description: "`/openapi.json` MUST describe every API route, generated from the wire types."
  - id: SCS-API-006
    type: AR
    parent: SCS-GOAL-005
    title: Keep other sites out
    description: >-
      On loopback the daemon MUST refuse a foreign Host. CORS MUST allow only localhost and the
      origins named, and a POST from any other origin but its own MUST be refused.
  - id: SCS-API-007
    type: AR
    parent: SCS-GOAL-005
    title: Bound what a client can hold
    description: >-
      Request size, header-read time and open connections MUST be bounded, so that slow or abandoned
      clients do not starve others.
  - id: SCS-API-008
    parent: SCS-GOAL-005
    title: What needs attention
    description: >-
      `/stats` MUST count what is failed, stale, changed, overclaimed, badly linked or unread, as
      the gates do, and `/requirements` MUST filter by each.
  - id: SCS-API-012
    parent: SCS-GOAL-005
    title: Search by words
    description: >-
      `q` MUST match every word in any order, in file names, symbols, task ids and fields too.
  - id: SCS-API-009
    parent: SCS-GOAL-005
    title: Source files
    description: >-
      The API MUST list the source files with their annotation counts, and give one with its
      annotated items and those that no requirement accounts for. It MUST give the text only of a
      scanned file, and only on loopback or with a token.
  - id: SCS-API-010
    parent: SCS-GOAL-005
    title: Token and hosts
    description: >-
      With a token set, every route but `/healthcheck` and the files of the page MUST need it, and
      it MUST NOT be logged. With `--allow-host`, any other Host MUST be refused.
  - id: SCS-API-013
    parent: SCS-GOAL-005
    title: The summary as data
    description: >-
      `/summary` MUST give the verdict, the groups with the worst first, the main cause and the next
      step, by the rules of `--format summary`. `group` MUST list the requirements of one such
      group.
  - id: SCS-API-014
    parent: SCS-GOAL-005
    title: Details for a reader
    description: >-
      A requirement MUST have its counts of code and test annotations. The API MUST list the
      ambiguous references that could mean a requirement, and the undelivered tasks, and MUST give
      syntax colours of source when asked.
  - id: SCS-API-011
    parent: SCS-GOAL-005
    title: Verdict and badge
    description: >-
      `/verdict` MUST say whether `scan --strict` would pass, and why not. The badge MUST be green
      only if it would.

  # The daemon
  - id: SCS-LIVE-001
    type: AR
    parent: SCS-GOAL-005
    title: Incremental equals fresh
    description: >-
      Once files stop changing, the daemon's answers MUST equal those of a new scan, whatever
      happened to files, folders, ignore rules, settings or symlinks.
  - id: SCS-LIVE-002
    parent: SCS-GOAL-005
    title: Watch only what matters
    description: >-
      Saving a file MUST re-index that file alone. Ignored folders MUST get no watches, and the
      daemon's own reads and writes MUST NOT start a batch.
  - id: SCS-LIVE-003
    parent: SCS-GOAL-005
    title: Poll when events fail
    description: >-
      The daemon MUST reconcile every `--poll` seconds, leave `revision` alone when nothing changed,
      and at the inotify limit say how to raise it and carry on by polling.
  - id: SCS-LIVE-004
    parent: SCS-GOAL-005
    title: Outlive broken input
    description: >-
      While the root or an input file is broken or gone, the daemon MUST serve the last good data,
      report `degraded` and `failed` with the cause, and recover by itself.
  - id: SCS-LIVE-005
    parent: SCS-GOAL-005
    title: Reads that are never behind
    description: >-
      With `fresh=true`, a data route MUST reflect every change that was complete before the
      request, whether or not it brought an event, and MUST write nothing into the project to find
      out.
  - id: SCS-LIVE-006
    parent: SCS-GOAL-005
    title: Watch whole trees on Windows and macOS
    description: >-
      Without inotify, the root and each source outside it MUST take one watch, which is set again
      only if it may have ended. Other trees MUST NOT be watched, and an event in a folder that is
      not read MUST NOT start a batch.
  - id: SCS-EDIT-001
    parent: SCS-GOAL-006
    title: Diagnostics in the editor
    description: >-
      `lsp` MUST publish orphans and ambiguous references with their fixes, retired ids, and the
      errors and findings of the requirements, for unsaved text too and at UTF-16 positions. Unsaved
      text MUST NOT reach a stored index.
  - id: SCS-EDIT-002
    parent: SCS-GOAL-006
    title: Navigation in the editor
    description: >-
      `lsp` MUST answer hover, definition, references, workspace symbols and inlay hints for an id,
      and MUST complete ids after a marker, those with gaps first. A hover MUST link to the spec and
      the code, and MUST NOT repeat the title.
  - id: SCS-EDIT-003
    parent: SCS-GOAL-006
    title: Renaming an id
    description: >-
      `lsp` MUST rename an id in code, requirements, tasks and the lock as one edit that changes no
      status and no drift, and MUST refuse with the reason where it cannot.
  - id: SCS-EDIT-004
    parent: SCS-GOAL-006
    title: Sessions on standard input
    description: >-
      `lsp` and `mcp` MUST answer a malformed message with an error and go on, and MUST end when
      their input closes.
  - id: SCS-EDIT-005
    parent: SCS-GOAL-006
    title: Suggestions as code actions
    description: >-
      `lsp` MUST offer to link an item to the requirements that it is a candidate for. A quick fix
      MUST concern only the id under the cursor, list its meanings with their titles and the
      likeliest first, and offer to set the file's feature, unless the file belongs to another.
  - id: SCS-EDIT-006
    parent: SCS-GOAL-006
    title: Completion writes no false claim
    description: >-
      In source, `lsp` MUST offer ids only where an annotation would count. It MUST NOT open the list
      by itself after a whole id or after a word that may be prose. If what is typed may be a whole
      id, the list MUST close or have that as its first item.
  - id: SCS-EDIT-007
    parent: SCS-GOAL-006
    title: Every workspace folder
    description: >-
      `lsp` MUST serve the project of each workspace folder, as folders come and go, and MUST show
      no message and no diagnostic for a folder that has no specs.
  - id: SCS-EDIT-008
    parent: SCS-GOAL-006
    title: Fit the editor
    description: >-
      `lsp` MUST send only the forms that the client declares, and MUST give its edits and
      diagnostics the version of their text where the client takes one. It MUST accept a lone
      surrogate, and MUST exit once the editor's process has gone.
  - id: SCS-EDIT-009
    parent: SCS-GOAL-006
    title: Few diagnostics, and no waiting
    description: >-
      `lsp` MUST give one diagnostic for each cause in a file, and MUST make a missing or partial
      requirement a hint. It MUST compute diagnostics on another thread than its answers.
  - id: SCS-EDIT-010
    parent: SCS-GOAL-006
    title: The verdict and the tree for an editor
    description: >-
      `lsp` MUST tell a client that asks for it each project's summary, and MUST list the
      requirements of a group and the annotations of a requirement with their locations.
  # The code of the next three is in editors/vscode, which a scan of src alone does not see.
  - id: SCS-EDIT-011
    parent: SCS-GOAL-006
    needs: [test]
    title: A VS Code extension
    description: >-
      The extension MUST start the language server, and show the verdict in the status bar and the
      requirements as a tree that leads to spec and code. A command MUST open the page.
  - id: SCS-EDIT-012
    parent: SCS-GOAL-006
    needs: [test]
    title: The extension finds its binary
    description: >-
      The extension MUST take the binary from its setting, else from its own folder, else from the
      path, and MUST say so if there is none. One command MUST build a .vsix that contains the
      binary.
  - id: SCS-EDIT-013
    parent: SCS-GOAL-006
    needs: [test]
    title: The extension sleeps
    description: >-
      The extension MUST run nothing in a workspace that is not trusted, and MUST keep no process
      and show nothing in one that has no specs.
  - id: SCS-AGENT-001
    parent: SCS-GOAL-006
    title: Tools for coding agents
    description: >-
      `mcp` MUST offer the read-only tools `status`, `list_requirements`, `get_requirement`,
      `get_file` and `impact`. Each MUST answer from the disk as it is at the call, within a bounded
      size, and say what to do next.
  - id: SCS-AGENT-002
    parent: SCS-GOAL-006
    title: A work queue for agents
    description: >-
      `mcp` MUST offer the read-only tools `list_findings`, `suggest` and `doctor`. `status` MUST
      give the main cause and the first place of each kind of finding, and `get_file` the candidates
      of an ambiguous reference.
  - id: SCS-AGENT-003
    parent: SCS-GOAL-006
    title: Page whatever is cut
    description: >-
      Each list or text that an MCP tool cuts MUST say how to get the rest, and the same tool MUST
      give it.
  - id: SCS-AGENT-004
    parent: SCS-GOAL-006
    title: Set a project up for agents
    description: >-
      `init --agents` MUST add our paragraph to `AGENTS.md` and our server to `.mcp.json`, MUST keep
      what those files hold, and MUST do nothing the second time.

  # Suggestions
  - id: SCS-SUG-001
    parent: SCS-GOAL-008
    title: Rank the likely code and tests
    description: >-
      `suggest` MUST rank, for each requirement that lacks code or a test, the items that probably
      implement or check it, each with its reasons. It MUST use the words of names, titles, paths
      and comments, the files that tasks name, bare mentions and the links of neighbours. It MUST
      NOT offer generated code, nor a helper or a switched-off test as a test.
  - id: SCS-SUG-002
    parent: SCS-GOAL-008
    title: Compare words in any style
    description: >-
      Suggestions MUST match words across letter case, identifier styles and common English endings,
      and MUST match Chinese and Japanese text, which has no spaces.
  - id: SCS-SUG-003
    parent: SCS-GOAL-008
    title: Propose a file's feature
    description: >-
      `suggest` MUST propose a feature for each file with ambiguous references. It MUST call that
      sure only if two kinds of evidence agree or its words fit by far the best, and nothing
      points elsewhere. It MUST NOT call a feature likely with no more evidence for it than
      against it, or for a file that names another feature or is linked to one.
  - id: SCS-SUG-004
    parent: SCS-GOAL-008
    title: Record the sure features
    description: >-
      `suggest --write` MUST add each sure feature to `scope` in the config file, MUST keep the
      file's comments and other settings, and MUST say what it changed.
  - id: SCS-SUG-005
    parent: SCS-GOAL-008
    title: Write an annotation
    description: >-
      `link` MUST put one comment on the item at a line, in the language's syntax and with the
      project's usual marker, and MUST do nothing the second time. It MUST write nothing, and say
      why, unless a scan then finds exactly that annotation and every fingerprint as it was. It
      SHOULD warn if the file is generated, or if the item is test code but no test that runs.
  - id: SCS-SUG-006
    parent: SCS-GOAL-008
    title: Keep the rest of an edited file
    description: >-
      An edit of a user's file MUST keep its encoding, its line ends, its mode and every other byte,
      and MUST be written whole or not at all.
  - id: SCS-SUG-007
    parent: SCS-GOAL-008
    title: Ask about each candidate
    description: >-
      `suggest --interactive` MUST show the requirement with each candidate, and MUST write each
      accepted link before it asks again.
  - id: SCS-SUG-008
    parent: SCS-GOAL-008
    title: Suggest in every view
    description: >-
      `show`, `GET /suggestions` and a requirement's page MUST give the candidates that `suggest`
      gives for the files as they are now. They MUST NOT show a file whose text may not be served.
  - id: SCS-SUG-009
    parent: SCS-GOAL-008
    title: Suggest quickly
    description: >-
      A request for suggestions SHOULD read again only the files that have changed, and parse only
      those that rank well. A scan MUST do no work for suggestions.

  # Operations
  - id: SCS-OPS-001
    parent: SCS-GOAL-005
    title: Stream scan status
    description: "`/events` MUST send the scan status on every change, with progress during a long scan."
  - id: SCS-OPS-002
    parent: SCS-GOAL-005
    title: Expose metrics
    description: "`/metrics` MUST give coverage and scan figures in the Prometheus text format."
  - id: SCS-OPS-003
    parent: SCS-GOAL-005
    title: Start and stop cleanly
    description: >-
      The daemon MUST log its address as text or JSON, name a busy port, and exit 0 promptly on
      SIGTERM or Ctrl-C with clients attached.
  - id: SCS-OPS-004
    parent: SCS-GOAL-005
    title: Run in a container
    description: >-
      The image MUST serve `/workspace` on all interfaces as a non-root user with no arguments.
      `API_PORT` and `LOG_LEVEL` MUST be honoured, and a `tcp://` value skipped with a warning.
  - id: SCS-OPS-005
    parent: SCS-GOAL-005
    title: Open the page in a browser
    description: >-
      `serve --open` MUST give the page's address to the program that `BROWSER` names, or else to
      the system's own program for opening addresses.
  - id: SCS-OPS-006
    parent: SCS-GOAL-005
    title: Keep the image small and clean
    needs: [test]
    description: >-
      The image MUST be under 80 MB and MUST hold no untracked file. Its dependencies MUST be built
      in a layer that an edit of our code leaves cached.
  - id: SCS-OPS-007
    parent: SCS-GOAL-005
    title: Say when the daemon is ready
    description: >-
      `/ready` MUST answer 200 once the data routes can answer and 503 before, with no token and for
      any Host, and MUST say nothing of the project.

  # Reports and gates
  - id: SCS-REP-001
    parent: SCS-GOAL-004
    title: Traceability matrix
    description: >-
      The markdown, csv and html reports MUST give the matrix, then gaps and orphans, with no
      timestamp. `GET /report` MUST serve the same.
  - id: SCS-REP-002
    parent: SCS-GOAL-004
    title: Findings for CI systems
    description: >-
      The sarif report MUST be SARIF 2.1.0 and the github report workflow commands, each finding
      with its line and plain repository path, and those that fail a gate first.
  - id: SCS-REP-003
    type: AR
    parent: SCS-GOAL-004
    title: Project text stays text
    description: >-
      Titles, ids and paths MUST NOT act as markup, formulas, workflow commands or terminal escapes
      in any report, and a saved report MUST add no annotations.
  - id: SCS-REP-004
    parent: SCS-GOAL-004
    title: Draw the hierarchy
    description: >-
      The Markdown and HTML matrices MUST list children under their parents, and `--format mermaid`
      MUST draw the graph within the limits of GitHub, with each status in words.
  - id: SCS-GATE-001
    parent: SCS-GOAL-004
    title: Fail a build on what is denied
    description: >-
      `--strict`, `--deny` and `--min-coverage` MUST exit 1 when their condition fails, and each
      failed gate MUST say which it is and why.
  - id: SCS-GATE-002
    parent: SCS-GOAL-004
    title: Fail only on what got worse
    description: >-
      `--baseline` MUST fail on a status that fell, a new requirement not covered and a new orphan,
      and on nothing that the baseline already held.
  - id: SCS-GATE-003
    parent: SCS-GOAL-004
    title: List what a change touches
    description: >-
      `impact --since REV` MUST list just the requirements whose text or annotated items differ from
      that revision, deleted annotations included, with the tests to run.
  - id: SCS-GATE-004
    parent: SCS-GOAL-004
    title: Fail on what was not read
    description: >-
      A skipped source file, requirements file or results folder that could change a verdict MUST be
      the finding `unread`, say how to mend it, and fail `--strict` and each gate that it could
      turn.
  - id: SCS-GATE-005
    parent: SCS-GOAL-004
    title: Never compare a tree with itself
    description: >-
      `impact` MUST map every path into the old revision or exit 2, and MUST list nothing for a
      clean tree, whatever its filters, sparse checkout or submodules.
  - id: SCS-GATE-006
    parent: SCS-GOAL-004
    title: Say what is gone
    description: >-
      A requirement that the lock or the baseline has, and that the project no longer defines or
      counts, MUST be the finding `removed`, which MUST name its new id if it was renumbered. The
      report MUST count it, and it MUST fail only `--deny removed`.
  - id: SCS-REP-005
    parent: SCS-GOAL-004
    title: Fit the answer on one screen
    description: >-
      `--format summary` MUST give what was read, the verdict, the worst groups, the main cause, the
      main findings and one next command in at most 40 lines, standard error included. It MUST be
      the default on a terminal, and MUST end the text report. Beside a baseline it MUST show only
      what is new or mended.
  - id: SCS-REP-006
    parent: SCS-GOAL-004
    title: Say only what is known
    description: >-
      A report MUST call a requirement with no annotation not linked to code, and one with only test
      annotations tested only. It MUST count orphans in one way, and MUST state a cause that many
      findings share only once.
  - id: SCS-REP-007
    parent: SCS-GOAL-004
    title: Give an auditor the whole matrix
    description: >-
      The matrix MUST show each requirement's design records, its other evidence and the chosen
      fields.
  - id: SCS-GATE-007
    parent: SCS-GOAL-004
    title: Keep a baseline that merges
    description: >-
      `--format baseline` MUST write a sorted text file with no timestamp, in which git merges
      changes to neighbouring requirements. `--baseline` MUST judge by it as by the JSON report.
  - id: SCS-GATE-008
    parent: SCS-GOAL-004
    title: Report the changes between two releases
    description: >-
      `impact --since REV` MUST show the text of each requirement before and after, and each field
      that has changed.

  # An untrusted project
  - id: SCS-GUARD-001
    parent: SCS-GOAL-004
    title: A project writes only into itself
    description: >-
      A file that the config file or a default names MUST NOT be written outside the repository or
      inside `.git`, also through symlinks. A symlink in place of the index's folder or files MUST
      NOT be followed.
  - id: SCS-GUARD-002
    parent: SCS-GOAL-005
    title: A project shows only its own text
    description: >-
      Text from outside the repository MUST be shown only if a flag or variable named its path, and
      text of an ignored file that only a document or the config file names as code MUST NOT be
      shown. The links of such files MUST still count.
  - id: SCS-GUARD-003
    parent: SCS-GOAL-005
    title: The config file alone opens no files
    description: >-
      If the config file opens the daemon to other hosts or origins, whole files MUST need a token
      that a flag or variable gave.
  - id: SCS-GUARD-004
    parent: SCS-GOAL-004
    title: Project text gives no commands to CI
    description: >-
      A file's name or a project's text MUST NOT act as a workflow command of GitHub Actions or
      Azure Pipelines, on standard output or standard error.

  # Drift and test results
  - id: SCS-DRIFT-001
    parent: SCS-GOAL-003
    title: Record what was reviewed
    description: >-
      `accept` MUST write fingerprints of a requirement's text and annotated code to a sorted,
      versioned lock file, atomically. Released lock files MUST keep their meaning.
  - id: SCS-DRIFT-002
    parent: SCS-GOAL-003
    title: Detect drift
    description: >-
      A locked requirement MUST be stale when its text differs and changed when its annotated code
      does. Moving code, re-wrapping and changing line ends MUST NOT count.
  - id: SCS-DRIFT-003
    parent: SCS-GOAL-003
    title: Keep the meaning of a version-1 lock
    description: >-
      Against a version-1 lock an unchanged tree MUST show no drift and an edit MUST. `accept ID`
      MUST upgrade the file to version 2 and accept nothing else.
  - id: SCS-DRIFT-004
    parent: SCS-GOAL-003
    title: Pass drift down to children
    description: >-
      A requirement MUST be stale when a parent's text has changed since it was accepted, and MUST
      NOT when only its markup, wrapping, box or file has.
  - id: SCS-DRIFT-005
    parent: SCS-GOAL-003
    title: The difference since acceptance
    description: >-
      For a stale or changed requirement, `show` and the API MUST give the difference in its text
      and items from a commit whose fingerprints are those of the lock, and MUST say so where git
      has none.
  - id: SCS-DRIFT-006
    parent: SCS-GOAL-003
    title: Any change of what is required is stale
    description: >-
      A change of any word, symbol, link target or field of an accepted requirement MUST make it
      `stale`, unless the field is on the documented list of administrative ones. A lock of an
      earlier release MUST show no drift on an unchanged tree, and `accept --upgrade` MUST add what
      it lacks.
  - id: SCS-DRIFT-007
    parent: SCS-GOAL-003
    title: Say what was never accepted
    description: >-
      A requirement that an existing lock lacks, or that Doorstop has never reviewed, MUST be the
      finding `unreviewed`. The report MUST count it, and it MUST fail only `--deny unreviewed`.
  - id: SCS-DRIFT-008
    parent: SCS-GOAL-003
    title: Accepts merge
    description: >-
      Two branches that accept different requirements of a lock MUST merge without a conflict, even
      if those are neighbours.
  - id: SCS-RES-001
    parent: SCS-GOAL-003
    title: Read test results
    description: >-
      `--results` MUST read JUnit XML, watched even in an ignored folder. A glob that matches
      nothing MUST be an error for `scan`.
  - id: SCS-RES-002
    parent: SCS-GOAL-003
    title: Verify requirements by their tests
    description: >-
      A case MUST link to the annotated test, or enclosing block, that it ran. A pass MUST be
      credited only on a sure match, and never for a skip.
  - id: SCS-RES-003
    parent: SCS-GOAL-003
    title: Account for every failure
    description: >-
      A failed case that fits no known test MUST fail the annotated tests of its file, class, group
      or package. One that cannot be placed MUST be named, and fail `--strict` and `--deny failed`.
      Annotated test files that the results leave out MUST be warned of.
  - id: SCS-RES-004
    parent: SCS-GOAL-003
    title: Say what failed
    description: >-
      Each failure's case name and message MUST show wherever `failed` does, and a report MUST say
      how many cases were linked, of how many.
  - id: SCS-RES-005
    parent: SCS-GOAL-003
    title: No pass for a marker on no test
    description: >-
      A marker in commented-out code, in a TODO, or alone at the end of a file or group MUST earn no
      pass, and a warning MUST name it. A file's header MUST still take the file's results.
  - id: SCS-RES-006
    parent: SCS-GOAL-003
    title: Results of scenarios
    description: >-
      The results of Cucumber, behave, pytest-bdd and Robot Framework MUST link to their tagged
      scenarios.
  - id: SCS-RES-007
    parent: SCS-GOAL-003
    title: Expected failures and retries
    description: >-
      A test that is expected to fail MUST earn no pass. A pass that the report shows to follow a
      failed try MUST be shown as flaky.
  - id: SCS-RES-008
    parent: SCS-GOAL-003
    title: Read TRX and NUnit XML
    description: >-
      `--results` MUST read TRX, and the XML of NUnit 2 and 3. A run or a fixture that fails outside
      its tests MUST count as a failed case.
  - id: SCS-RES-009
    parent: SCS-GOAL-003
    title: A property is an annotation
    description: >-
      Each id in a case's `req` property MUST be a test annotation. A failed case whose property
      names no requirement MUST fail `--strict` and `--deny failed`.
  - id: SCS-RES-010
    parent: SCS-GOAL-003
    title: Say when evidence is outdated
    description: >-
      A requirement whose annotated code or test has changed since its results or line coverage MUST
      be `outdated`, and a warning MUST name the report. A fresh checkout MUST NOT cause that. An
      old pass MUST NOT outvote a newer skip.

  # Line coverage
  - id: SCS-LINE-001
    parent: SCS-GOAL-003
    title: Read line coverage
    description: >-
      `--line-coverage` MUST read LCOV, Cobertura, JaCoCo, Go's profiles and coverage.py's JSON as
      streams, up to a stated size, and the daemon MUST follow them. A broken or half-written report
      MUST be an error that names its line.
  - id: SCS-LINE-002
    parent: SCS-GOAL-003
    title: Map a report's paths
    description: >-
      A path that was written on another machine or system, in a module or below a source folder
      MUST be mapped to the scanned file. A path that fits two files MUST credit neither, and one
      that means a file which is not scanned MUST credit no other. A report that matches no scanned
      file MUST be `unread`.
  - id: SCS-LINE-003
    parent: SCS-GOAL-003
    title: Count only function bodies
    description: >-
      An `impl` annotation's `linesRun` and `linesTotal` MUST count only the bodies of its
      functions, and no line that also runs when a function is declared. A marker among a
      function's statements MUST count only the rest of its block.
  - id: SCS-LINE-004
    parent: SCS-GOAL-003
    title: Say whether the code ran
    description: >-
      A requirement's `execution` MUST be `run`, `others`, `unrun` or `unknown`. With data for each
      test, `run` MUST need one of its own tests. `others` and `unrun` MUST be the finding `unrun`,
      which is not part of `--strict`.
  - id: SCS-LINE-005
    parent: SCS-GOAL-003
    title: Show execution in every view
    description: >-
      The summary, `show`, the matrices, SARIF, the API, the editor and MCP MUST show execution. The
      page's source view MUST mark the lines that never ran.

  # The web page
  - id: SCS-WEB-001
    type: AR
    parent: SCS-GOAL-005
    title: A self-contained page
    description: >-
      The daemon MUST serve its page from the binary, by relative URLs, under a strict
      Content-Security-Policy, with project text shown only as text.
  - id: SCS-WEB-002
    parent: SCS-GOAL-005
    title: Summarise coverage
    description: >-
      The page MUST show coverage in total and by area, tasks, orphans and links to the matrix.
  - id: SCS-WEB-003
    parent: SCS-GOAL-005
    title: Browse requirements
    description: >-
      The page MUST search, filter, sort and page requirements and show each in detail, with the
      whole view in the URL.
  - id: SCS-WEB-004
    parent: SCS-GOAL-005
    title: Stay live
    description: >-
      The page MUST follow changes without losing scroll position or focus, and say when the index
      is building, the input is broken, the daemon is gone or the project is empty.
  - id: SCS-WEB-005
    type: AR
    parent: SCS-GOAL-005
    title: Usable by everyone
    description: >-
      The page MUST work by keyboard and on a phone, remember a light or dark theme, and have no
      axe-core violation in either.
  - id: SCS-WEB-006
    parent: SCS-GOAL-005
    title: The page leads from a problem to its code
    description: >-
      The first screen MUST name the project and give the strict verdict with its reasons. The page
      MUST show requirements as a table, a tree and a document, source files with their items
      marked, and the impact of changes.
  - id: SCS-WEB-007
    parent: SCS-GOAL-005
    title: The page with a token
    description: >-
      The page MUST ask for a token once.
  - id: SCS-WEB-008
    parent: SCS-GOAL-005
    title: The page in many windows
    description: >-
      The page MUST stay live in any number of windows.
  - id: SCS-WEB-009
    parent: SCS-GOAL-005
    title: Content first
    description: >-
      At 1366 by 768 the page MUST show the verdict, the totals and at least five requirements, also
      during a search. A long id MUST NOT squeeze a title.
  - id: SCS-WEB-010
    parent: SCS-GOAL-005
    title: The project as a picture
    description: >-
      The page MUST draw each group sized by its requirements, with the worst first. Each MUST be a
      filter, and each status MUST have a shape of its own.
  - id: SCS-WEB-011
    parent: SCS-GOAL-005
    title: The trace of a requirement
    description: >-
      A requirement's page MUST draw its parents, children, code and tests as links, and MUST list
      the ambiguous references that could mean it.
  - id: SCS-WEB-012
    parent: SCS-GOAL-005
    title: Evidence in every list
    description: >-
      A requirement's row MUST show its counts of code and tests, its results and its execution. A
      task MUST show all its requirements and files. Source MUST have syntax colours.
  - id: SCS-WEB-013
    parent: SCS-GOAL-005
    title: The page before any annotation
    description: >-
      For a project with no links, the page MUST show what the tasks say and the next step, and no
      percentage.

  # Speed and method
  - id: SCS-PERF-001
    type: AR
    parent: SCS-GOAL-007
    title: Parse less, answer the same
    description: >-
      The extractor SHOULD spare tree-sitter the code that holds no marker, and MUST then give the
      answers of a whole-file parse wherever the grammar can parse the file.
  - id: SCS-PERF-002
    type: AR
    parent: SCS-GOAL-007
    title: Answer repeated questions from memory
    description: >-
      The daemon SHOULD reuse replies, within a fixed memory budget, and MUST NOT reuse one after a
      later batch.
  - id: SCS-PERF-003
    type: AR
    parent: SCS-GOAL-007
    title: Join only what an id can affect
    description: >-
      When a few ids come or go, the index SHOULD join again only the references that could name
      them, and MUST then give the answers of a new scan.
  - id: SCS-PERF-004
    type: AR
    parent: SCS-GOAL-007
    title: Link only the cases that a save concerns
    description: >-
      A save MUST link again only the test cases that could name its file or its tests, and MUST
      give the results of a fresh scan. A new test SHOULD show at 100,000 files in at most twice its
      time at 10,000.
  - id: SCS-PERF-005
    type: AR
    parent: SCS-GOAL-007
    title: Judge once for each batch
    description: >-
      `/verdict`, `/summary` and the badge SHOULD be computed once while the index, the gates and
      the baseline stay the same, and MUST follow a change of any of them at once.
  - id: SCS-PERF-006
    type: AR
    parent: SCS-GOAL-007
    title: Keep the documents that an edit leaves alone
    description: >-
      After an edit of one document, the daemon SHOULD NOT copy or hash the entries of the others
      again, nor rebuild its tables of ids for a new id. It MUST give the answers of a new scan.
  - id: SCS-PERF-007
    type: AR
    parent: SCS-GOAL-007
    title: Merge only the edited document
    description: >-
      If an edited document shares no id and no link with any other, the daemon SHOULD merge and
      link that document alone. It MUST then give the requirements and warnings of a new scan.
  - id: SCS-SELF-001
    type: AR
    parent: SCS-GOAL-007
    title: Follow our own method
    description: >-
      CI MUST fail on unsafe code or an unwrap in the product, a test with no annotation, a
      requirement that is not a checkable statement with a true task, a manual that leaves out an
      option, route or module, and a failed strict self-scan.
  - id: SCS-SELF-002
    type: AR
    parent: SCS-GOAL-007
    title: Keep to the layers
    description: >-
      A test MUST fail when a module uses one that is not in a layer below its own, or when files
      use each other in a circle.
  - id: SCS-SELF-003
    type: AR
    parent: SCS-GOAL-007
    title: Fuzz our own readers
    description: >-
      Each reader of source, markers, requirements, test results and the lock MUST have a fuzz
      target, and each input that one has failed on MUST be run as a test.
  - id: SCS-SELF-004
    type: AR
    parent: SCS-GOAL-007
    title: Keep snapshots of what users see
    needs: [test]
    description: >-
      A test MUST fail when the help of a command, or a report in any format, differs from its
      stored snapshot.
  - id: SCS-SELF-005
    type: AR
    parent: SCS-GOAL-007
    title: Keep the code's names and its map true
    needs: [test]
    description: >-
      A test MUST fail when two types of the product, other than aliases of `Result`, have the same
      name, when `docs/architecture.md` names a file or folder that does not exist, or when its table
      of extents differs from the one in the code.
  - id: SCS-SELF-006
    type: AR
    parent: SCS-GOAL-007
    title: Keep the verdicts of the real tools
    needs: [test]
    description: >-
      A test MUST compare our verdict on each edit of a small tree with the recorded verdict of
      OpenFastTrace, Doorstop, StrictDoc or sphinx-needs. Each difference MUST have a reason.
  - id: SCS-SELF-007
    type: AR
    parent: SCS-GOAL-007
    title: Check every system that we support
    needs: [test]
    description: >-
      The release workflow MUST run the tests on Linux, macOS and Windows. Scripts that install what
      they need MUST run the tests under wine, compile for macOS, and build and try the container.
