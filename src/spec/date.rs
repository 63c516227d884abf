//! Parses dates as people write them. A date that can be read in two ways, such as `03/04/2026`, is
//! refused.

use jiff::Timestamp;
use jiff::civil::{Date, Time};
use jiff::tz::Offset;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// The time that `text` names, in UTC unless it has an offset. The error says why it names none.
// @req SCS-SPEC-004
pub fn parse(text: &str) -> Result<Timestamp, String> {
    let unreadable = || "is not a date; write it as 2026-03-27 or 2026-03-27T09:30:00Z".to_owned();
    let text = text.to_lowercase();
    let (day, clock) = match text.split_once(':') {
        Some((before, _)) => {
            text.split_at(before.trim_end_matches(|c: char| c.is_ascii_digit()).len())
        }
        None => (text.as_str(), "0:00"),
    };
    let date = match readings(day).ok_or_else(unreadable)?[..] {
        [date] => date,
        [day_first, month_first] => {
            return Err(format!(
                "is ambiguous: write {day_first} or {month_first}, whichever you mean"
            ));
        }
        _ => return Err(unreadable()),
    };
    let (time, offset) = time_and_offset(clock).ok_or_else(unreadable)?;
    offset.to_timestamp(date.to_datetime(time)).map_err(|_| unreadable())
}

/// Every valid date that `day` could mean: two for `03/04/2026`, and one for `27/03/2026`.
fn readings(day: &str) -> Option<Vec<Date>> {
    let day = day.strip_suffix('t').unwrap_or(day);
    let mut numbers = Vec::new();
    let mut named_month = None;
    for word in day.split(['-', '/', '.', ',', ' ']).filter(|word| !word.is_empty()) {
        let digits =
            ["st", "nd", "rd", "th"].iter().find_map(|end| word.strip_suffix(end)).unwrap_or(word);
        if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
            numbers.push(digits);
        } else if word.len() < 3 {
            return None;
        } else if let Some(month) = MONTHS.iter().position(|name| name.starts_with(word)) {
            named_month = Some((month + 1).to_string());
        } else if !is_weekday(word) {
            return None;
        }
    }
    let orders = match (&numbers[..], named_month.as_deref()) {
        (&[packed], None) if packed.len() == 8 => vec![(&packed[..4], &packed[4..6], &packed[6..])],
        (&[a, b, c], None) => vec![(a, b, c), (c, b, a), (c, a, b)],
        // Jira's `05/Aug/25`.
        (&[day_of_month, year], Some(month))
            if year.len() == 2 && day.matches('/').count() == 2 =>
        {
            return Some(vec![
                Date::new(
                    2000 + year.parse::<i16>().ok()?,
                    month.parse().ok()?,
                    day_of_month.parse().ok()?,
                )
                .ok()?,
            ]);
        }
        (&[a, b], Some(month)) => vec![(a, month, b), (b, month, a)],
        _ => return None,
    };
    let date = |(year, month, day): (&str, &str, &str)| {
        Date::new(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?).ok()
    };
    let has_year = |(year, ..): &(&str, _, _)| year.len() == 4 && *year != "0000";
    let mut dates: Vec<_> = orders.into_iter().filter(has_year).filter_map(date).collect();
    dates.dedup();
    Some(dates)
}

fn is_weekday(word: &str) -> bool {
    let days = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
    days.iter().any(|day| day.starts_with(word))
}

fn time_and_offset(clock: &str) -> Option<(Time, Offset)> {
    let end =
        clock.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(clock.len());
    let (digits, rest) = clock.split_at(end);
    let (hour, minutes) = digits.split_once(':')?;
    let hour = hour.parse::<u8>().ok()?;
    let rest = rest.trim_start();
    let (hour, zone) = match rest.split_at_checked(2) {
        Some(("am", zone)) if hour <= 12 => (hour % 12, zone),
        Some(("pm", zone)) if hour <= 12 => (hour % 12 + 12, zone),
        _ => (hour, rest),
    };
    Some((format!("{hour:02}:{minutes}").parse().ok()?, offset(zone.trim())?))
}

fn offset(zone: &str) -> Option<Offset> {
    let zone = ["utc", "gmt", "z"].iter().find_map(|name| zone.strip_prefix(name)).unwrap_or(zone);
    let (sign, digits) = match zone.trim_end_matches(" utc").split_at_checked(1) {
        None if zone.is_empty() => return Some(Offset::UTC),
        Some(("+", digits)) => (1, digits),
        Some(("-", digits)) => (-1, digits),
        _ => return None,
    };
    let (hours, minutes) = match digits.split_once(':') {
        Some(parts) => parts,
        None if digits.len() == 4 => digits.split_at_checked(2)?,
        None => (digits, "0"),
    };
    let hours = hours.parse::<u8>().ok()?;
    let minutes = minutes.parse::<u8>().ok().filter(|&minutes| minutes < 60)?;
    Offset::from_seconds(sign * (i32::from(hours) * 3600 + i32::from(minutes) * 60)).ok()
}

#[cfg(test)]
mod tests {
    use super::parse;

    // @req SCS-SPEC-004
    #[test]
    fn unambiguous_spellings_are_read() {
        let check = |spellings: &[&str], expected: &str| {
            for text in spellings {
                assert_eq!(parse(text).map(|at| at.to_string()).as_deref(), Ok(expected), "{text}");
            }
        };
        check(
            &[
                "2026-03-27",
                "2026/3/27",
                "27.03.2026",
                "03/27/2026",
                "20260327",
                "27-Mar-2026",
                "March 27th, 2026",
            ],
            "2026-03-27T00:00:00Z",
        );
        check(
            &[
                "2026-03-27T14:30:00Z",
                "2026-03-27 14:30",
                "2026-03-27t16:30:00+02:00",
                "2026-03-27 09:00:00 -0530",
                "3/27/2026 2:30 PM",
                "Fri, 27 Mar 2026 14:30:00 GMT",
            ],
            "2026-03-27T14:30:00Z",
        );
        check(&["04/04/2026"], "2026-04-04T00:00:00Z");
        check(&["1 August 2026"], "2026-08-01T00:00:00Z");
        check(&["2026-03-27T14:30:00.250Z"], "2026-03-27T14:30:00.25Z");
    }

    // @req SCS-SPEC-004
    #[test]
    fn doubtful_dates_are_refused() {
        assert_eq!(
            parse("03/04/2026").unwrap_err(),
            "is ambiguous: write 2026-04-03 or 2026-03-04, whichever you mean"
        );
        for text in
            ["soon", "2026-02-30", "27/03/26", "2026-03-27 25:00", "2026-03-27 10:00 CET", "46108"]
        {
            assert!(parse(text).unwrap_err().starts_with("is not a date"), "{text}");
        }
    }
}
