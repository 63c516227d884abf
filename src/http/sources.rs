//! The routes about source files.

use axum::extract::Path;
use axum::extract::rejection::PathRejection;
use axum::http::{StatusCode, Uri};

use super::app::{State, internal, workspace};
use super::error::ApiError;
use super::query::{Colouring, Freshness, parameters};
use super::reply::{Answer, Reply};
use crate::answers::{colours_of_file, file_detail};
use crate::model::{FileDetail, FileFilter, Folder, Page, SourceFile};
use crate::paths::RelPath;

/// Source files, with their annotation counts
// @req SCS-API-009
#[utoipa::path(
    get, path = "/files", operation_id = "listFiles", params(FileFilter, Page, Freshness),
    responses((status = 200, body = [SourceFile], headers(("X-Total-Count" = u64))), (status = "default", body = ApiError)),
)]
pub async fn files(app: State, uri: Uri) -> Answer {
    let query = parameters(&uri)?;
    let filter = FileFilter { untraced: query.switch("untraced")?, folder: query.one("folder")? };
    let page = query.page()?;
    app.answer(&uri, move |reader, _| Reply::list(|take| reader.files(&filter, page, take))).await
}

/// The folders in one folder, with how many of their files are traced
#[utoipa::path(
    get, path = "/folders", operation_id = "listFolders",
    params(("folder" = Option<String>, Query, nullable = false, description = "The root if not given"), Freshness),
    responses((status = 200, body = [Folder]), (status = "default", body = ApiError)),
)]
pub async fn folders(app: State, uri: Uri) -> Answer {
    let folder = RelPath::parse(&parameters(&uri)?.one::<String>("folder")?.unwrap_or_default());
    app.answer(&uri, move |reader, _| Ok(Reply::json(&reader.folders(&folder)?))).await
}

/// One file, with its text, its annotated items and those that no requirement accounts for
// @req SCS-API-009
#[utoipa::path(
    get, path = "/files/{path}", operation_id = "getFile", params(("path" = String, Path), Colouring, Freshness),
    responses((status = 200, body = FileDetail), (status = "default", body = ApiError)),
)]
pub async fn file(app: State, uri: Uri, path: Result<Path<String>, PathRejection>) -> Answer {
    let not_found = |path: &str| {
        ApiError::new(StatusCode::NOT_FOUND, format_args!("'{path}' is not a scanned file"))
    };
    let Path(path) = path.map_err(|_| not_found(uri.path().trim_start_matches("/files/")))?;
    let serves_source = app.serves_source;
    let wants_colours = Colouring::of(&uri)?.colours;
    app.uncached(move |reader, data| {
        let workspace = workspace(data)?;
        let found = file_detail(reader, workspace, &path).map_err(internal)?;
        let mut detail = found.ok_or_else(|| not_found(&path))?;
        if !serves_source {
            detail = FileDetail { text: None, absolute_path: None, untraced: None, ..detail };
        }
        if wants_colours && let Some(text) = &detail.text {
            detail.colours = colours_of_file(workspace, &path, text);
        }
        Ok(Reply::json(&detail))
    })
    .await
}
