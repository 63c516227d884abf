//! The details of one source file: its text, its annotated items and its other items.

use std::collections::BTreeMap;

use crate::extract::named_items;
use crate::file::read_whole;
use crate::index::Reader;
use crate::indexer::MAX_SOURCE_BYTES;
use crate::model::{
    AnnotatedItem, Annotation, Diagnostic, FileDetail, NamedItem, Result, SourceFile,
};
use crate::paths::RelPath;
use crate::text::decode;
use crate::workspace::Workspace;

/// `None` unless the index lists `path`. That way a request cannot read any other file.
// @req SCS-API-009
pub fn file_detail(
    reader: Reader,
    workspace: &Workspace,
    path: &str,
) -> Result<Option<FileDetail>> {
    let Some(file) = reader.file(path)? else { return Ok(None) };
    let items = annotated_items(reader.annotations_in(path)?);
    let name = RelPath::from_stored(file.path.clone());
    let text = shown_text(workspace, &file).ok().flatten();
    let mut untraced = text
        .as_ref()
        .and_then(|text| named_items(workspace.language_of(&name, text.as_bytes())?, text));
    if let Some(named) = &mut untraced {
        named.retain(|named| !items.iter().any(|item| accounts_for(item, named)));
    }
    let absolute_path = text.as_ref().map(|_| workspace.file(&name).path.display().to_string());
    let unrun_lines = reader.unrun_lines(path)?.map(|lines| lines.ranges().collect());
    let colours = Vec::new();
    Ok(Some(FileDetail { file, text, colours, absolute_path, items, untraced, unrun_lines }))
}

/// The text of a file in the index. `None` if it is no source, or is private.
// @req SCS-GUARD-002
pub fn shown_text(workspace: &Workspace, file: &SourceFile) -> Result<Option<String>> {
    let located = workspace.file(&RelPath::from_stored(file.path.clone()));
    let is_shown = file.is_source && !workspace.is_private_attachment(&located, true);
    is_shown.then(|| read_text(workspace, &file.path)).transpose()
}

pub fn read_text(workspace: &Workspace, name: &str) -> Result<String> {
    let path = workspace.file(&RelPath::from_stored(name.into())).path;
    let bytes =
        read_whole(&path, MAX_SOURCE_BYTES).map_err(|error| Diagnostic::in_file(name, error))?;
    Ok(decode(&bytes).text.into())
}

fn annotated_items(annotations: Vec<Annotation>) -> Vec<AnnotatedItem> {
    let mut items = BTreeMap::<_, Vec<_>>::new();
    for annotation in annotations {
        items.entry((annotation.lines, annotation.symbol.clone())).or_default().push(annotation);
    }
    let item = |((lines, symbol), annotations)| AnnotatedItem { symbol, lines, annotations };
    items.into_iter().map(item).collect()
}

fn accounts_for(item: &AnnotatedItem, named: &NamedItem) -> bool {
    let overlaps = item.lines.is_none_or(|lines| {
        lines.holds(named.lines.first_line) || named.lines.holds(lines.first_line)
    });
    overlaps && item.annotations.iter().any(|annotation| !annotation.link.orphan)
}
