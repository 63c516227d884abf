//! What the tasks say: how many are ticked, and whether the files that they name are there. This is
//! evidence to show, and never coverage.

use std::collections::{BTreeMap, BTreeSet};

use super::styles::{BOLD, DIM, GOOD, PLACE, WARNING};
use crate::extract::{Language, is_test_path};
use crate::model::{Diagnostic, FileCount, Task, TaskEvidence, TaskFile, TaskStatus, id};
use crate::paths::file_name;
use crate::text::{counted, line_to, printable, shortened};

const MAX_LIST_BYTES: usize = 400;

/// Some tasks, and the files that the ticked ones name.
#[derive(Default)]
pub struct TaskTally<'r> {
    pub total: u64,
    pub ticked: u64,
    /// Each path, with the first task that names it.
    named: BTreeMap<&'r str, (&'r Task, &'r TaskFile)>,
}

impl<'r> TaskTally<'r> {
    pub fn of(tasks: &'r [Task]) -> Self {
        let mut tally = Self::default();
        for task in tasks {
            tally.add(task);
        }
        tally
    }

    pub fn add(&mut self, task: &'r Task) {
        self.total += 1;
        if task.status == TaskStatus::Done {
            self.ticked += 1;
            for file in &task.files {
                self.named.entry(&file.path).or_insert((task, file));
            }
        }
    }

    /// The counts of the files that are no tests, and of the tests.
    pub fn counts(&self) -> [FileCount; 2] {
        let mut counts = [FileCount::default(); 2];
        for (path, (_, file)) in &self.named {
            let count = &mut counts[usize::from(is_test(path))];
            count.named += 1;
            count.absent += u64::from(!file.exists);
        }
        counts
    }

    pub fn evidence(&self) -> TaskEvidence {
        let [files, tests] = self.counts();
        TaskEvidence { tasks: self.total, ticked: self.ticked, files, tests }
    }

    /// How many of the absent files have a namesake elsewhere.
    pub fn perhaps_moved(&self) -> usize {
        self.named.values().filter(|(_, file)| file.namesake.is_some()).count()
    }

    /// `8 of 9 tasks ticked; 12 files, 1 absent; 3 tests`.
    fn describe(&self) -> String {
        let mut text = format!("{} of {} ticked", self.ticked, counted(self.total, "task"));
        for (FileCount { absent, named }, noun) in self.counts().into_iter().zip(["file", "test"]) {
            if named > 0 {
                text += &format!("; {}", counted(named, noun));
            }
            if absent > 0 {
                text += &format!(", {WARNING}{absent} absent{WARNING:#}");
            }
        }
        text
    }
}

pub fn is_test(path: &str) -> bool {
    let language = Language::of_file(file_name(path), &[]);
    language.map_or_else(|| is_test_path(path, None), |language| language.is_test_path(path))
}

/// The feature of a task, or else its document.
pub fn group_of(task: &Task) -> &str {
    task.feature.as_deref().unwrap_or(&task.file)
}

/// The stories that a task works on: Spec Kit's `US1`, and Kiro's requirement `2` for its criterion
/// `2.1`.
fn stories(task: &Task) -> Vec<&str> {
    let Some(feature) = &task.feature else { return Vec::new() };
    let defined = task
        .requirement_ids
        .iter()
        .filter(|id| task.unknown_ids.iter().all(|(unknown, _)| unknown != *id));
    let local_ids = defined.map(|id| id::local(id, feature)).filter(|local| !local.contains('/'));
    let is_story = |local: &&str| {
        local.starts_with(char::is_numeric) || local.starts_with("US") || local.starts_with("REQ-")
    };
    let mut stories: Vec<_> =
        local_ids.filter(is_story).filter_map(|local| local.split('.').next()).collect();
    stories.sort_unstable();
    stories.dedup();
    stories
}

/// Which files `by_feature_and_story` lists below its counts.
#[derive(Clone, Copy, PartialEq)]
pub enum ListedFiles {
    None,
    Absent,
    All,
}

/// Keeps the tasks of one feature. Fails if it has none.
pub fn keep_feature(tasks: &mut Vec<Task>, feature: &str) -> Result<(), Diagnostic> {
    let known: BTreeSet<_> = tasks.iter().map(group_of).collect();
    if !known.contains(feature) {
        let known = shortened(&Vec::from_iter(known).join(", "), MAX_LIST_BYTES);
        let advice = if known.is_empty() {
            "no task was found".into()
        } else {
            format!("there are tasks in {known}")
        };
        return Err(Diagnostic::new(format_args!("--feature {feature} has no tasks; {advice}")));
    }
    tasks.retain(|task| group_of(task) == feature);
    Ok(())
}

/// The output of `tasks`.
// @req SCS-CLI-010
pub fn render(tasks: &[Task], only_absent: bool) -> String {
    let listed = if only_absent { ListedFiles::Absent } else { ListedFiles::All };
    match by_feature_and_story(tasks, listed) {
        _ if tasks.is_empty() => "No task was found.\n".into(),
        text if text.is_empty() => "Every file that a ticked task names is there.\n".into(),
        text => text,
    }
}

/// A line for each feature and for each of its stories.
// @req SCS-CLI-010
pub fn by_feature_and_story(tasks: &[Task], listed: ListedFiles) -> String {
    let mut features = BTreeMap::<_, (TaskTally, BTreeMap<_, TaskTally>)>::new();
    for task in tasks {
        let (whole, by_story) = features.entry(group_of(task)).or_default();
        whole.add(task);
        let stories = stories(task);
        for &story in if stories.is_empty() { &[""] } else { &stories[..] } {
            by_story.entry(story).or_default().add(task);
        }
    }
    let mut out = String::new();
    let is_wanted = |tally: &TaskTally| {
        listed != ListedFiles::Absent || tally.named.values().any(|(_, file)| !file.exists)
    };
    for (feature, (whole, by_story)) in features.iter().filter(|(_, (whole, _))| is_wanted(whole)) {
        line_to!(out, "{BOLD}{}{BOLD:#}: {}", printable(feature), whole.describe());
        let mut by_story: Vec<_> = by_story.iter().filter(|(_, tally)| is_wanted(tally)).collect();
        by_story.sort_by(|(a, _), (b, _)| {
            a.is_empty().cmp(&b.is_empty()).then(id::natural_order(a, b))
        });
        for &(story, tally) in &by_story {
            match *story {
                "" if tally.total == whole.total => {}
                "" => line_to!(out, "  No story: {}", tally.describe()),
                _ if story.starts_with(char::is_numeric) => {
                    line_to!(out, "  Requirement {}: {}", printable(story), tally.describe())
                }
                _ => line_to!(out, "  {}: {}", printable(story), tally.describe()),
            }
            list_files(&mut out, tally, listed);
        }
    }
    out
}

fn list_files(mut out: &mut String, tally: &TaskTally, listed: ListedFiles) {
    for (task, file) in tally.named.values() {
        if listed == ListedFiles::All || (listed == ListedFiles::Absent && !file.exists) {
            let place = format!("{}:{}", printable(&task.file), task.line);
            line_to!(out, "    {}  {DIM}{place}{DIM:#}", file_line(file));
        }
    }
}

/// `absent  test  tests/test_cart.py`.
pub fn file_line(TaskFile { path, exists, namesake }: &TaskFile) -> String {
    let moved =
        namesake.as_ref().map_or(String::new(), |other| format!(" (now {}?)", printable(other)));
    let (style, state) = if *exists { (GOOD, "there") } else { (WARNING, "absent") };
    let kind = if is_test(path) { "test" } else { "file" };
    format!("{style}{state:6}{style:#}  {kind}  {PLACE}{}{PLACE:#}{moved}", printable(path))
}
