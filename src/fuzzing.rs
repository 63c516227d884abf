//! What the targets in `.fuzz/` run, and what must be true for any input. This is not part of the
//! product.
//!
//! An input is a line with a file's name, and then the file's content. If a target takes several
//! files, a NUL separates them.

use std::collections::HashSet;
use std::io::{Cursor, Write};
use std::sync::LazyLock;

use zip::write::SimpleFileOptions;

use crate::extract::{self, Extracted, LANGUAGES, Language, MarkerSearch, Request};
use crate::line_coverage::{self, ScannedPaths};
use crate::model::{AnnotationType, EntryKind, Fingerprint, Verification};
use crate::paths::RelPath;
use crate::reference::{FeatureContext, IdChange, Resolver};
use crate::spec::discovery::ToolFolders;
use crate::spec::{self, Defaults, Origin, Selection};
use crate::text::{Lines, decode};
use crate::{lock, results};

/// Panics if `input` shows a fault in the reader that `target` names.
// @req SCS-SELF-003
pub fn run(target: &str, input: &[u8]) {
    match target {
        "source" => source(input),
        "skim" => skim(input),
        "markers" => markers(input),
        "yaml" => documents(&["yaml", "yml", "json"], input),
        "markdown" => documents(&["md", "txt"], input),
        "strictdoc" => documents(&["sdoc", "md"], input),
        "sphinx" => documents(&["rst", "md"], input),
        "rmtoo" => documents(&["req"], input),
        "design" => design_record(input),
        "reqif" => documents(&["reqif"], input),
        "csv" => documents(&["csv"], input),
        "ods" | "xlsx" => check_documents(&[(format!("a.{target}"), &zipped(input))]),
        "junit" | "trx" | "nunit" => test_results(input),
        "lcov" | "cobertura" | "jacoco" | "goprofile" | "coveragepy" => measured_lines(input),
        "lock" => lock_file(input),
        _ => panic!("there is no target {target}"),
    }
}

fn file(input: &[u8]) -> (String, &[u8]) {
    let mut parts = input.splitn(2, |&byte| byte == b'\n');
    let name = String::from_utf8_lossy(parts.next().unwrap_or_default());
    (name.into(), parts.next().unwrap_or_default())
}

fn files(input: &[u8]) -> impl Iterator<Item = (String, &[u8])> {
    input.split(|&byte| byte == 0).map(file)
}

/// If the name belongs to no language, its hash picks one, so that no input is wasted.
fn language(name: &str) -> &'static Language {
    let any = || &LANGUAGES[Fingerprint::of(name).0 as usize % LANGUAGES.len()];
    Language::of_file(crate::paths::file_name(name), &[]).unwrap_or_else(any)
}

fn request(name: &str) -> Request<'static> {
    static MARKERS: LazyLock<MarkerSearch> =
        LazyLock::new(|| MarkerSearch::new(&[], &["FR".into()]));
    Request {
        language: language(name),
        markers: &MARKERS,
        attached: Default::default(),
        kind: AnnotationType::Test,
        lists_tests: true,
        finds_bodies: true,
        takes_v1_prints: true,
    }
}

fn source(input: &[u8]) {
    let (name, bytes) = file(input);
    let request = request(&name);
    let text = decode(bytes).text;
    let lines = Lines::new(&text);
    let Extracted { markers, .. } = request.extract(bytes).unwrap();
    assert!(markers.is_empty() || request.may_find(bytes), "a scan would pass over its markers");
    for marker in markers {
        assert!(lines.get(marker.line).unwrap().is_char_boundary(marker.column as usize));
        assert!(marker.lines.is_none_or(|item| lines.get(item.last_line).is_some()));
    }
    extract::named_items(request.language, &text);
    extract::markers_in_unknown_language(request.markers, bytes);
}

fn skim(input: &[u8]) {
    let (name, bytes) = file(input);
    if let Some([skimmed, whole]) = request(&name).both_ways(&decode(bytes).text) {
        assert_eq!(skimmed, whole);
    }
}

/// The first line has the defined ids instead of a name.
fn markers(input: &[u8]) {
    let (ids, comments) = file(input);
    let ids: HashSet<_> = ids.split_whitespace().collect();
    let mut ids: Vec<_> =
        ids.into_iter().map(|id| (id, id.rsplit_once('/').map(|(feature, _)| feature))).collect();
    ids.sort_unstable();
    let Some((&last, others)) = ids.split_last() else { return };
    let [with_last, without] = [&ids[..], others].map(|ids| Resolver::new(ids.iter().copied()));
    let change = IdChange::new([last].into_iter(), others.iter().copied());
    for marker in request("a.css").extract(&[b"/*", comments, b"*/"].concat()).unwrap().markers {
        let context = FeatureContext { named: &marker.features, ..FeatureContext::default() };
        let citations = with_last.citations(&marker.reference, context);
        if change.as_ref().is_some_and(|change| !change.may_affect(&marker.reference.text)) {
            assert_eq!(citations, without.citations(&marker.reference, context));
        }
        for citation in citations {
            with_last.suggest(&citation.id);
        }
    }
}

fn documents(extensions: &[&str], input: &[u8]) {
    let named = |(name, bytes): (String, _)| {
        let is_own = name.rsplit_once('.').is_some_and(|(_, own)| extensions.contains(&own));
        (if is_own { name } else { format!("{name}.{}", extensions[0]) }, bytes)
    };
    check_documents(&files(input).map(named).collect::<Vec<_>>());
}

fn check_documents(files: &[(String, &[u8])]) {
    let names: Vec<_> = files.iter().map(|(name, _)| name.as_str()).collect();
    spec::discovery::found(&names, |_| false);
    let tool_folders = ToolFolders::new(names.into_iter());
    for (kind, selection) in
        [(EntryKind::Requirement, Selection::Included), (EntryKind::Task, Selection::Named)]
    {
        let read = |(name, bytes): &(String, &[u8])| {
            spec::read(
                name,
                bytes,
                Origin { tool_config: tool_folders.of(name), ..Origin::new(kind, selection) },
            )
            .parsed
        };
        let without_errors = files.iter().map(read).filter(|parsed| parsed.errors.is_empty());
        let documents: Vec<_> = without_errors.map(spec::Parsed::shared).collect();
        let merged = spec::merge(&documents, &Defaults::PLAIN);
        let ids: HashSet<_> = merged.entries.iter().map(|entry| entry.id.as_str()).collect();
        assert_eq!(ids.len(), merged.entries.len(), "an id is there twice");
        assert!(!ids.contains(""), "an entry has no id");
        for entry in &merged.entries {
            assert!(!entry.lines.is_empty() && entry.line() > 0, "{entry:?} has no place");
        }
        if kind == EntryKind::Requirement {
            assert_eq!(spec::link(&merged.entries, &[]).0.len(), merged.entries.len());
        }
    }
}

/// The readers of files that are neither code nor requirements.
fn design_record(input: &[u8]) {
    let (name, bytes) = file(input);
    let text = decode(bytes).text;
    let lines = text.split('\n').count() as u32;
    let designs = spec::design_record(&text).into_iter().map(|(line, _)| line);
    let tags = extract::markers_of_diagram(bytes, AnnotationType::Impl);
    assert!(designs.chain(tags.iter().map(|tag| tag.line)).all(|line| (1..=lines).contains(&line)));
    spec::discovery::announces(&name, &text);
    spec::source_root(&text);
    spec::source_masks(&text).matcher().leaves_out(&name);
}

/// Zips the files of `input`. A fuzzer could not get past the checksums of a real archive.
fn zipped(input: &[u8]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, bytes) in files(input) {
        if archive.start_file(name, options).is_ok() {
            archive.write_all(bytes).unwrap();
        }
    }
    archive.finish().unwrap().into_inner()
}

/// The first file is the report, and the others are its tests.
fn test_results(input: &[u8]) {
    let mut files = files(input);
    let Some(Ok(report)) = files.next().map(|(name, bytes)| results::parse(&name, bytes)) else {
        return;
    };
    let mut ids = 0..;
    let source = |((name, bytes), id): ((String, &[u8]), _)| {
        let Extracted { markers, tests, .. } = request(&name).extract(bytes).unwrap();
        let scopes = markers.iter().filter_map(|marker| marker.scope.clone());
        let markers = ids.by_ref().zip(scopes).collect();
        results::FileTests { id, path: RelPath::parse(&name), tests, markers }
    };
    let sources = files.zip(0..).map(source).collect();
    let mut linker = results::Linker::new(report.cases.clone(), Vec::new(), sources);
    for (_, results::MarkerOutcome { tests, .. }) in linker.take_outcomes() {
        assert_eq!(tests.verification == Verification::Failed, !tests.failures.is_empty());
        let is_of_a_case = report.cases.iter().any(|case| case.outcome == tests.verification);
        assert!(is_of_a_case || tests.verification == Verification::Unknown);
    }
    let blind_spots = linker.warnings().into_iter().filter_map(|warning| warning.blind_spot);
    assert_eq!(blind_spots.count() as u64, linker.stats().unplaced);
}

/// The first file is the report. The names of the others are the scanned paths.
fn measured_lines(input: &[u8]) {
    let mut files = files(input);
    let Some((name, bytes)) = files.next() else { return };
    let Ok(report) = line_coverage::read(&name, bytes) else { return };
    for file in report.files.values() {
        assert!(file.ran.without(&file.measured).is_empty());
        assert_eq!(file.by_context.is_some(), !report.contexts.is_empty());
    }
    let scanned: Vec<_> = files.map(|(name, _)| RelPath::parse(&name)).collect();
    let paths: Vec<_> = report.files.into_keys().collect();
    let mappings =
        ScannedPaths::new(&scanned, &["/shop"]).map(&name, &paths, &report.source_folders);
    assert_eq!(mappings.len(), paths.len());
}

fn lock_file(input: &[u8]) {
    if let Ok(read) = lock::parse(file(input).1) {
        assert_eq!(lock::parse(lock::render(&read).as_bytes()), Ok(read));
    }
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::path::Path;

    // @req SCS-SELF-003
    #[test]
    fn every_input_that_once_failed_passes() {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        let inputs: Vec<_> =
            fs::read_dir(root.join("fixtures/fuzz")).unwrap().map(Result::unwrap).collect();
        assert!(!inputs.is_empty());
        for input in inputs {
            let name = input.file_name().into_string().unwrap();
            eprintln!("{name}");
            super::run(name.split('-').next().unwrap(), &fs::read(input.path()).unwrap());
        }
    }
}
