//! The formats that people keep requirements in, and that we do not read. Such a document is named
//! as what it is, so that its requirements are not lost in silence.

use std::path::Path;

use super::entry::{Document, Origin, blind_spot};
use super::format::Format;
use super::leftovers::{self, Conventions, Notation};
use super::parsed::{Parsed, Suspect};
use crate::model::{Diagnostic, EntryKind};
use crate::text::decode;

pub struct ForeignFormat {
    name: &'static str,
    extensions: &'static [&'static str],
    pub(super) giveaway: Giveaway,
    advice: &'static str,
    /// A line with one of these starts is a requirement in this format, whatever its words.
    markup: &'static [&'static str],
}

/// What shows that a file which no option names holds requirements.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Giveaway {
    /// The extension can mean nothing else, so discovery finds the file whatever its name is.
    Extension,
    /// The file lies among the documents of requirements.
    Place,
    /// The file's name or folder speaks of requirements, as in `SRS.pdf` and `reqs/pay.pdf`. A
    /// folder `specs` is not enough, because it may hold data sheets and standards.
    Name,
    /// The file's text reads as requirements.
    Text,
    /// Nothing does, because such files are mostly code, or are generated from other documents.
    Nothing,
}

const TO_MARKDOWN: &str = "convert it to Markdown, as with pandoc";
const TO_XLSX: &str = "save it as xlsx";
const TO_TABLE: &str = "export it as Markdown, YAML, CSV or ReqIF";

const fn foreign(
    name: &'static str,
    extensions: &'static [&'static str],
    giveaway: Giveaway,
    advice: &'static str,
) -> ForeignFormat {
    ForeignFormat { name, extensions, giveaway, advice, markup: &[] }
}

#[rustfmt::skip]
static FOREIGN_FORMATS: &[ForeignFormat] = &[
    foreign("Word", &["docx", "docm", "doc", "rtf"], Giveaway::Place, TO_MARKDOWN),
    foreign("OpenDocument text", &["odt", "fodt"], Giveaway::Place, TO_MARKDOWN),
    foreign("Pages", &["pages"], Giveaway::Place, TO_TABLE),
    foreign("Excel's binary format", &["xls", "xlsb"], Giveaway::Place, TO_XLSX),
    foreign("Numbers", &["numbers"], Giveaway::Place, TO_XLSX),
    foreign("flat OpenDocument", &["fods"], Giveaway::Place, TO_XLSX),
    foreign("TRLC", &["trlc"], Giveaway::Extension, TO_TABLE),
    foreign("PDF", &["pdf"], Giveaway::Name, TO_TABLE),
    foreign("PowerPoint", &["pptx", "ppt"], Giveaway::Name, TO_TABLE),
    ForeignFormat { markup: &["[req,", "[req]", "[req#", "[.req", "[requirement"], ..foreign("AsciiDoc", &["adoc", "asciidoc"], Giveaway::Text, TO_MARKDOWN) },
    foreign("LaTeX", &["tex"], Giveaway::Text, TO_MARKDOWN),
    foreign("Quarto or R Markdown", &["qmd", "rmd"], Giveaway::Text, "give it the extension .md"),
    foreign("Typst", &["typ"], Giveaway::Text, TO_MARKDOWN),
    foreign("Org", &["org"], Giveaway::Text, TO_MARKDOWN),
    foreign("plain text", &["txt"], Giveaway::Text, "give it the extension .md"),
    ForeignFormat { markup: &["[[spec]]"], ..foreign("TOML or Duvet", &["toml"], Giveaway::Text, TO_TABLE) },
    foreign("HTML", &["html", "htm"], Giveaway::Nothing, TO_MARKDOWN),
    foreign("XML", &["xml"], Giveaway::Nothing, TO_TABLE),
    foreign("Gherkin", &["feature"], Giveaway::Nothing, TO_TABLE),
];

static PLAIN_RST: ForeignFormat = foreign(
    "reStructuredText without needs",
    &["rst"],
    Giveaway::Text,
    "convert it to Markdown, or to the directives of sphinx-needs",
);

impl ForeignFormat {
    /// As `of`, but reStructuredText is read only if it has needs.
    pub(super) fn of_content(file: &Path, bytes: &[u8]) -> Option<&'static Self> {
        match Format::of(file) {
            Some(format) if format.is_rst() && !(format.recognises)(&decode(bytes).text) => {
                Some(&PLAIN_RST)
            }
            _ => Self::of(file),
        }
    }

    pub fn of(file: &Path) -> Option<&'static Self> {
        let extension = file.extension()?;
        if Format::of(file).is_some() {
            return None;
        }
        let fits = |own: &&str| extension.eq_ignore_ascii_case(own);
        FOREIGN_FORMATS.iter().find(|format| format.extensions.iter().any(fits))
    }

    /// The error for a file that an option names.
    // @req SCS-SPEC-026
    pub(super) fn refusal(&self, file: &str) -> Diagnostic {
        let Self { name, advice, .. } = self;
        Diagnostic::in_file(file, format_args!("this is {name}, which is not read; {advice}"))
    }

    /// The warning for a file that no option names, if the file seems to hold requirements. Without
    /// `bytes`, the file could not be read.
    // @req SCS-SPEC-026
    pub(super) fn check(&self, file: &str, bytes: Option<&[u8]>, origin: Origin) -> Parsed {
        let mut parsed = Parsed::default();
        if origin.kind == EntryKind::Task {
            return parsed;
        }
        let warning = |line| {
            let refusal = self.refusal(file);
            let message = format!("{}, or leave it out with --exclude", refusal.message);
            Diagnostic { message, line, ..refusal }.marking(blind_spot(origin.kind))
        };
        match (self.giveaway, bytes) {
            (Giveaway::Text, Some(bytes)) => {
                let text = decode(bytes).text;
                let document = Document::new(file, bytes, &text, origin);
                let prose = Conventions::of(Notation::Prose);
                let found = leftovers::read_and_check(&document, prose, |_| Parsed::default());
                let reworded = |own: Suspect| Suspect { warning: warning(own.warning.line), ..own };
                parsed.suspects.extend(found.suspects.into_iter().map(reworded));
                parsed.is_plain_rst = std::ptr::eq(self, &PLAIN_RST);
                let is_markup =
                    |line: &str| self.markup.iter().any(|start| line.starts_with(start));
                let marked = text.lines().zip(1..).find(|(line, _)| is_markup(line));
                let suspect = |(_, line)| Suspect::new(&document, "", true, warning(Some(line)));
                parsed.suspects.extend(marked.map(suspect));
            }
            _ => parsed.warnings.push(warning(None)),
        }
        parsed
    }
}
