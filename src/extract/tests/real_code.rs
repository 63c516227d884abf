//! The differential test of skimming. On real code with markers planted in it, a skim must give the
//! same answers as a parse of the whole file.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::fingerprint::Whitespace;
use super::lex::Class;
use super::parsed_file::ParsedFile;
use super::*;
use crate::model::Fingerprint;
use crate::text::Lines;

const LARGEST_FILE: usize = 1 << 20;
const PLANTED_PER_KIND: usize = 2;

#[derive(Default)]
struct Tally {
    files: usize,
    skimmed: usize,
    /// Files with an answer that differs because the grammar fails on a part that the skim left
    /// out.
    rescued: usize,
    bytes: usize,
    whole_time: Duration,
    skim_time: Duration,
}

/// Plants markers on new comment lines, at line ends, and in existing comments and strings. The
/// parser decides where they really are.
fn plant(language: &Language, text: &str) -> String {
    let lexed = language.syntax.lex(text.as_bytes());
    let lines = Lines::new(text);
    let comment = if language.whitespace == Whitespace::Indented { "#" } else { "//" };
    let mut state = Fingerprint::of(text);
    let mut pick = |count: usize| {
        state = Fingerprint::of(state.0.to_le_bytes());
        state.0 as usize % count.max(1)
    };
    let mut plants = vec![];
    for _ in 0..PLANTED_PER_KIND {
        let line = lines.around(pick(text.len()));
        let margin =
            &text[line.start..line.start + crate::text::indent(text[line.clone()].as_bytes())];
        plants.push((line.start, format!("{margin}{comment} @req A-1\n")));
    }
    plants.push((lines.around(pick(text.len())).end, format!(" {comment} @req B-1")));
    for (class, opener) in [(Class::Comment, 2), (Class::Literal, 3)] {
        let spans: Vec<_> = lexed.of(class).filter(|span| span.len() > 12).collect();
        let inside = |span: &std::ops::Range<usize>| {
            (text.floor_char_boundary(span.start + opener), " @req C-1 ".into())
        };
        plants.extend(spans.get(pick(spans.len())).map(inside));
    }
    plants.sort();
    let mut planted = text.to_owned();
    plants.iter().rev().for_each(|(at, marker)| planted.insert_str(*at, marker));
    planted
}

/// Our own source and fixtures, or what is in the folders of `SDD_REAL_CODE`.
pub fn real_files() -> Vec<ignore::DirEntry> {
    let own = ["src", "fixtures"].map(|name| PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(name));
    let folders: Vec<_> = std::env::var_os("SDD_REAL_CODE")
        .map_or(own.into(), |list| std::env::split_paths(&list).collect());
    let files = folders
        .iter()
        .flat_map(|folder| ignore::WalkBuilder::new(folder).standard_filters(false).build())
        .flatten();
    files.collect()
}

fn timed<T>(total: &mut Duration, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    *total += start.elapsed();
    result
}

// @req SCS-PERF-001
#[test]
fn a_skim_agrees_with_a_whole_parse() {
    let mut tallies = BTreeMap::<_, Tally>::new();
    let mut differing = Vec::new();
    for entry in real_files() {
        let Some(language) = Language::of_file(&entry.file_name().to_string_lossy(), &[]) else {
            continue;
        };
        let Some(grammar) = language.grammar.filter(|grammar| skim::planner(grammar).is_some())
        else {
            continue;
        };
        let Some(bytes) =
            std::fs::read(entry.path()).ok().filter(|bytes| bytes.len() < LARGEST_FILE)
        else {
            continue;
        };
        let text = plant(language, &decode(&bytes).text);
        let tally = tallies.entry(language.name).or_default();
        let file =
            || Extraction::new(language, AnnotationType::Impl, &MARKERS, &text, true, unhurried());
        let whole = timed(&mut tally.whole_time, || self::whole(&file()).unwrap());
        let skimmed = timed(&mut tally.skim_time, || {
            let file = file();
            self::skimmed(&file).ok_or_else(|| self::whole(&file))
        });
        (tally.files, tally.bytes) = (tally.files + 1, tally.bytes + text.len());
        let Ok(skimmed) = skimmed else { continue };
        tally.skimmed += 1;
        let Some(at) =
            (0..skimmed.len().max(whole.len())).find(|&at| skimmed.get(at) != whole.get(at))
        else {
            continue;
        };
        if grammar.parse(&text, unhurried()).unwrap().errors.is_some() {
            tally.rescued += 1;
        } else {
            differing.push(format!(
                "{}\n{:?}\n{:?}",
                entry.path().display(),
                skimmed.get(at),
                whole.get(at)
            ));
        }
    }
    for (name, Tally { files, skimmed, rescued, bytes, whole_time, skim_time }) in &tallies {
        let gain = whole_time.as_secs_f64() / skim_time.as_secs_f64();
        println!(
            "{name}: {files} files, {} MB, {skimmed} skimmed, {rescued} rescued, {gain:.1} times faster",
            bytes >> 20
        );
    }
    assert!(differing.is_empty(), "{} differ:\n{}", differing.len(), differing.join("\n"));
    assert!(
        tallies.values().any(|tally| tally.skimmed * 2 > tally.files),
        "hardly any file was skimmed"
    );
}

// @req SCS-SUG-009
#[test]
fn a_skim_finds_nearly_all_units_of_a_whole_parse_and_no_other() {
    const FILES_PER_LANGUAGE: usize = 150;
    // For each language: the files, their functions and tests, and how many of those a skim finds.
    let mut tallies = BTreeMap::<_, [usize; 3]>::new();
    let mut files = real_files();
    // A `.d.ts` file has only signatures. They implement nothing, so a skim may leave them out.
    files.retain(|entry| !entry.file_name().to_string_lossy().contains(".d."));
    files.sort_by(|a, b| a.path().cmp(b.path()));
    for entry in files {
        let name = entry.file_name().to_string_lossy();
        let is_skimmed = |language: &&Language| {
            language.grammar.is_some_and(|own| own.is_reliable_on_skeleton())
        };
        let Some(language) = Language::of_file(&name, &[]).filter(is_skimmed) else { continue };
        let [files, all, found] = tallies.entry(language.name).or_default();
        let is_wanted = |bytes: &Vec<u8>| bytes.len() < LARGEST_FILE && *files < FILES_PER_LANGUAGE;
        let Some(bytes) = std::fs::read(entry.path()).ok().filter(is_wanted) else { continue };
        let text = decode(&bytes).text;
        let extraction = file(&name, &text);
        let list = |parsed: ParsedFile| {
            let units = units::find(parsed, AnnotationType::Impl).into_iter();
            let routines = units.filter(|unit| unit.kind == UnitKind::Routine);
            parsed
                .outline
                .errors
                .is_none()
                .then(|| Vec::from_iter(routines.map(|unit| (unit.symbol, unit.lines))))
        };
        let Some(whole) = extraction.with_whole_parse(list) else { continue };
        let skimmed = extraction.with_definitions(list).unwrap();
        let other = skimmed.iter().find(|unit| !whole.contains(unit));
        assert_eq!(other, None, "{}", entry.path().display());
        (*files, *all, *found) = (*files + 1, *all + whole.len(), *found + skimmed.len());
    }
    println!("{tallies:?}");
    assert!(tallies.values().all(|[_, all, found]| found * 10 >= all * 9), "{tallies:?}");
}
