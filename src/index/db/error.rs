//! The errors of the index, and which of them mean that its file is damaged.

use std::fmt;

use rusqlite::ErrorCode;

use crate::model::{self, Diagnostic};

#[derive(Debug)]
pub struct IndexError(pub(crate) rusqlite::Error);

pub type Result<T> = std::result::Result<T, IndexError>;

impl IndexError {
    /// Whether the error shows that the file holds something that we cannot have written.
    pub fn is_damage(&self) -> bool {
        use rusqlite::Error::{
            FromSqlConversionFailure, InvalidColumnType, QueryReturnedNoRows, Utf8Error,
        };
        let is_corrupt = matches!(
            self.0.sqlite_error_code(),
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase)
        );
        let has_bad_rows = matches!(
            self.0,
            FromSqlConversionFailure(..)
                | InvalidColumnType(..)
                | QueryReturnedNoRows
                | Utf8Error(..)
        );
        is_corrupt || has_bad_rows || self.0.to_string().starts_with("no such table")
    }
}

impl fmt::Display for IndexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the index failed: {}", self.0)
    }
}

impl From<rusqlite::Error> for IndexError {
    fn from(error: rusqlite::Error) -> Self {
        Self(error)
    }
}

impl From<IndexError> for model::Error {
    fn from(error: IndexError) -> Self {
        Diagnostic::new(error).into()
    }
}
