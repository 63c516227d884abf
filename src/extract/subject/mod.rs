//! Finds a marker's subject: the code that the marker describes.
//!
//! `placement` says which way a comment points. `resolve` finds the item there and its extent, with
//! the help of the other files. How the extent is found depends on the language:
//!
//! | Languages | Comments from | Skeleton | Extent |
//! |---|---|---|---|
//! | Rust, Go, Dart, JS, TS, TSX | grammar | yes | the grammar's item; after a syntax error, widened by brackets |
//! | Python | grammar | yes | the grammar's item; after a syntax error, widened by indentation |
//! | Ruby | grammar | no | as Python; then heredocs and lead-ins |
//! | C, C++ | lexer | bodies only | the grammar's item, always checked by brackets and `#if`; lead-ins |
//! | Java, Kotlin, Swift, C#, PHP | lexer | no | the grammar's item, always checked by brackets; heredocs and lead-ins |
//! | Shell, SQL | lexer | no | paragraph, completed by brackets and `items` |
//! | Rows with `with_keyword_blocks` | lexer | no | paragraph, widened by keywords, completed by brackets (Zig: and `items`) |
//! | The rest | lexer | no | paragraph, completed by brackets |
//! | Any file whose parse hits the limit on time or memory | lexer | no | the whole file |

mod by_brackets;
mod by_keywords;
pub mod by_paragraph;
pub mod file_header;
mod lead_in;
mod placement;
mod resolve;
pub mod snippet;

pub use placement::{Anchor, Gap};
pub use resolve::Subjects;
