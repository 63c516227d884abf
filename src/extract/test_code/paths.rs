//! Which paths hold tests, by each ecosystem's convention.

use crate::model::Ecosystem;

/// The test folders and files of some ecosystems. A pattern may have a `*` at its start, its end,
/// or both.
struct Convention {
    /// Empty means every language.
    ecosystems: &'static [Ecosystem],
    /// Each pattern matches any folder of the path, or two folders in a row, as `src/it` does.
    folders: &'static [&'static str],
    files: &'static [&'static str],
}

#[rustfmt::skip]
const CONVENTIONS: &[Convention] = &[
    Convention {
        ecosystems: &[],
        folders: &["test", "tests", "Test", "Tests", "__tests__", "e2e", "integration_test", "unittest", "unittests", "unit_tests", "unit-tests", "integration_tests", "integration-tests"],
        files: &["test_*", "test-*", "tests.*", "*_test.*", "*_tests.*", "*.test.*", "*.spec.*", "*_unittest.*", "*_unittests.*", "conftest.py", "*.bats", "*.tftest.hcl"],
    },
    Convention { ecosystems: &[Ecosystem::C], folders: &[], files: &["*Test.*", "*Tests.*", "*-test.*", "*_browsertest.*", "tst_*"] },
    Convention { ecosystems: &[Ecosystem::Dart], folders: &["test_driver"], files: &[] },
    Convention { ecosystems: &[Ecosystem::DotNet], folders: &["*.Test", "*Tests", "*.Specs"], files: &["*Test.*", "*Tests.*"] },
    Convention {
        ecosystems: &[Ecosystem::JavaScript],
        folders: &["cypress", "__mocks__"],
        files: &["*.cy.*", "*-spec.*", "*_spec.*", "*-test.*", "*.test-d.*", "*.e2e.*"],
    },
    Convention {
        ecosystems: &[Ecosystem::Jvm],
        folders: &["src/*Test", "src/androidTest*", "src/test*", "src/it"],
        files: &["*Test.*", "*Tests.*", "*IT.*", "*ITCase.*", "*TestCase.*"],
    },
    Convention { ecosystems: &[Ecosystem::Php], folders: &[], files: &["*Test.*", "*Tests.*", "*Cest.*"] },
    Convention { ecosystems: &[Ecosystem::Python], folders: &["features/steps"], files: &[] },
    Convention { ecosystems: &[Ecosystem::Ruby], folders: &["spec", "step_definitions"], files: &["*_spec.*"] },
    Convention { ecosystems: &[Ecosystem::Shell], folders: &[], files: &["*_spec.*"] },
    Convention { ecosystems: &[Ecosystem::Swift], folders: &["*Tests"], files: &["*Test.*", "*Tests.*"] },
];

/// Whether `path`, relative to the project's root, is test code by the table above.
// @req SCS-EXT-003
pub fn is_test_path(path: &str, ecosystem: Option<Ecosystem>) -> bool {
    let parts: Vec<_> = path.split('/').collect();
    let Some((file, folders)) = parts.split_last() else { return false };
    let is_on_the_way = |pattern: &&str| match pattern.bytes().position(|byte| byte == b'/') {
        None => folders.iter().any(|folder| matches(pattern, folder)),
        Some(slash) => folders.array_windows().any(|[outer, inner]| {
            matches(&pattern[..slash], outer) && matches(&pattern[slash + 1..], inner)
        }),
    };
    let applies = |convention: &&Convention| {
        convention.ecosystems.is_empty()
            || ecosystem.is_some_and(|own| convention.ecosystems.contains(&own))
    };
    CONVENTIONS.iter().filter(applies).any(|convention| {
        convention.folders.iter().any(is_on_the_way)
            || convention.files.iter().any(|pattern| matches(pattern, file))
    })
}

/// Whether any pattern matches. A pattern that ends in `/` is tried on each folder of the path, and
/// any other pattern on the file name.
pub fn fits_any(path: &str, patterns: &[&str]) -> bool {
    let (folders, file) = path.rsplit_once('/').unwrap_or(("", path));
    patterns.iter().any(|pattern| match pattern.strip_suffix('/') {
        Some(pattern) => folders.split('/').any(|folder| matches(pattern, folder)),
        None => matches(pattern, file),
    })
}

fn matches(pattern: &str, name: &str) -> bool {
    let has_any_end = pattern.ends_with('*');
    let start = &pattern[..pattern.len() - usize::from(has_any_end)];
    match (start.strip_prefix('*'), has_any_end) {
        // `UploadIT.java` is an integration test, but `AUDIT.java` is not.
        (Some(core), true) if core.starts_with("IT") => {
            name.match_indices(core).any(|(at, _)| !name[..at].ends_with(char::is_uppercase))
        }
        (Some(core), true) => name.contains(core),
        (Some(end), false) => name.ends_with(end),
        (None, true) => name.starts_with(start),
        (None, false) => name == start,
    }
}
