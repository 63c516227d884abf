//! What we need to know of git: where a repository is, what it ignores, and what it held before.
//!
//! `repository` and `ignore` read git's files themselves, so a scan needs no git. `blame`,
//! `replay`, `authorship`, `checkouts` and `export` run the `git` command. Nothing here writes to a
//! repository.

mod authorship;
mod blame;
mod checkouts;
mod command;
mod export;
mod ignore;
mod log;
mod replay;
mod repository;
mod wildcard;
mod work_tree;

pub use authorship::{changes_by_commit, commits_of_lines};
pub use blame::{Blame, History};
pub use checkouts::Checkouts;
pub use export::{ExportPaths, check_has_history, export};
pub use ignore::{IGNORE_FILE, IgnoreRules};
pub use log::{commits_around, ignored_but_tracked};
pub use repository::{GIT_ENTRY, MODULES_FILE, Repository};
