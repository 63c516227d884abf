//! Option values that need checking, whichever layer they come from.

use std::fmt;
use std::num::NonZero;
use std::path::PathBuf;
use std::str::FromStr;

use tracing::level_filters::LevelFilter;

use crate::extract::Language;
use crate::model::Column;
use crate::spec::is_reason;

#[derive(Clone)]
pub struct LanguageOverride(pub String, pub &'static Language);

impl FromStr for LanguageOverride {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (extension, name) =
            text.split_once('=').ok_or("expected EXT=NAME, such as jsonnet=C")?;
        let language = Language::called(name.trim())
            .ok_or("no such language; `sdd-coverage languages` lists them")?;
        match extension.trim().trim_start_matches(['*', '.']) {
            "" => Err("the extension is empty".into()),
            extension => Ok(Self(extension.into(), language)),
        }
    }
}

#[derive(Clone)]
pub struct ColumnOverride(pub Column, pub String);

impl FromStr for ColumnOverride {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (field, header) = text
            .split_once('=')
            .filter(|(_, header)| !header.trim().is_empty())
            .ok_or("expected FIELD=HEADER, such as id=Number")?;
        let field = field.trim().to_lowercase();
        Ok(Self(
            if field == "description" { Column::Text } else { field.parse()? },
            header.trim().into(),
        ))
    }
}

#[derive(Clone)]
pub struct MarkerWord(pub String);

impl FromStr for MarkerWord {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let is_word = text.contains(char::is_alphabetic) && !text.contains(char::is_control);
        is_word
            .then(|| Self(text.trim().into()))
            .ok_or("expected a word such as @req, Implements: or default")
    }
}

/// A value of `--waive`: an id, and the reason why it is not counted.
#[derive(Clone)]
pub struct WaiverOption(pub String, pub String);

impl FromStr for WaiverOption {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let halves = text.split_once('=').map(|(id, reason)| (id.trim(), reason.trim()));
        let (id, reason) = halves
            .filter(|(id, reason)| !id.is_empty() && is_reason(reason))
            .ok_or("expected an id and a reason, such as FR-1=Met by the hardware; a request or a refusal is no reason")?;
        Ok(Self(id.into(), reason.into()))
    }
}

/// A value of `--scope`: the feature that some files belong to.
#[derive(Clone, Debug, PartialEq)]
pub struct FeatureScope {
    pub glob: String,
    pub feature: String,
}

impl FeatureScope {
    /// The scope of just one file: `/app/\[id\].tsx` for `app/[id].tsx`.
    // @req SCS-SUG-004
    pub fn of_file(path: &str, feature: &str) -> Self {
        let mut glob = String::from("/");
        for c in path.chars() {
            match c {
                '*' | '?' | '[' | ']' | '{' | '}' | '\\' => glob.extend(['\\', c]),
                // A comma would split a list of one value in two.
                ',' => glob.push('?'),
                _ => glob.push(c),
            }
        }
        Self { glob, feature: feature.into() }
    }
}

impl fmt::Display for FeatureScope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.glob, self.feature)
    }
}

impl FromStr for FeatureScope {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let halves = text.rsplit_once('=').map(|(glob, feature)| (glob.trim(), feature.trim()));
        let (glob, feature) = halves
            .filter(|(glob, feature)| !glob.is_empty() && !feature.is_empty())
            .ok_or("expected GLOB=FEATURE, such as src/cart/=001-cart")?;
        Ok(Self { glob: glob.into(), feature: feature.into() })
    }
}

/// `src/cart.py:12`. A column may follow, as in a compiler's message, and is ignored.
#[derive(Clone)]
pub struct FileLine {
    pub file: PathBuf,
    pub line: u32,
}

impl FromStr for FileLine {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        fn split(text: &str) -> Option<(&str, u32)> {
            let (start, number) = text.rsplit_once(':')?;
            Some((start, number.parse::<NonZero<u32>>().ok()?.get()))
        }
        let last = split(text).ok_or("expected FILE:LINE, such as src/cart.py:12")?;
        let (file, line) = split(last.0).unwrap_or(last);
        Ok(Self { file: file.into(), line })
    }
}

#[derive(Clone, Copy)]
pub struct Percentage(pub f64);

impl FromStr for Percentage {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = text.trim_end_matches('%').parse().ok();
        number
            .filter(|number| (0.0..=100.0).contains(number))
            .map(Self)
            .ok_or("expected a number from 0 to 100")
    }
}

/// `*`, or an origin as browsers send it.
#[derive(Clone)]
pub struct CorsOrigin(pub String);

impl FromStr for CorsOrigin {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let origin = text.trim().trim_end_matches('/').to_lowercase();
        let is_origin = origin
            .split_once("://")
            .is_some_and(|(_, host)| !host.is_empty() && !host.contains(['/', '*']));
        (is_origin || origin == "*")
            .then_some(Self(origin))
            .ok_or("expected * or an origin such as https://example.com")
    }
}

#[derive(Clone, Copy)]
pub struct LogLevel(pub LevelFilter);

impl FromStr for LogLevel {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let name = if text.eq_ignore_ascii_case("warning") { "warn" } else { text };
        name.parse().map(Self).map_err(|_| "expected one of: off, error, warn, info, debug, trace")
    }
}

/// A yes or a no, as variables and YAML spell them.
pub struct Switch(pub bool);

impl FromStr for Switch {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.to_lowercase().as_str() {
            "true" | "yes" | "on" | "1" => Ok(Self(true)),
            "false" | "no" | "off" | "0" => Ok(Self(false)),
            _ => Err("expected true or false"),
        }
    }
}
