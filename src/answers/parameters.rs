//! Parses the parameters of a query string or a tool call into filters.

use std::fmt::Display;
use std::str::FromStr;

use crate::model::{Page, RequirementFilter, Sort, SuggestionFilter};

type Result<T> = std::result::Result<T, BadParameter>;

pub struct Parameters(pub Vec<(String, String)>);

/// A message that names the parameter and says what is wrong with it.
pub struct BadParameter(pub String);

// @req SCS-API-002
impl Parameters {
    pub fn requirement_filter(&self) -> Result<RequirementFilter> {
        Ok(RequirementFilter {
            types: self.many("type")?,
            statuses: self.many("status")?,
            states: self.many("state")?,
            areas: self.many("area")?,
            group: self.one("group")?,
            attention: self.many("attention")?,
            search: self.one("q")?,
            file: self.one("file")?,
            parent: self.one("parent")?,
            top: self.switch("top")?,
        })
    }

    /// An id may have a comma, so each `id` is one id.
    pub fn suggestion_filter(&self, usual_limit: u32) -> Result<SuggestionFilter> {
        Ok(SuggestionFilter {
            ids: self.values("id").map(String::from).collect(),
            area: self.one("area")?,
            limit: self.page()?.limit.unwrap_or(usual_limit),
        })
    }

    fn values(&self, name: &str) -> impl Iterator<Item = &str> {
        self.0
            .iter()
            .filter(move |(key, _)| key == name)
            .map(|(_, value)| value.trim())
            .filter(|value| !value.is_empty())
    }

    /// All values of a parameter. `status=a&status=b,c` gives `a`, `b` and `c`.
    pub fn many<T: FromStr<Err: Display>>(&self, name: &str) -> Result<Vec<T>> {
        let items = self
            .values(name)
            .flat_map(|list| list.split(','))
            .map(str::trim)
            .filter(|item| !item.is_empty());
        items.map(|item| item.parse().map_err(|why| invalid(name, item, why))).collect()
    }

    pub fn one<T: FromStr<Err: Display>>(&self, name: &str) -> Result<Option<T>> {
        self.parsed(name, |value| value.parse().map_err(|why: T::Err| why.to_string()))
    }

    pub fn switch(&self, name: &str) -> Result<bool> {
        Ok(self.parsed(name, |value| {
            value.parse().map_err(|_| "expected one of: true, false".into())
        })? == Some(true))
    }

    pub fn sort(&self) -> Result<Sort> {
        Ok(Sort {
            key: self.one("sort")?.unwrap_or_default(),
            order: self.one("order")?.unwrap_or_default(),
        })
    }

    pub fn page(&self) -> Result<Page> {
        let count = |name| {
            self.parsed(name, |value| {
                value.parse().map_err(|_| format!("expected a whole number from 0 to {}", u32::MAX))
            })
        };
        Ok(Page { limit: count("limit")?, offset: count("offset")?.unwrap_or_default() })
    }

    fn parsed<T>(
        &self,
        name: &str,
        parse: impl Fn(&str) -> std::result::Result<T, String>,
    ) -> Result<Option<T>> {
        let Some(value) = self.values(name).next() else { return Ok(None) };
        match self.values(name).find(|&other| other != value) {
            Some(other) => Err(invalid(name, other, format_args!("it is also given as '{value}'"))),
            None => parse(value).map(Some).map_err(|why| invalid(name, value, why)),
        }
    }
}

fn invalid(name: &str, value: &str, why: impl Display) -> BadParameter {
    BadParameter(format!("Invalid {name} '{value}': {why}"))
}
