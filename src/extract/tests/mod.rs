mod bodies;
mod comments;
mod drift;
mod extents;
mod insertion;
mod markers;
mod properties;
mod real_code;
mod sensitivity;
mod skimming;
mod subjects;

use std::time::{Duration, Instant};

use super::limits::{Deadlines, TooSlow};
use super::pipeline::Extraction;
use super::*;
use crate::model::{AnnotationType, Marker};
use crate::testing::{MARKERS, request};
use crate::text::decode;

fn language(path: &str, text: &str) -> &'static Language {
    let name = path.rsplit('/').next().unwrap();
    Language::of_file(name, &[])
        .or_else(|| Language::of_script(text.as_bytes()))
        .or_else(|| Language::called(name.rsplit('.').next()?))
        .unwrap()
}

fn unhurried() -> Deadlines {
    let later = Instant::now() + Duration::from_secs(3600);
    Deadlines { parse: later, all: later }
}

fn file<'a>(path: &str, text: &'a str) -> Extraction<'a> {
    let language = language(path, text);
    let kind =
        if language.is_test_path(path) { AnnotationType::Test } else { AnnotationType::Impl };
    Extraction::new(language, kind, &MARKERS, text, true, unhurried())
}

fn whole(file: &Extraction) -> Result<Vec<Marker>, TooSlow> {
    Ok(file.whole(&file.outline())?.into_iter().map(|placed| placed.marker).collect())
}

fn skimmed(file: &Extraction) -> Option<Vec<Marker>> {
    Some(file.skimmed().unwrap()?.into_iter().map(|placed| placed.marker).collect())
}

/// Extracts from the whole file, and checks that skimming gives the same markers.
#[track_caller]
fn markers(path: &str, text: &str) -> Vec<Marker> {
    let file = file(path, text);
    let whole = whole(&file).unwrap();
    if let Some(skimmed) = skimmed(&file) {
        assert_eq!(skimmed, whole, "{text}");
    }
    whole
}

/// The first word of each marker.
fn ids(markers: &[Marker]) -> Vec<&str> {
    markers
        .iter()
        .map(|marker| {
            crate::model::id::leading_word(
                marker.reference.text.trim_start_matches([':', '(', ' ']),
            )
        })
        .collect()
}
