//! #11keywords: the two forms of a Creation Time. Each field is held to its range, and not to the calendar.

use std::ops::RangeInclusive;

const DAYS: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const ZONES: [&str; 10] = ["ut", "gmt", "est", "edt", "cst", "cdt", "mst", "mdt", "pst", "pdt"];

pub(super) fn is_date(text: &[u8]) -> bool {
    let text = String::from_utf8_lossy(&text[..text.len().min(128)]).to_ascii_lowercase();
    is_rfc_3339(&text).unwrap_or(false) || is_rfc_1123(&text).unwrap_or(false)
}

fn is_number(text: &str, digits: RangeInclusive<usize>, range: RangeInclusive<u16>) -> bool {
    digits.contains(&text.len())
        && text.bytes().all(|byte| byte.is_ascii_digit())
        && text.parse().is_ok_and(|number| range.contains(&number))
}

/// Hours, minutes and perhaps seconds: as many of them as `fields` allows.
fn is_time(text: &str, fields: RangeInclusive<usize>) -> bool {
    fields.contains(&text.split(':').count())
        && text.split(':').zip([23, 59, 60]).all(|(field, most)| is_number(field, 2..=2, 0..=most))
}

fn is_rfc_3339(text: &str) -> Option<bool> {
    let (date, rest) = text.split_once('t')?;
    let [year, month, day] = date.split('-').collect::<Vec<_>>()[..] else { return None };
    let (time, rest) = rest.split_at_checked(8)?;
    // A fraction of a second may come before the zone: a point and at least one digit.
    let is_digit = |character: char| character.is_ascii_digit();
    let zone = match rest.strip_prefix('.') {
        Some(fraction) => fraction.strip_prefix(is_digit)?.trim_start_matches(is_digit),
        None => rest,
    };
    let fields = [
        is_number(year, 4..=4, 0..=9999),
        is_number(month, 2..=2, 1..=12),
        is_number(day, 2..=2, 1..=31),
        is_time(time, 3..=3),
        zone == "z" || is_time(zone.strip_prefix(['+', '-'])?, 2..=2),
    ];
    Some(!fields.contains(&false))
}

fn is_rfc_1123(text: &str) -> Option<bool> {
    // Mail programs name the zone again in a comment.
    let text = match text.split_once('(') {
        Some((before, comment)) if comment.ends_with(')') => before,
        _ => text,
    };
    // The day of the week may be left out.
    let (weekday, rest) = text.split_once(',').unwrap_or((DAYS[0], text));
    let [day, month, year, time, zone] = rest.split_ascii_whitespace().collect::<Vec<_>>()[..] else { return None };
    let is_military = matches!(zone.as_bytes(), [b'a'..=b'z']);
    let fields = [
        DAYS.contains(&weekday.trim_ascii()),
        is_number(day, 1..=2, 1..=31),
        MONTHS.contains(&month),
        is_number(year, 2..=4, 0..=9999),
        is_time(time, 2..=3),
        ZONES.contains(&zone) || is_military || is_number(zone.strip_prefix(['+', '-'])?, 4..=4, 0..=9959),
    ];
    Some(!fields.contains(&false))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_forms_are_dates() {
        for date in ["2001-02-03T04:05:60.5Z", "2001-02-03t04:05:06-01:00", "Sat, 3 Feb 2001 04:05 +0100 (CET)"] {
            assert!(is_date(date.as_bytes()), "{date}");
        }
        for other in ["2001-02-03", "2001-13-03T04:05:06Z", "2001-02-03T04:05:06.Z", "3 Feb 2001 04:05", ""] {
            assert!(!is_date(other.as_bytes()), "{other}");
        }
    }

    #[test]
    fn a_comment_has_to_be_closed() {
        assert!(!is_date(b"Sat, 3 Feb 2001 04:05 +0100 (CET"));
    }
}
