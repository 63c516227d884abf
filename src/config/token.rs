//! The daemon's token. It is not a flag or a key of the config file, because `ps` and git would
//! show those. No message here contains it.

use std::path::PathBuf;

use super::layers::Layers;
use crate::file::read_whole;
use crate::model::{Diagnostic, Result};
use crate::text::decode;

const VARIABLE: &str = "SDD_TOKEN";
const MAX_FILE_BYTES: u64 = 4096;

pub struct AccessToken {
    pub secret: String,
    /// False if the config file chose the token's file. The project's author may then know it.
    pub is_from_user: bool,
}

impl AccessToken {
    /// An empty token is an error, because whoever set it believes that the daemon is protected.
    // @req SCS-API-010, SCS-GUARD-003
    pub(super) fn load(layers: &mut Layers, flag: &Option<PathBuf>) -> Result<Option<Self>> {
        let variable = std::env::var_os(VARIABLE);
        let is_users_file = layers.is_from_user("token-file", flag.is_some());
        let is_from_user = is_users_file || variable.is_some();
        let (origin, text) = match (layers.path("token-file", flag)?, variable) {
            (Some(file), variable) if is_users_file || variable.is_none() => {
                let bytes = read_whole(&file, MAX_FILE_BYTES).map_err(|error| {
                    Diagnostic::in_file(
                        file.display(),
                        format_args!("cannot read the token: {error}"),
                    )
                })?;
                (file.display().to_string(), decode(&bytes).text.into_owned())
            }
            (_, Some(value)) => (VARIABLE.into(), value.to_string_lossy().into_owned()),
            (_, None) => return Ok(None),
        };
        let token = text.trim();
        if token.is_empty() || !token.bytes().all(|byte| byte.is_ascii_graphic()) {
            let message =
                "the token must be one word of ASCII letters, digits and signs, and not empty";
            return Err(Diagnostic::in_file(origin, message).into());
        }
        Ok(Some(Self { secret: token.into(), is_from_user }))
    }
}
