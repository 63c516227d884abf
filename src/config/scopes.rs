//! Adds values to `scope` in the config file's text, and leaves the rest as its author wrote it.

use super::file::{Setting, settings};
use super::flags::ProjectFlags;
use super::layers::{Layers, list_items};
use super::values::FeatureScope;
use crate::model::Result;
use crate::text::{indent, json};

const KEY: &str = "scope";

/// Whether a flag or a variable sets `scope`, so that the config file's has no effect.
pub fn is_scope_from_user(flags: &ProjectFlags) -> bool {
    Layers::default().is_from_user(KEY, !flags.scope.is_empty())
}

/// `text` with the `new` values at the end of `scope`. We try each edit that may fit the way in
/// which the key is written, and take the first that reads back right. `None` if none does.
// @req SCS-SUG-004
pub fn with_scopes(text: &str, new: &[FeatureScope]) -> Result<Option<String>> {
    let before = settings(text)?;
    let own = before.iter().find(|setting| setting.key == KEY);
    let mut wanted = own.map_or(Vec::new(), scopes_of);
    wanted.extend(new.iter().map(ToString::to_string));
    let is_right = |edited: &String| {
        settings(edited).is_ok_and(|after| {
            others(&after) == others(&before)
                && after.iter().any(|setting| setting.key == KEY && scopes_of(setting) == wanted)
        })
    };
    let text =
        if text.is_empty() || text.ends_with('\n') { text.into() } else { format!("{text}\n") };
    Ok(match own {
        Some(own) => edits(&text, own, new).find(is_right),
        None => Some(format!("{text}{KEY}:\n{}", list("  ", new))).filter(is_right),
    })
}

fn scopes_of(setting: &Setting) -> Vec<String> {
    list_items(&setting.values).into_iter().map(String::from).collect()
}

fn others(settings: &[Setting]) -> Vec<(&String, &Vec<String>)> {
    let others = settings.iter().filter(|setting| setting.key != KEY);
    others.map(|setting| (&setting.key, &setting.values)).collect()
}

fn edits(text: &str, setting: &Setting, new: &[FeatureScope]) -> impl Iterator<Item = String> {
    let lines: Vec<_> = text.split_inclusive('\n').collect();
    let (above, rest) = lines.split_at((setting.line as usize).clamp(1, lines.len()) - 1);
    let (key_line, below) = (rest[0], &rest[1..]);
    let has_content = |line: &str| !line.trim().is_empty() && !line.trim_start().starts_with('#');
    let depth = indent(key_line.as_bytes());
    let is_in_value = |line: &&&str| {
        !has_content(line) || indent(line.as_bytes()) > depth || line.trim_start().starts_with("- ")
    };
    let value = &below[..below.iter().take_while(is_in_value).count()];
    let value =
        &value[..value.iter().rposition(|line| has_content(line)).map_or(0, |last| last + 1)];
    let margin = match value.iter().find(|line| has_content(line)) {
        Some(first) => first[..indent(first.as_bytes())].to_owned(),
        None => " ".repeat(depth + 2),
    };
    let (start, end) = (above.concat(), below[value.len()..].concat());
    let kept = format!("{start}{key_line}{}", value.concat());
    let pairs: Vec<_> =
        new.iter().map(|own| format!("{}: {}", quoted(&own.glob), quoted(&own.feature))).collect();
    let mapping: String = pairs.iter().map(|pair| format!("{margin}{pair}\n")).collect();
    let blocks = [list(&margin, new), mapping].map(|added| format!("{kept}{added}{end}"));

    // `scope: [a=b]` and `scope: {a: b}` get their new values before the closing bracket.
    let items: Vec<_> = new.iter().map(|own| quoted(&own.to_string())).collect();
    let closers = text.rmatch_indices([']', '}']).filter(move |&(at, _)| at > start.len());
    let flows = closers.flat_map(move |(at, closer)| {
        let added = if closer == "]" { items.join(", ") } else { pairs.join(", ") };
        let (before, after) = text.split_at(text[..at].trim_end_matches(' ').len());
        [", ", ""].map(|comma| format!("{before}{comma}{added}{after}"))
    });

    // `scope: a=b,c=d # why` becomes a list.
    let (key, scalar) = key_line.trim_end().split_once(':').unwrap_or_default();
    let comment = scalar.find(" #").map_or("", |at| &scalar[at..]);
    let all = list(&margin, &scopes_of(setting)) + &list(&margin, new);
    let is_scalar = value.is_empty() && !scalar.trim_start().starts_with(['[', '{']);
    let as_list = is_scalar.then(|| format!("{}{key}:{comment}\n{all}{end}", above.concat()));
    blocks.into_iter().chain(as_list).chain(flows)
}

fn list(margin: &str, values: &[impl ToString]) -> String {
    values.iter().map(|value| format!("{margin}- {}\n", quoted(&value.to_string()))).collect()
}

fn quoted(text: &str) -> String {
    json(&text).trim_end().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    // @req SCS-SUG-004
    #[test]
    fn each_way_of_writing_the_key_keeps_its_comments() {
        let new = [FeatureScope::of_file("n.py", "n")];
        for (before, after) in [
            ("", "scope:\n  - \"/n.py=n\"\n"),
            ("# why\nstrict: true", "# why\nstrict: true\nscope:\n  - \"/n.py=n\"\n"),
            ("scope: # none\n", "scope: # none\n  - \"/n.py=n\"\n"),
            (
                "scope:\n- a=b # one\n# two\n- c=d\n\n# next\nstrict: true\n",
                "scope:\n- a=b # one\n# two\n- c=d\n- \"/n.py=n\"\n\n# next\nstrict: true\n",
            ),
            ("Scope:\n    a: b\n", "Scope:\n    a: b\n    \"/n.py\": \"n\"\n"),
            ("scope: [a=b] # [x]\nids: [A*]\n", "scope: [a=b, \"/n.py=n\"] # [x]\nids: [A*]\n"),
            ("scope: []\n", "scope: [\"/n.py=n\"]\n"),
            ("scope: { a: b }\n", "scope: { a: b, \"/n.py\": \"n\" }\n"),
            ("scope: a=b,c=d # why\n", "scope: # why\n  - \"a=b\"\n  - \"c=d\"\n  - \"/n.py=n\"\n"),
        ] {
            assert_eq!(with_scopes(before, &new).unwrap().as_deref(), Some(after), "{before}");
        }
        assert_eq!(with_scopes("{ strict: true }\n", &new).unwrap(), None);
    }
}
