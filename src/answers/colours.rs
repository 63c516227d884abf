//! The syntax colours of a file, and of the snippets of annotations.

use std::ops::Range;

use super::source_file::read_text;
use crate::extract::colours;
use crate::model::{Annotation, Colour, ColouredSpan};
use crate::paths::RelPath;
use crate::text::Lines;
use crate::workspace::Workspace;

/// A longer file gets no colours, because they would be several times its size.
const MAX_COLOURED_BYTES: usize = 1 << 20;
/// At most this many files are read for the snippets of one requirement.
const MAX_FILES: usize = 50;

type ColouredBytes = (Range<usize>, Colour);

// @req SCS-API-014
pub fn colours_of_file(workspace: &Workspace, name: &str, text: &str) -> Vec<ColouredSpan> {
    in_utf16(text, of_text(workspace, name, text))
}

/// A snippet may start in the middle of a comment, so its colours are taken from its whole file.
// @req SCS-API-014
pub fn colour_snippets(workspace: &Workspace, annotations: &mut [Annotation]) {
    for in_file in annotations.chunk_by_mut(|a, b| a.file == b.file).take(MAX_FILES) {
        let Ok(text) = read_text(workspace, &in_file[0].file) else { continue };
        let spans = of_text(workspace, &in_file[0].file, &text);
        let lines = Lines::new(&text);
        for annotation in in_file {
            let Some(marker) = lines.range(annotation.line) else { continue };
            let own = of_snippet(&annotation.snippet, &text, marker.start, &spans);
            annotation.colours = in_utf16(&annotation.snippet, own);
        }
    }
}

fn of_text(workspace: &Workspace, name: &str, text: &str) -> Vec<ColouredBytes> {
    match workspace.language_of(&RelPath::from_stored(name.into()), text.as_bytes()) {
        Some(language) if text.len() <= MAX_COLOURED_BYTES => colours(language, text),
        _ => Vec::new(),
    }
}

/// Looks for each line of `snippet` in `text`, first after the offset `marker` and then before it.
fn of_snippet(
    snippet: &str,
    text: &str,
    marker: usize,
    spans: &[ColouredBytes],
) -> Vec<ColouredBytes> {
    let mut found = Vec::new();
    let mut line_start = 0;
    for line in snippet.split('\n') {
        let after = text[marker..].find(line).map(|at| marker + at);
        if let Some(start) = after.or_else(|| text[..marker].rfind(line)) {
            let end = start + line.len();
            let moved = |at: usize| at.clamp(start, end) - start + line_start;
            let first = spans.partition_point(|(bytes, _)| bytes.end <= start);
            let within = spans[first..].iter().take_while(|(bytes, _)| bytes.start < end);
            found.extend(within.map(|(bytes, kind)| (moved(bytes.start)..moved(bytes.end), *kind)));
        }
        line_start += line.len() + 1;
    }
    found
}

fn in_utf16(text: &str, spans: Vec<ColouredBytes>) -> Vec<ColouredSpan> {
    let (mut byte, mut unit) = (0, 0);
    let mut advance = |to: usize| {
        let to = text.ceil_char_boundary(to).max(byte);
        unit += text[byte..to].encode_utf16().count();
        byte = to;
        unit
    };
    let span = |(bytes, kind): ColouredBytes| ColouredSpan {
        start: advance(bytes.start),
        end: advance(bytes.end),
        kind,
    };
    spans.into_iter().map(span).collect()
}
