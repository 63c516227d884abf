//! Tells the reason for a waiver from the other things that a column `Waived` may say.

use crate::model::id;

const YES: [&str; 6] = ["yes", "y", "true", "x", "approved", "granted"];
/// The words which say that a requirement is not waived, or not yet.
#[rustfmt::skip]
const NO: [&str; 24] = [
    "no", "n", "false", "none", "na", "not", "nein", "non", "tbd", "todo", "open", "draft", "pending",
    "awaiting", "requested", "proposed", "submitted", "rejected", "denied", "declined", "refused",
    "revoked", "withdrawn", "expired",
];
/// The words that may stand beside those, as in `not yet approved`.
const FILLERS: [&str; 10] =
    ["a", "qa", "request", "waiver", "waived", "approval", "approved", "granted", "review", "yet"];

pub fn is_yes(text: &str) -> bool {
    YES.contains(&id::slug(text).as_str())
}

// @req SCS-COV-016
pub fn is_reason(text: &str) -> bool {
    let is_error_of_a_cell = text.starts_with('#') && text.ends_with(['!', '?']);
    let is_placeholder = ["[]", "<>", "()"].iter().any(|pair| {
        let inside = text.strip_prefix(&pair[..1]).and_then(|rest| rest.strip_suffix(&pair[1..]));
        inside.is_some_and(|inside| !inside.contains(|sign| pair.contains(sign)))
    });
    text.contains(char::is_alphabetic)
        && !(is_error_of_a_cell || is_placeholder || is_yes(text))
        && !(is_refusal(text) || awaits_approval(text))
}

/// Whether a clause is such as `pending QA approval` or `waiting for sign-off`.
fn awaits_approval(text: &str) -> bool {
    text.split([',', ';', '(', '.'])
        .map(|clause| id::slug(clause).replace("sign-off", "approval"))
        .any(|words| {
            let mut words = words.split('-');
            words.any(|word| matches!(word, "pending" | "awaiting" | "waiting" | "needs"))
                && words.any(|word| word == "approval")
        })
}

/// Whether the first clause only says no, and perhaps by whom or when: `Denied by QA`, `No - too
/// risky`. `No printer` and `Pending new hardware` are reasons.
pub fn is_refusal(text: &str) -> bool {
    let clause = text.split([',', ':', ';', '(', '–', '—']).flat_map(|own| own.split(" - ")).next();
    let words = id::slug(clause.unwrap_or_default());
    let is_own =
        |word: &&str| !matches!(*word, "by" | "on" | "since") && word.parse::<u32>().is_err();
    let telling: Vec<_> =
        words.split('-').take_while(is_own).filter(|word| !FILLERS.contains(word)).collect();
    matches!(words.as_str(), "in-review" | "under-review")
        || (!telling.is_empty() && telling.iter().all(|word| NO.contains(word)))
}
