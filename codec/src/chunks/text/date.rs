//! #11keywords: the two forms of a Creation Time. Only the shape is checked.

const DAYS: [&str; 7] = ["mon,", "tue,", "wed,", "thu,", "fri,", "sat,", "sun,"];
const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

pub(super) fn is_date(text: &[u8]) -> bool {
    // With each digit as 0, a shape is a plain string.
    let fold = |byte: &u8| if byte.is_ascii_digit() { '0' } else { byte.to_ascii_lowercase().into() };
    let shape: String = text.iter().take(128).map(fold).collect();
    is_rfc_3339(&shape) || is_rfc_1123(&shape)
}

fn is_rfc_3339(shape: &str) -> bool {
    let Some(rest) = shape.strip_prefix("0000-00-00t00:00:00") else { return false };
    let zone = rest.strip_prefix(".0").map_or(rest, |fraction| fraction.trim_start_matches('0'));
    matches!(zone, "z" | "+00:00" | "-00:00")
}

fn is_rfc_1123(shape: &str) -> bool {
    let words: Vec<_> = shape.split_ascii_whitespace().collect();
    let has_weekday = words.first().is_some_and(|word| DAYS.contains(word));
    let ["0" | "00", month, "00" | "000" | "0000", "00:00" | "00:00:00", zone] = words[has_weekday.into()..] else {
        return false;
    };
    MONTHS.contains(&month) && (matches!(zone, "+0000" | "-0000") || zone.bytes().all(|byte| byte.is_ascii_lowercase()))
}
