//! Works out the edit that links a requirement to an item. Nothing here writes a file.

use super::scanned::Scanned;
use crate::extract::{
    Attached, CommentSite, Insertion, MarkerSearch, Obstacle, Request, expected_wording,
};
use crate::index::Reader;
use crate::model::{
    Annotation, AnnotationType, Diagnostic, LineRange, Marker, MarkerHabit, Result, id,
};
use crate::paths::RelPath;
use crate::suggest::ProjectView;
use crate::workspace::Workspace;

/// Writes annotations as one project does.
pub struct Annotator {
    markers: MarkerSearch,
    /// How the whole project writes its markers.
    habits: Vec<MarkerHabit>,
}

/// One line of a source file's text.
#[derive(Clone, Copy)]
pub struct SourcePlace<'a> {
    pub file: &'a RelPath,
    pub text: &'a str,
    pub line: u32,
}

pub enum LinkPlan {
    /// The item has this annotation already.
    Exists(Box<Annotation>),
    Insert(CommentSite, Insertion),
}

impl Annotator {
    pub fn new(project: ProjectView) -> Result<Self> {
        let words = &project.sources.workspace.project.markers;
        let markers = MarkerSearch::with_extras(words, &[], &project.reader.extra_markers()?);
        Ok(Self { markers, habits: project.reader.marker_habits(None)? })
    }

    /// The ways to word an annotation in `file`, without the signs of a comment: `@req FR-1`. The
    /// file's own way comes first, so that a file of `[itest->…]` gets no `[utest->…]`.
    pub fn wordings(
        &self,
        reader: Reader,
        file: &str,
        kind: AnnotationType,
        id: &str,
    ) -> Result<Vec<String>> {
        let own = reader.marker_habits(Some(file))?;
        let usual = self.markers.wordings(own.iter().chain(&self.habits), kind, id);
        let requirement = reader.requirement_alone(id)?;
        let expected =
            requirement.and_then(|requirement| expected_wording(&requirement, kind, &own));
        Ok(expected.into_iter().chain(usual).collect())
    }

    /// The comment that links `id` to the item at `place`, checked on that file alone. `None` if
    /// no comment can.
    pub fn link(
        &self,
        project: ProjectView,
        place: SourcePlace,
        id: &str,
    ) -> Result<Option<Insertion>> {
        let Ok(request) = request(&self.markers, project.sources.workspace, place) else {
            return Ok(None);
        };
        let Ok(site) = request.site(place.text, place.line) else { return Ok(None) };
        let wordings = self.wordings(project.reader, place.file, site.annotation_type, id)?;
        Ok(annotate(request, place.text, &site, &wordings, |_| Ok(())).ok())
    }
}

/// The first of `wordings` that changes nothing else at `site`, and that `confirm` accepts.
// @req SCS-SUG-005
fn annotate(
    request: Request,
    text: &str,
    site: &CommentSite,
    wordings: &[String],
    mut confirm: impl FnMut(&Insertion) -> Result<(), Obstacle>,
) -> Result<Insertion, Obstacle> {
    let mut first_obstacle = None;
    for words in wordings {
        let insertion = request.annotate(text, site, words);
        match insertion.and_then(|insertion| confirm(&insertion).map(|()| insertion)) {
            Ok(insertion) => return Ok(insertion),
            Err(obstacle) => first_obstacle = first_obstacle.or(Some(obstacle)),
        }
    }
    Err(first_obstacle.unwrap_or(Obstacle::Misses))
}

/// How a scan would extract the file.
fn request<'m>(
    markers: &'m MarkerSearch,
    workspace: &Workspace,
    place: SourcePlace,
) -> Result<Request<'m>, Obstacle> {
    let language =
        workspace.language_of(place.file, place.text.as_bytes()).ok_or(Obstacle::Unparsed)?;
    Ok(Request {
        language,
        markers,
        attached: Attached::default(),
        kind: workspace.annotation_type(&workspace.file(place.file), Some(language)),
        lists_tests: false,
        finds_bodies: false,
        takes_v1_prints: true,
    })
}

/// The words of a comment that gives a file its feature. A comment names `web/cart` as `web-cart`.
pub fn feature_comment(feature: &str) -> String {
    let is_plain = feature.chars().all(|c| id::is_letter_or_digit(c) || "-_".contains(c));
    format!("Feature: {}", if is_plain { feature.into() } else { id::slug(feature) })
}

/// The comment that makes `feature` the feature of the file's ambiguous references, one of which is
/// at `place`. `None` if no comment can, as when other comments name other features.
// @req SCS-EDIT-005
pub fn name_feature(
    project: ProjectView,
    place: SourcePlace,
    feature: &str,
) -> Result<Option<Insertion>> {
    let workspace = project.sources.workspace;
    let markers = MarkerSearch::new(&workspace.project.markers, &[]);
    let Ok(request) = request(&markers, workspace, place) else { return Ok(None) };
    // A reference in the file's header is on no item.
    let site =
        request.site(place.text, place.line).or_else(|_| request.first_site(place.text)).ok();
    let insertion =
        site.and_then(|site| request.insert(place.text, &site, &feature_comment(feature)).ok());
    let mut ambiguous = project.reader.annotations_in(place.file)?;
    ambiguous.retain(|own| !own.candidates.is_empty());
    let settles_all = |insertion: &Insertion| {
        let is_ambiguous =
            |marker: &&Marker| ambiguous.iter().any(|own| insertion.moved(own.line) == marker.line);
        insertion.markers.iter().filter(is_ambiguous).all(|marker| marker.features.len() == 1)
    };
    Ok(insertion.filter(settles_all))
}

/// The edit that links `id` to the item at `place`. A scan of the edited text confirms it.
// @req SCS-SUG-005
pub fn plan_link(scanned: &mut Scanned, id: &str, place: SourcePlace) -> Result<LinkPlan> {
    let refusal = |obstacle: Obstacle| {
        Diagnostic::at(place.file, place.line, format_args!("cannot link {id}: {obstacle}"))
    };
    let annotator = Annotator::new(scanned.view()?)?;
    let request = request(&annotator.markers, scanned.workspace()?, place).map_err(refusal)?;
    let before = scanned.reader().annotations_in(place.file)?;
    let site = request.site(place.text, place.line);
    if let Some(existing) =
        before.iter().find(|own| own.req_id == id && is_at(own, request, place, &site))
    {
        return Ok(LinkPlan::Exists(existing.clone().into()));
    }
    let site = site.map_err(refusal)?;
    let wordings = annotator.wordings(scanned.reader(), place.file, site.annotation_type, id)?;
    let confirm = |insertion: &Insertion| {
        let after = scanned.annotations_if(place.file, &insertion.text);
        check_scan(&before, &after.map_err(|_| Obstacle::Misses)?, id, &site)
    };
    let insertion = annotate(request, place.text, &site, &wordings, confirm).map_err(refusal)?;
    Ok(LinkPlan::Insert(site, insertion))
}

/// Whether `annotation` is on the item at `place`. If the same command wrote it, the line that the
/// command names has moved down by one.
fn is_at(
    annotation: &Annotation,
    request: Request,
    place: SourcePlace,
    site: &Result<CommentSite, Obstacle>,
) -> bool {
    let is_on = |site: &CommentSite| {
        let start = annotation.lines.map(|LineRange { first_line, .. }| first_line);
        annotation.symbol == site.symbol && start == Some(site.item.first_line)
    };
    let is_moved = annotation.line <= place.line
        && annotation.lines.is_some_and(|lines| lines.holds(place.line + 1));
    site.as_ref().is_ok_and(is_on)
        || (is_moved && request.site(place.text, place.line + 1).is_ok_and(|below| is_on(&below)))
}

/// Checks that the file has gained exactly one annotation, and that the others are as they were.
fn check_scan(
    before: &[Annotation],
    after: &[Annotation],
    id: &str,
    site: &CommentSite,
) -> Result<(), Obstacle> {
    fn meanings<'a>(all: Vec<&'a Annotation>) -> impl PartialEq + use<'a> {
        let mut meanings: Vec<_> = all
            .into_iter()
            .map(|own| (&own.req_id, own.kind, &own.symbol, own.fingerprint.0))
            .collect();
        meanings.sort();
        meanings
    }
    let is_new = |own: &&Annotation| own.line == site.line && own.column.is_some();
    let (new, others): (Vec<_>, Vec<_>) = after.iter().partition(is_new);
    match new[..] {
        _ if meanings(before.iter().collect()) != meanings(others) => Err(Obstacle::ChangesMarkers),
        [only] if only.req_id == id && !only.link.orphan => Ok(()),
        _ => Err(Obstacle::Misses),
    }
}
