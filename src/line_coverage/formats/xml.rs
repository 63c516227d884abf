//! Cobertura and JaCoCo, which differ only in their names.
//!
//! Cobertura has `<class filename="shop/cart.py">` with `<line number="3" hits="1"/>`. JaCoCo has
//! `<package name="shop"><sourcefile name="Cart.java">` with `<line nr="3" ci="1"/>`.

use std::io::BufRead;

use super::lines::{Fault, counted_line};
use crate::line_coverage::measured::{CoverageReport, PendingLines};
use crate::text::xml::{self, Element, Event};

const MAX_PATH_BYTES: usize = 4096;

#[derive(Clone, Copy)]
enum Dialect {
    Cobertura,
    Jacoco,
}

#[derive(Default)]
struct XmlReader {
    report: CoverageReport,
    dialect: Option<Dialect>,
    package: String,
    file: Option<(String, PendingLines)>,
    /// The text so far of the open `<source>`.
    source: Option<String>,
}

// @req SCS-LINE-001
pub fn read(stream: &mut dyn BufRead) -> Result<CoverageReport, Fault> {
    let mut reader = XmlReader::default();
    xml::walk_stream(stream, |event| {
        match (event, &mut reader.source) {
            (Event::Open(element), _) => reader.open(element)?,
            (Event::Close(name), _) => reader.close(name),
            (Event::Text(text), Some(path)) if path.len() < MAX_PATH_BYTES => path.push_str(text),
            _ => {}
        }
        Ok(())
    })?;
    Ok(reader.report)
}

impl XmlReader {
    fn open(&mut self, element: &Element) -> Result<(), String> {
        use Dialect::{Cobertura, Jacoco};
        let get = |key| element.get(key).unwrap_or_default();
        let file = |path: String| Some((path, PendingLines::default()));
        match (self.dialect, element.name.as_str()) {
            (None, "coverage") => self.dialect = Some(Cobertura),
            (None, "report") => self.dialect = Some(Jacoco),
            (None, "testsuite" | "testsuites" | "TestRun" | "test-run") => {
                return Err("these are test results; give them to --results".into());
            }
            (None, _) => return Err("its root is neither <coverage> nor <report>".into()),
            (Some(Cobertura), "project") => {
                return Err("this is Clover's format; have the tool write LCOV or Cobertura".into());
            }
            (Some(Cobertura), "source") => self.source = Some(String::new()),
            (Some(Cobertura), "class") => self.file = file(get("filename").into()),
            (Some(Cobertura), "line") => self.line(element, ["number", "hits"])?,
            (Some(Jacoco), "package") => self.package = get("name").into(),
            (Some(Jacoco), "sourcefile") => {
                let path = format!("{}/{}", self.package, get("name"));
                self.file = file(path.trim_start_matches('/').into());
            }
            (Some(Jacoco), "line") => self.line(element, ["nr", "ci"])?,
            _ => {}
        }
        Ok(())
    }

    fn line(&mut self, element: &Element, [number, count]: [&str; 2]) -> Result<(), String> {
        let values = element.get(number).zip(element.get(count));
        let (line, has_run) = values
            .and_then(|(number, count)| counted_line(number, count))
            .ok_or_else(|| format!("a <line> needs numbers as its `{number}` and `{count}`"))?;
        if let Some((_, lines)) = &mut self.file {
            lines.push(line, has_run);
        }
        Ok(())
    }

    fn close(&mut self, element: &str) {
        if let Some(folder) = self.source.take() {
            self.report.source_folders.push(folder.trim().into());
        }
        if let Some((path, lines)) =
            self.file.take_if(|_| matches!(element, "class" | "sourcefile"))
        {
            self.report.add(&path, lines);
        }
    }
}
