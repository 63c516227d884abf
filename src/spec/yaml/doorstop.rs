//! Doorstop: one item in each file, named by its id, as YAML or as Markdown with front matter.

use std::collections::BTreeSet;

use super::body::set_field;
use super::doorstop_stamp::{StampedItem, boolean, is_stamp};
use super::front_matter::between_dashes;
use super::read::with_roots;
use super::tree::{self, Node};
use crate::model::{Attachment, EvidenceKind, Part, Reference, ReferenceForm};
use crate::spec::entry::{Document, RequirementBody};
use crate::spec::parsed::Parsed;
use crate::spec::tool::{DoorstopDocument, DoorstopItem, Tool};
use crate::text::decode;

/// The keys that do not become fields: we read them here, or they are Doorstop's own book-keeping.
const OWN_KEYS: [&str; 9] =
    ["header", "text", "links", "ref", "references", "reviewed", "level", "derived", "active"];

/// The prefixes that people give to a document of test cases.
const TEST_PREFIXES: [&str; 5] = ["TST", "TEST", "TC", "HLT", "LLT"];

// @req SCS-SPEC-019
pub fn read(document: &Document, parsed: &mut Parsed) {
    let Document { file, text, .. } = *document;
    let id = document.stem();
    // Doorstop's rule for an item's name: a prefix and a number (`REQ001`), or a prefix, a
    // separator and a name (`REQ-login`).
    if id.starts_with('.') || !(id.ends_with(char::is_numeric) || id.contains(['-', '_', '.'])) {
        return;
    }
    let (yaml, markdown) = match between_dashes(text) {
        // Keep the first line of dashes, so that the line numbers stay right.
        Some((yaml, end)) if file.ends_with(".md") => {
            (&text[..text.find(yaml).unwrap_or_default() + yaml.len()], Some(&text[end..]))
        }
        _ if file.ends_with(".md") || text.trim().is_empty() => return read_bare(document, parsed),
        _ => (text, None),
    };
    with_roots(file, yaml, parsed, |roots, parsed| {
        let is_item = |root: &&Node| OWN_KEYS.iter().any(|key| root.get(key).is_some());
        if let Some(item) = roots.first().filter(is_item) {
            read_item(document, item, markdown, parsed);
        }
    });
}

/// `markdown` is the text below the front matter, if the item is a Markdown file.
// @req SCS-SPEC-019, SCS-DRIFT-006, SCS-DRIFT-007
fn read_item(document: &Document, item: &Node, markdown: Option<&str>, parsed: &mut Parsed) {
    let id = document.stem();
    let (header, body) =
        markdown.map_or((item.text_of("header"), item.text_of("text")), split_header);
    let mut body = RequirementBody::titled(id, header, body);
    let facts = facts(document, item, markdown);
    for (key, value) in item.named_pairs() {
        let is_usual = key == "normative" && value.text().and_then(boolean) == Some(true);
        if !OWN_KEYS.contains(&key) && !is_usual {
            set_field(&mut body, key, value);
        }
        // In a Markdown item, the header and the text come from below the keys.
        let is_unused = markdown.is_some() && matches!(key, "header" | "text");
        if is_unused || facts.document.reviewed_keys.iter().any(|reviewed| reviewed == key) {
            body.require(key, &value.flattened());
        }
    }
    body.awaits_review = matches!(item.text_of("reviewed"), "" | "false");
    if facts.is_inactive {
        body.set("active", "false");
    }
    body.parents.extend(links(item).map(|(id, _)| Reference::new(id, ReferenceForm::Number)));
    // @req SCS-COV-013
    if TEST_PREFIXES.contains(&facts.document.prefix.to_uppercase().as_str()) {
        body.gives = Some(EvidenceKind::TEST);
    }
    body.tool = Some(Tool::Doorstop(facts.into()));
    // An item that refers to its own file does not implement itself.
    let is_elsewhere = |found: &Attachment| found.path.as_deref() != Some(document.file);
    for attachment in attachments(id, item).into_iter().filter(is_elsewhere) {
        let keyword = if let Part::Keyword(keyword) = &attachment.part { keyword } else { "" };
        body.require(
            "references",
            &format!("{} {keyword}", attachment.path.as_deref().unwrap_or_default()),
        );
        parsed.attachments.push(attachment);
    }
    parsed.entries.push(document.whole_file_entry(id, body));
}

/// What Doorstop's own checks need to know of an item.
// @req SCS-SPEC-035
fn facts(document: &Document, item: &Node, markdown: Option<&str>) -> DoorstopItem {
    let own = document.doorstop.cloned().unwrap_or_default();
    let stamped = StampedItem::new(document.stem(), item, markdown, &own.reviewed_keys);
    let ids: Vec<_> = links(item).map(|(id, _)| id).collect();
    let reviewed = item.text_of("reviewed");
    let is_no = |key| item.get(key).and_then(Node::text).and_then(boolean) == Some(false);
    let link_stamps = links(item).filter(|(_, stamp)| is_stamp(stamp));
    DoorstopItem {
        level: item.text_of("level").into(),
        is_inactive: is_no("active"),
        is_informative: is_no("normative"),
        is_derived: boolean(item.text_of("derived")) == Some(true),
        is_edited: is_stamp(reviewed) && !stamped.stamps(&ids).iter().any(|own| own == reviewed),
        stamps: stamped.stamps(&[]),
        link_stamps: link_stamps.map(|(id, stamp)| (id.into(), stamp.into())).collect(),
        document: own,
    }
}

/// The id and the stamp of each link. A link is `REQ1`, `REQ1: STAMP` or `REQ1:STAMP`.
fn links<'n>(item: &'n Node) -> impl Iterator<Item = (&'n str, &'n str)> {
    item.items_of("links").iter().filter_map(|link| match link.text() {
        Some(text) => Some(text.rsplit_once(':').unwrap_or((text, ""))),
        None => {
            let (id, stamp) = link.pairs()?.first()?;
            Some((id.text()?, stamp.text().unwrap_or_default()))
        }
    })
}

/// Reads a file without keys. Doorstop takes a file such as `REQ002.md` for an item even then.
fn read_bare(document: &Document, parsed: &mut Parsed) {
    let id = document.stem();
    if id.ends_with(char::is_numeric)
        && !id.contains(char::is_lowercase)
        && id.starts_with(char::is_uppercase)
    {
        let (header, text) = split_header(document.text);
        let body =
            RequirementBody { awaits_review: true, ..RequirementBody::titled(id, header, text) };
        parsed.entries.push(document.whole_file_entry(id, body));
    }
}

fn split_header(markdown: &str) -> (&str, &str) {
    let markdown = markdown.trim();
    markdown
        .strip_prefix('#')
        .and_then(|rest| rest.trim_start_matches('#').strip_prefix(' '))
        .map_or(("", markdown), |rest| rest.split_once('\n').unwrap_or((rest, "")))
}

// @req SCS-SPEC-014
fn attachments(id: &str, item: &Node) -> Vec<Attachment> {
    let attachment = |path: Option<&str>, keyword: &str| Attachment {
        requirement: id.into(),
        path: path.map(String::from),
        part: if keyword.is_empty() { Part::Whole(1) } else { Part::Keyword(keyword.into()) },
        kind: None,
    };
    let files = item
        .items_of("references")
        .iter()
        .filter(|reference| !reference.text_of("path").is_empty());
    let files = files
        .map(|reference| attachment(Some(reference.text_of("path")), reference.text_of("keyword")));
    files
        .chain(
            Some(item.text_of("ref"))
                .filter(|word| !word.is_empty())
                .map(|word| attachment(None, word)),
        )
        .collect()
}

/// What a `.doorstop.yml` says.
// @req SCS-DRIFT-006, SCS-SPEC-035
pub fn doorstop_document(config: &[u8]) -> DoorstopDocument {
    let text = decode(config).text;
    let roots = tree::parse("", &text).unwrap_or_default();
    let section = |name| roots.first().and_then(|root| root.get(name));
    let setting = |key| section("settings").map_or("", |settings| settings.text_of(key)).into();
    let keys = section("attributes").map_or(&[][..], |attributes| attributes.items_of("reviewed"));
    let keys: BTreeSet<_> = keys.iter().filter_map(Node::text).map(String::from).collect();
    DoorstopDocument {
        prefix: setting("prefix"),
        parent: setting("parent"),
        reviewed_keys: keys.into_iter().collect(),
    }
}
