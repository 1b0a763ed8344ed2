//! #eXIf: an editor may lay the data out anew or bring it up to date, but each other tag keeps its value.

use super::{pair::Pair, reading::value};
use crate::{
    support::text::count,
    verdict::{Judgement, Verdict},
};
use pngcert_codec::Rule;
use std::collections::BTreeMap;

/// The tags that point to the Exif and GPS directories.
const POINTERS: [u32; 2] = [0x8769, 0x8825];
/// Tags that describe the file and its last edit, or hold offsets: bits in a sample, kind of colour, strips, samples in
/// a pixel, software, time, thumbnail, maker's note and interoperability.
const FREE: [u32; 9] = [0x102, 0x106, 0x111, 0x115, 0x131, 0x132, 0x201, 0x927c, 0xa005];
const TEXT: u32 = 2;
/// Values may overlap, so a small chunk could otherwise hold any number of them.
const MOST_NUMBERS: usize = 1 << 20;

/// By the tag that points to the directory, which is 0 for the first, and the tag itself.
type Tags = BTreeMap<(u32, u32), Vec<u32>>;

struct Tiff<'a> {
    bytes: &'a [u8],
    tags: Tags,
    numbers_left: usize,
}

impl Tiff<'_> {
    fn number(&self, offset: usize, size: usize) -> Option<u32> {
        let bytes = self.bytes.get(offset..offset.checked_add(size)?)?.iter();
        let append = |number: u32, byte: &u8| (number << 8) | u32::from(*byte);
        Some(if self.bytes.starts_with(b"II") { bytes.rev().fold(0, append) } else { bytes.fold(0, append) })
    }

    /// An entry has a tag, a type, a count, and the value or, if that takes more than four bytes, its offset.
    fn value(&mut self, entry: usize) -> Option<Vec<u32>> {
        let kind = self.number(entry + 2, 2)?;
        let (size, parts) = match kind {
            3 | 8 => (2, 1),
            4 | 9 | 11 | 13 => (4, 1),
            5 | 10 | 12 => (4, 2),
            _ => (1, 1),
        };
        let numbers = (self.number(entry + 4, 4)? as usize).checked_mul(parts)?;
        self.numbers_left = self.numbers_left.checked_sub(numbers)?;
        let start = if numbers * size <= 4 { entry + 8 } else { self.number(entry + 8, 4)? as usize };
        let mut value: Vec<_> =
            (0..numbers).map(|index| self.number(start.checked_add(index * size)?, size)).collect::<Option<_>>()?;
        while kind == TEXT && value.last() == Some(&0) {
            value.pop();
        }
        Some(value)
    }

    fn read_directory(&mut self, parent: u32, start: usize) -> Option<()> {
        for index in 0..self.number(start, 2)? as usize {
            let entry = start + 2 + 12 * index;
            let tag = self.number(entry, 2)?;
            if !FREE.contains(&tag) {
                let value = self.value(entry)?;
                self.tags.insert((parent, tag), value);
            }
        }
        Some(())
    }
}

/// `None` if a directory or a value is not whole.
fn tags(bytes: &[u8]) -> Option<Tags> {
    let mut tiff = Tiff { bytes, tags: Tags::new(), numbers_left: MOST_NUMBERS };
    tiff.read_directory(0, tiff.number(4, 4)? as usize)?;
    for pointer in POINTERS {
        if let Some(value) = tiff.tags.remove(&(0, pointer)) {
            tiff.read_directory(pointer, *value.first()? as usize)?;
        }
    }
    Some(tiff.tags)
}

pub fn difference(pair: &Pair, dropped: &mut Vec<String>) -> Option<Judgement> {
    let old = &value!(pair.before, Exif)?.data;
    let new = &value!(pair.after, Exif)?.data;
    if old == new {
        return None;
    }
    let (Some(old_tags), Some(new_tags)) = (tags(old), tags(new)) else {
        let [old_size, new_size] = [old, new].map(|data| count(data.len(), "byte"));
        let expected = format!("eXIf of {old_size}");
        let changed = pair.changed(Rule::EditorValues, &expected, &format!("other data, of {new_size}"));
        // An editor may mend what was broken.
        return Some(if tags(old).is_some() { changed } else { changed.at_most(Verdict::Advisory) });
    };
    let missing = old_tags.keys().filter(|key| !new_tags.contains_key(key)).count();
    if missing > 0 {
        dropped.push(format!("{} of eXIf", count(missing, "tag")));
    }
    old_tags.iter().find_map(|(key @ (_, tag), old)| {
        let new = new_tags.get(key).filter(|&new| new != old)?;
        Some(pair.changed(Rule::EditorValues, &format!("eXIf with {old:?} in tag {tag:#06x}"), &format!("{new:?}")))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tag_is_the_same_in_both_byte_orders_and_at_any_width() {
        let turned = Some(Tags::from([((0, 0x112), vec![6])]));
        assert_eq!(tags(b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0"), turned);
        assert_eq!(tags(b"II*\0\x08\0\0\0\x01\0\x12\x01\x04\0\x01\0\0\0\x06\0\0\0"), turned);
    }

    #[test]
    fn a_directory_or_a_value_past_the_end_is_not_whole() {
        assert_eq!(tags(b"II*\0\xff\xff\xff\xff"), None);
        assert_eq!(tags(b"MM\0*\0\0\0\x08\0\x01\x01\x10\0\x02\xff\xff\xff\xff\0\0\0\0"), None);
        assert_eq!(tags(b"MM\0*\0\0\0\x08\0\x01\x01\x10\0\x02\0\0\0\x09\0\0\0\x14"), None);
    }
}
