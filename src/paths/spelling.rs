//! The spellings of a path that only Windows or macOS has. Each rule is a plain function of text,
//! so that it is tested on every system.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::path::PathBuf;

use unicode_normalization::UnicodeNormalization;

/// On macOS, `é` may be stored as `e` and an accent, and either spelling opens the file. Git
/// reports the single letter, and a Linux checkout has that. So we use it too. On other systems the
/// two spellings are two files, and stay as they are.
// @req SCS-FILE-007
pub fn normalised_name(name: &OsStr) -> Cow<'_, OsStr> {
    if cfg!(target_os = "macos") { composed(name) } else { name.into() }
}

fn composed(name: &OsStr) -> Cow<'_, OsStr> {
    match name.to_str() {
        Some(text) if !text.is_ascii() => Cow::Owned(text.nfc().collect::<String>().into()),
        _ => name.into(),
    }
}

/// Our spelling of a path that the system has resolved.
// @req SCS-FILE-007
pub(super) fn of_resolved(path: PathBuf) -> PathBuf {
    match path.to_str() {
        Some(text) if cfg!(windows) => without_verbatim_prefix(text).into_owned().into(),
        _ => normalised_name(path.as_os_str()).into_owned().into(),
    }
}

/// Windows resolves `C:\a` to `\\?\C:\a`, and `\\host\a` to `\\?\UNC\host\a`. Neither people nor git
/// write that prefix. Rust adds it again whenever a path is too long without it.
fn without_verbatim_prefix(path: &str) -> Cow<'_, str> {
    if let Some(share) = path.strip_prefix(r"\\?\UNC\") {
        return format!(r"\\{share}").into();
    }
    path.strip_prefix(r"\\?\").filter(|rest| rest.get(1..2) == Some(":")).unwrap_or(path).into()
}

/// A glob that the user wrote, spelled as the paths that it has to match.
// @req SCS-FILE-007
pub fn normalised_glob(glob: &str) -> String {
    if cfg!(windows) {
        with_slashes(glob)
    } else {
        normalised_name(glob.as_ref()).to_string_lossy().into()
    }
}

/// Reads `src\pay\*.py` as `src/pay/*.py`. A backslash still escapes the special characters that a
/// Windows name can have, as in `app/\[id\]`.
fn with_slashes(glob: &str) -> String {
    let is_escape = |at: usize| glob[at + 1..].starts_with(['[', ']', '{', '}', '!', '#', ' ']);
    glob.char_indices().map(|(at, c)| if c == '\\' && !is_escape(at) { '/' } else { c }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    // @req SCS-FILE-007
    #[test]
    fn a_letter_and_its_accent_become_one_character() {
        assert_eq!(composed("cafe\u{301}/か\u{3099}.rs".as_ref()), OsStr::new("caf\u{e9}/が.rs"));
    }

    // @req SCS-FILE-007
    #[test]
    fn a_resolved_windows_path_loses_its_prefix() {
        let resolved = [r"\\?\C:\a", r"\\?\UNC\host\share\a", r"\\?\Volume{1}\a"];
        let plain = [r"C:\a", r"\\host\share\a", r"\\?\Volume{1}\a"];
        assert_eq!(resolved.map(without_verbatim_prefix), plain);
    }

    // @req SCS-FILE-007
    #[test]
    fn a_backslash_in_a_windows_glob_separates_folders() {
        let written = [r".\src\pay\", r"src\**\*.py", r"app\\[id\]", r"\#a"];
        assert_eq!(written.map(with_slashes), ["./src/pay/", "src/**/*.py", r"app/\[id\]", r"\#a"]);
    }
}
