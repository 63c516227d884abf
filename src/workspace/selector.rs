//! Says how a document was selected: by its name, by its folder, or by discovery.

use super::located::Located;
use super::project::Workspace;
use super::spec_paths::spec_paths;
use crate::model::EntryKind;
use crate::paths::glob_base;
use crate::spec::Selection;

pub struct Selector {
    /// What the options name. For a glob, the folder at which it starts.
    named: Vec<Located>,
    /// How a file was selected if no option names the file itself.
    otherwise: Selection,
}

impl Workspace {
    pub fn selector(&self, kind: EntryKind) -> Selector {
        let paths = spec_paths(&self.project, kind);
        let is_discovered = kind == EntryKind::Requirement && self.discovers;
        Selector {
            named: paths.iter().map(|path| self.locate(&glob_base(path))).collect(),
            otherwise: if is_discovered { Selection::Found } else { Selection::Included },
        }
    }
}

impl Selector {
    /// How `file` was selected, and the named folder that it is in, if any.
    pub fn select(&self, file: &Located) -> (Selection, &str) {
        if self.named.iter().any(|named| named.path.is(&file.path)) {
            return (Selection::Named, "");
        }
        let top = self.named.iter().find(|top| file.name.is_within(&top.name));
        (self.otherwise, top.map_or("", |top| &top.name))
    }
}
