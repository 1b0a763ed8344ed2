//! #eXIf: an editor may lay the data out anew or bring it up to date, but each other tag keeps its value.

use super::{Agreement, Pair, ParsedFile};
use crate::equivalence::value_in;
use pngcert_codec::{ChunkType, Rule};
use pngcert_core::verdict::Symptom;
use pngcert_support::text::count;
use std::{collections::BTreeMap, fmt};

const EXIF: ChunkType = ChunkType(*b"eXIf");
const ORIENTATION: u32 = 0x112;
/// The orientation under which a viewer shows the rows as they are stored. The other seven turn or mirror them.
const UPRIGHT: u32 = 1;
/// The tags that point to the Exif and GPS directories.
const POINTERS: [u32; 2] = [0x8769, 0x8825];
/// Tags that describe the file and its last edit, or hold offsets: bits in a sample, kind of colour, strips, samples in
/// a pixel, software, time, thumbnail, maker's note and interoperability.
const FREE: [u32; 9] = [0x102, 0x106, 0x111, 0x115, 0x131, 0x132, 0x201, 0x927c, 0xa005];
// TIFF's types. Any other is read as bytes.
const TEXT: u32 = 2;
const SHORT: u32 = 3;
const LONG: u32 = 4;
const RATIONAL: u32 = 5;
const SIGNED_BYTE: u32 = 6;
const SIGNED_SHORT: u32 = 8;
const SIGNED_LONG: u32 = 9;
const SIGNED_RATIONAL: u32 = 10;
const FLOAT: u32 = 11;
const DOUBLE: u32 = 12;
const DIRECTORY: u32 = 13;
/// Values may overlap, so a small chunk could otherwise hold any number of them.
const MOST_NUMBERS: usize = 1 << 20;

/// By the tag that points to the directory, which is 0 for the first, and the tag itself.
type Tags = BTreeMap<(u32, u32), Vec<Number>>;

/// A number of any of TIFF's types, as a fraction in its lowest terms, or else as the bits of an `f64`.
#[derive(Clone, Copy, PartialEq)]
enum Number {
    Fraction(i64, i64),
    Float(u64),
}

impl Number {
    fn fraction(numerator: i64, denominator: i64) -> Self {
        // Euclid's algorithm. Exif writes 0/0 for a value that isn't known.
        let (mut divisor, mut rest) = (numerator.abs(), denominator.abs());
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        let divisor = if denominator < 0 { -divisor } else { divisor.max(1) };
        Self::Fraction(numerator / divisor, denominator / divisor)
    }

    fn whole(value: impl Into<i64>) -> Self {
        Self::Fraction(value.into(), 1)
    }

    fn as_u32(self) -> Option<u32> {
        match self {
            Self::Fraction(value, 1) => value.try_into().ok(),
            _ => None,
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Fraction(value, 1) => write!(f, "{value}"),
            Self::Fraction(numerator, denominator) => write!(f, "{numerator}/{denominator}"),
            Self::Float(bits) => write!(f, "{}", f64::from_bits(bits)),
        }
    }
}

struct Tiff<'a> {
    bytes: &'a [u8],
    tags: Tags,
    numbers_left: usize,
}

impl<'a> Tiff<'a> {
    fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, tags: Tags::new(), numbers_left: MOST_NUMBERS }
    }

    fn number(&self, offset: usize, size: usize) -> Option<u32> {
        let bytes = self.bytes.get(offset..offset.checked_add(size)?)?.iter();
        let append = |number: u32, byte: &u8| (number << 8) | u32::from(*byte);
        Some(if self.bytes.starts_with(b"II") { bytes.rev().fold(0, append) } else { bytes.fold(0, append) })
    }

    /// One element of a value, which is of type `kind` and takes `size` bytes.
    fn element(&self, kind: u32, offset: usize, size: usize) -> Option<Number> {
        let first = self.number(offset, size.min(4))?;
        let second = || self.number(offset + 4, 4);
        Some(match kind {
            RATIONAL => Number::fraction(first.into(), second()?.into()),
            SIGNED_RATIONAL => Number::fraction((first as i32).into(), (second()? as i32).into()),
            SIGNED_BYTE => Number::whole(first as i8),
            SIGNED_SHORT => Number::whole(first as i16),
            SIGNED_LONG => Number::whole(first as i32),
            FLOAT => Number::Float(f64::from(f32::from_bits(first)).to_bits()),
            DOUBLE => {
                let [high, low] = if self.bytes.starts_with(b"II") { [second()?, first] } else { [first, second()?] };
                Number::Float((u64::from(high) << 32) | u64::from(low))
            }
            _ => Number::whole(first),
        })
    }

    /// An entry has a tag, a type, a count, and the value or, if that takes more than four bytes, its offset.
    fn value(&mut self, entry: usize) -> Option<Vec<Number>> {
        let kind = self.number(entry + 2, 2)?;
        let size = match kind {
            SHORT | SIGNED_SHORT => 2,
            LONG | SIGNED_LONG | FLOAT | DIRECTORY => 4,
            RATIONAL | SIGNED_RATIONAL | DOUBLE => 8,
            _ => 1,
        };
        let numbers = self.number(entry + 4, 4)? as usize;
        self.numbers_left = self.numbers_left.checked_sub(numbers)?;
        let start = if numbers * size <= 4 { entry + 8 } else { self.number(entry + 8, 4)? as usize };
        let element = |index: usize| self.element(kind, start.checked_add(index * size)?, size);
        let mut value: Vec<_> = (0..numbers).map(element).collect::<Option<_>>()?;
        while kind == TEXT && value.last() == Some(&Number::whole(0)) {
            value.pop();
        }
        Some(value)
    }

    /// Where each entry of a directory starts. A count of two bytes comes first, and an entry takes twelve.
    fn entries(&self, start: usize) -> Option<Vec<usize>> {
        Some((0..self.number(start, 2)? as usize).map(|index| start + 2 + 12 * index).collect())
    }

    fn read_directory(&mut self, parent: u32, start: usize) -> Option<()> {
        for entry in self.entries(start)? {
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
    let mut tiff = Tiff::new(bytes);
    tiff.read_directory(0, tiff.number(4, 4)? as usize)?;
    for pointer in POINTERS {
        if let Some(value) = tiff.tags.remove(&(0, pointer)) {
            tiff.read_directory(pointer, value.first()?.as_u32()? as usize)?;
        }
    }
    Some(tiff.tags)
}

/// The orientation that viewers go by, if the file gives one. They ignore an eXIf after IDAT, know eXIf whichever edition
/// we go by, and find this tag even if others are broken.
fn orientation(side: &ParsedFile) -> Option<u32> {
    let mut early_chunks = side.stored.chunks.iter().take_while(|chunk| chunk.kind != ChunkType::IDAT);
    let data = &early_chunks.find(|chunk| chunk.kind == EXIF && chunk.has_right_crc())?.data;
    if !data.starts_with(b"II*\0") && !data.starts_with(b"MM\0*") {
        return None;
    }
    let mut tiff = Tiff::new(data);
    let entries = tiff.entries(tiff.number(4, 4)? as usize)?;
    let entry = entries.into_iter().find(|&entry| tiff.number(entry, 2) == Some(ORIENTATION))?;
    tiff.value(entry)?.first()?.as_u32().filter(|value| (1..=8).contains(value))
}

/// To the text, Exif data is "of historical value only", so an editor answers for this tag as for any other.
pub fn compare_orientation(pair: &Pair) -> Agreement {
    let old = orientation(pair.before);
    let new = orientation(pair.after);
    if !pair.policy.keeps_appearance || old.unwrap_or(UPRIGHT) == new.unwrap_or(UPRIGHT) {
        return Agreement::Same;
    }
    let [expected, actual] = [old, new].map(|orientation| match orientation {
        Some(value) => format!("Exif orientation {value}"),
        None => "no Exif orientation before IDAT".into(),
    });
    let symptom = if new.is_none() { Symptom::MissingMetadata } else { Symptom::WrongMetadata };
    let actual = format!("{actual}, so viewers turn or mirror the copy another way");
    Agreement::of([pair.breach(Rule::EditorValues, symptom, &expected, &actual)])
}

pub fn compare_tags(pair: &Pair, dropped: &mut Vec<String>) -> Agreement {
    let (old, new) = match (value_in!(pair.before.values, Exif), value_in!(pair.after.values, Exif)) {
        (Some(old), Some(new)) if old != new => (&old.data, &new.data),
        // A chunk that is dropped or added is not this function's to name.
        _ => return Agreement::Same,
    };
    let Some(mut old_tags) = tags(old) else {
        return Agreement::not_compared("the original's Exif data can't be read, and the copy has other data");
    };
    let Some(new_tags) = tags(new) else {
        let [old_size, new_size] = [old, new].map(|data| count(data.len(), "byte"));
        let expected = format!("eXIf of {old_size}");
        return Agreement::of([pair.changed(Rule::EditorValues, &expected, &format!("other data, of {new_size}"))]);
    };
    if compare_orientation(pair).fails() {
        old_tags.remove(&(0, ORIENTATION));
    }
    let missing = old_tags.keys().filter(|key| !new_tags.contains_key(key)).count();
    if missing > 0 {
        dropped.push(format!("{} of eXIf", count(missing, "tag")));
    }
    Agreement::of(old_tags.iter().find_map(|(key @ (_, tag), old)| {
        let new = new_tags.get(key).filter(|&new| new != old)?;
        Some(pair.changed(Rule::EditorValues, &format!("eXIf with {old:?} in tag {tag:#06x}"), &format!("{new:?}")))
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tag_is_the_same_in_both_byte_orders_and_at_any_width() {
        let turned = Some(Tags::from([((0, 0x112), vec![Number::whole(6)])]));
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
