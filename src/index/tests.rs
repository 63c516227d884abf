use jiff::Timestamp;

use super::*;
use crate::extract::Language;
use crate::model::*;
use crate::paths::RelPath;
use crate::spec::{self, Origin, Selection};

const REQUIREMENTS: &str = "
- {id: FR-10, title: Ten, text: Größe, updatedAt: 2026-01-01}
- {id: FR-2, title: Two, text: 100%, updatedAt: 2026-01-01}
- {id: AR-1, title: One, updatedAt: 2026-03-01}
- {id: login, title: Word, updatedAt: 2026-02-01}";

fn set_requirements(index: &mut Index, yaml: &str) {
    let entries = spec::read(
        "r.yaml",
        yaml.as_bytes(),
        Origin::new(EntryKind::Requirement, Selection::Named),
    )
    .parsed
    .shared()
    .entries;
    let times = entries.iter().map(|entry| entry.updated_at.unwrap_or_default());
    let dates: Vec<_> = times.map(|at| Dates { created: at, updated: at }).collect();
    let mut batch = index.batch().unwrap();
    batch.set_requirements(&entries, &spec::link(&entries, &[]).0, &dates).unwrap();
    batch.join(&|_| None).unwrap();
    batch.commit(0, Timestamp::UNIX_EPOCH).unwrap();
}

fn save(index: &mut Index, name: &str, kind: AnnotationType, text: &str) {
    let request = crate::testing::request(Language::called("rust").unwrap(), kind);
    let markers = request.extract(text.as_bytes()).unwrap();
    let mut batch = index.batch().unwrap();
    let name = &RelPath::parse(name);
    let known = batch.files_in([name]).unwrap();
    batch.put_file(name, known.get(name), &FileState::default(), Some(&markers)).unwrap();
    batch.join(&|_| None).unwrap();
    batch.commit(0, Timestamp::UNIX_EPOCH).unwrap();
}

fn project() -> Index {
    let mut index = Index::open(&Location::Memory, &mut Vec::new()).unwrap();
    set_requirements(&mut index, REQUIREMENTS);
    save(&mut index, "a.rs", AnnotationType::Impl, "// @req FR-2 FR-10 or login\n// @req FR-02");
    save(&mut index, "t.rs", AnnotationType::Test, "// @req FR-2, AR-1");
    index
}

fn listed(index: &Index, filter: RequirementFilter, sort: Sort, page: Page) -> (String, u64) {
    let mut rows = Vec::new();
    let total = index
        .reader()
        .requirements(&filter, sort, page, |row| rows.push(format!("{}:{}", row.id, row.status)));
    (rows.join(" "), total.unwrap())
}

fn statuses(index: &Index) -> String {
    listed(index, RequirementFilter::default(), Sort::default(), Page::default()).0
}

// @req SCS-COV-001
#[test]
fn status_and_totals_follow_each_save() {
    let mut index = project();
    assert_eq!(statuses(&index), "AR-1:missing FR-2:covered FR-10:partial login:missing");
    save(&mut index, "a.rs", AnnotationType::Impl, "// @req AR-1");
    assert_eq!(statuses(&index), "AR-1:covered FR-2:missing FR-10:missing login:missing");
    let stats = index.reader().stats(Timestamp::UNIX_EPOCH).unwrap();
    assert_eq!(
        (stats.coverage, stats.annotations),
        (25.0, AnnotationStats { total: 3, r#impl: 1, test: 2, orphans: 0 })
    );
}

// @req SCS-EXT-002
#[test]
fn defining_a_word_makes_it_count_without_a_new_parse() {
    let mut index = project();
    set_requirements(&mut index, &format!("{REQUIREMENTS}\n- {{id: or, title: T}}"));
    assert_eq!(
        statuses(&index),
        "AR-1:missing FR-2:covered FR-10:partial login:partial or:partial"
    );
}

// @req SCS-COV-002
#[test]
fn orphans_come_with_a_suggestion() {
    let mut orphans = Vec::new();
    let filter = AnnotationFilter { orphans: true, ..Default::default() };
    project()
        .reader()
        .annotations(&filter, Page::default(), |row| {
            orphans.push((row.req_id, row.link.suggestion))
        })
        .unwrap();
    assert_eq!(orphans, [("FR-02".into(), Some("FR-2".into()))]);
}

// @req SCS-API-002
#[test]
fn lists_filter_sort_and_page() {
    let index = project();
    let filtered = |filter| listed(&index, filter, Sort::default(), Page::default()).0;
    let statuses = vec![CoverageStatus::Missing, CoverageStatus::Partial];
    assert_eq!(
        filtered(RequirementFilter {
            types: vec![RequirementType::Functional],
            statuses,
            ..Default::default()
        }),
        "FR-10:partial login:missing"
    );
    for (search, found) in [("GRÖß", "FR-10:partial"), ("%", "FR-2:covered"), ("' OR 1", "")] {
        assert_eq!(
            filtered(RequirementFilter { search: Some(search.into()), ..Default::default() }),
            found
        );
    }
    let newest = Sort { key: SortKey::UpdatedAt, order: SortOrder::Descending };
    let page =
        listed(&index, RequirementFilter::default(), newest, Page { limit: Some(2), offset: 1 });
    assert_eq!(page, ("login:missing FR-2:covered".into(), 4));
}

// @req SCS-IDX-003
#[test]
fn a_damaged_index_can_be_emptied_while_it_is_open() {
    let folder = tempfile::tempdir().unwrap();
    let [path, aside] = ["index.db", "aside"].map(|name| folder.path().join(name));
    let location = Location::Named(path.clone());
    set_requirements(&mut Index::open(&location, &mut Vec::new()).unwrap(), REQUIREMENTS);
    let mut index = Index::open(&location, &mut Vec::new()).unwrap();
    let _readers = index.readers().unwrap();
    let mut damaged = std::fs::read(&path).unwrap();
    damaged[4096..].fill(0xff);
    std::fs::write(&path, &damaged).unwrap();
    assert!(index.verify().unwrap_err().is_damage());

    db::copy_and_empty(&path, &aside).unwrap();
    assert_eq!(std::fs::read(aside).unwrap(), damaged);
    let mut notices = Vec::new();
    index.reopen(&location, None, &mut notices).unwrap();
    assert_eq!((statuses(&index), notices), (String::new(), Vec::new()));
    set_requirements(&mut index, "- {id: FR-1, title: One}");
    assert_eq!(statuses(&index), "FR-1:missing");
}
