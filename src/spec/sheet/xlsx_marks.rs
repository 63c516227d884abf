//! Reads what `calamine` does not tell of an Excel sheet's cells: which are struck through, merged
//! or linked, and which have a formula with no value.

use std::collections::HashMap;

use super::row::{CellMark, MAX_COLUMNS};
use crate::spec::archive::Archive;
use crate::text::xml::{Element, Event};

/// For each row number, its marks with their columns.
pub type SheetMarks = HashMap<u32, Vec<(usize, CellMark)>>;

pub struct MarkReader<'a> {
    archive: Archive<'a>,
    /// The file in the archive that holds each sheet, by the sheet's name.
    files: HashMap<String, String>,
    /// The program that wrote the file has not worked out its formulas.
    awaits_calculation: bool,
    /// Whether each style of cell strikes its text through.
    struck_styles: Vec<bool>,
    /// The shared strings that have formats of their own, by their indexes.
    rich_strings: HashMap<usize, RichText>,
}

/// A text in runs. Each run says whether it is struck through, or leaves that to its cell.
#[derive(Clone, Default)]
struct RichText {
    runs: Vec<(Option<bool>, String)>,
    is_in_text: bool,
    /// The guide to the pronunciation of Japanese is not part of the text.
    is_in_guide: bool,
}

impl<'a> MarkReader<'a> {
    pub fn new(archive: Archive<'a>) -> Result<Self, String> {
        let mut reader = Self {
            archive,
            files: HashMap::new(),
            awaits_calculation: false,
            struck_styles: Vec::new(),
            rich_strings: HashMap::new(),
        };
        reader.read_files()?;
        reader.read_styles()?;
        reader.read_strings()?;
        Ok(reader)
    }

    /// What each id in `file` stands for, such as another file or a web address.
    fn relationships(&mut self, file: &str) -> Result<HashMap<String, String>, String> {
        let (folder, name) = file.rsplit_once('/').unwrap_or_default();
        let mut targets = HashMap::new();
        walk_if_present(&mut self.archive, &format!("{folder}/_rels/{name}.rels"), |event| {
            if let Event::Open(element) = event {
                targets.extend(
                    element
                        .get("Id")
                        .map(String::from)
                        .zip(element.get("Target").map(String::from)),
                );
            }
        })?;
        Ok(targets)
    }

    fn read_files(&mut self) -> Result<(), String> {
        const WORKBOOK: &str = "xl/workbook.xml";
        let targets = self.relationships(WORKBOOK)?;
        let mut files = HashMap::new();
        let mut awaits_calculation = false;
        walk_if_present(&mut self.archive, WORKBOOK, |event| {
            let Event::Open(element) = event else { return };
            awaits_calculation |= matches!(element.get("fullCalcOnLoad"), Some("1" | "true"));
            if let Some((name, target)) =
                element.get("name").zip(element.get("id").and_then(|id| targets.get(id)))
            {
                let file = target.strip_prefix('/').map_or(format!("xl/{target}"), String::from);
                files.insert(name.to_owned(), file);
            }
        })?;
        (self.files, self.awaits_calculation) = (files, awaits_calculation);
        Ok(())
    }

    fn read_styles(&mut self) -> Result<(), String> {
        let (mut fonts, mut styles) = (Vec::new(), Vec::new());
        let mut list = String::new();
        walk_if_present(&mut self.archive, "xl/styles.xml", |event| match event {
            Event::Open(element) => match (list.as_str(), element.name.as_str()) {
                (_, "fonts" | "cellXfs") => list.clone_from(&element.name),
                ("fonts", "font") => fonts.push(false),
                ("fonts", "strike") if let Some(font) = fonts.last_mut() => *font = is_on(element),
                ("cellXfs", "xf") => styles
                    .push(number(element, "fontId").and_then(|at| fonts.get(at)) == Some(&true)),
                _ => {}
            },
            Event::Close("fonts" | "cellXfs") => list.clear(),
            _ => {}
        })?;
        self.struck_styles = styles;
        Ok(())
    }

    fn read_strings(&mut self) -> Result<(), String> {
        let mut strings = HashMap::new();
        let (mut index, mut text) = (0, RichText::default());
        walk_if_present(&mut self.archive, "xl/sharedStrings.xml", |event| match event {
            Event::Close("si") => {
                let text = std::mem::take(&mut text);
                strings.extend(text.has_formats().then_some((index, text)));
                index += 1;
            }
            event => text.take(&event),
        })?;
        self.rich_strings = strings;
        Ok(())
    }

    // @req SCS-SPEC-027
    pub fn of_sheet(&mut self, name: &str) -> Result<SheetMarks, String> {
        let Some(file) = self.files.get(name.trim()).cloned() else { return Ok(SheetMarks::new()) };
        let links = self.relationships(&file)?;

        let mut cells = Cells {
            awaits_calculation: self.awaits_calculation,
            styles: &self.struck_styles,
            strings: &self.rich_strings,
            links,
            marks: SheetMarks::new(),
            place: (0, 0),
            cell: StoredCell::default(),
        };
        walk_if_present(&mut self.archive, &file, |event| cells.take(&event))?;
        let mut marks = cells.marks;
        for row in marks.values_mut() {
            row.sort_by_key(|(column, _)| *column);
        }
        Ok(marks)
    }
}

/// A workbook may lack most of its files, such as the styles or the shared strings.
fn walk_if_present(
    archive: &mut Archive,
    file: &str,
    take: impl FnMut(Event),
) -> Result<(), String> {
    archive.find(file).map_or(Ok(()), |name| archive.walk_xml(&name, take))
}

impl RichText {
    fn take(&mut self, event: &Event) {
        match (event, self.runs.last_mut()) {
            (Event::Close("rPh"), _) => self.is_in_guide = false,
            _ if self.is_in_guide => {}
            (Event::Open(element), run) => match (element.name.as_str(), run) {
                ("rPh", _) => self.is_in_guide = true,
                ("r", _) => self.runs.push((None, String::new())),
                ("rPr", Some((is_struck, _))) => *is_struck = Some(false),
                ("strike", Some((is_struck, _))) => *is_struck = Some(is_on(element)),
                (name, _) => self.is_in_text = name == "t",
            },
            (Event::Text(more), Some((_, text))) if self.is_in_text => text.push_str(more),
            (Event::Close(_), _) => self.is_in_text = false,
            _ => {}
        }
    }

    fn has_formats(&self) -> bool {
        self.runs.iter().any(|(is_struck, _)| is_struck.is_some())
    }

    /// What is left of the text, if any of it is struck through.
    fn left(&self, is_cell_struck: bool) -> Option<String> {
        let is_struck = |(own, _): &(Option<bool>, String)| own.unwrap_or(is_cell_struck);
        let kept = self.runs.iter().filter(|run| !is_struck(run)).map(|(_, text)| text.as_str());
        (self.runs.iter().any(is_struck) || (self.runs.is_empty() && is_cell_struck))
            .then(|| kept.collect())
    }
}

/// The state of a walk through one sheet.
struct Cells<'r> {
    awaits_calculation: bool,
    styles: &'r [bool],
    strings: &'r HashMap<usize, RichText>,
    links: HashMap<String, String>,
    marks: SheetMarks,
    /// The row number and the column of the next cell, if that does not give its own.
    place: (u32, usize),
    cell: StoredCell,
}

#[derive(Default)]
struct StoredCell {
    kind: String,
    is_struck: bool,
    has_formula: bool,
    value: Option<String>,
    is_in_value: bool,
    inline: RichText,
}

impl Cells<'_> {
    fn take(&mut self, event: &Event) {
        self.cell.inline.take(event);
        match event {
            Event::Open(element) => self.open(element),
            Event::Text(text) if self.cell.is_in_value => {
                self.cell.value.get_or_insert_default().push_str(text)
            }
            Event::Close("v") => self.cell.is_in_value = false,
            Event::Close("c") => self.close_cell(),
            _ => {}
        }
    }

    fn open(&mut self, element: &Element) {
        let range =
            || element.get("ref").map(|range| range.split_once(':').unwrap_or((range, range)));
        match element.name.as_str() {
            "row" => {
                let own = element.get("r").and_then(|number| number.parse().ok());
                self.place = (own.unwrap_or(self.place.0.saturating_add(1)), 0);
            }
            "c" => {
                self.place = element.get("r").and_then(place).unwrap_or(self.place);
                self.cell = StoredCell {
                    kind: element.get("t").unwrap_or_default().into(),
                    is_struck: number(element, "s").and_then(|at| self.styles.get(at))
                        == Some(&true),
                    ..StoredCell::default()
                };
            }
            "f" => self.cell.has_formula = true,
            "v" | "is" => {
                self.cell.is_in_value = element.name == "v";
                self.cell.value.get_or_insert_default();
            }
            "mergeCell" => {
                if let Some((Some(first), Some((last, _)))) =
                    range().map(|(first, last)| (place(first), place(last)))
                    && last > first.0
                {
                    self.mark(first, CellMark::MergedTo(last));
                }
            }
            "hyperlink" => {
                let target = element.get("id").and_then(|id| self.links.get(id)).cloned();
                if let Some((at, target)) = range().and_then(|(first, _)| place(first)).zip(target)
                {
                    self.mark(at, CellMark::Link(target));
                }
            }
            _ => {}
        }
    }

    fn close_cell(&mut self) {
        let StoredCell { kind, is_struck, has_formula, value, inline, .. } =
            std::mem::take(&mut self.cell);
        // A formula whose result is an empty text has the kind `str`, and an empty value.
        let is_text = matches!(kind.as_str(), "str" | "inlineStr");
        let has_value = value.as_ref().is_some_and(|value| !value.is_empty() || is_text);
        // XlsxWriter stores 0 for every formula.
        let is_stand_in = self.awaits_calculation && value.as_deref() == Some("0");
        let index =
            if kind == "s" { value.and_then(|index| index.trim().parse().ok()) } else { None };
        let shared = index.and_then(|index| self.strings.get(&index));
        if kind == "e" || (has_formula && (!has_value || is_stand_in)) {
            self.mark(self.place, CellMark::NoValue);
        } else if let Some(left) = shared.unwrap_or(&inline).left(is_struck && has_value) {
            self.mark(self.place, CellMark::Struck(left));
        }
        self.place.1 += 1;
    }

    fn mark(&mut self, (row, column): (u32, usize), mark: CellMark) {
        if column < MAX_COLUMNS {
            self.marks.entry(row).or_default().push((column, mark));
        }
    }
}

/// The row number and the column of a cell: `(3, 1)` for `B3`.
fn place(name: &str) -> Option<(u32, usize)> {
    let digits = name.trim_start_matches(|c: char| c.is_ascii_uppercase());
    let letters = name.get(..name.len() - digits.len()).filter(|letters| letters.len() <= 3)?;
    let column =
        letters.bytes().fold(0, |column, letter| column * 26 + usize::from(letter - b'A') + 1);
    Some((digits.parse().ok()?, column.checked_sub(1)?))
}

fn number(element: &Element, key: &str) -> Option<usize> {
    element.get(key)?.parse().ok()
}

/// `<strike/>` is on, and `<strike val="0"/>` is off.
fn is_on(element: &Element) -> bool {
    !matches!(element.get("val"), Some("0" | "false"))
}
