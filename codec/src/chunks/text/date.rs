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
    let fraction = rest.strip_prefix('.').and_then(|rest| rest.strip_prefix(|c: char| c.is_ascii_digit()));
    let zone = fraction.map_or(rest, |rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()));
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
    let text = text.split_once('(').filter(|_| text.ends_with(')')).map_or(text, |(before, _)| before);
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
