//! The names by which a comment can mean a feature. `001-cart`, `001` and `Cart` all mean
//! `001-cart`, and `web/001-cart` too.

use foldhash::{HashMap, HashSet};

use crate::model::id;

/// For each name as a slug, the features that it means.
#[derive(Default)]
pub struct FeatureNames(HashMap<String, Vec<String>>);

impl FeatureNames {
    pub fn new(features: &HashSet<String>) -> Self {
        let mut by_name = HashMap::<_, Vec<_>>::default();
        for feature in features {
            let names = [feature, id::unqualified(feature)].into_iter().flat_map(short_names);
            for name in names.collect::<HashSet<_>>() {
                by_name.entry(name).or_default().push(feature.clone());
            }
        }
        Self(by_name)
    }

    /// The features that any of `names` means.
    // @req SCS-COV-005
    pub fn meant_by<'n>(&self, names: impl IntoIterator<Item = &'n str>) -> Vec<&str> {
        let features = names.into_iter().filter_map(|name| self.0.get(&id::slug(name)));
        features.flatten().map(String::as_str).collect()
    }

    /// Whether each word of some feature starts a word of `title`, as in `user-auth` and
    /// `User Authentication`.
    pub fn has_title(&self, title: &str) -> bool {
        let title = id::slug(title);
        let is_in_title = |word: &str| title.split('-').any(|own| own.starts_with(word));
        let has_words = |name: &&String| name.contains(char::is_alphabetic);
        self.0.keys().filter(has_words).any(|name| name.split('-').all(is_in_title))
    }
}

/// `001-cart`, `001` and `cart`.
fn short_names(feature: &str) -> Vec<String> {
    let whole = id::slug(feature);
    let numbered = whole.split_once('-').filter(|(number, _)| number.chars().all(char::is_numeric));
    let parts = numbered.into_iter().flat_map(<[&str; 2]>::from);
    parts.chain([whole.as_str()]).map(String::from).collect()
}
