//! However a failed case is spelled, the gate must fail, unless the new spelling is the name of
//! another known test. And however the files come and go, the links must be those of a new linker.

use std::collections::BTreeMap;
use std::path::Path;

use proptest::bool::weighted;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::*;
use crate::extract::{Language, Request};
use crate::model::{AnnotationType, TestKind, TestNode, Verification};
use crate::paths::{AbsPath, RelPath};
use crate::testing::seeded;

/// One real runner's files and cases.
struct Run {
    files: Vec<FileTests>,
    cases: Vec<Case>,
}

fn load(folder: &Path) -> Run {
    let root = AbsPath::resolve(folder).unwrap();
    let mut run = Run { files: Vec::new(), cases: Vec::new() };
    let mut next_marker = 0..;
    for entry in
        ignore::WalkBuilder::new(&root).sort_by_file_name(Ord::cmp).build().map(Result::unwrap)
    {
        let path = RelPath::between(&root, &AbsPath::of_entry(entry.path()));
        let bytes = || std::fs::read(entry.path()).unwrap();
        if path.ends_with(".xml") || path.ends_with(".trx") {
            run.cases.extend(parse(&path, &bytes()).unwrap().cases);
        } else if let Some(language) = Language::of_file(path.file_name(), &[]) {
            let extracted = Request {
                lists_tests: true,
                ..crate::testing::request(language, AnnotationType::Test)
            }
            .extract(&bytes())
            .unwrap();
            let markers = extracted
                .markers
                .iter()
                .map(|marker| (next_marker.next().unwrap(), marker.scope.clone().unwrap()))
                .collect();
            let id = run.files.len() as FileId;
            run.files.push(FileTests { id, path, tests: extracted.tests, markers });
        }
    }
    run
}

fn runs() -> Vec<Run> {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures");
    let mut folders: Vec<_> =
        fixtures.join("results").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    folders.push(fixtures.join("runners"));
    folders.sort();
    folders.iter().map(|folder| load(folder)).collect()
}

impl Run {
    /// Whether `--deny failed` fails if `case` is the only case.
    fn fails_gate(&self, case: &Case) -> bool {
        let mut linker = self.link(case);
        let has_failed = |(_, outcome): &(i64, MarkerOutcome)| !outcome.tests.failures.is_empty();
        linker.stats().unplaced > 0 || linker.take_outcomes().iter().any(has_failed)
    }

    fn link(&self, case: &Case) -> Linker {
        let case = Case { requirements: Vec::new(), ..case.clone() };
        Linker::new(vec![case], Vec::new(), self.files.clone())
    }

    /// Whether `case` names a test that `original` does not. This only compares text, so that it
    /// does not depend on the linking that is being tested.
    fn names_another_test(&self, case: &Case, original: &Case) -> bool {
        let lists = self
            .files
            .iter()
            .filter_map(|file| Some((file.path.stem(), &file.tests.as_ref()?.nodes)));
        let mut tests = lists.flat_map(|(stem, nodes)| {
            let name = |node: &TestNode| node.spellings[0].0[0].clone();
            let tests =
                nodes.iter().filter(|node| matches!(node.kind, TestKind::Test | TestKind::Call));
            tests.map(move |test| {
                (name(test), test.parent.map_or(stem.into(), |parent| name(&nodes[parent])))
            })
        });
        let spells = |case: &Case, (own, _): &(String, String)| case.name.contains(own);
        let is_within = |case: &Case, (_, outer): &(String, String)| {
            case.class.contains(outer) || case.name.contains(outer)
        };
        let is_new = |test| {
            spells(case, &test)
                && (!spells(original, &test)
                    || (is_within(case, &test) && !is_within(original, &test)))
        };
        let is_same = |other: &Case| (&other.class, &other.name) == (&case.class, &case.name);
        // A set-up has no name of its own. With the name of another class, it is that class's
        // set-up.
        let is_set_up = !tests
            .clone()
            .any(|(own, _)| original.name.starts_with(&own) || original.name.ends_with(&own));
        let is_moved = case.class != original.class
            && self.cases.iter().any(|other| other.class == case.class);
        self.cases.iter().any(is_same) || (is_set_up && is_moved) || tests.any(is_new)
    }
}

#[derive(Clone, Debug)]
enum Mutation {
    /// Removes some characters from a place, and puts text there.
    Splice(Index, usize, &'static str),
    Truncate(Index),
    Replace(&'static str),
    /// Takes the same field of another case.
    Borrow(Index),
    Uppercase,
}

fn mutation() -> impl Strategy<Value = Mutation> {
    let texts = || {
        select(vec!["", "x", " ", ".", "/", "::", "$", "[2] 2", "(", "é", "#", " > ", "test", "_"])
    };
    prop_oneof![
        4 => (any::<Index>(), 0..4usize, texts()).prop_map(|(at, removed, text)| Mutation::Splice(at, removed, text)),
        1 => any::<Index>().prop_map(Mutation::Truncate),
        1 => texts().prop_map(Mutation::Replace),
        1 => any::<Index>().prop_map(Mutation::Borrow),
        1 => Just(Mutation::Uppercase),
    ]
}

fn mutate(field: &mut String, mutation: Mutation, others: &[&String]) {
    let offset = |at: Index| field.floor_char_boundary(at.index(field.len() + 1));
    match mutation {
        Mutation::Splice(at, removed, text) => {
            let start = offset(at);
            field.replace_range(start..field.ceil_char_boundary(start + removed), text);
        }
        Mutation::Truncate(at) => field.truncate(offset(at)),
        Mutation::Replace(text) => *field = text.into(),
        Mutation::Borrow(other) => field.clone_from(others[other.index(others.len())]),
        Mutation::Uppercase => *field = field.to_uppercase(),
    }
}

// @req SCS-RES-003
#[test]
fn no_mutation_of_a_failed_case_lets_the_gate_pass() {
    let runs = runs();
    // Any case of an annotated test can serve as a failure.
    let as_failure = |case: &Case| Case { outcome: Verification::Failed, ..case.clone() };
    let is_annotated = |run: &Run, case: &Case| run.link(case).stats().linked > 0;
    let cases =
        runs.iter().flat_map(|run| run.cases.iter().map(move |case| (run, as_failure(case))));
    let failing: Vec<_> = cases.filter(|(run, case)| is_annotated(run, case)).collect();
    assert!(failing.len() > 100);
    seeded(5000, (any::<Index>(), any::<bool>(), mutation()), |(which, in_class, mutation)| {
        let (run, original) = which.get(&failing);
        let mut case = original.clone();
        let others: Vec<_> = run
            .cases
            .iter()
            .map(|other| if in_class { &other.class } else { &other.name })
            .collect();
        mutate(if in_class { &mut case.class } else { &mut case.name }, mutation, &others);
        assert!(
            run.fails_gate(&case) || run.names_another_test(&case, original),
            "{}: `{}` `{}` as `{}` `{}`",
            case.report,
            original.class,
            original.name,
            case.class,
            case.name
        );
    });
}

/// The files of all runners together have many namesakes, so they change each other's links.
// @req SCS-PERF-004
#[test]
fn a_linker_that_follows_changes_equals_a_new_one() {
    let runs = runs();
    let cases: Vec<_> = runs.iter().flat_map(|run| run.cases.clone()).collect();
    let mut pool: Vec<_> = runs.into_iter().flat_map(|run| run.files).collect();
    let mut markers = 0..;
    for (marker, _) in pool.iter_mut().flat_map(|file| &mut file.markers) {
        *marker = markers.next().unwrap();
    }
    let mut paths: Vec<_> = pool.iter().map(|file| file.path.clone()).collect();
    paths.sort();
    paths.dedup();
    let file = |index: usize| {
        let id = paths.binary_search(&pool[index].path).unwrap() as FileId;
        FileTests { id, ..pool[index].clone() }
    };
    let summary = |linker: &mut Linker, outcomes: &mut BTreeMap<_, _>| {
        outcomes.extend(linker.take_outcomes().into_iter().map(|(id, own)| (id, own.tests)));
        (linker.stats(), linker.warnings())
    };
    seeded(4, vec((0..pool.len(), weighted(0.8)), 100), |steps| {
        let mut linker = Linker::new(cases.clone(), Vec::new(), Vec::new());
        let (mut present, mut followed) = (BTreeMap::new(), BTreeMap::new());
        for (step, (index, is_saved)) in steps.into_iter().enumerate() {
            let file = file(index);
            for (marker, _) in
                present.remove(&file.id).iter().flat_map(|old: &FileTests| &old.markers)
            {
                followed.remove(marker);
            }
            present.extend(is_saved.then(|| (file.id, file.clone())));
            linker.update(vec![(file.id, is_saved.then_some(file))]);
            let ours = summary(&mut linker, &mut followed);
            if step % 10 == 9 {
                let files = present.values().cloned().collect();
                let mut fresh = BTreeMap::new();
                assert_eq!(
                    ours,
                    summary(&mut Linker::new(cases.clone(), Vec::new(), files), &mut fresh)
                );
                assert_eq!(followed, fresh);
            }
        }
    });
}
