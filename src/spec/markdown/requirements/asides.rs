//! Finds the ids that a document numbers without requiring them: risks, questions, goals, error
//! codes, and what is out of scope or put off to a later version.
//!
//! A mistake here would take a requirement out of the count. So a heading must say nothing else
//! ("Known risks", but not "Risk management"), and an entry that says MUST is always counted.

use super::leading_id;
use crate::model::{RequirementState, id};
use crate::spec::entry::{Body, Entry, Rank, is_normative};
use crate::spec::markdown::syntax::{Block, BlockKind, Inline};
use crate::text::is_unspaced;

/// What a heading calls the things below it, if they are no requirements.
#[rustfmt::skip]
const OTHER_THINGS: [&str; 35] = [
    "risk", "risks", "gaps", "question", "questions", "goal", "goals", "objectives",
    "riesgos", "riscos", "risques", "risiken", "риски", "preguntas", "perguntas", "fragen",
    "вопросы", "objetivos", "objectifs", "ziele", "цели",
    "风险", "風險", "リスク", "리스크", "目标", "目標", "목표",
    "待釐清", "待澄清", "待确认", "待確認", "开放问题", "未決事項", "未解決",
];
/// The other words that a heading about `OTHER_THINGS` may have.
#[rustfmt::skip]
const FILLERS: [&str; 37] = [
    "and", "the", "of", "open", "known", "key", "main", "primary", "secondary", "top", "resolved",
    "unresolved", "outstanding", "project", "product", "business", "technical", "design", "user",
    "non", "mitigation", "mitigations", "assumptions", "dependencies", "issues", "register",
    "assessment", "analysis", "background", "context", "decisions", "success", "metrics",
    "y", "e", "et", "und",
];
/// The filler words of Chinese, Japanese and Korean, which have no spaces between words.
#[rustfmt::skip]
const UNSPACED_FILLERS: [&str; 24] = [
    "已知", "主要", "專案", "项目", "产品", "產品", "业务", "業務", "技术", "技術", "事項", "事项",
    "问题", "問題", "缓解", "緩解", "对策", "対策", "措施", "與", "与", "和", "と", "非",
];
/// A heading that has one of these puts off what is below it, even if that is a requirement.
#[rustfmt::skip]
const PUT_OFF: [&str; 22] = [
    "out-of-scope", "not-in-scope", "non-goals", "post-mvp", "fuera-de-alcance", "fora-do-escopo",
    "fora-de-escopo", "hors-périmètre", "future-requirements", "future-work", "future-enhancements",
    "future-considerations", "future-features", "future-scope", "future-version", "future-release",
    "future-milestone", "later-version", "deferred-requirements", "范围外", "範圍外", "スコープ外",
];
/// The words that put requirements off only as the whole heading, or as a note in brackets.
/// "Deferred payments" is a feature.
const PUT_OFF_ALONE: [&str; 3] = ["future", "deferred", "later"];
const SHIPPED: [&str; 6] = ["shipped", "complete", "completed", "done", "released", "validated"];
const CODE_HEADINGS: [&str; 4] = ["error-codes", "error-messages", "status-codes", "exit-codes"];
const CODE_HEADERS: [&str; 6] =
    ["code", "错误码", "錯誤碼", "错误代码", "錯誤代碼", "エラーコード"];
const CODE_COLUMNS: [&str; 6] = ["message", "error", "http", "meaning", "cause", "severity"];
const REQUIREMENT_WORDS: [&str; 8] =
    ["requirement", "requisito", "exigence", "anforderung", "feature", "需求", "要件", "요구"];

/// What a heading or a table says of the ids in it.
#[derive(Clone, Copy, PartialEq)]
enum Topic {
    Requirements,
    /// Risks, questions, goals or codes. An id such as `FR-1` is still a requirement there.
    OtherThings,
    PutOff,
    /// A version after the document's first. It has become the current one if all boxes above it
    /// are ticked, and it has boxes too.
    LaterVersion,
    Unknown,
}

/// Makes the asides among `entries` informative. The entries are in the order of their lines.
// @req SCS-SPEC-031
pub fn set_aside(blocks: &[Block], entries: &mut [Entry]) {
    let mut outline = Headings::new(blocks);
    let mut table = None;
    let mut has_open_box = false;
    let mut entries = entries.iter_mut().filter(|entry| entry.rank < Rank::File).peekable();
    for block in blocks {
        let starts_entry = |entry: &&mut Entry| entry.line() <= *block.lines.start();
        if let BlockKind::Heading(level) = block.kind {
            let defines = entries.peek().is_some_and(starts_entry);
            outline.enter(level, if defines { "" } else { &block.content.text });
        }
        table = match &block.kind {
            BlockKind::Header(cells) if !outline.lists_requirements() => CodeTable::of(cells),
            BlockKind::Row(_) => table,
            _ => None,
        };
        let is_later = outline.has(Topic::LaterVersion);
        let is_put_off =
            outline.has(Topic::PutOff) || (is_later && (has_open_box || block.tick.is_none()));
        // Among the requirements, an item with a box is work to do, even under "Error codes".
        let is_work = block.tick.is_some() && (is_later || outline.has(Topic::Requirements));
        while let Some(entry) = entries.next_if(starts_entry) {
            let is_counted = entry.as_requirement().is_some_and(|body| body.state.is_none());
            has_open_box |= !is_later && is_counted && block.tick == Some(' ');
            let id = entry.local_id();
            let is_other = (outline.lists_other_things() && !is_work)
                || table.is_some_and(|table| table.has_code(id));
            if is_put_off || (is_other && !leading_id::is_known(id::prefix(id))) {
                make_informative(entry);
            }
        }
    }
}

/// Whether `text` says "must" in any letter case, and is no question.
fn is_required(text: &str) -> bool {
    let is_verb = |word: &str| {
        ["must", "debe", "deve", "doit", "muss"].iter().any(|verb| word.eq_ignore_ascii_case(verb))
    };
    is_normative(text) || (text.split_whitespace().any(is_verb) && !text.contains('?'))
}

fn make_informative(entry: &mut Entry) {
    let Body::Requirement(body) = &mut entry.body else { return };
    // A ticked box says that the thing was built after all.
    if !is_required(&body.title) && !is_required(&body.description) && !body.is_ticked {
        body.state.get_or_insert(RequirementState::Informative);
        entry.rank = entry.rank.min(Rank::Aside);
    }
}

/// The headings above a block.
struct Headings {
    /// The level and the topic of each, outermost first.
    open: Vec<(u8, Topic)>,
    /// The document's only heading of level 1 is its title, and has no topic.
    has_title: bool,
    /// The version of the first heading such as `v1 Requirements`.
    current_version: Option<Vec<u32>>,
}

impl Headings {
    fn new(blocks: &[Block]) -> Self {
        let tops = blocks.iter().filter(|block| matches!(block.kind, BlockKind::Heading(1)));
        Self { open: Vec::new(), has_title: tops.count() == 1, current_version: None }
    }

    fn enter(&mut self, level: u8, text: &str) {
        self.open.retain(|&(outer, _)| outer < level);
        let topic = if level == 1 && self.has_title { Topic::Unknown } else { self.topic(text) };
        self.open.push((level, topic));
    }

    fn topic(&mut self, text: &str) -> Topic {
        let text = text.trim_start_matches(|c: char| !c.is_alphabetic());
        let (name, note) = text.split_once(['(', '（']).unwrap_or((text, ""));
        let [name, note] = [name, note].map(id::slug);
        let is_later_version = self.is_later_version(&name, &note);
        if is_put_off(&name) || is_put_off(&note) {
            Topic::PutOff
        } else if is_later_version {
            Topic::LaterVersion
        } else if CODE_HEADINGS.contains(&name.as_str()) {
            Topic::OtherThings
        } else if names_requirements(&name) {
            Topic::Requirements
        // Under "Requirements", "Goals" is a feature of the product, such as savings goals.
        } else if names_other_things(&name) && !self.has(Topic::Requirements) {
            Topic::OtherThings
        } else {
            Topic::Unknown
        }
    }

    /// Whether the heading is `v2 Requirements`, and an earlier one was `v1 Requirements`. A word
    /// such as "shipped" or "current" says which version is being built.
    fn is_later_version(&mut self, name: &str, note: &str) -> bool {
        let Some(rest) = name.strip_prefix("version-").or(name.strip_prefix('v')) else {
            return false;
        };
        let version: Vec<u32> = rest.split('-').map_while(|part| part.parse().ok()).collect();
        if version.is_empty() || !names_requirements(name) {
            return false;
        }
        // `not shipped` and `to be shipped` do not say "shipped".
        let says = |words: &[&str]| {
            let all = name.split('-').chain(note.split('-'));
            all.take_while(|own| !matches!(*own, "not" | "to")).any(|own| words.contains(&own))
        };
        if says(&SHIPPED) {
            return false;
        }
        if says(&["current", "active", "progress"]) {
            self.current_version = None;
        }
        *self.current_version.get_or_insert(version.clone()) < version
    }

    fn has(&self, topic: Topic) -> bool {
        self.open.iter().any(|&(_, own)| own == topic)
    }

    /// Under "Risks", a heading "Mitigation requirements" lists requirements again.
    fn lists_other_things(&self) -> bool {
        let mut topics = self.open.iter().rev().map(|&(_, topic)| topic);
        topics.find(|topic| matches!(topic, Topic::Requirements | Topic::OtherThings))
            == Some(Topic::OtherThings)
    }

    fn lists_requirements(&self) -> bool {
        self.open.last().is_some_and(|&(_, topic)| topic == Topic::Requirements)
    }
}

fn names_requirements(words: &str) -> bool {
    REQUIREMENT_WORDS.iter().any(|word| words.contains(word))
}

fn is_put_off(words: &str) -> bool {
    // "In scope and out of scope" and "Goals and non-goals" hold both.
    let is_only = |phrase: &&str| {
        words.starts_with(phrase)
            || words.strip_suffix(phrase).is_some_and(|before| {
                !before.contains("scope") && !before.contains("goals") && !before.ends_with("and-")
            })
    };
    PUT_OFF.iter().any(is_only) || PUT_OFF_ALONE.contains(&words)
}

fn names_other_things(name: &str) -> bool {
    let is_only_about_them = if name.contains(is_unspaced) {
        let words = OTHER_THINGS.iter().chain(&UNSPACED_FILLERS).chain(&["-"]);
        words.fold(name.to_owned(), |rest, word| rest.replace(word, "")).is_empty()
    } else {
        name.split('-').all(|word| OTHER_THINGS.contains(&word) || FILLERS.contains(&word))
    };
    is_only_about_them && OTHER_THINGS.iter().any(|word| name.contains(word))
}

/// A table whose first header is `Code` or `Error code`.
#[derive(Clone, Copy)]
struct CodeTable {
    /// Another header, such as `Message`, shows that the rows are no requirements.
    is_sure: bool,
}

impl CodeTable {
    /// `| Code | Exigence |` and `| Code | Text | Priority |` list requirements.
    fn of(header: &[Inline]) -> Option<Self> {
        let names: Vec<_> = header.iter().map(|cell| id::slug(&cell.text)).collect();
        let first = names.first()?;
        let is_of_codes = CODE_HEADERS.contains(&first.rsplit('-').next()?)
            && !names.iter().any(|name| names_requirements(name) || name.starts_with("priori"));
        let describes_code = |name: &String| CODE_COLUMNS.iter().any(|word| name.contains(word));
        is_of_codes.then(|| Self { is_sure: first != "code" || names.iter().any(describes_code) })
    }

    /// Under plain headers, `E001` and `ERR-1` are codes, but `AUTH-01` is a requirement.
    fn has_code(self, id: &str) -> bool {
        self.is_sure || !id.contains('-') || matches!(id::prefix(id), "E" | "ERR" | "ERROR")
    }
}
