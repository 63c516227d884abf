//! JUnit XML to cases.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::Case;
use crate::model::{Diagnostic, Verification};
use crate::text::{Lines, decode};

struct Suite {
    name: String,
    file: Option<String>,
    offset: u64,
}

struct Parser<'a> {
    report: &'a str,
    suites: Vec<Suite>,
    open_case: Option<Case>,
    cases: Vec<Case>,
    depth: usize,
}

// @req SCS-RES-001
pub fn parse(report: &str, bytes: &[u8]) -> Result<Vec<Case>, Diagnostic> {
    let text = decode(bytes).text;
    let lines = Lines::new(&text);
    let mut reader = Reader::from_str(&text);
    reader.config_mut().expand_empty_elements = true;
    let mut parser =
        Parser { report, suites: Vec::new(), open_case: None, cases: Vec::new(), depth: 0 };
    let mut has_root = false;
    loop {
        let offset = reader.buffer_position();
        let line = lines.number(offset as usize);
        let step = match reader.read_event() {
            Ok(Event::Start(element)) => {
                has_root = true;
                parser.open(&element, offset, line)
            }
            Ok(Event::End(element)) => {
                parser.close(element.local_name().as_ref());
                Ok(())
            }
            Ok(Event::Eof) if has_root && parser.depth == 0 => return Ok(parser.cases),
            Ok(Event::Eof) => Err("it ends too early".into()),
            Ok(_) => Ok(()),
            Err(error) => Err(error.to_string()),
        };
        step.map_err(|cause| {
            Diagnostic::at(report, line, format_args!("not valid JUnit XML: {cause}"))
        })?;
    }
}

impl Parser<'_> {
    fn open(&mut self, element: &BytesStart, offset: u64, line: u32) -> Result<(), String> {
        let attribute = |name: &str| -> Result<Option<String>, String> {
            let Some(found) = element.try_get_attribute(name).map_err(|error| error.to_string())?
            else {
                return Ok(None);
            };
            let value = found
                .normalized_value(XmlVersion::Implicit1_0)
                .map_err(|error| error.to_string())?;
            Ok(Some(value.trim().to_owned()).filter(|value| !value.is_empty()))
        };
        self.depth += 1;
        match (element.local_name().as_ref(), &mut self.open_case) {
            ("testsuite", _) => self.suites.push(Suite {
                name: attribute("name")?.unwrap_or_default(),
                file: attribute("file")?,
                offset,
            }),
            (root, _) if self.depth == 1 && root != "testsuites" => {
                return Err(format!("its root is <{root}>, not <testsuites>"));
            }
            ("testcase", _) => {
                let outcome = match attribute("status")?.unwrap_or_default().to_lowercase().as_str()
                {
                    "notrun" | "disabled" | "skipped" | "pending" => Verification::Skipped,
                    "failed" | "fail" | "error" => Verification::Failed,
                    _ => Verification::Passed,
                };
                self.open_case = Some(Case {
                    report: self.report.into(),
                    line,
                    suites: self.suites.iter().map(|suite| suite.name.clone()).collect(),
                    suite_offset: self.suites.last().map_or(0, |suite| suite.offset),
                    class: attribute("classname")?.unwrap_or_default(),
                    name: attribute("name")?.unwrap_or_default(),
                    file: attribute("file")?
                        .or_else(|| self.suites.iter().rev().find_map(|suite| suite.file.clone())),
                    outcome,
                    requirements: Vec::new(),
                });
            }
            ("failure" | "error", Some(case)) => case.outcome = Verification::Failed,
            ("skipped", Some(case)) if case.outcome != Verification::Failed => {
                case.outcome = Verification::Skipped
            }
            ("property", Some(case)) if attribute("name")?.as_deref() == Some("req") => {
                let ids = attribute("value")?.unwrap_or_default();
                case.requirements
                    .extend(ids.split([',', ' ']).filter(|id| !id.is_empty()).map(str::to_owned));
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, element: &str) {
        self.depth = self.depth.saturating_sub(1);
        match element {
            "testsuite" => drop(self.suites.pop()),
            "testcase" => self.cases.extend(self.open_case.take()),
            _ => {}
        }
    }
}
