mod daemon;
mod editor;
mod peer;
mod project;
mod script;
#[cfg(unix)]
mod unix;

use std::fmt::Debug;
use std::time::{Duration, Instant};

use serde_json::Value;

pub use daemon::Daemon;
pub use editor::*;
pub use peer::Peer;
pub use project::{Project, REQUIREMENTS, Run, file_uri, product_code, repository};

/// Waits for what `look` sees to pass `test`. The deadline only turns a hang into a failure.
#[track_caller]
pub fn until<T: Debug>(mut look: impl FnMut() -> T, test: impl Fn(&T) -> bool) -> T {
    let deadline = Instant::now() + Duration::from_secs(60);
    loop {
        let seen = look();
        if test(&seen) {
            return seen;
        }
        assert!(Instant::now() < deadline, "it never happened; last seen: {seen:?}");
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// Each item of a JSON list, as its `fields` with spaces between.
pub fn pluck(list: &Value, fields: &[&str]) -> Vec<String> {
    let text = |value: &Value| value.as_str().map_or(value.to_string(), str::to_owned);
    let row =
        |item: &Value| fields.iter().map(|&field| text(&item[field])).collect::<Vec<_>>().join(" ");
    list.as_array().unwrap().iter().map(row).collect()
}

#[track_caller]
pub fn assert_holds(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}
