//! `file:` URIs.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::paths::AbsPath;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b':');

/// How a system writes its paths.
#[derive(Clone, Copy)]
enum PathStyle {
    Unix,
    /// `C:\a` is `file:///C:/a`, and the network share `\\host\a` is `file://host/a`.
    Windows,
}

const OUR_STYLE: PathStyle = if cfg!(windows) { PathStyle::Windows } else { PathStyle::Unix };

pub fn to_path(uri: &str) -> Option<PathBuf> {
    OUR_STYLE.path(uri).map(PathBuf::from)
}

/// The path of `uri`, with its symlinks resolved.
pub fn to_real_path(uri: &str) -> Option<AbsPath> {
    Some(AbsPath::resolve_or_guess(&to_path(uri)?))
}

pub fn of_path(path: &Path) -> String {
    OUR_STYLE.uri(&path.to_string_lossy())
}

// @req SCS-FILE-007
impl PathStyle {
    fn path(self, uri: &str) -> Option<String> {
        let rest = percent_decode_str(uri.strip_prefix("file:")?).decode_utf8().ok()?;
        let (host, path) = match rest.strip_prefix("//") {
            Some(rest) => rest.split_once('/')?,
            None => ("", rest.strip_prefix('/')?),
        };
        match (self, host) {
            (Self::Unix, "" | "localhost") => Some(format!("/{path}")),
            (Self::Unix, _) => None,
            (Self::Windows, "" | "localhost") if path.get(1..2) == Some(":") => {
                Some(path.replace('/', r"\"))
            }
            // Some editors write a share as `file:////host/a`.
            (Self::Windows, "") => Some(format!("/{path}").replace('/', r"\")),
            (Self::Windows, _) => Some(format!("//{host}/{path}").replace('/', r"\")),
        }
    }

    fn uri(self, path: &str) -> String {
        let after_scheme = match self {
            Self::Unix => format!("//{path}"),
            Self::Windows if path.starts_with(r"\\") => path.replace('\\', "/"),
            Self::Windows => format!("///{}", path.replace('\\', "/")),
        };
        format!("file:{}", utf8_percent_encode(&after_scheme, ESCAPED))
    }
}

#[cfg(test)]
mod tests {
    use super::PathStyle::{Unix, Windows};

    // @req SCS-FILE-007
    #[test]
    fn a_path_and_its_uri_lead_to_each_other() {
        for (style, path, uri) in [
            (Unix, "/my shop/a#.rs", "file:///my%20shop/a%23.rs"),
            (Windows, r"C:\my shop\a.rs", "file:///C:/my%20shop/a.rs"),
            (Windows, r"\\host\share\a.rs", "file://host/share/a.rs"),
            (Windows, r"\\localhost\c$\a.rs", "file://localhost/c%24/a.rs"),
        ] {
            assert_eq!((style.path(uri).unwrap(), style.uri(path)), (path.into(), uri.into()));
        }
    }

    // @req SCS-FILE-007
    #[test]
    fn other_spellings_of_a_uri_are_read() {
        assert_eq!(Unix.path("file://localhost/a").unwrap(), "/a");
        assert_eq!(Unix.path("file:/a").unwrap(), "/a");
        assert_eq!(Unix.path("file://localhost2/a"), None);
        assert_eq!(Windows.path("file:///c%3A/a").unwrap(), r"c:\a");
        assert_eq!(Windows.path("file:////host/share").unwrap(), r"\\host\share");
    }
}
