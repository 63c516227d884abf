//! What a search for the files of an input gives.

use super::located::Located;
use super::symlinks::LinkTargets;
use crate::model::Diagnostic;

#[derive(Default)]
pub struct Found {
    pub files: Vec<Located>,
    /// Warnings about files that are absent or cannot be read.
    pub warnings: Vec<Diagnostic>,
    /// Where the documents that are symlinks lead.
    pub links: LinkTargets,
}

impl Found {
    /// Adds a document that no listing has shown to be a plain file.
    pub fn add_maybe_link(&mut self, file: Located) {
        self.links.note(&file.path);
        self.files.push(file);
    }
}
