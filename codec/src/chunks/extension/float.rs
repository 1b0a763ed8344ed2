//! #DR.Floating-point-values. The notation has no limit on range or precision, so it is never turned into a float.

use crate::{Rule, fields::Fields, findings::quote};

/// If the number is well formed, says whether it is above zero.
pub(super) fn check(fields: &mut Fields, name: &str, number: &[u8], rule: Rule) -> Option<bool> {
    let (mantissa, exponent) = split(unsigned(number), b"eE");
    let (integer, fraction) = split(mantissa, b".");
    let digits = [integer, fraction.unwrap_or_default()].concat();
    let is_digits = |bytes: &[u8]| !bytes.is_empty() && bytes.iter().all(u8::is_ascii_digit);
    let is_well_formed = is_digits(&digits) && exponent.is_none_or(|exponent| is_digits(unsigned(exponent)));
    let message = || format!("{name} is {}; allowed: a decimal number such as -1.5e3", quote(number));
    fields
        .require(is_well_formed, rule, message)
        .then(|| !number.starts_with(b"-") && digits.iter().any(|&digit| digit != b'0'))
}

pub(super) fn is_negative(number: &[u8]) -> bool {
    number.starts_with(b"-") && split(number, b"eE").0.iter().any(|digit| matches!(digit, b'1'..=b'9'))
}

fn unsigned(number: &[u8]) -> &[u8] {
    if let [b'+' | b'-', rest @ ..] = number { rest } else { number }
}

fn split<'a>(bytes: &'a [u8], marks: &[u8]) -> (&'a [u8], Option<&'a [u8]>) {
    let mut parts = bytes.splitn(2, |byte| marks.contains(byte));
    (parts.next().unwrap_or_default(), parts.next())
}
