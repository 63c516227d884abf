//! The words of every source file, kept from one request to the next.
//!
//! Counting a file's words is ten times cheaper than parsing it. So a file is parsed for its units
//! only once it has ranked well for some requirement.

use std::collections::HashMap;
use std::convert::Infallible;
use std::sync::OnceLock;

use super::sources::Sources;
use super::words::{Bag, BagBuilder};
use crate::extract::{self, Language, Unit, UnitKind};
use crate::file::Stamp;
use crate::model::{AnnotationType, LineRange, Work};
use crate::parallel;
use crate::paths::RelPath;

const FILES_PER_CHUNK: usize = 32;
/// A word in the name of a file or a unit counts as this many words in its text.
const NAME_WEIGHT: f32 = 6.0;
const FOLDER_WEIGHT: f32 = 2.0;
/// The weight of a word in the name of a class or a group around a unit.
const OUTER_NAME_WEIGHT: f32 = 0.5;

#[derive(Default)]
pub struct Corpus {
    /// Sorted by path.
    pub files: Vec<FileWords>,
}

pub struct FileWords {
    pub path: RelPath,
    stamp: Option<Stamp>,
    pub language: &'static Language,
    /// `Test` if the path says that the file is test code.
    kind: AnnotationType,
    may_hold_tests: bool,
    /// A generated file is never a candidate. It is kept only so that it is not read again.
    is_generated: bool,
    /// The words of the path and the text, and the ids in the text.
    pub words: Bag,
    units: OnceLock<Vec<UnitWords>>,
}

pub struct UnitWords {
    pub symbol: Option<String>,
    pub annotation_type: AnnotationType,
    pub kind: UnitKind,
    pub lines: LineRange,
    /// The words of the unit's own name or title.
    pub name: Bag,
    /// All its words, and the ids that its comments and its title mention.
    pub words: Bag,
}

impl Corpus {
    /// Reads the files whose stamps differ from those that we have.
    // @req SCS-SUG-009
    pub fn refresh(
        &mut self,
        stamps: Vec<(RelPath, Option<Stamp>)>,
        sources: Sources,
        progress: &mut dyn FnMut(Work),
    ) {
        let mut wanted: HashMap<_, _> = stamps.into_iter().collect();
        self.files.retain(|file| {
            let is_current = file.stamp.is_some() && wanted.get(&file.path) == Some(&file.stamp);
            is_current && wanted.remove(&file.path).is_some()
        });
        let unread = Vec::from_iter(wanted);
        let mut work = Work { files_total: unread.len() as u64, ..Work::default() };
        let read = |(path, stamp): &(RelPath, _)| FileWords::read(path, *stamp, sources);
        let Ok(()) = parallel::for_each(&unread, FILES_PER_CHUNK, read, |_, file| {
            self.files.extend(file);
            work.files_checked += 1;
            progress(work);
            Ok::<_, Infallible>(())
        });
        self.files.sort_by(|a, b| a.path.cmp(&b.path));
    }

    pub fn position(&self, path: &str) -> Option<usize> {
        self.files.binary_search_by(|file| (*file.path).cmp(path)).ok()
    }
}

impl FileWords {
    /// `None` if the file cannot be read, is too large, or is in no known language.
    fn read(path: &RelPath, stamp: Option<Stamp>, sources: Sources) -> Option<Self> {
        let Sources { workspace, .. } = sources;
        let file = workspace.file(path);
        let text = sources.text(&file)?;
        let language = workspace.language_of(path, text.as_bytes())?;
        let kind = workspace.annotation_type(&file, Some(language));
        let is_generated = extract::is_generated(&text);
        let text = if is_generated { String::new() } else { text };
        let words = BagBuilder::default()
            .words(path.folder(), FOLDER_WEIGHT)
            .words(path.stem(), NAME_WEIGHT)
            .words(&text, 1.0)
            .ids(&text);
        Some(Self {
            path: path.clone(),
            stamp,
            language,
            kind,
            may_hold_tests: language.may_hold_tests(kind, text.as_bytes()),
            is_generated,
            words: words.build(),
            units: OnceLock::new(),
        })
    }

    pub fn may_have(&self, annotation_type: AnnotationType) -> bool {
        match annotation_type {
            _ if self.is_generated => false,
            AnnotationType::Impl => self.kind == AnnotationType::Impl,
            AnnotationType::Test => self.may_hold_tests && !self.language.is_data,
        }
    }

    /// The share of its score that the file keeps. Settings and markup rarely implement anything.
    pub fn share(&self) -> f32 {
        if self.language.is_data { 0.5 } else { 1.0 }
    }

    /// Parses the file on first use. A file whose text may not be shown has no units.
    // @req SCS-SUG-008, SCS-SUG-009
    pub fn units(&self, sources: Sources) -> &[UnitWords] {
        self.units.get_or_init(|| {
            let text = sources.shown_text(&self.path).unwrap_or_default();
            let units = extract::units(self.language, self.kind, &text);
            units.into_iter().map(|unit| UnitWords::new(unit, &text)).collect()
        })
    }
}

impl UnitWords {
    fn new(unit: Unit, text: &str) -> Self {
        let mut words = BagBuilder::default()
            .words(&unit.name, NAME_WEIGHT)
            .words(&unit.outer_names, OUTER_NAME_WEIGHT)
            .words(&text[unit.range], 1.0)
            .ids(&unit.name);
        // A word in a comment counts twice, since comments are written in the words of people.
        for comment in unit.comments {
            words = words.words(&text[comment.clone()], 1.0).ids(&text[comment]);
        }
        Self {
            symbol: unit.symbol,
            annotation_type: unit.annotation_type,
            kind: unit.kind,
            lines: unit.lines,
            name: Bag::of(&unit.name),
            words: words.build(),
        }
    }
}
