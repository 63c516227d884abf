//! Finds markers in files whose language we do not know. They give no coverage, and are only
//! reported in a warning.

use super::{MarkerSearch, comments};
use crate::model::UnknownLanguageMarker;
use crate::text::decode;

/// A file gets one warning however many markers it has, so the first few are enough.
const MAX_MARKERS_REPORTED: usize = 64;

/// The extensions of prose, data, reports, logs, media, archives, build products and backup files.
#[rustfmt::skip]
const NOT_CODE: &[&str] = &[
    "md", "markdown", "mdx", "mdc", "txt", "text", "rst", "adoc", "asciidoc", "org", "tex", "rtf", "sdoc", "sgra", "pdf", "doc", "docx", "odt", "mmd",
    "json", "jsonl", "ndjson", "ipynb", "csv", "tsv", "xls", "xlsx", "ods", "reqif", "reqifz", "sarif", "lock", "sum", "snap", "map", "po", "pot", "db", "sqlite", "db-wal", "db-shm",
    "log", "out", "err", "diff", "patch", "golden", "expected", "exp", "stdout", "stderr", "lcov", "info", "trx", "tap",
    "png", "jpg", "jpeg", "gif", "ico", "svg", "webp", "bmp", "mp3", "mp4", "wav", "ttf", "otf", "woff", "woff2", "eot",
    "zip", "gz", "tgz", "xz", "bz2", "zst", "tar", "jar", "whl", "o", "a", "so", "dll", "exe", "class", "pyc", "wasm", "bin", "rlib", "rmeta",
    "bak", "orig", "rej", "old", "tmp", "swp", "swo", "swx",
];

/// The language that the warning suggests for `--language`, by what opens the marker's comment.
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

/// Whether a file is known not to be code. Numbers at the end are skipped: `app.log.1` is a log.
// @req SCS-FILE-006
pub fn is_prose_or_data(file_name: &str) -> bool {
    let mut extensions =
        file_name.rsplit('.').skip_while(|part| part.chars().all(|c| c.is_ascii_digit()));
    let is_prose = ["README", "CHANGELOG", "LICENSE", "NOTES", "TODO"].contains(&file_name);
    is_prose
        || file_name.ends_with(['~', '#'])
        || (file_name.contains('.')
            && extensions
                .next()
                .is_some_and(|own| NOT_CODE.iter().any(|known| known.eq_ignore_ascii_case(own))))
}

// @req SCS-FILE-006
pub fn markers_in_unknown_language(
    markers: &MarkerSearch,
    bytes: &[u8],
) -> Vec<UnknownLanguageMarker> {
    let text = decode(bytes).text;
    let mut hits = markers.all_hits(&text);
    hits.retain(|hit| !hit.is_mention());
    let mut found_markers = Vec::new();
    for (line, number) in comments::lines(&text, &(0..text.len())).zip(1..) {
        for found in comments::in_line(&[line], &hits) {
            let before = text.get(line.0..found.offset).unwrap_or_default();
            let language = LANGUAGES
                .iter()
                .find(|(sign, _)| before.contains(sign))
                .map_or("C", |(_, language)| language);
            found_markers.push(UnknownLanguageMarker {
                line: number,
                reference: found.reference,
                language,
            });
        }
        if found_markers.len() >= MAX_MARKERS_REPORTED {
            break;
        }
    }
    found_markers
}
