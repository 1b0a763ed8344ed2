//! The form in which tRNS and bKGD store a colour.

use super::Header;
use crate::{Rule, fields::Fields};

/// A colour without alpha, in two bytes a sample whatever the depth. Bits above the depth are masked.
pub(crate) fn read_colour(fields: &mut Fields, header: Header, [length, range]: [Rule; 2]) -> Option<Vec<u16>> {
    let names: &[_] = if header.colour_type.is_grey() { &["grey"] } else { &["red", "green", "blue"] };
    fields.length(2 * names.len(), length)?;
    let read = |&name| {
        let sample = fields.u16(name);
        fields.within(name, sample, 0..=header.max_sample(), range) & header.max_sample()
    };
    Some(names.iter().map(read).collect())
}
