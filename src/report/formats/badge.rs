//! A badge for a README. It contains no text from the project.

use crate::model::{Attention, Report};
use crate::report::gates::{self, Verdict};

const LABEL: &str = "requirements";
const GREEN: &str = "#1a7f37";
const AMBER: &str = "#9a6700";
const RED: &str = "#cf222e";
/// The text is stretched to fit, so the viewer's fonts do not matter.
const LETTER_WIDTH: usize = 6;
const PADDING: usize = 6;

/// The badge is green only if `verdict` passes and `--strict` would pass too.
// @req SCS-API-011
pub fn badge(report: &Report, verdict: &Verdict) -> String {
    let stats = &report.stats;
    let share = format!("{}%", stats.coverage);
    let count = |kind| stats.attention.get(&kind).copied().unwrap_or_default();
    let worst = [Attention::Failed, Attention::Stale, Attention::Unread]
        .into_iter()
        .find(|&kind| count(kind) > 0);
    if verdict.failures.is_empty() && gates::strict(report).failures.is_empty() {
        draw(&share, GREEN)
    } else if let Some(kind) = worst {
        draw(&format!("{share}, {} {kind}", count(kind)), RED)
    } else if stats.coverage < 100.0 {
        draw(&share, AMBER)
    } else {
        draw(&format!("{share}, gate fails"), RED)
    }
}

pub fn broken() -> String {
    draw("broken input", RED)
}

fn draw(value: &str, colour: &str) -> String {
    let [left, right] = [LABEL, value].map(|text| text.len() * LETTER_WIDTH + 2 * PADDING);
    let text = |text: &str, from: usize| {
        let (x, length) = (from + PADDING, text.len() * LETTER_WIDTH);
        format!(
            r#"<text x="{x}" y="14" textLength="{length}" lengthAdjust="spacingAndGlyphs">{text}</text>"#
        )
    };
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="20" role="img" aria-label="{LABEL}: {value}">
<title>{LABEL}: {value}</title>
<rect width="{width}" height="20" rx="3" fill="#555"/>
<path d="M{left} 0h{flat}a3 3 0 0 1 3 3v14a3 3 0 0 1-3 3H{left}z" fill="{colour}"/>
<g fill="#fff" font-family="Verdana,DejaVu Sans,sans-serif" font-size="11">{label}{shown}</g>
</svg>
"##,
        width = left + right,
        flat = right - 3,
        label = text(LABEL, 0),
        shown = text(value, left),
    )
}
