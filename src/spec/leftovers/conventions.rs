//! What the check has to know of each format.

#[derive(Clone, Copy)]
pub struct Conventions {
    pub notation: Notation,
    /// The word that starts a requirement's heading, as in `### Requirement: Pay`. May be empty.
    pub keyword: &'static str,
    /// Each numbered list item of a requirement is a requirement too.
    pub numbers_items: bool,
    /// The labels that only a requirement has, such as `Needs:`. In a format with such labels, they
    /// show a lost requirement, and the prose may say "must" freely.
    pub own_labels: &'static [&'static str],
    /// A sign that every id has. If the section has none, its labels show nothing: templates have
    /// `Needs:` in sections that are meant to have no id.
    pub id_sign: Option<char>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Markdown,
    /// JSON too.
    Yaml,
    StrictDoc,
    /// reStructuredText with needs.
    Rst,
    /// Markdown with needs.
    Myst,
    /// The text of a format that we do not read.
    Prose,
    /// The lines are not checked. The reader of a sheet or of ReqIF gives what it passes over to
    /// `rows`.
    Records,
}

impl Conventions {
    pub const fn of(notation: Notation) -> Self {
        Self { notation, keyword: "", numbers_items: false, own_labels: &[], id_sign: None }
    }

    /// Whether a requirement is a section of Markdown, with labels of its own.
    pub fn has_labels_in_sections(&self) -> bool {
        self.notation == Notation::Markdown && !self.own_labels.is_empty()
    }

    pub const fn of_needs(notation: Notation) -> Self {
        Self { own_labels: &[":id:"], ..Self::of(notation) }
    }
}
