//! Warns of files that name a requirement but are in a language that we do not know. The table
//! `strays` holds the markers of those files.

use std::collections::BTreeMap;

use super::batch::Batch;
use crate::index::db::Result;
use crate::model::{BlindSpot, Diagnostic, Reference};
use crate::paths::RelPath;
use crate::reference::Resolver;
use crate::text::{counted, shell_word};

impl Batch<'_> {
    /// Sets one warning for each file extension.
    // @req SCS-FILE-006
    pub(super) fn warn_of_unknown_languages(&mut self, resolver: &Resolver) -> Result<()> {
        let query = "SELECT path, line, language, reference, form
            FROM strays CROSS JOIN files f ON f.id = file ORDER BY path, line";
        let mut by_extension = BTreeMap::<String, Vec<(RelPath, u32, String)>>::new();
        self.sql().each(query, [], |row| {
            if resolver
                .finds_any(&Reference { text: row.get("reference")?, form: row.get("form")? })
            {
                let file: RelPath = row.get("path")?;
                let places = by_extension
                    .entry(file.file_name().rsplit('.').next().unwrap_or_default().into())
                    .or_default();
                if places.last().is_none_or(|(last, ..)| *last != file) {
                    places.push((file, row.get("line")?, row.get("language")?));
                }
            }
            Ok(())
        })?;
        let warnings: Vec<_> =
            by_extension.iter().map(|(extension, places)| warning(extension, places)).collect();
        self.set_warnings("strays", &warnings)
    }
}

/// `places` has the path, the line and the suggested language of each file's first marker.
fn warning(extension: &str, places: &[(RelPath, u32, String)]) -> Diagnostic {
    let (file, line, language) = &places[0];
    let kind = if file.file_name().contains('.') {
        format!(".{extension} file")
    } else {
        format!("{extension} file")
    };
    let message = format_args!(
        "skipped {} with markers, in no known language; read them with --language {}, or leave them out with --exclude",
        counted(places.len(), &kind),
        shell_word(&format!("{extension}={language}"))
    );
    Diagnostic::at(file, *line, message).marking(BlindSpot::Source)
}
