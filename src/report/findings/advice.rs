//! The commands that findings propose.

use crate::text::shell_word;

pub fn accept_advice(id: &str) -> String {
    format!("Review it, then run: sdd-coverage accept {}", argument(id))
}

/// The id as a command-line argument. An id that starts with a dash needs `--` in front.
pub fn argument(id: &str) -> String {
    let word = shell_word(id);
    if word == id { word } else { format!("-- {word}") }
}
