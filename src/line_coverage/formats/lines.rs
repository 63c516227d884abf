//! What the readers of all formats share: lines of text, and the numbers of source lines.

use std::io::{BufRead, Read};

use crate::model::LineRange;

/// No source file that we read has more lines than this.
pub const MAX_LINE_NUMBER: u32 = 1 << 24;
const MAX_LINE_BYTES: u64 = 1 << 20;

/// The line at which a report is broken, and the cause. The cause never quotes the report, which
/// may be a file whose text must not be shown.
pub type Fault = (u32, String);

/// Gives each line that is not blank to `take`, without the white space around it. Returns the
/// number of the last line.
pub fn each_line(
    stream: &mut dyn BufRead,
    mut take: impl FnMut(&str) -> Result<(), String>,
) -> Result<u32, Fault> {
    let mut line = Vec::new();
    for number in 1.. {
        line.clear();
        let read = Read::take(&mut *stream, MAX_LINE_BYTES).read_until(b'\n', &mut line);
        match read.map_err(|error| (number, error.to_string()))? as u64 {
            0 => return Ok(number - 1),
            MAX_LINE_BYTES => return Err((number, "the line is longer than 1 MiB".into())),
            _ if line.trim_ascii().is_empty() => {}
            _ => take(&String::from_utf8_lossy(line.trim_ascii())).map_err(|why| (number, why))?,
        }
    }
    Ok(u32::MAX)
}

pub fn line_number(text: &str) -> Option<u32> {
    text.trim().parse().ok().filter(|&line| line <= MAX_LINE_NUMBER)
}

/// One line, and whether it ran. Some tools write a large count as `1e+06`.
pub fn counted_line(line: &str, count: &str) -> Option<(LineRange, bool)> {
    Some((LineRange::single(line_number(line)?), count.trim().parse::<f64>().ok()? > 0.0))
}
