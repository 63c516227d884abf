//! Records the features of files in the config file.

use super::edit::EditedFile;
use super::link::for_editing;
use super::output;
use crate::answers::Scanned;
use crate::config::flags::ProjectFlags;
use crate::config::{self, CONFIG_FILE, FeatureScope, with_scopes};
use crate::model::{Diagnostic, Error, FeatureSuggestion, Result};

/// Adds each of `features` to `scope`, and returns a scan with the new settings.
// @req SCS-SUG-004
pub fn record(features: &[&FeatureSuggestion], flags: &ProjectFlags) -> Result<Scanned> {
    let root = config::root(flags)?;
    if config::is_scope_from_user(flags) {
        let message =
            "not written: --scope or SDD_SCOPE is set, and overrides `scope` in this file";
        return Err(Diagnostic::in_file(CONFIG_FILE, message).into());
    }
    let scopes: Vec<_> =
        features.iter().map(|own| FeatureScope::of_file(&own.file, &own.feature)).collect();
    let file = EditedFile::in_project(&root, CONFIG_FILE)?;
    let Some(text) = with_scopes(&file.text, &scopes)? else {
        let message = "not written: its layout is unusual; add these to `scope` yourself";
        let values = scopes.iter().map(|scope| Diagnostic::new(format_args!("  {scope}")));
        return Err(Error(
            [Diagnostic::in_file(CONFIG_FILE, message)].into_iter().chain(values).collect(),
        ));
    };
    file.save(&text)?;
    Scanned::new(for_editing(flags)?, &mut output::progress())
}
