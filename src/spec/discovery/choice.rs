//! Chooses the documents among files that may be some, and says why each of the others is passed
//! over.

use std::collections::{HashMap, HashSet};
use std::ffi::OsStr;
use std::path::Path;

use super::candidates::{
    is_avoided, is_candidate, is_foreign, is_in_feature, is_in_layout, is_in_other_project,
    is_searched, is_set_aside_below, may_announce,
};
use super::tool_folders::{ToolFolders, is_tool_config};
use crate::model::PassedOver;
use crate::model::id::slug;
use crate::paths::{file_name, folders_of};
use crate::spec::entry::SideDocument;
use crate::spec::foreign::{ForeignFormat, Giveaway};
use crate::spec::format::{Format, TASK_FILES, ToolLayout, layouts};
use crate::spec::leftovers::is_licence;
use crate::spec::markdown::tools::{bmad, open_spec, open_spec_change};
use crate::spec::names::has_spec_word;
use crate::spec::side_document::SideDocuments;

/// The other documents of a feature. They cite its requirements, and define none.
const COMPANIONS: [&str; 3] = ["design.md", "plan.md", "research.md"];

/// The documents that discovery finds among `files`, which have all passed `is_searched`.
/// `is_announced` says whether the text of a file shows it to be one.
pub fn found<'f>(files: &[&'f str], is_announced: impl Fn(&str) -> bool) -> HashSet<&'f str> {
    documents(&candidates(files, &is_announced))
}

/// The `files` that could be taken for documents but are not read, each with the reason.
// @req SCS-CLI-011
pub fn passed_over<'f>(
    files: &[&'f str],
    is_announced: impl Fn(&str) -> bool,
) -> Vec<(&'f str, PassedOver)> {
    let (searched, avoided): (Vec<_>, Vec<_>) = files.iter().partition(|file| is_searched(file));
    let judged = judged(&candidates(&searched, &is_announced));
    let listed: HashSet<_> = judged.iter().map(|&(file, _)| file).collect();
    let mut all: Vec<_> =
        judged.into_iter().filter_map(|(file, reason)| Some((file, reason?))).collect();
    for file in searched.into_iter().chain(avoided).filter(|file| !listed.contains(file)) {
        let parts: Vec<_> = file.split('/').collect();
        let reason = if is_in_other_project(&parts) {
            PassedOver::OtherProject
        } else if is_set_aside_below(&parts, 0) {
            PassedOver::SetAside
        } else if layouts().any(|(_, layout)| (layout.owned_folder)(&parts).is_some()) {
            PassedOver::ToolFile
        } else {
            PassedOver::Hidden
        };
        let is_named = parts.iter().any(|part| has_spec_word(part));
        if (Format::of(Path::new(file)).is_some() && is_named) || is_announced(file) {
            all.push((file, reason));
        }
    }
    // The tasks of a feature are read, though not as requirements.
    all.retain(|(file, _)| !TASK_FILES.iter().any(|name| file.ends_with(name)));
    all.sort();
    all
}

/// Why a file that was read has given no requirement. `None` for a file that is not meant to.
pub fn why_empty(file: &str, sides: &SideDocuments) -> Option<PassedOver> {
    let parts: Vec<_> = file.split('/').collect();
    let name = parts.last()?;
    if is_tool_config(name)
        || open_spec_change::feature(&parts).is_some()
        || bmad::is_epics(Path::new(file))
    {
        None
    } else if let Some(side) = sides.of(file, "") {
        Some(if side == SideDocument::Story { PassedOver::Story } else { PassedOver::SideDocument })
    } else if Format::of(Path::new(file)).is_some_and(Format::is_prose) {
        Some(PassedOver::NoIds)
    } else {
        Some(PassedOver::OtherData)
    }
}

/// The `files` that discovery looks at more closely. No option gave any part of their paths.
fn candidates<'f>(files: &[&'f str], is_announced: &dyn Fn(&str) -> bool) -> Vec<(&'f str, usize)> {
    let tool_folders = ToolFolders::new(files.iter().copied());
    let has_config =
        |file: &str| tool_folders.of(file).is_some() || is_tool_config(file_name(file));
    let is_among_tests = |file: &str| is_avoided(&file.split('/').collect::<Vec<_>>());
    // A Doorstop folder under `tests` counts only if the project also has one elsewhere.
    let has_tree = files.iter().any(|file| has_config(file) && !is_among_tests(file));
    let has_own_config =
        |file: &str| folders_of(file).next().is_some_and(|folder| tool_folders.is_marked(folder));
    let is_chosen = |file: &&&str| {
        is_candidate(file)
            || (may_announce(file) && is_announced(file))
            || (has_config(file)
                && !is_foreign(Path::new(file))
                && (!is_among_tests(file) || (has_tree && has_own_config(file))))
    };
    files.iter().filter(is_chosen).map(|&file| (file, 0)).collect()
}

/// The `files` that hold requirements. Each file comes with the number of parts of its path that an
/// option gave. Those parts are not judged, so `--requirements archive` reads that folder.
// @req SCS-SPEC-009
pub fn documents<'f>(files: &[(&'f str, usize)]) -> HashSet<&'f str> {
    judged(files)
        .into_iter()
        .filter_map(|(file, reason)| reason.is_none().then_some(file))
        .collect()
}

fn judged<'f>(files: &[(&'f str, usize)]) -> Vec<(&'f str, Option<PassedOver>)> {
    let paths: Vec<Vec<_>> = files.iter().map(|(file, _)| file.split('/').collect()).collect();
    let neighbours = OtherFiles::new(files, &paths);
    let judge = |(&(file, given), parts): (&(&'f str, usize), &Vec<&str>)| {
        (file, neighbours.reason_against(file, parts, given))
    };
    files.iter().zip(&paths).map(judge).collect()
}

/// What the paths of all files show, and the path of one file does not.
struct OtherFiles<'p> {
    tool_folders: ToolFolders<'p>,
    owned_folders: HashMap<&'p [&'p str], Vec<&'static ToolLayout>>,
    feature_folders: HashSet<&'p [&'p str]>,
    /// The names, without their extensions, of the files in a format that we read.
    readable_stems: HashSet<&'p OsStr>,
}

impl<'p> OtherFiles<'p> {
    fn new(files: &[(&'p str, usize)], paths: &'p [Vec<&'p str>]) -> Self {
        let mut owned_folders = HashMap::<_, Vec<_>>::new();
        for (_, layout) in layouts() {
            let folders = files.iter().zip(paths).filter_map(|(&(_, given), parts)| {
                let folder = parts.get(..(layout.owned_folder)(parts)?)?;
                // An option may name a folder in which the tool keeps no current requirements,
                // such as `.planning/milestones`. The files there are then wanted.
                (given < folder.len() || (layout.feature)(parts).is_some()).then_some(folder)
            });
            for folder in folders.collect::<HashSet<_>>() {
                owned_folders.entry(folder).or_default().push(layout);
            }
        }
        let names = || files.iter().map(|&(file, _)| file);
        let readable = names().map(Path::new).filter(|file| Format::of(file).is_some());
        let features = paths.iter().filter(|parts| is_in_feature(parts));
        Self {
            tool_folders: ToolFolders::new(names()),
            owned_folders,
            feature_folders: features.map(|parts| &parts[..parts.len() - 1]).collect(),
            readable_stems: readable.filter_map(Path::file_stem).collect(),
        }
    }

    /// Why `file` is not read. `None` if it is a document.
    // @req SCS-SPEC-028
    fn reason_against(&self, file: &str, parts: &[&str], given: usize) -> Option<PassedOver> {
        let (name, folders) = parts.split_last()?;
        let format = Format::of(Path::new(file));
        let is_expected = format.is_some_and(Format::is_expected_in_folders);
        let is_companion = (COMPANIONS.contains(name) || TASK_FILES.contains(name))
            && self.feature_folders.contains(folders)
            && !is_in_layout(parts);
        if self.tool_folders.set_aside(file) || (!is_expected && is_set_aside_below(parts, given)) {
            Some(PassedOver::SetAside)
        } else if is_companion || self.is_owned_by_a_tool(parts, format) {
            Some(PassedOver::ToolFile)
        } else {
            self.is_foreign_and_harmless(Path::new(file)).then_some(PassedOver::OtherData)
        }
    }

    /// Whether the file is in a tool's folder, and is not where that tool keeps requirements.
    fn is_owned_by_a_tool(&self, parts: &[&str], format: Option<&Format>) -> bool {
        let above = || (1..parts.len()).map(|length| &parts[..length]);
        let Some(owners) = above().find_map(|folder| self.owned_folders.get(folder)) else {
            return false;
        };
        let may_be_misnamed_spec = open_spec::is_among_specs(parts)
            && !above().any(|folder| self.feature_folders.contains(folder))
            && format.is_some_and(Format::is_markdown);
        !may_be_misnamed_spec && owners.iter().all(|layout| (layout.feature)(parts).is_none())
    }

    /// Whether `file` is in a format that we do not read, and needs no warning. `SRS.pdf` is
    /// printed from `SRS.md`, and `specs/chip.pdf` and `LICENSE.txt` are none of ours.
    // @req SCS-SPEC-026
    fn is_foreign_and_harmless(&self, file: &Path) -> bool {
        let Some((format, stem)) = ForeignFormat::of(file).zip(file.file_stem()) else {
            return false;
        };
        let name = stem.to_string_lossy();
        let folder = file.parent().and_then(Path::file_name).unwrap_or_default().to_string_lossy();
        let is_of_requirements =
            has_spec_word(&name) || (has_spec_word(&folder) && !slug(&folder).contains("spec"));
        is_licence(&name)
            || (format.giveaway == Giveaway::Name
                && (self.readable_stems.contains(stem) || !is_of_requirements))
    }
}
