//! ICC profiles of curves and a matrix, or of one grey curve.

use super::space::{Space, Transfer, power, to_display};
use pngcert_support::colorimetry::{Matrix, Triple};
use std::rc::Rc;

/// `None` for a profile of another kind, or a broken one.
pub fn space(profile: &[u8]) -> Option<Space> {
    let curve_named = |name| curve(tag(profile, name)?);
    if profile.get(16..20)? == b"GRAY" {
        return Some(Space::new(curve_named(b"kTRC")?, Matrix::IDENTITY));
    }
    let colorant = |name| -> Option<Triple> { numbers(tag(profile, name)?.get(8..20)?).try_into().ok() };
    let matrix = Matrix::of_columns([colorant(b"rXYZ")?, colorant(b"gXYZ")?, colorant(b"bXYZ")?]);
    let curves = [curve_named(b"rTRC")?, curve_named(b"gTRC")?, curve_named(b"bTRC")?];
    Some(Space { is_narrow: false, curves, to_display: to_display(matrix) })
}

/// Viewers prefer such a table to the curves and the matrix.
pub fn has_lookup_table(profile: &[u8]) -> bool {
    tag(profile, b"A2B0").is_some()
}

/// The printable ASCII of the description, which leaves the same text of version 2's bytes and version 4's UTF-16.
pub fn description(profile: &[u8]) -> String {
    let bytes = tag(profile, b"desc").unwrap_or_default().iter();
    bytes.filter(|byte| matches!(byte, b' '..=b'~')).map(|&byte| char::from(byte)).collect()
}

fn word(bytes: &[u8], offset: usize) -> Option<usize> {
    Some(u32::from_be_bytes(*bytes.get(offset..)?.first_chunk()?) as usize)
}

/// After the header and a count, each tag has a name, an offset and a size.
fn tag<'a>(profile: &'a [u8], name: &[u8; 4]) -> Option<&'a [u8]> {
    let mut entries = profile.get(132..)?.chunks_exact(12).take(word(profile, 128)?);
    let entry = entries.find(|entry| entry.starts_with(name))?;
    profile.get(word(entry, 4)?..)?.get(..word(entry, 8)?)
}

/// Signed numbers with 16 bits of fraction.
fn numbers(bytes: &[u8]) -> Vec<f64> {
    let number = |four: &[u8]| f64::from(i32::from_be_bytes([four[0], four[1], four[2], four[3]])) / 65536.0;
    bytes.chunks_exact(4).map(number).collect()
}

fn curve(tag: &[u8]) -> Option<Transfer> {
    let data = tag.get(12..)?;
    match &tag[..4] {
        b"curv" => {
            let entries = data.chunks_exact(2).take(word(tag, 8)?);
            Some(table(entries.map(|two| f64::from(u16::from_be_bytes([two[0], two[1]]))).collect()))
        }
        b"para" => parametric(tag[9], &numbers(data)),
        _ => None,
    }
}

fn table(entries: Vec<f64>) -> Transfer {
    match entries[..] {
        [] => power(1.0),
        [exponent] => power(exponent / 256.0),
        _ => Rc::new(move |signal| {
            let place = signal.min(1.0) * (entries.len() - 1) as f64;
            let weight = place.fract();
            (entries[place.floor() as usize] * (1.0 - weight) + entries[place.ceil() as usize] * weight) / 65535.0
        }),
    }
}

/// Each of the five kinds is the last with some of its parameters fixed.
fn parametric(kind: u8, parameters: &[f64]) -> Option<Transfer> {
    let [g, a, b, c, d, e, f] = match (kind, parameters) {
        (0, &[g, ..]) => [g, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0],
        (1, &[g, a, b, ..]) => [g, a, b, 0.0, -b / a, 0.0, 0.0],
        (2, &[g, a, b, c, ..]) => [g, a, b, 0.0, -b / a, c, c],
        (3, &[g, a, b, c, d, ..]) => [g, a, b, c, d, 0.0, 0.0],
        (4, &[g, a, b, c, d, e, f, ..]) => [g, a, b, c, d, e, f],
        _ => return None,
    };
    Some(Rc::new(move |x| if x < d { c * x + f } else { (a * x + b).max(0.0).powf(g) + e }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use pngcert_forge::icc;

    #[test]
    fn a_profile_that_is_cut_short_is_not_understood() {
        let whole = icc::profile(false, b"");
        assert!(space(&whole).is_some());
        // The last two bytes are padding.
        assert!((0..whole.len() - 2).all(|length| space(&whole[..length]).is_none()));
    }
}
