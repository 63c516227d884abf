//! The JSON of coverage.py. With `--show-contexts`, it says which tests ran each line.

use std::collections::BTreeMap;
use std::fmt;
use std::io::BufRead;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::error::Category;

use super::lines::{Fault, MAX_LINE_NUMBER};
use crate::line_coverage::measured::{CoverageReport, PendingLines};
use crate::model::LineRange;

const PHASES: [&str; 3] = ["|setup", "|run", "|teardown"];

#[derive(Deserialize)]
struct JsonReport {
    #[serde(deserialize_with = "one_file_at_a_time")]
    files: CoverageReport,
}

#[derive(Deserialize)]
struct JsonFile {
    executed_lines: Vec<u32>,
    missing_lines: Vec<u32>,
    #[serde(default)]
    contexts: BTreeMap<u32, Vec<String>>,
}

// @req SCS-LINE-001
pub fn read(stream: &mut dyn BufRead) -> Result<CoverageReport, Fault> {
    let read = serde_json::from_reader::<_, JsonReport>(stream);
    read.map(|json| json.files).map_err(|error| {
        let cause = match error.classify() {
            Category::Eof => "it ends too early, so it may be half-written".into(),
            Category::Data => "expected `files`, each with `executed_lines` and `missing_lines`; have any other tool write LCOV".into(),
            Category::Io | Category::Syntax => error.to_string(),
        };
        (error.line().max(1) as u32, cause)
    })
}

fn one_file_at_a_time<'de, D: Deserializer<'de>>(files: D) -> Result<CoverageReport, D::Error> {
    struct JsonFiles;

    impl<'de> Visitor<'de> for JsonFiles {
        type Value = CoverageReport;

        fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
            f.write_str("a map of files")
        }

        fn visit_map<M: MapAccess<'de>>(self, mut files: M) -> Result<Self::Value, M::Error> {
            let mut report = CoverageReport::default();
            while let Some((path, file)) = files.next_entry::<String, JsonFile>()? {
                add_file(&mut report, &path, &file);
            }
            Ok(report)
        }
    }

    files.deserialize_map(JsonFiles)
}

fn add_file(report: &mut CoverageReport, path: &str, file: &JsonFile) {
    let mut lines = PendingLines::default();
    for (numbers, has_run) in [(&file.executed_lines, true), (&file.missing_lines, false)] {
        for &line in numbers.iter().filter(|&&line| line <= MAX_LINE_NUMBER) {
            lines.push(LineRange::single(line), has_run);
        }
    }
    report.add(path, lines);
    let mut by_test = BTreeMap::<_, Vec<_>>::new();
    for (&line, contexts) in file.contexts.range(..=MAX_LINE_NUMBER) {
        // The context with no name is everything outside the tests, such as imports.
        for context in contexts.iter().filter(|context| !context.is_empty()) {
            by_test.entry(test_name(context)).or_default().push(LineRange::single(line));
        }
    }
    for (test, lines) in by_test {
        report.add_context(path, test, &lines.into_iter().collect());
    }
}

/// `tests/a.py::test_b` for `py311|tests/a.py::test_b|run`, where `py311` names the whole run.
// @req SCS-LINE-004
fn test_name(context: &str) -> &str {
    let name = PHASES.iter().find_map(|phase| context.strip_suffix(phase)).unwrap_or(context);
    name.split_once('|').filter(|(run, _)| !run.contains('[')).map_or(name, |(_, test)| test)
}
