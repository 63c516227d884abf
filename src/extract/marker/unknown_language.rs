//! Markers in files whose language is not known. They count for nothing, and are only reported.

use super::{Markers, comments};
use crate::model::Stray;
use crate::text::decode;

/// One in a file is enough for a warning, and the first few will do to find it.
const MAX_STRAYS: usize = 64;

/// Prose, data, reports, logs, media, archives, build products, and what editors and merges leave.
#[rustfmt::skip]
const NOT_CODE: &[&str] = &[
    "md", "markdown", "mdx", "mdc", "txt", "text", "rst", "adoc", "asciidoc", "org", "tex", "rtf", "sdoc", "sgra", "pdf", "doc", "docx", "odt", "mmd", "puml",
    "json", "jsonl", "ndjson", "ipynb", "csv", "tsv", "xls", "xlsx", "ods", "reqif", "reqifz", "sarif", "lock", "sum", "snap", "map", "po", "pot", "db", "sqlite", "db-wal", "db-shm",
    "log", "out", "err", "diff", "patch", "golden", "expected", "exp", "stdout", "stderr", "lcov", "info", "trx", "tap",
    "png", "jpg", "jpeg", "gif", "ico", "svg", "webp", "bmp", "mp3", "mp4", "wav", "ttf", "otf", "woff", "woff2", "eot",
    "zip", "gz", "tgz", "xz", "bz2", "zst", "tar", "jar", "whl", "o", "a", "so", "dll", "exe", "class", "pyc", "wasm", "bin", "rlib", "rmeta",
    "bak", "orig", "rej", "old", "tmp", "swp", "swo", "swx",
];

/// The language to suggest, by the sign that opens the marker's comment.
const LANGUAGES: [(&str, &str); 11] = [
    ("<!--", "XML"),
    ("{#", "Jinja"),
    ("//", "C"),
    ("/*", "C"),
    ("(*", "ML"),
    ("--", "Lua"),
    ("#", "TOML"),
    (";", "Semicolon"),
    ("%", "Percent"),
    ("'", "Apostrophe"),
    ("!", "Bang"),
];

// @req SCS-FILE-006
pub fn is_prose_or_data(file_name: &str) -> bool {
    let mut extensions =
        file_name.rsplit('.').skip_while(|part| part.chars().all(|c| c.is_ascii_digit()));
    let is_paper = ["README", "CHANGELOG", "LICENSE", "NOTES", "TODO"].contains(&file_name);
    is_paper
        || file_name.ends_with(['~', '#'])
        || (file_name.contains('.')
            && extensions
                .next()
                .is_some_and(|own| NOT_CODE.iter().any(|known| known.eq_ignore_ascii_case(own))))
}

// @req SCS-FILE-006
pub fn strays(markers: &Markers, bytes: &[u8]) -> Vec<Stray> {
    let text = decode(bytes).text;
    let mut hits = markers.all_hits(&text);
    hits.retain(|hit| !hit.is_mention());
    let mut strays = Vec::new();
    for (line, number) in comments::lines(&text, &(0..text.len())).zip(1..) {
        for found in comments::in_line(&[line], &hits) {
            let before = text.get(line.0..found.offset).unwrap_or_default();
            let language = LANGUAGES
                .iter()
                .find(|(sign, _)| before.contains(sign))
                .map_or("C", |(_, language)| language);
            strays.push(Stray { line: number, reference: found.reference, language });
        }
        if strays.len() >= MAX_STRAYS {
            break;
        }
    }
    strays
}
