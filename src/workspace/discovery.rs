//! Looks for documents of requirements, when no option names any.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::time::SystemTime;

use super::found::Found;
use super::located::{Located, Visit};
use super::project::{Listed, Workspace};
use super::symlinks::LinkTargets;
use super::walk::Listing;
use crate::file::{Stamp, read_whole};
use crate::model::{BlindSpot, Diagnostic, PassedOver};
use crate::paths::{AbsPath, RelPath};
use crate::spec::{MAX_SPEC_BYTES, discovery, project_marks};
use crate::text::decode;

const MAX_LIKELY: usize = 3;

/// The candidates that the walks have found so far. A daemon walks only the regions that have
/// changed.
#[derive(Default)]
pub struct Discovered {
    files: BTreeMap<RelPath, Located>,
    unread: BTreeMap<RelPath, String>,
    /// Whether each file's text showed it to be a document, with the file's stamp at that time.
    announcing: HashMap<RelPath, (Option<Stamp>, bool)>,
}

impl Discovered {
    // @req SCS-SPEC-010
    pub fn look_again(&mut self, workspace: &Workspace, region: &Located, visit: Visit) {
        let started = SystemTime::now();
        let mut listing = Listing::default();
        workspace.listing(Listed::Documents).list(region, &mut listing, visit);
        self.files.retain(|name, _| !name.is_within(&region.name));
        self.unread.retain(|name, _| !name.is_within(&region.name));
        self.unread.extend(listing.unread.into_iter().filter(|(name, _)| may_hold_documents(name)));
        for file in listing.files {
            if file.path.is_symlink() {
                let warning = "skipped: a link, which is followed only if it is named; name it with --requirements, or leave it out with --exclude";
                self.unread.insert(file.name, warning.into());
            } else {
                self.look_into(&file, started);
                self.files.insert(file.name.clone(), file);
            }
        }
        self.announcing.retain(|name, _| self.files.contains_key(name));
    }

    /// Reads a file whose path says nothing, unless it is unchanged.
    // @req SCS-SPEC-040
    fn look_into(&mut self, file @ Located { name, path }: &Located, started: SystemTime) {
        if !discovery::may_announce(name) {
            return;
        }
        let stamp = Stamp::at(path, started);
        if stamp.is_none() || self.announcing.get(name).is_none_or(|&(known, _)| known != stamp) {
            self.announcing.insert(name.clone(), (stamp, announces(file)));
        }
    }

    pub fn found(&self) -> Found {
        let names: Vec<_> = self.files.keys().map(|name| &**name).collect();
        let announced = self.announcing.iter().filter(|(_, (_, announces))| *announces);
        let announced: HashSet<_> = announced.map(|(name, _)| &**name).collect();
        let documents = discovery::found(&names, |name| announced.contains(name));
        let warning = |(name, why)| Diagnostic::in_file(name, why).marking(BlindSpot::Requirements);
        Found {
            files: self
                .files
                .values()
                .filter(|file| documents.contains(&*file.name))
                .cloned()
                .collect(),
            warnings: self.unread.iter().map(warning).collect(),
            // Discovery follows no link.
            links: LinkTargets::default(),
        }
    }
}

fn announces(Located { name, path }: &Located) -> bool {
    let bytes = read_whole(path, MAX_SPEC_BYTES).unwrap_or_default();
    discovery::announces(name, &decode(&bytes).text)
}

impl Workspace {
    /// The files that could be taken for documents, and that discovery does not choose.
    // @req SCS-CLI-011
    pub fn passed_over(&self) -> Vec<(String, PassedOver)> {
        let mut listing = Listing::default();
        self.listing(Listed::AnyDocuments).list(&self.everything(), &mut listing, &mut |_| {});
        let names: Vec<_> = listing.files.iter().map(|file| &*file.name).collect();
        let ignored = self.ignored_tool_folders().map(|folder| (folder, PassedOver::Ignored));
        let announced = listing
            .files
            .iter()
            .filter(|file| discovery::can_announce(&file.name) && announces(file));
        let announced: HashSet<_> = announced.map(|file| &*file.name).collect();
        discovery::passed_over(&names, |name| announced.contains(name))
            .into_iter()
            .chain(ignored)
            .map(|(file, why)| (file.into(), why))
            .collect()
    }

    /// A few files that were passed over and are likely to hold requirements, for a project in
    /// which none was found.
    // @req SCS-CLI-011
    pub fn likely_documents(&self) -> Vec<Diagnostic> {
        let likely = self.passed_over().into_iter().filter_map(|(path, reason)| {
            let why = match reason {
                PassedOver::Ignored => "git ignores this, so it is not searched",
                PassedOver::ToolFile if discovery::is_named_as_spec(&path) => {
                    "its tool keeps the current requirements elsewhere, so this is not read"
                }
                _ => return None,
            };
            Some(Diagnostic::in_file(path, format_args!("{why}; name it with --requirements")))
        });
        likely.take(MAX_LIKELY).collect()
    }

    /// The folders such as `.kiro/specs` that the root has, and that git ignores. Many teams keep
    /// their specs out of the repository like that.
    fn ignored_tool_folders(&self) -> impl Iterator<Item = &'static str> {
        project_marks().chain(["specs"]).filter(|mark| {
            let path = AbsPath::of_entry(&self.root.join(mark));
            path.exists() && self.is_hidden_from_git(&path)
        })
    }

    /// Whether the name of `link` suggests documents, and its target is somewhere that the walk
    /// does not reach.
    pub(super) fn links_to_documents(&self, link: &Located) -> bool {
        let Ok(target) = AbsPath::resolve(&link.path) else {
            return discovery::is_candidate(&link.name);
        };
        let is_candidate = |name: &RelPath| {
            if target.is_dir() { may_hold_documents(name) } else { discovery::is_candidate(name) }
        };
        is_candidate(&link.name)
            && !(target.starts_with(&self.root)
                && is_candidate(&RelPath::between(&self.root, &target)))
    }
}

fn may_hold_documents(folder: &RelPath) -> bool {
    discovery::is_candidate(&format!("{folder}/any.md"))
        || project_marks().any(|mark| mark.split('/').next() == Some(folder.file_name()))
}
