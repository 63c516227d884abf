//! Gathers what is known of each document before it is read. Much of that depends on which other
//! documents there are.

use foldhash::HashMap;

use super::tracked::InputFile;
use crate::model::EntryKind;
use crate::paths::folders_of;
use crate::spec::discovery::{ToolFolders, is_tool_config};
use crate::spec::{self, DoorstopDocument, Namesakes, Origin, SideDocuments};
use crate::workspace::{LinkTargets, Located, Selector, Workspace};

pub struct Origins<'a> {
    pub kind: EntryKind,
    workspace: &'a Workspace,
    namesakes: &'a Namesakes,
    links: &'a LinkTargets,
    selector: Selector,
    tool_folders: ToolFolders<'a>,
    /// What each `.doorstop.yml` says, by its folder.
    doorstop_documents: HashMap<&'a str, DoorstopDocument>,
    sides: SideDocuments,
}

impl<'a> Origins<'a> {
    pub fn new(
        workspace: &'a Workspace,
        kind: EntryKind,
        contents: &[InputFile<'a>],
        namesakes: &'a Namesakes,
        links: &'a LinkTargets,
    ) -> Self {
        let names = || contents.iter().map(|content| &*content.file.name);
        let configs = contents.iter().filter(|own| is_tool_config(own.file.name.file_name()));
        let read_config = |config: &InputFile<'a>| {
            (config.file.name.folder(), spec::doorstop_document(&config.read().unwrap_or_default()))
        };
        Self {
            kind,
            workspace,
            namesakes,
            links,
            selector: workspace.selector(kind),
            tool_folders: ToolFolders::new(names()),
            doorstop_documents: configs.map(read_config).collect(),
            sides: SideDocuments::among(names()),
        }
    }

    pub fn of(&self, file: &Located) -> Origin<'_> {
        let (selection, top) = self.selector.select(file);
        Origin {
            top,
            tool_config: self.tool_folders.of(&file.name),
            columns: &self.workspace.project.columns,
            sheets: &self.workspace.project.sheets,
            doorstop: folders_of(&file.name).find_map(|folder| self.doorstop_documents.get(folder)),
            feature_prefix: self.namesakes.prefix(&file.name),
            side: self.sides.of(&file.name, top),
            is_private: self.workspace.is_outside(self.links.real(file)),
            ..Origin::new(self.kind, selection)
        }
    }
}
