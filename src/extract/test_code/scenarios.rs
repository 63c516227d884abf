//! Finds the scenarios of a Gherkin file, so that results can be linked to them.
//!
//! This outline and that of `robot` serve only that purpose. A marker's extent in such a file stays
//! its paragraph, because the lock's fingerprints depend on it.

use std::ops::Range;

use crate::extract::lex::{Class, Lexed};
use crate::extract::outline::{Item, Name, NameKind, Outline};
use crate::model::Spelling;

/// Gherkin's keywords in sixteen of its languages, in lower case.
#[rustfmt::skip]
const FEATURES: &[&str] = &[
    "feature", "business need", "ability", "funktionalität", "funktion", "característica",
    "fonctionnalité", "funzionalità", "functionaliteit", "właściwość", "funkcja", "funcionalidade",
    "функция", "функциональность", "функционал", "функціонал", "egenskap", "özellik",
    "フィーチャ", "機能", "기능", "功能",
];
#[rustfmt::skip]
const RULES: &[&str] = &[
    "rule", "regel", "regla", "règle", "regola", "zasada", "reguła", "regra", "правило", "kural",
    "ルール", "规则",
];
#[rustfmt::skip]
const SCENARIOS: &[&str] = &[
    "scenario", "example", "scenario outline", "scenario template",
    "szenario", "beispiel", "szenariogrundriss", "escenario", "ejemplo", "esquema del escenario",
    "scénario", "exemple", "plan du scénario", "esempio", "schema dello scenario",
    "voorbeeld", "abstract scenario", "scenariusz", "przykład", "szablon scenariusza",
    "cenário", "cenario", "exemplo", "esquema do cenário", "esquema do cenario",
    "сценарий", "пример", "структура сценария", "сценарій", "приклад", "структура сценарію",
    "abstrakt scenario", "scenariomall", "senaryo", "örnek", "senaryo taslağı",
    "シナリオ", "シナリオアウトライン", "シナリオテンプレート", "시나리오", "시나리오 개요",
    "场景", "场景大纲", "剧本", "剧本大纲", "場景", "場景大綱", "劇本", "劇本大綱",
];
#[rustfmt::skip]
const EXAMPLES: &[&str] = &[
    "examples", "scenarios", "beispiele", "ejemplos", "exemples", "esempi", "voorbeelden",
    "przykłady", "exemplos", "cenários", "примеры", "приклади", "exempel", "örnekler",
    "例", "サンプル", "예", "例子",
];
/// From the outermost to the innermost.
const GHERKIN_LEVELS: [(&[&str], NameKind); 4] = [
    (FEATURES, NameKind::Group),
    (RULES, NameKind::Group),
    (SCENARIOS, NameKind::Test),
    (EXAMPLES, NameKind::Test),
];

/// A feature, its rules and its scenarios. Each starts with the tags and comments above its title.
// @req SCS-RES-006
pub fn gherkin(text: &str, lexed: &Lexed) -> Outline {
    let mut items: Vec<Item> = Vec::new();
    // The level and the index of each item around the current line.
    let mut open: Vec<(usize, usize)> = Vec::new();
    let mut lead = None;
    for (range, line) in lines(text) {
        let is_quoted = lexed.class_at(range.end - 1) == Some(Class::Literal);
        if !is_quoted && line.trim_start().starts_with(['@', '#']) {
            lead.get_or_insert(range.start);
            continue;
        }
        let start = lead.take().unwrap_or(range.start);
        if let Some((level, title)) = gherkin_heading(line).filter(|_| !is_quoted) {
            open.retain(|&(outer, _)| outer < level);
            let name = titled(title, GHERKIN_LEVELS[level].1, range.start, ["<", ">"]);
            let parent = open.last().map(|&(_, index)| index);
            open.push((level, items.len()));
            items.push(Item { parent, ..Item::plain(start..range.end, Some(name)) });
        }
        for &(_, index) in &open {
            items[index].range.end = range.end;
        }
    }
    number_examples(&mut items);
    Outline { items, ..Outline::default() }
}

/// Names each table of examples by its number: the rows of the second are reported as `#2.1` or
/// `@2.1`. An outline's only table gets no name, so its tags take all results of the outline.
fn number_examples(items: &mut [Item]) {
    let is_scenario = |index: usize| items[index].kind() == Some(NameKind::Test);
    let tables = (0..items.len()).filter(|&index| items[index].parent.is_some_and(is_scenario));
    let tables: Vec<_> = tables.map(|index| (items[index].parent, index)).collect();
    for of_outline in tables.chunk_by(|a, b| a.0 == b.0) {
        for (&(_, index), number) in of_outline.iter().zip(1..) {
            let name = items[index].name.take().filter(|_| of_outline.len() > 1);
            let by_cucumber = Spelling(vec![String::new(), format!("#{number}."), String::new()]);
            let by_behave = Spelling(vec![format!("{number}."), String::new()]);
            items[index].name =
                name.map(|name| Name { spellings: vec![by_cucumber, by_behave], ..name });
        }
    }
}

/// The level and the title of a line such as `Scenario: Lends a book`.
fn gherkin_heading(line: &str) -> Option<(usize, &str)> {
    let (keyword, title) = line.trim().split_once(':')?;
    let keyword = keyword.to_lowercase();
    let level = GHERKIN_LEVELS.iter().position(|(keywords, _)| keywords.contains(&&*keyword))?;
    Some((level, title))
}

/// The lines that are not blank.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (Range<usize>, &str)> {
    let mut start = 0;
    text.split('\n').filter_map(move |line| {
        let range = start..start + line.trim_end().len();
        start += line.len() + 1;
        (!range.is_empty()).then_some((range, line.trim_end()))
    })
}

/// Some runners report `Renews <n> times` as it is written, and some with a value in the place of
/// `<n>`. So the name has both spellings.
pub(super) fn titled(title: &str, kind: NameKind, at: usize, [opener, closer]: [&str; 2]) -> Name {
    let mut pieces = Vec::new();
    let mut rest = title;
    while let Some((before, inside)) = rest.split_once(opener)
        && let Some((_, after)) = inside.split_once(closer)
    {
        pieces.push(before.to_owned());
        rest = after;
    }
    pieces.push(rest.into());
    let spellings = vec![Spelling::literal(title), Spelling(pieces)];
    Name { spellings, ..Name::new(title.trim(), kind, at) }
}
