//! Says in one line which documents were read.

use std::collections::BTreeMap;

use foldhash::HashSet;

use crate::text::counted;

/// The line names at most this many folders for each format.
const MAX_PLACES: usize = 3;

/// A line such as `Markdown in docs/SRS.md (1 document)`. `documents` has each path with its
/// format, sorted by path. If some are `defining`, the others are left out.
// @req SCS-SPEC-010
pub fn describe(documents: &[(&str, String)], defining: &HashSet<&str>) -> String {
    let mut by_format = BTreeMap::<_, BTreeMap<_, Vec<&str>>>::new();
    for (file, format) in documents {
        if defining.is_empty() || defining.contains(file) {
            let top = file.split('/').next().unwrap_or_default();
            by_format.entry(format).or_default().entry(top).or_default().push(file);
        }
    }
    let describe_format = |(format, by_top): (&&String, &BTreeMap<_, Vec<&str>>)| {
        let mut places: Vec<_> =
            by_top.values().take(MAX_PLACES).map(|names| common_path(names)).collect();
        places.extend((by_top.len() > MAX_PLACES).then_some("elsewhere"));
        let count = by_top.values().map(Vec::len).sum::<usize>();
        format!("{format} in {} ({})", places.join(", "), counted(count, "document"))
    };
    let formats: Vec<_> = by_format.iter().map(describe_format).collect();
    if formats.is_empty() { "no document".into() } else { formats.join("; ") }
}

/// The path that all `names` share: `docs` for `docs/a.md` and `docs/b.md`. The names must be
/// sorted, and have the same first part.
fn common_path<'n>(names: &[&'n str]) -> &'n str {
    let [first, last] = [names[0], names[names.len() - 1]];
    let shared = first.split('/').zip(last.split('/')).take_while(|(a, b)| a == b);
    &first[..shared.map(|(part, _)| part.len() + 1).sum::<usize>().saturating_sub(1)]
}
