use super::*;

/// `a.py` is delivered, `a.py?` counts only if it exists, and `-a.py` is gone.
#[track_caller]
fn check(task: &str, expected: &str) {
    let spelled = |NamedPath { text, role }| match role {
        PathRole::Delivered => text,
        PathRole::Possible => format!("{text}?"),
        PathRole::Gone => format!("-{text}"),
    };
    let paths: Vec<_> = named_paths(task.lines()).into_iter().map(spelled).collect();
    assert_eq!(paths.join(" "), expected, "{task}");
}

// @req SCS-COV-010
#[test]
fn a_path_is_read_without_the_markup_around_it() {
    check(
        "- [x] T001 [P] Add the sum in `src/cart.py`, and (**./tests/test_cart.py:12**).",
        "src/cart.py tests/test_cart.py",
    );
    check(
        "- [x] Create pkg/__init__.py and pkg/a/**init**.py",
        "pkg/__init__.py pkg/a/__init__.py",
    );
    check(
        "- [x] Create `app/(auth)/[id]/page.tsx` and [a](src/a.ts)",
        "app/(auth)/[id]/page.tsx src/a.ts",
    );
    check("- [x] 创建src/a.py文件，以及`src/b.py`、docs/说明.md", "src/a.py src/b.py docs/说明.md");
    check(r"- [x] Edit src\a.cs and api/Dockerfile", "src/a.cs api/Dockerfile");
}

// @req SCS-COV-010
#[test]
fn products_addresses_routes_and_patterns_are_no_paths() {
    check(
        "- [x] Set up Node.js 20, React/Next.js and report.json",
        "Node.js? React/Next.js? report.json?",
    );
    check("- [x] Serve https://a.org/b.js, cdn.com/b.js, /api/a.json and ~/.app/a.toml", "");
    check("- [x] Add src/*.ts, src/{a,b}.ts, db/XXX_init.sql, ../a.py, src/lib/ and v1.2", "");
}

// @req SCS-COV-010
#[test]
fn only_what_is_created_or_edited_is_delivered() {
    check("- [x] T001 Delete src/old.py and update src/new.py", "-src/old.py src/new.py");
    check("- [x] Remove the flag from src/a.py", "src/a.py");
    check("- [x] Move src/a.py to lib/a.py", "-src/a.py lib/a.py");
    check("- [x] Rename the flag in src/a.py", "src/a.py");
    check("- [x] Add a delete button and a health check to src/a.tsx", "src/a.tsx");
    check("- [x] Create src/a.py like src/b.py, as defined in docs/c.md", "src/a.py");
    check("- [x] Hash it using bcrypt in src/a.py", "src/a.py");
    check("- [x] Run scripts/a.sh\n  - _Leverage: src/b.py_\n  - File: src/c.py", "src/c.py");
    check(
        "- [x] Delete the old pages\n  - `src/a.tsx`\n  - Update `src/b.tsx`",
        "-src/a.tsx src/b.tsx",
    );
    check("- [x] Create ~~src/a.py~~ src/b.py", "src/b.py");
}

// @req SCS-COV-010
#[test]
fn a_file_that_may_rightly_be_absent_is_only_possible() {
    check("- [x] Create src/a.py or src/b.py", "src/a.py? src/b.py?");
    check("- [x] Create src/a.py (if needed)", "src/a.py?");
    check("- [x] Test it (skipped)\n  - Create tests/a.py", "tests/a.py?");
}

// @req SCS-COV-010
#[test]
fn a_verb_or_a_hedge_reaches_only_its_own_files() {
    check("- [x] Tidy up\n  - Files to delete:\n    - src/a.py", "-src/a.py");
    check("- [x] T1 Tidy up. Files to delete: src/a.py, src/b.py", "-src/a.py -src/b.py");
    check("- [x] Move the sum (in src/a.py) to src/b.py", "-src/a.py src/b.py");
    check("- [x] Create src/a.py [was src/b.py] and a test (in tests/a.py)", "src/a.py tests/a.py");
    check("- [x] Remove src/a.py, create src/b.py", "-src/a.py src/b.py");
    check("- [x] Crear src/a.py y eliminar src/b.py", "src/a.py -src/b.py");
    check("- [x] git mv src/a.py src/b.py", "src/a.py? src/b.py?");
    check("- [x] Extract the sum from src/a.py to src/b.py", "src/b.py");
    check(
        "- [x] Edit src/a.sql (which has b.sql), and test it (tests/a.py)",
        "src/a.sql b.sql? tests/a.py",
    );
    check("- [x] Add web/ (City, Shop)Controller.php, src/a.py and a.py", "src/a.py");
    check("- [x] Serve GET api/v1/openapi.json", "");
    check("- [x] Add an optional check (e.g. of the mail) in src/a.py", "src/a.py");
    check("- [x] Test skipped rows in tests/test_a.py", "tests/test_a.py");
}
