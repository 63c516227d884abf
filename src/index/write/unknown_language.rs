//! Warns of the files that cite a requirement in a language that is not known.

use std::collections::BTreeMap;

use super::batch::Batch;
use crate::index::db::Result;
use crate::model::{BlindSpot, Diagnostic, Reference};
use crate::paths::RelPath;
use crate::reference::Resolver;
use crate::text::{counted, shell_word};

impl Batch<'_> {
    /// One warning for each extension.
    // @req SCS-FILE-006
    pub(crate) fn warn_of_strays(&mut self, resolver: &Resolver) -> Result<()> {
        let query = "SELECT path, line, language, reference, form FROM strays CROSS JOIN files f ON f.id = file ORDER BY path, line";
        let mut by_extension = BTreeMap::<String, Vec<(RelPath, u32, String)>>::new();
        self.sql().each(query, [], |row| {
            if resolver.finds_any(&Reference { text: row.get(3)?, form: row.get(4)? }) {
                let file: RelPath = row.get(0)?;
                let places = by_extension
                    .entry(file.file_name().rsplit('.').next().unwrap_or_default().into())
                    .or_default();
                if places.last().is_none_or(|(last, ..)| *last != file) {
                    places.push((file, row.get(1)?, row.get(2)?));
                }
            }
            Ok(())
        })?;
        let warning = |(extension, places): (&String, &Vec<(RelPath, u32, String)>)| {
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
        };
        self.set_warnings("strays", &by_extension.iter().map(warning).collect::<Vec<_>>())
    }
}
