//! Says whether a word of a task is the path of a file.

use crate::model::{NamedPath, PathRole};

#[rustfmt::skip]
const CODE: &[&str] = &[
    "rs", "ts", "tsx", "js", "jsx", "mjs", "cjs", "mts", "py", "go", "dart", "c", "h", "cc", "cpp",
    "hpp", "java", "kt", "kts", "swift", "cs", "rb", "rake", "erb", "php", "sh", "bats", "ps1",
    "tf", "sql", "css", "scss", "vue", "svelte", "astro", "proto", "prisma", "graphql", "feature",
    "robot", "lua", "scala", "groovy", "ex", "exs", "hs", "zig", "sol", "razor", "cshtml", "xaml",
    "gd", "ino",
];
/// A program may write or read such a file when it runs, so a bare name is often not in the tree.
#[rustfmt::skip]
const OTHER: &[&str] = &[
    "md", "mdx", "rst", "txt", "json", "yaml", "yml", "toml", "xml", "html", "ini", "cfg", "conf",
    "properties", "gradle", "csproj", "sln", "plist", "arb", "ipynb", "example", "template", "j2",
    "svg", "png", "csv", "mod",
];
const WHOLE_NAMES: [&str; 5] = ["Dockerfile", "Makefile", "Gemfile", ".gitignore", ".dockerignore"];
/// A file is not called `next.js`, but a library is.
#[rustfmt::skip]
const PRODUCTS: [&str; 16] = [
    "node", "next", "nuxt", "vue", "react", "express", "nest", "three", "chart", "d3", "pdf",
    "decimal", "day", "moment", "auth", "tesseract",
];
const PLACEHOLDERS: [&str; 7] = ["xxx", "yyyy", "nnn", "timestamp", "...", "path/to/", "[date]"];

/// The path that `word` is, without the punctuation around it. `None` for a URL, a route, a glob or
/// a folder.
// @req SCS-COV-010
pub fn parse(word: &str) -> Option<NamedPath> {
    if word.contains("://") {
        return None;
    }
    let text = bare(word);
    let (folder, name) = text.rsplit_once('/').unwrap_or(("", &text));
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
    let is_code = CODE.contains(&extension);
    let is_file = (!stem.is_empty() && (is_code || OTHER.contains(&extension)))
        || WHOLE_NAMES.contains(&name);
    if !is_file || !is_in_the_tree(&text) {
        return None;
    }
    let is_product = extension == "js" && is_product(folder, stem);
    // `.test.ts` and `_test.go` are endings.
    let is_sure = !is_product && (!folder.is_empty() || (is_code && !is_ending(stem)));
    let role = if is_sure { PathRole::Delivered } else { PathRole::Possible };
    Some(NamedPath { text, role })
}

fn is_ending(stem: &str) -> bool {
    stem.starts_with('.') || matches!(stem, "_test" | "_spec")
}

/// `Node.js`, and `React/Next.js`. Any bare `name.js` may be a product, but `name.test.js` is not.
fn is_product(folder: &str, stem: &str) -> bool {
    if folder.is_empty() {
        return !stem.contains('.');
    }
    let is_pair = !folder.contains('/') && folder.starts_with(char::is_uppercase);
    folder.ends_with(".js") || (is_pair && PRODUCTS.contains(&stem.to_lowercase().as_str()))
}

/// Whether `text` could name a file of the project. `/api/a.json` is a route, `~/.app/a.json` is in
/// the home folder, `a.ts/b.ts` is two names, and `example.com/a.js` is an address.
fn is_in_the_tree(text: &str) -> bool {
    let is_plain = |c: char| c.is_alphanumeric() || "._-/@+$[]()".contains(c);
    let is_folder = |part: &str| {
        let ending = part.rsplit_once('.').filter(|(stem, _)| !stem.is_empty()).map(|(_, end)| end);
        !ending.is_some_and(|end| {
            CODE.contains(&end) || ["com", "org", "io", "dev", "json", "md"].contains(&end)
        })
    };
    // `[...slug]` is a real folder of Next.js.
    let lower = text.to_lowercase().replace("[...", "[");
    let is_closed =
        |open: char, close: char| text.matches(open).count() == text.matches(close).count();
    text.chars().all(is_plain)
        && is_closed('(', ')')
        && is_closed('[', ']')
        && !text.starts_with(['@', '$'])
        && text.split('/').all(|part| !matches!(part, "" | "." | ".." | "node_modules"))
        && text.split('/').rev().skip(1).all(is_folder)
        && !PLACEHOLDERS.iter().any(|sign| lower.contains(sign))
}

/// `src/a.py` for `(**./src/a.py:12**),`.
fn bare(word: &str) -> String {
    // A formatter turns `__init__.py` into `**init**.py`.
    let word =
        word.replace("\\_", "_").replace("**init**", "__init__").replace("**tests**", "__tests__");
    let word = word.replace('\\', "/");
    let word = word.split([':', '#']).next().unwrap_or_default();
    let mut word =
        word.trim_end_matches(|c: char| !c.is_alphanumeric() && c != '/').trim_end_matches("'s");
    while let Some(rest) = without_opener(word) {
        word = rest;
    }
    word.into()
}

/// A bracket that closes within the word is part of it: `(auth)/page.tsx`.
fn without_opener(word: &str) -> Option<&str> {
    let is_unclosed = |open: char, close: char| {
        word.starts_with(open) && word.matches(open).count() > word.matches(close).count()
    };
    if is_unclosed('(', ')') || is_unclosed('[', ']') {
        return Some(&word[1..]);
    }
    ["**", "./", "\"", "'"].iter().find_map(|sign| word.strip_prefix(sign))
}
