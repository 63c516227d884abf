//! Which request about the project goes where.

use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::position::Range;
use super::problems::Problems;
use super::session::Session;
use super::{completion, navigation, rename};
use crate::rpc::{Code, Refusal};

// @req SCS-EDIT-002
pub fn answer(
    session: &mut Session,
    problems: &Problems,
    method: &str,
    params: &Value,
) -> Result<Value, Refusal> {
    const AT_AN_ID: [&str; 5] = ["hover", "definition", "references", "prepareRename", "rename"];
    const IN_A_FILE: [&str; 3] = ["completion", "inlayHint", "codeAction"];
    if method == "workspace/symbol" {
        return Ok(navigation::symbols(session, &field::<String>(params, "/query")?)?);
    }
    let kind = method
        .strip_prefix("textDocument/")
        .filter(|kind| AT_AN_ID.contains(kind) || IN_A_FILE.contains(kind))
        .ok_or_else(|| Refusal(Code::MethodNotFound, format!("there is no method `{method}`")))?;
    let uri: String = field(params, "/textDocument/uri")?;
    let Some(file) = session.name(&uri) else { return Ok(Value::Null) };
    match kind {
        "completion" => {
            return Ok(completion::complete(session, &file, field(params, "/position")?)?);
        }
        "inlayHint" => {
            return Ok(navigation::inlay_hints(session, &file, field(params, "/range")?)?);
        }
        "codeAction" => {
            return Ok(problems.fixes(&uri, &file, field::<Range>(params, "/range")?).into());
        }
        _ => {}
    }
    let Some((requirement, range)) =
        navigation::target(session, &file, field(params, "/position")?)?
    else {
        return match kind {
            "rename" => {
                Err(Refusal(Code::RequestFailed, "There is no requirement's id here.".into()))
            }
            _ => Ok(Value::Null),
        };
    };
    Ok(match kind {
        "hover" => navigation::hover(session, &requirement, range)?,
        "definition" => navigation::definition(session, &requirement),
        "references" => navigation::references(
            session,
            &requirement,
            params["context"]["includeDeclaration"] == true,
        )?,
        "prepareRename" => {
            json!({ "range": range, "placeholder": rename::written_part(session, &requirement)?.0 })
        }
        _ => rename::rename(session, &requirement, &field::<String>(params, "/newName")?)?,
    })
}

fn field<T: DeserializeOwned>(params: &Value, pointer: &str) -> Result<T, Refusal> {
    T::deserialize(params.pointer(pointer).unwrap_or(&Value::Null))
        .map_err(|error| Refusal(Code::InvalidParams, format!("bad params{pointer}: {error}")))
}
