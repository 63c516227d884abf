//! Reads XML as a stream of elements and text, with line numbers. Only this module parses XML.

use std::io::{self, BufRead, Read};

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart, Event as Raw};
use quick_xml::{Reader, XmlVersion};

pub enum Event<'e> {
    Open(&'e Element),
    /// The end of the element with this name.
    Close(&'e str),
    Text(&'e str),
    Comment(&'e str),
}

pub struct Element {
    /// The name without its namespace prefix. The attributes have theirs removed too.
    pub name: String,
    /// The attributes that are not empty.
    attributes: Vec<(String, String)>,
    pub offset: u64,
    pub line: u32,
}

/// Gives each event of `text` to `take`. An error has a line and a cause, which may come from
/// `take`.
pub fn walk(
    text: &str,
    take: impl FnMut(Event) -> Result<(), String>,
) -> Result<(), (u32, String)> {
    walk_stream(text.as_bytes(), take)
}

/// As `walk`, for UTF-8 that need not fit into memory.
pub fn walk_stream(
    stream: impl BufRead,
    mut take: impl FnMut(Event) -> Result<(), String>,
) -> Result<(), (u32, String)> {
    let mut reader = Reader::from_reader(CountedLines { stream, line: 1 });
    let mut buffer = Vec::new();
    reader.config_mut().expand_empty_elements = true;
    let mut depth = None::<usize>;
    loop {
        let offset = reader.buffer_position();
        let line = reader.get_ref().line;
        buffer.clear();
        let event = reader.read_event_into(&mut buffer);
        let taken = match event.map_err(|error| (line, error.to_string()))? {
            Raw::Start(start) => {
                *depth.get_or_insert(0) += 1;
                Element::read(&start, offset, line).and_then(|element| take(Event::Open(&element)))
            }
            Raw::End(end) => {
                depth = depth.map(|depth| depth.saturating_sub(1));
                take(Event::Close(end.local_name().as_ref()))
            }
            Raw::Text(text) => take(Event::Text(&text)),
            Raw::CData(text) => take(Event::Text(&text)),
            Raw::GeneralRef(entity) => take(Event::Text(&resolve(&entity))),
            Raw::Comment(text) => take(Event::Comment(&text)),
            Raw::Eof if depth == Some(0) => return Ok(()),
            Raw::Eof => Err("it ends too early".into()),
            _ => Ok(()),
        };
        taken.map_err(|cause| (line, cause))?;
    }
}

/// A stream that knows which line it has reached.
struct CountedLines<S> {
    stream: S,
    line: u32,
}

impl<S: BufRead> BufRead for CountedLines<S> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.stream.fill_buf()
    }

    fn consume(&mut self, length: usize) {
        // The bytes are in the buffer already, so this reads nothing and cannot fail.
        let passed = self.stream.fill_buf().ok().and_then(|buffer| buffer.get(..length));
        let ends = memchr::memchr_iter(b'\n', passed.unwrap_or_default()).count();
        self.line = self.line.saturating_add(ends as u32);
        self.stream.consume(length);
    }
}

impl<S: BufRead> Read for CountedLines<S> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(into)?;
        self.consume(length);
        Ok(length)
    }
}

fn resolve(entity: &BytesRef) -> String {
    let character = entity.resolve_char_ref().ok().flatten().map(String::from);
    character.or_else(|| resolve_predefined_entity(entity).map(String::from)).unwrap_or_default()
}

impl Element {
    fn read(start: &BytesStart, offset: u64, line: u32) -> Result<Self, String> {
        let mut attributes = Vec::new();
        for attribute in start.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| error.to_string())?;
            // Test runners write characters that XML forbids, such as a colour code's `&#27;`.
            let value = attribute
                .normalized_value(XmlVersion::Implicit1_0)
                .unwrap_or(attribute.value.clone());
            if !value.trim().is_empty() {
                attributes.push((
                    attribute.key.local_name().as_ref().to_owned(),
                    value.trim().to_owned(),
                ));
            }
        }
        Ok(Self { name: start.local_name().as_ref().to_owned(), attributes, offset, line })
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| own == key).map(|(_, value)| value.as_str())
    }
}
