//! Finds the markers in test code that stand on no test.
//!
//! A marker describes the next item, or else the group or file around it. So the marker of a test
//! that has been commented out would take the passes of other tests.

use std::ops::Range;

use super::fingerprint::Whitespace;
use super::lex::Class;
use super::outline::{Comment, NameKind};
use super::parsed_file::ParsedFile;
use super::subject::Anchor;
use super::test_code::attributes;
use crate::model::{NoTestReason, id};
use crate::text::indent;

/// We look at most this many lines above and below a marker.
const MAX_LINES: usize = 30;
const COMMENT_SIGNS: [char; 8] = ['/', '*', '#', '-', ';', '!', ' ', '\t'];
/// The start of a comment that has itself been commented out.
const DOUBLED_SIGNS: [&str; 5] = ["# #", "// //", "// /*", "/* //", "* //"];
const TODO_WORDS: [&str; 3] = ["TODO", "FIXME", "XXX"];
const TEST_CALLS: [&str; 4] = ["it", "test", "describe", "context"];
const ASSERTIONS: [&str; 6] =
    ["assert(", "assert!", "assert_", "assert.", "self.assert", "expect("];

/// The comment lines around a marker, with no code or blank line between them.
struct CommentBlock<'t> {
    above: Vec<&'t str>,
    /// The marker's own line, up to the marker and from there on.
    before: &'t str,
    after: &'t str,
    below: Vec<&'t str>,
    /// The comment line that follows the block, after blank lines.
    next_comment: Option<&'t str>,
    /// Code follows on the next line.
    is_attached: bool,
    /// Nothing comes before the block in the file.
    is_first: bool,
}

/// Why the marker at `offset` stands on no test. `anchor` is the code that its `comment` points to.
// @req SCS-RES-005
pub fn reason(
    file: &ParsedFile,
    comment: &Comment,
    offset: usize,
    anchor: Anchor,
) -> Option<NoTestReason> {
    let line = file.lines.around(offset);
    let start = comment.range.start.max(line.start);
    let before = file.text.get(start..offset)?;
    if starts_todo(before) {
        return Some(NoTestReason::Todo);
    }
    // In Gherkin and Robot Framework, the lines of tags and settings are lexed as comments.
    let is_setting = file.language.has_tag_lines && !file.text[start..].starts_with('#');
    if comment.inner || is_setting || matches!(anchor, Anchor::Previous(_)) {
        return None;
    }
    let block = CommentBlock::around(file, offset, before);
    // Below a file's header, old code is only the first thing in the file.
    let is_above_old_code = anchor != Anchor::File && block.next_comment.is_some_and(opens_code);
    if is_above_old_code || block.is_code(file.language.has_tag_lines) {
        Some(NoTestReason::CommentedOut)
    } else if block.is_todo() {
        Some(NoTestReason::Todo)
    } else {
        is_at_end(file, comment, anchor).then_some(NoTestReason::AtEnd)
    }
}

impl<'t> CommentBlock<'t> {
    fn around(file: &ParsedFile<'t>, offset: usize, before: &'t str) -> Self {
        let own = file.lines.number(offset);
        let comment_line = |number| {
            let Range { start, end } = file.lines.range(number)?;
            let content = start + indent(&file.text.as_bytes()[start..end]);
            (file.lexed.class_at(content) == Some(Class::Comment)).then(|| &file.text[content..end])
        };
        let above: Vec<_> = (1..own).rev().map_while(comment_line).take(MAX_LINES).collect();
        let below: Vec<_> = (own + 1..).map_while(comment_line).take(MAX_LINES).collect();
        let next = own + below.len() as u32 + 1;
        let is_blank =
            |&number: &u32| file.lines.get(number).is_some_and(|line| line.trim().is_empty());
        Self {
            before,
            after: &file.text[offset..file.lines.around(offset).end],
            next_comment: (next..).find(|number| !is_blank(number)).and_then(comment_line),
            is_attached: file.lines.get(next).is_some() && !is_blank(&next),
            is_first: above.len() as u32 + 1 == own,
            above,
            below,
        }
    }

    /// Whether the marker is part of code that has been commented out. Old code above the marker
    /// does not count if real code follows at once.
    fn is_code(&self, has_scenarios: bool) -> bool {
        let signs = self.before.split_whitespace().collect::<Vec<_>>().join(" ");
        let is_doubled = DOUBLED_SIGNS.iter().any(|doubled| signs.starts_with(doubled));
        let opens_test = |line: &&str| {
            // A test of Robot Framework has no keyword, but its steps are indented.
            let is_scenario = content(line).starts_with("Scenario") || line.starts_with("#    ");
            opens_code(line) || (has_scenarios && is_scenario)
        };
        let is_example = |line: &&str| line.contains("```") || line.contains("@example");
        let mut below = self.below.iter().take_while(|line| !is_example(line));
        is_doubled
            || opens_code(self.before)
            || self.below.first().is_some_and(|line| is_assertion(content(line)))
            || below.any(opens_test)
            || (!self.is_attached
                && !self.above.iter().any(is_example)
                && self.above.iter().any(opens_test))
    }

    /// Whether the block is a TODO of its own. Directly above a test, or below the marker in a
    /// file's first comment, a TODO is only a remark.
    fn is_todo(&self) -> bool {
        // `FR-1 TODO` and `FR-1 (TODO: write it)` are one. `FR-1 fills the TODO list` is not.
        let mut words = self.after.split_whitespace().skip(1);
        let remark = words.find(|word| {
            word.contains(char::is_alphabetic) && !id::looks_like_id(word.trim_end_matches(','))
        });
        let has_remark = remark.is_some_and(|word| starts_todo(word.trim_matches(['(', ')'])));
        let is_todo = |line: &&str| starts_todo(line);
        !self.is_attached
            && (has_remark
                || self.above.iter().any(is_todo)
                || (!self.is_first && self.below.iter().any(is_todo)))
    }
}

/// A comment line without its comment signs.
fn content(line: &str) -> &str {
    line.trim_start_matches(COMMENT_SIGNS).trim_end()
}

/// `TODO: …`, `FIXME(me) …`, `todo: …` and `@todo …` start one. `TODO-1` and `todo list` do not.
fn starts_todo(line: &str) -> bool {
    let line = content(line);
    let (word, rest) = line.split_at(line.find([' ', ':', '(']).unwrap_or(line.len()));
    let is_marked = word.starts_with('@') || rest.starts_with([':', '(']);
    let word = word.trim_start_matches('@');
    TODO_WORDS.iter().any(|todo| word == *todo || (is_marked && word.eq_ignore_ascii_case(todo)))
}

/// Whether a comment line reads as the start of a test or function: `def test_a():`, `#[test]`,
/// `it("adds", …`, `it "adds" do` or `void adds() {`.
fn opens_code(line: &str) -> bool {
    let line = content(line);
    let (head, arguments) = line.split_once('(').unwrap_or((line, ""));
    let is_test_call = TEST_CALLS.contains(&head.split('.').next().unwrap_or(head))
        && !head.contains(' ')
        && arguments.starts_with(['"', '\'', '`']);
    let is_attribute = head.trim_end_matches(']').strip_prefix(['[', '@']).is_some_and(|name| {
        // JSDoc's `@test` is no attribute.
        let is_tag = head.starts_with('@') && name.starts_with(char::is_lowercase);
        !is_tag
            && name.chars().all(|c| c.is_alphabetic() || c == ':')
            && attributes::mark_test(head)
    });
    is_test_call
        || is_attribute
        || ["def ", "async def ", "class Test"].iter().any(|start| line.starts_with(start))
        || ["\" do", "' do"].iter().any(|end| line.ends_with(end))
        || (!arguments.is_empty() && (line.ends_with('{') || line.ends_with(") {}")))
}

fn is_assertion(line: &str) -> bool {
    ASSERTIONS.iter().any(|start| line.starts_with(start))
        || (line.starts_with("assert ") && line.contains(['=', '(']))
}

/// Whether only the end of a group or of the file follows `comment`. At the end of a test's body,
/// the comment is still in that test.
fn is_at_end(file: &ParsedFile, comment: &Comment, anchor: Anchor) -> bool {
    let ends_block = match anchor {
        Anchor::Next(at) => {
            let next = file.text[at..].split_whitespace().next();
            let closes = |word: &str| word.starts_with(['}', ')']) || word == "end";
            next.is_none_or(|word| file.language.has_grammar() && closes(word))
        }
        Anchor::Around(_) => true,
        Anchor::Previous(_) | Anchor::File => false,
    };
    let column = |offset| offset - file.lines.around(offset).start;
    let start = comment.range.start;
    let is_in_test = || {
        file.outline.lineage(start).any(|(_, item)| {
            // The grammar may give a Python function the comments below it, whatever their depth.
            let is_deeper = file.language.whitespace != Whitespace::Indented
                || column(start) > column(item.range.start);
            let is_routine = matches!(item.kind(), Some(NameKind::Function | NameKind::Test));
            is_deeper && (is_routine || item.kind() == Some(NameKind::Call))
        })
    };
    ends_block && !is_in_test()
}
