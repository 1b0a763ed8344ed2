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
    fields.insist(is_well_formed, rule, message)?;
    Some(!number.starts_with(b"-") && !is_zero(number))
}

pub(super) fn is_negative(number: &[u8]) -> bool {
    number.starts_with(b"-") && !is_zero(number)
}

fn is_zero(number: &[u8]) -> bool {
    let (mantissa, _) = split(number, b"eE");
    !mantissa.iter().any(|digit| matches!(digit, b'1'..=b'9'))
}

fn unsigned(number: &[u8]) -> &[u8] {
    if let [b'+' | b'-', rest @ ..] = number { rest } else { number }
}

/// The bytes before the first of `marks`, and those after it if there is one.
fn split<'a>(bytes: &'a [u8], marks: &[u8]) -> (&'a [u8], Option<&'a [u8]>) {
    let mut parts = bytes.splitn(2, |byte| marks.contains(byte));
    (parts.next().unwrap_or_default(), parts.next())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        Edition,
        findings::{At, Findings},
    };

    #[test]
    fn a_number_is_positive_not_positive_or_malformed() {
        let mut findings = Findings::new(Edition::Third);
        let mut fields = Fields::new(&[], At::file(0), &mut findings, None);
        let mut read = |number: &str| check(&mut fields, "number", number.as_bytes(), Rule::ScalFloat);
        assert_eq!(["1", "+.5", "5.", "1E-99999"].map(&mut read), [Some(true); 4]);
        assert_eq!(["0", "0.0e5", "-1"].map(&mut read), [Some(false); 3]);
        assert_eq!(["", ".", "1e", "e1", "1.2.3", "1 "].map(&mut read), [None; 6]);
    }
}
