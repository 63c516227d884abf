//! Whether a case's name is that of an annotated test, or lies within an annotated group.

use super::Case;
use super::place::{Site, class_parts};
use crate::model::{Naming, Scope, Verification};

/// What runners put between the titles of a group and a test, most telling first.
const SEPARATORS: [&str; 3] = [" > ", " › ", " "];

/// From weakest to strongest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Match {
    No,
    /// By a title that is all placeholder.
    Anything,
    /// By a title with placeholders in it.
    Pattern,
    Within,
    Exactly,
}

/// `site` is where the case is, if its runner says.
pub fn matches(case: &Case, site: Option<&Site>, scopes: &[Scope]) -> Match {
    scopes.iter().map(|scope| matches_scope(case, site, scope)).max().unwrap_or(Match::No)
}

fn matches_scope(case: &Case, site: Option<&Site>, Scope { naming, names }: &Scope) -> Match {
    let fits = match (site, naming) {
        (Some(site), _) if site.certain && (names.is_empty() || is_load_failure(case, site)) => {
            true
        }
        _ if names.is_empty() => false,
        (_, Naming::TestTitle | Naming::GroupTitle) => {
            return matches_titles(case, names, *naming == Naming::GroupTitle);
        }
        (None, _) => false,
        (Some(site), Naming::Path) => site.path.starts_with(names),
        (Some(_), Naming::Package) => {
            let rest = case.name.strip_prefix(&names.join("/").replace(' ', "_"));
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['/', '#']))
        }
        (Some(site), Naming::Member) => names.iter().any(|name| {
            let method = site.path.last().and_then(|function| function.rsplit('.').next());
            let is_example = case
                .name
                .strip_suffix(name.as_str())
                .is_some_and(|groups| groups.is_empty() || groups.ends_with(' '));
            method == Some(name) || is_example || class_parts(case).any(|class| class == name)
        }),
    };
    if fits { Match::Within } else { Match::No }
}

/// A file that does not load is reported as one failed case, named after the file.
fn is_load_failure(case: &Case, site: &Site) -> bool {
    case.outcome == Verification::Failed
        && (site.path.is_empty() || (case.name == case.class && site.file.ends_with(&case.name)))
}

fn matches_titles(case: &Case, titles: &[String], is_group: bool) -> Match {
    // Node's own runner nests suites instead of joining titles.
    let nested = (case.class == "test")
        .then(|| [&case.suites[..], std::slice::from_ref(&case.name)].concat().join(SEPARATORS[0]));
    let name = nested.as_ref().unwrap_or(&case.name);
    let names_its_file =
        case.file.is_none() && case.suites.last() == Some(&case.class) && case.class.contains('.');
    let separator =
        SEPARATORS.into_iter().find(|separator| name.contains(separator)).unwrap_or(SEPARATORS[0]);
    let (exact, is_spaced) = (titles.join(separator), separator == SEPARATORS[2]);
    // Where a runner has a separator of its own, a space is part of a title.
    let separator =
        if is_spaced && (names_its_file || nested.is_some()) { SEPARATORS[0] } else { separator };
    let longer_group = |suite: &String| {
        is_spaced
            && titles.len() == 1
            && suite.starts_with(&format!("{exact} "))
            && name.starts_with(suite)
    };
    if is_group && case.suites.iter().any(longer_group) {
        return Match::No;
    }
    let pattern = titles.join(separator) + if is_group { separator } else { "" };
    if !is_group && (*name == pattern || *name == titles.join(SEPARATORS[2]) && !names_its_file) {
        return Match::Exactly;
    }
    let mut pieces = literal_pieces(&pattern);
    let is_literal = pieces.len() == 1;
    pieces.extend(is_group.then_some(""));
    match titles.last().map(|title| literal_pieces(title).concat()) {
        _ if !fits_pieces(name, &pieces) => Match::No,
        _ if is_literal => Match::Within,
        Some(own) if !own.contains(char::is_alphanumeric) && titles.len() == 1 => Match::Anything,
        Some(own) if own.trim().is_empty() => Match::Anything,
        _ => Match::Pattern,
    }
}

/// The text between the placeholders of a parameterised title: `%s`, `$name` and `${…}`.
fn literal_pieces(title: &str) -> Vec<&str> {
    let (mut pieces, mut start, mut at) = (Vec::new(), 0, 0);
    while let Some(found) = title[at..].find(['%', '$']) {
        at += found;
        let rest = &title[at + 1..];
        let length = match title.as_bytes()[at..] {
            [b'%', b's' | b'd' | b'i' | b'f' | b'j' | b'o' | b'O' | b'p' | b'#' | b'$', ..] => 1,
            [b'$', b'{', ..] => rest.find('}').map_or(0, |close| close + 1),
            [b'$', ..] => {
                rest.len()
                    - rest
                        .trim_start_matches(|c: char| c.is_alphanumeric() || "_.#".contains(c))
                        .len()
            }
            _ => 0,
        };
        if length > 0 {
            pieces.push(&title[start..at]);
            start = at + 1 + length;
        }
        at += 1 + length;
    }
    pieces.push(&title[start..]);
    pieces
}

/// Whether `name` is `pieces` with anything between them.
fn fits_pieces(name: &str, pieces: &[&str]) -> bool {
    let [first, middle @ .., last] = pieces else { return pieces == [name] };
    let between = name.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    between
        .and_then(|between| {
            middle.iter().try_fold(between, |rest, piece| Some(rest.split_once(piece)?.1))
        })
        .is_some()
}
