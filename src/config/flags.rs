//! The command line, as typed. Every value is optional here, because a variable or the config file
//! may give it instead.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use super::values::{
    ColumnOverride, CorsOrigin, FeatureScope, FileLine, LanguageOverride, LogLevel, MarkerWord,
    Percentage, WaiverOption,
};
use crate::model::{
    EvidenceKind, FieldFilter, FindingKind, ImpactFormat, ListFormat, LogFormat, Page,
    ReportFormat, RequirementFilter, Sort, SuggestionFilter,
};

#[derive(Parser)]
#[command(name = "sdd-coverage", bin_name = "sdd-coverage", version, about = ABOUT, after_help = AFTER_HELP)]
pub struct Flags {
    #[command(subcommand)]
    pub command: Command,
}

const ABOUT: &str = "\
Tells which requirements are implemented and tested.

An annotation is a comment that names a requirement, above its code or its test:

    // @req FR-CART-001
    fn total(cart: &Cart) -> Money { ... }

A requirement with both is covered. Start with `sdd-coverage scan` in your project.";

const AFTER_HELP: &str = "\
Options can also be set by variables (SDD_PORT, SDD_TEST_GLOB, ...) or in .sdd-coverage.yaml.
Exit status: 0 done, 1 a gate failed, 2 bad usage or input.";

#[derive(Subcommand)]
pub enum Command {
    /// Scan once, print a report and apply the gates
    Scan(ScanFlags),
    /// Watch the project, and serve the API and the web page
    Serve(ServeFlags),
    /// Print one requirement with its annotations and tasks
    Show {
        /// The requirement's id
        id: String,
        #[command(flatten)]
        project: RootedFlags,
    },
    /// List requirements, with the filters of the API
    List {
        #[command(flatten)]
        filter: RequirementFilter,
        #[command(flatten)]
        sort: Sort,
        #[command(flatten)]
        page: Page,
        /// The form of the list
        #[arg(long, default_value = "text")]
        format: ListFormat,
        #[command(flatten)]
        project: RootedFlags,
    },
    /// List the source files, with their annotation counts
    Files {
        /// Only those with no annotation
        #[arg(long)]
        untraced: bool,
        /// The form of the list
        #[arg(long, default_value = "text")]
        format: ListFormat,
        #[command(flatten)]
        project: RootedFlags,
    },
    /// Show for each feature and story how many tasks are ticked, and whether their files exist
    Tasks {
        /// Only this feature
        #[arg(long, value_name = "NAME")]
        feature: Option<String>,
        /// Only the files that are not there
        #[arg(long)]
        absent: bool,
        /// The form of the list
        #[arg(long, default_value = "text")]
        format: ListFormat,
        #[command(flatten)]
        project: RootedFlags,
    },
    /// Propose the code and tests of unlinked requirements, and the feature of ambiguous references
    Suggest(SuggestFlags),
    /// Put an annotation on the function, test or other item at a line
    Link {
        /// The requirement's id
        id: String,
        /// Any line of the item
        #[arg(value_name = "FILE:LINE")]
        place: FileLine,
        #[command(flatten)]
        project: ProjectFlags,
    },
    /// Record requirements as reviewed, in sdd-coverage.lock
    Accept {
        /// The requirements to record, or to forget if they are gone
        #[arg(value_name = "ID", required_unless_present_any = ["all", "upgrade"], conflicts_with = "all")]
        ids: Vec<String>,
        /// Record every requirement, and forget those that are gone
        #[arg(long)]
        all: bool,
        /// Add what a lock of an earlier release lacks, which needs no id and accepts nothing
        #[arg(long, conflicts_with = "all")]
        upgrade: bool,
        #[command(flatten)]
        project: ProjectFlags,
    },
    /// List the requirements that differ from a git revision, with the tests to run
    Impact {
        /// The revision to compare the working tree with
        #[arg(long, value_name = "REV", default_value = "HEAD")]
        since: String,
        /// The form of the list
        #[arg(long, default_value = "text")]
        format: ImpactFormat,
        /// Write the list to a file
        #[arg(long, value_name = "FILE")]
        output: Option<PathBuf>,
        #[command(flatten)]
        project: RootedFlags,
    },
    /// Explain the number: what was read, what was not counted, and which setting would count it
    Doctor {
        /// Pin the documents that were found in .sdd-coverage.yaml, if there is no such file yet
        #[arg(long)]
        write: bool,
        #[command(flatten)]
        project: RootedFlags,
    },
    /// Serve an editor by the Language Server Protocol, on standard input and output
    Lsp {
        /// Accepted because some editors pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
        #[command(flatten)]
        project: RootedFlags,
    },
    /// Serve a coding agent by the Model Context Protocol, on standard input and output
    Mcp {
        #[command(flatten)]
        gates: GateFlags,
        #[command(flatten)]
        project: RootedFlags,
    },
    /// Write a starter requirements.yaml and tasks.yaml
    Init {
        /// The project's folder [default: the current one]
        root: Option<PathBuf>,
        /// Instead, add our paragraph to AGENTS.md and our server to .mcp.json
        #[arg(long)]
        agents: bool,
    },
    /// List the languages that are scanned
    Languages,
    /// Print a completion script
    Completions { shell: clap_complete::Shell },
}

#[derive(Args, Default)]
pub struct GateFlags {
    /// Fail on anything not covered, orphaned, stale, failed or unread, or on having no requirements
    #[arg(long)]
    pub strict: bool,
    /// Fail on these findings
    #[arg(long, value_name = "FINDINGS", value_delimiter = ',')]
    pub deny: Vec<FindingKind>,
    /// Fail below this coverage
    #[arg(long, value_name = "PERCENT")]
    pub min_coverage: Option<Percentage>,
    /// Fail on what got worse since this baseline or JSON report
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
}

#[derive(Args)]
pub struct ScanFlags {
    #[command(flatten)]
    pub gates: GateFlags,
    /// The form of the report [default: summary on a terminal, else text]
    #[arg(long)]
    pub format: Option<ReportFormat>,
    /// Write the report to a file
    #[arg(long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub project: RootedFlags,
}

#[derive(Args)]
pub struct SuggestFlags {
    #[command(flatten)]
    pub filter: SuggestionFilter,
    /// Record each sure feature in .sdd-coverage.yaml; writes no link
    #[arg(long)]
    pub write: bool,
    /// Ask about each candidate, and link those that you accept
    #[arg(long, short, conflicts_with_all = ["write", "format"])]
    pub interactive: bool,
    /// The form of the list
    #[arg(long, default_value = "text")]
    pub format: ListFormat,
    #[command(flatten)]
    pub project: ProjectFlags,
}

#[derive(Args)]
pub struct ServeFlags {
    /// The address to listen on [default: 127.0.0.1]
    #[arg(long)]
    pub host: Option<String>,
    /// The port to listen on; 0 picks a free one [default: 4010]
    #[arg(long)]
    pub port: Option<u16>,
    /// Look for changes this often even without events; 0 for never [default: 30]
    #[arg(long, value_name = "SECONDS")]
    pub poll: Option<u32>,
    /// Let pages from this origin use the API; * for all (repeatable)
    #[arg(long, value_name = "ORIGIN", value_delimiter = ',')]
    pub cors_origin: Vec<CorsOrigin>,
    /// Need the bearer token in this file, as with SDD_TOKEN
    #[arg(long, value_name = "FILE")]
    pub token_file: Option<PathBuf>,
    /// Answer only to this Host and to local ones, on any address (repeatable)
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    pub allow_host: Vec<String>,
    /// The form of log lines [default: text]
    #[arg(long)]
    pub log_format: Option<LogFormat>,
    /// off, error, warn, info, debug or trace [default: info]
    #[arg(long, value_name = "LEVEL")]
    pub log_level: Option<LogLevel>,
    /// Open the page in a browser
    #[arg(long)]
    pub open: bool,
    #[command(flatten)]
    pub project: RootedFlags,
}

/// The project options, for commands that have room for the root as an argument.
#[derive(Args)]
pub struct RootedFlags {
    /// The project's folder [default: the nearest project at or above the current one]
    #[arg(value_name = "ROOT", conflicts_with = "root")]
    folder: Option<PathBuf>,
    #[command(flatten)]
    project: ProjectFlags,
}

impl RootedFlags {
    pub fn merged(&self) -> ProjectFlags {
        ProjectFlags {
            root: self.folder.clone().or(self.project.root.clone()),
            ..self.project.clone()
        }
    }
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Project options")]
pub struct ProjectFlags {
    /// The project's folder [default: the nearest project at or above the current one]
    #[arg(long, value_name = "FOLDER")]
    pub root: Option<PathBuf>,
    /// Used in place of the current folder. A language server has one for each workspace folder.
    #[arg(skip)]
    pub current_folder: Option<PathBuf>,
    /// A file, folder or glob of requirements (repeatable) [default: requirements.yaml, or else what is found]
    #[arg(long, value_name = "PATH")]
    pub requirements: Vec<PathBuf>,
    /// Count only the ids that match; the others are informative (repeatable)
    #[arg(long = "ids", id = "id_globs", value_name = "GLOB")]
    pub ids: Vec<String>,
    /// Count only the requirements with these values, such as priority=high,medium (repeatable)
    #[arg(long = "where", value_name = "FIELD=VALUE")]
    pub filter: Vec<FieldFilter>,
    /// Group the summary and the matrix by this field
    #[arg(long, value_name = "FIELD")]
    pub by: Option<String>,
    /// Give the matrix a column for each of these fields
    #[arg(long, value_name = "FIELDS", value_delimiter = ',')]
    pub field: Vec<String>,
    /// Do not count this requirement, and list it with the reason (repeatable)
    #[arg(long, value_name = "ID=REASON")]
    pub waive: Vec<WaiverOption>,
    /// The kinds of evidence that cover a requirement that does not say [default: impl,test]
    #[arg(long, value_name = "NEEDS", value_delimiter = ',')]
    pub needs: Vec<EvidenceKind>,
    /// In the files that match, an id is that feature's (repeatable)
    #[arg(long, value_name = "GLOB=FEATURE")]
    pub scope: Vec<FeatureScope>,
    /// In a spreadsheet or ReqIF, take id, title, text, parent, status, type or needs from this column (repeatable)
    #[arg(long, value_name = "FIELD=HEADER")]
    pub column: Vec<ColumnOverride>,
    /// Read only this sheet of each workbook (repeatable) [default: all but hidden, change-log and test sheets]
    #[arg(long, value_name = "NAME")]
    pub sheet: Vec<String>,
    /// The tasks [default: tasks.yaml beside the requirements]
    #[arg(long, value_name = "PATH")]
    pub tasks: Option<PathBuf>,
    /// What to scan (repeatable) [default: the root]
    #[arg(long, value_name = "PATH")]
    pub source: Vec<PathBuf>,
    /// Scan this too, as test code (repeatable)
    #[arg(long, value_name = "PATH")]
    pub tests: Vec<PathBuf>,
    /// Leave out what matches, as in .gitignore (repeatable)
    #[arg(long, value_name = "GLOB")]
    pub exclude: Vec<String>,
    /// Count what matches as test code (repeatable)
    #[arg(long, value_name = "GLOB")]
    pub test_glob: Vec<String>,
    /// Read just these markers, such as @req or a project's own (repeatable) [default: all known ones]
    #[arg(long, value_name = "WORD")]
    pub marker: Vec<MarkerWord>,
    /// Also count a defined id with no marker, in a comment or a test's title
    #[arg(long)]
    pub mentions: bool,
    /// Read files with this extension as that language (repeatable)
    #[arg(long, value_name = "EXT=NAME")]
    pub language: Vec<LanguageOverride>,
    /// Test results: JUnit XML, TRX or NUnit XML (repeatable)
    #[arg(long, value_name = "GLOB")]
    pub results: Vec<PathBuf>,
    /// Line coverage: LCOV, Cobertura, JaCoCo, Go's profile or coverage.py's JSON (repeatable)
    #[arg(long, value_name = "GLOB")]
    pub line_coverage: Vec<PathBuf>,
    /// Where to keep the index [default: .sdd-coverage/index.db for serve, else in memory]
    #[arg(long, value_name = "FILE")]
    pub index: Option<PathBuf>,
}
