//! Closed sets of words. Each is spelled here once, for JSON, SQL, flags and messages alike.

/// An enum whose values have fixed spellings.
pub trait Vocabulary: Copy + Sized + 'static {
    const ALL: &'static [Self];

    fn as_str(self) -> &'static str;

    /// The error message for a word that is none of the values.
    fn expected() -> String {
        let words: Vec<_> = Self::ALL.iter().map(|value| value.as_str()).collect();
        format!("expected one of: {}", words.join(", "))
    }
}

// `$word` is a `tt`, because utoipa cannot see through a `literal` fragment and would use the
// variant's name.
macro_rules! vocabulary {
    ($($(#[$meta:meta])* $name:ident { $($(#[$each:meta])* $variant:ident = $word:tt),+ $(,)? })+) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, serde::Deserialize, utoipa::ToSchema, clap::ValueEnum)]
        $(#[$meta])*
        pub enum $name {
            $($(#[$each])* #[serde(rename = $word)] #[value(name = $word)] $variant),+
        }

        impl Vocabulary for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $word),+ }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl std::str::FromStr for $name {
            type Err = String;

            fn from_str(word: &str) -> Result<Self, String> {
                Self::ALL.iter().copied().find(|value| value.as_str() == word).ok_or_else(Self::expected)
            }
        }
    )+};
}

vocabulary! {
    /// Functional or architectural.
    RequirementType { Functional = "FR", Architectural = "AR" }

    /// From worst to best.
    CoverageStatus { Missing = "missing", Partial = "partial", Covered = "covered" }

    AnnotationType { Impl = "impl", Test = "test" }

    /// Why a requirement is not counted.
    RequirementState {
        Informative = "informative",
        Retired = "retired",
        Waived = "waived",
        /// It does not match `--where`.
        Unselected = "unselected",
    }

    /// The three basic kinds of evidence. `EvidenceKind` is any kind.
    Need { Impl = "impl", Test = "test", Review = "review" }

    LinkProblem {
        UnknownParent = "unknown_parent",
        UnknownChild = "unknown_child",
        Cycle = "cycle",
        MissingFile = "missing_file",
        /// A tag or a child is a kind of evidence that the requirement does not need.
        Unwanted = "unwanted",
        InactiveParent = "inactive_parent",
        /// The target of a link that gives no parent and no child.
        UnknownTarget = "unknown_target",
    }

    /// What `--column` can name.
    Column { Id = "id", Title = "title", Text = "text", Parent = "parent", Status = "status", Type = "type", Needs = "needs" }

    /// How a reference holds its ids, and which of its undefined words are reported as orphans.
    ReferenceForm {
        /// The whole text is one id.
        Id = "id",
        /// As `Id`, but `REQ1`, `REQ-1` and `REQ001` are the same id.
        Number = "number",
        /// As `Id`, but rmtoo's hash may follow: `KET-1-9f86d081`.
        Hashed = "hashed",
        /// A list that is surely about requirements, as after `@req`. Every word that looks like an
        /// id counts.
        Claim = "claim",
        /// A list that may be about something else, as after `@implements`. A word counts only if
        /// it resembles a defined id.
        List = "list",
        /// As `List`, for one bullet below a label. The bullets together are one list.
        Bullet = "bullet",
        /// A list in the middle of a sentence. Its undefined words are not orphans.
        Aside = "aside",
        /// Text with ids anywhere in it. Words that resemble a defined id count too.
        Prose = "prose",
        /// Text in which only defined ids count.
        Mention = "mention",
        /// A whole tag of tracey, with its prefix and its version: `r[impl cart.sum+2]`.
        Rule = "rule",
        /// The same in a fixture, which may have a spec of its own that we do not read. There, an
        /// undefined name counts only if it resembles a defined one.
        FixtureRule = "fixture_rule",
        /// StrictDoc's list before `scope=`, in which every word is an id.
        Relation = "relation",
    }

    TaskStatus { Open = "open", InProgress = "in_progress", Done = "done" }

    /// How a requirement differs from the lock file: in its text, or else in its code.
    Drift { Stale = "stale", Changed = "changed" }

    /// Why a requirement is stale.
    Staleness {
        Text = "text",
        Parent = "parent",
        /// The requirement cites another revision of its parent than the defined one, or an
        /// annotation cites another revision of it.
        Revision = "revision",
        /// The stamp of its review in Doorstop no longer fits it.
        ReviewStamp = "review_stamp",
        /// The stamp of one of its links in Doorstop no longer fits that parent.
        LinkStamp = "link_stamp",
    }

    /// What test results say. Of several, the latest in this list wins.
    #[derive(Default)]
    Verification { #[default] Unknown = "unknown", Skipped = "skipped", Passed = "passed", Failed = "failed" }

    /// What line coverage says of a requirement's code, from worst to best.
    Execution { Unknown = "unknown", Unrun = "unrun", Others = "others", Run = "run" }

    /// The two kinds of evidence. Each is spelled as its option.
    ReportKind { Results = "results", LineCoverage = "line-coverage" }

    /// Why a marker in test code stands on no test.
    NoTestReason { CommentedOut = "commented_out", Todo = "todo", AtEnd = "at_end" }

    Health { Healthy = "healthy", Degraded = "degraded" }

    ScanState { Scanning = "scanning", Completed = "completed", Failed = "failed" }

    /// What started a batch.
    Trigger { Startup = "startup", Watch = "watch", Request = "request", Poll = "poll" }

    #[derive(Default)]
    SortKey { #[default] Id = "id", UpdatedAt = "updatedAt", Place = "place" }

    #[derive(Default)]
    SortOrder { #[default] Ascending = "asc", Descending = "desc" }

    ReportFormat {
        Text = "text",
        Json = "json",
        Markdown = "markdown",
        Csv = "csv",
        Html = "html",
        Sarif = "sarif",
        Github = "github",
        Mermaid = "mermaid",
        Badge = "badge",
        Summary = "summary",
        Baseline = "baseline",
    }

    ImpactFormat { Text = "text", Json = "json", Markdown = "markdown" }

    ListFormat { Text = "text", Json = "json" }

    /// What can be wrong however good the coverage is. Each is the finding of the same name.
    Attention {
        Failed = "failed",
        Stale = "stale",
        Changed = "changed",
        Overclaimed = "overclaimed",
        Links = "links",
        Unread = "unread",
        Unreviewed = "unreviewed",
        Removed = "removed",
        Undelivered = "undelivered",
        Outdated = "outdated",
        Unrun = "unrun",
    }

    /// What a change since acceptance is in.
    ChangeKind { Text = "text", Parent = "parent", Item = "item" }

    #[derive(Default)]
    LogFormat { #[default] Text = "text", Json = "json" }

    /// A kind of finding that a gate can deny.
    FindingKind {
        Missing = "missing",
        Partial = "partial",
        Orphans = "orphans",
        Stale = "stale",
        Changed = "changed",
        Failed = "failed",
        Unverified = "unverified",
        Unread = "unread",
        Links = "links",
        Overclaimed = "overclaimed",
        Unreviewed = "unreviewed",
        Removed = "removed",
        Undelivered = "undelivered",
        Outdated = "outdated",
        Unrun = "unrun",
        Incomplete = "incomplete",
    }

    /// Something that the tool met and could not use, and that could change a gate's verdict.
    BlindSpot {
        /// A source file or folder, or a file of tasks.
        Source = "source",
        Requirements = "requirements",
        Results = "results",
        /// A failed case that fits no file.
        Failure = "failure",
        LineCoverage = "line_coverage",
    }

    /// The two kinds of entry in a spec. Each is spelled as its key in a YAML file.
    EntryKind { Requirement = "requirements", Task = "tasks" }
}

/// A kind of file that a project has besides its source.
#[derive(Clone, Copy, PartialEq)]
pub enum InputKind {
    Entries(EntryKind),
    Lock,
    Reports(ReportKind),
}

impl InputKind {
    pub const RESULTS: Self = Self::Reports(ReportKind::Results);
    pub const LINE_COVERAGE: Self = Self::Reports(ReportKind::LineCoverage);

    /// The name under which the index stores the input.
    pub fn name(self) -> &'static str {
        match self {
            Self::Entries(kind) => kind.as_str(),
            Self::Lock => "lock",
            Self::Reports(kind) => kind.as_str(),
        }
    }
}

impl ReportKind {
    /// What such reports hold, for a message.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Results => "test results",
            Self::LineCoverage => "line coverage",
        }
    }

    pub fn blind_spot(self) -> BlindSpot {
        match self {
            Self::Results => BlindSpot::Results,
            Self::LineCoverage => BlindSpot::LineCoverage,
        }
    }
}

impl Need {
    pub const USUAL: [Self; 2] = [Self::Impl, Self::Test];

    /// The type of annotation that meets this need. No annotation meets `review`.
    pub fn annotation_type(self) -> Option<AnnotationType> {
        match self {
            Self::Impl => Some(AnnotationType::Impl),
            Self::Test => Some(AnnotationType::Test),
            Self::Review => None,
        }
    }
}

impl BlindSpot {
    pub fn finding(self) -> FindingKind {
        match self {
            Self::Source | Self::Requirements | Self::Results | Self::LineCoverage => {
                FindingKind::Unread
            }
            Self::Failure => FindingKind::Failed,
        }
    }
}
