//! The requirements, or the tasks, as an input.

use super::context::{BatchError, Context};
use super::dates;
use super::input::{Content, Input};
use super::watched::{Purpose, WatchedFolders};
use crate::index::{self, Batch};
use crate::model::{Diagnostic, EntryKind, InputKind, Result};
use crate::spec::{MAX_SPEC_BYTES, SpecReader};
use crate::workspace::{Found, Located, spec_path};

pub struct Entries(pub EntryKind);

impl Input for Entries {
    fn kind(&self) -> InputKind {
        InputKind::Entries(self.0)
    }

    fn max_file_bytes(&self) -> u64 {
        MAX_SPEC_BYTES
    }

    /// Without the extension, since `requirements.yml` may take the place of `requirements.yaml`.
    fn origin(&self, Context { workspace, .. }: &Context) -> String {
        let path = spec_path(&workspace.project, self.0).with_extension("");
        String::from(&*workspace.locate(&path).name)
    }

    fn find(
        &mut self,
        Context { workspace, .. }: &Context,
        watched: &mut WatchedFolders,
    ) -> Result<Option<Found>> {
        let kind = self.0;
        let purpose = match kind {
            EntryKind::Requirement => Purpose::Requirements,
            EntryKind::Task => Purpose::Tasks,
        };
        let Found { files, mut warnings } = watched.replace(purpose, |visit| {
            let found = workspace.spec_files(kind, visit)?;
            dates::visit_history(&found.files, visit);
            Result::<_>::Ok(found)
        })?;
        if files.is_empty() {
            let expected = workspace.locate(&spec_path(&workspace.project, kind)).name;
            warnings.push(Diagnostic::in_file(
                expected,
                format_args!("no file of {kind} here, so there are none"),
            ));
        }
        Ok(Some(Found { files, warnings }))
    }

    fn is_outdated(
        &self,
        batch: &Batch,
        context: &Context,
        files: &[Located],
    ) -> index::Result<bool> {
        dates::are_outdated(batch, context, self.0, files)
    }

    fn store(
        &self,
        batch: &mut Batch,
        context: &Context,
        contents: &[Content],
    ) -> Result<Vec<Diagnostic>, BatchError> {
        let is_folder = spec_path(&context.workspace.project, self.0).is_dir();
        let mut reader = SpecReader::new(self.0);
        for Content { file, bytes, .. } in contents {
            let stem = file.path.file_stem().and_then(|stem| stem.to_str());
            reader.read(&file.name, bytes, stem.filter(|_| is_folder));
        }
        let mut spec = reader.finish()?;
        batch.clear_entries(self.0)?;
        spec.warnings.extend(dates::add_entries(batch, self.0, &spec.entries, contents)?);
        Ok(spec.warnings)
    }
}
