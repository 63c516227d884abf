//! How the model's types are stored.

use jiff::Timestamp;
use rusqlite::types::{FromSql, FromSqlError, FromSqlResult, ToSqlOutput, ValueRef};
use rusqlite::{Row, RowIndex, ToSql};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::file::Stamp;
use crate::model::{
    AnnotationType, BlindSpot, CoverageStatus, Diagnostic, Digest, EntryKind, EvidenceKind,
    Execution, Fingerprint, Need, NoTestReason, ReferenceForm, ReportKind, RequirementState,
    RequirementType, Staleness, TaskStatus, Verification, Vocabulary,
};
use crate::paths::RelPath;

macro_rules! stored_as_word {
    ($($name:ty),+) => {$(
        impl ToSql for $name {
            fn to_sql(&self) -> rusqlite::Result<ToSqlOutput<'_>> {
                Ok(self.as_str().into())
            }
        }

        impl FromSql for $name {
            fn column_result(value: ValueRef) -> FromSqlResult<Self> {
                value.as_str()?.parse().map_err(|why: String| FromSqlError::Other(why.into()))
            }
        }
    )+};
}

stored_as_word!(
    AnnotationType,
    BlindSpot,
    CoverageStatus,
    EntryKind,
    Execution,
    NoTestReason,
    ReferenceForm,
    ReportKind,
    RequirementState,
    RequirementType,
    Staleness,
    TaskStatus,
    Verification
);

/// SQLite's integers are signed, so the 64 bits of a hash are stored as an `i64`.
macro_rules! stored_as_hash {
    ($($name:ty),+) => {$(
        impl ToSql for $name {
            fn to_sql(&self) -> rusqlite::Result<ToSqlOutput<'_>> {
                Ok(self.0.cast_signed().into())
            }
        }

        impl FromSql for $name {
            fn column_result(value: ValueRef) -> FromSqlResult<Self> {
                Ok(Self(value.as_i64()?.cast_unsigned()))
            }
        }
    )+};
}

stored_as_hash!(Digest, Fingerprint, Stamp);

impl ToSql for RelPath {
    fn to_sql(&self) -> rusqlite::Result<ToSqlOutput<'_>> {
        Ok((**self).into())
    }
}

impl FromSql for RelPath {
    fn column_result(value: ValueRef) -> FromSqlResult<Self> {
        Ok(Self::from_stored(value.as_str()?.into()))
    }
}

pub struct Time(pub Timestamp);

impl ToSql for Time {
    fn to_sql(&self) -> rusqlite::Result<ToSqlOutput<'_>> {
        Ok(self.0.as_microsecond().into())
    }
}

impl FromSql for Time {
    fn column_result(value: ValueRef) -> FromSqlResult<Self> {
        Timestamp::from_microsecond(value.as_i64()?).map(Self).map_err(FromSqlError::other)
    }
}

/// A set of needs, stored as one bit for each need.
pub struct Needs<T>(pub T);

impl ToSql for Needs<&[Need]> {
    fn to_sql(&self) -> rusqlite::Result<ToSqlOutput<'_>> {
        Ok(self.0.iter().fold(0, |bits, &need| bits | 1 << need as u8).into())
    }
}

impl FromSql for Needs<Vec<Need>> {
    fn column_result(value: ValueRef) -> FromSqlResult<Self> {
        let bits = value.as_i64()?;
        Ok(Self(Need::ALL.iter().copied().filter(|&need| bits & 1 << need as u8 != 0).collect()))
    }
}

pub fn needs(row: &Row, column: impl RowIndex) -> rusqlite::Result<Vec<Need>> {
    Ok(row.get::<_, Needs<Vec<Need>>>(column)?.0)
}

impl ToSql for EvidenceKind {
    fn to_sql(&self) -> rusqlite::Result<ToSqlOutput<'_>> {
        Ok(self.as_str().into())
    }
}

impl FromSql for EvidenceKind {
    fn column_result(value: ValueRef) -> FromSqlResult<Self> {
        Ok(Self::new(value.as_str()?))
    }
}

/// The value for a list of kinds. It is separated by commas, as `group_concat` gives it.
pub fn kind_list(kinds: &[EvidenceKind]) -> Option<String> {
    (!kinds.is_empty()).then(|| EvidenceKind::joined(kinds))
}

pub fn kinds(row: &Row, column: impl RowIndex) -> rusqlite::Result<Vec<EvidenceKind>> {
    let list = row.get_ref(column)?.as_str_or_null()?;
    Ok(list.into_iter().flat_map(|list| list.split(',')).map(EvidenceKind::new).collect())
}

/// The value for a JSON column. An empty value is stored as NULL.
pub fn json_unless_default<T: Default + PartialEq>(value: &T) -> Option<Json<&T>> {
    (*value != T::default()).then_some(Json(value))
}

pub struct Json<T>(pub T);

impl<T: Serialize> ToSql for Json<T> {
    fn to_sql(&self) -> rusqlite::Result<ToSqlOutput<'_>> {
        serde_json::to_string(&self.0)
            .map(Into::into)
            .map_err(|error| rusqlite::Error::ToSqlConversionFailure(error.into()))
    }
}

impl<T: DeserializeOwned> FromSql for Json<T> {
    fn column_result(value: ValueRef) -> FromSqlResult<Self> {
        serde_json::from_str(value.as_str()?).map(Self).map_err(FromSqlError::other)
    }
}

/// Reads a row with the columns `file`, `line`, `message` and `blind_spot`.
pub fn diagnostic(row: &Row) -> rusqlite::Result<Diagnostic> {
    Ok(Diagnostic {
        file: row.get("file")?,
        line: row.get("line")?,
        message: row.get("message")?,
        blind_spot: row.get("blind_spot")?,
    })
}

/// Reads a JSON column. NULL gives the empty value.
pub fn json_or_default<T: DeserializeOwned + Default>(
    row: &Row,
    column: impl RowIndex,
) -> rusqlite::Result<T> {
    Ok(row.get::<_, Option<Json<T>>>(column)?.map(|json| json.0).unwrap_or_default())
}
