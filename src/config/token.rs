//! The daemon's token. It is not a flag or a key of the config file, because `ps` and git would
//! show those. No message here contains it.

use std::path::Path;

use crate::file::read_whole;
use crate::model::{Diagnostic, Result};
use crate::text::decode;

const VARIABLE: &str = "SDD_TOKEN";
const MAX_FILE_BYTES: u64 = 4096;

/// An empty token is an error, because whoever set it believes that the daemon is protected.
// @req SCS-API-010
pub fn load(file: Option<&Path>) -> Result<Option<String>> {
    let (origin, text) = match (file, std::env::var_os(VARIABLE)) {
        (Some(file), _) => {
            let bytes = read_whole(file, MAX_FILE_BYTES).map_err(|error| {
                Diagnostic::in_file(file.display(), format_args!("cannot read the token: {error}"))
            })?;
            (file.display().to_string(), decode(&bytes).text.into_owned())
        }
        (None, Some(value)) => (VARIABLE.into(), value.to_string_lossy().into_owned()),
        (None, None) => return Ok(None),
    };
    let token = text.trim();
    if token.is_empty() || !token.bytes().all(|byte| byte.is_ascii_graphic()) {
        let message =
            "the token must be one word of ASCII letters, digits and signs, and not empty";
        return Err(Diagnostic::in_file(origin, message).into());
    }
    Ok(Some(token.into()))
}
