//! ICC.1, 7.3 and chapter 8: a profile's tag table, read as it passes so that a huge profile takes no memory.

use crate::{Rule, fields::Fields, findings::quote};

type Tag = [u8; 4];

/// After the header come a count of four bytes, and then a name, an offset and a size for each tag.
const COUNT_START: u64 = 128;
const ENTRIES_START: u64 = 132;
const ENTRY_BYTES: usize = 12;

const DESCRIPTIVE: [Tag; 2] = [*b"desc", *b"cprt"];
const WHITE_POINT: Tag = *b"wtpt";
const LOOKUP_TABLE: Tag = *b"A2B0";
const GREY_CURVE: Tag = *b"kTRC";
const MATRIX_AND_CURVES: [Tag; 6] = [*b"rXYZ", *b"gXYZ", *b"bXYZ", *b"rTRC", *b"gTRC", *b"bTRC"];

#[derive(Default)]
pub(super) struct TagTable {
    /// How many bytes of the profile have passed.
    pub size: u64,
    count: Option<u32>,
    entries_read: u32,
    /// The start of the count or of an entry.
    partial: Vec<u8>,
    /// The tag whose data ends last, and where.
    furthest: (Tag, u64),
    /// Those of the tags above that the table has.
    present: Vec<Tag>,
}

impl TagTable {
    pub fn scan(&mut self, piece: &[u8]) {
        let header_left = COUNT_START.saturating_sub(self.size) as usize;
        self.size += piece.len() as u64;
        for &byte in piece.iter().skip(header_left) {
            if self.count == Some(self.entries_read) {
                return;
            }
            self.partial.push(byte);
            match (self.count, self.partial.len()) {
                (None, 4) => self.count = Some(u32::from_be_bytes(self.word(0))),
                (Some(_), ENTRY_BYTES) => self.end_entry(),
                _ => continue,
            }
            self.partial.clear();
        }
    }

    fn word(&self, index: usize) -> [u8; 4] {
        std::array::from_fn(|byte| self.partial[4 * index + byte])
    }

    fn end_entry(&mut self) {
        self.entries_read += 1;
        let tag = self.word(0);
        let end = u64::from(u32::from_be_bytes(self.word(1))) + u64::from(u32::from_be_bytes(self.word(2)));
        if end > self.furthest.1 {
            self.furthest = (tag, end);
        }
        let is_asked_for = DESCRIPTIVE.contains(&tag)
            || MATRIX_AND_CURVES.contains(&tag)
            || [WHITE_POINT, LOOKUP_TABLE, GREY_CURVE].contains(&tag);
        if is_asked_for && !self.present.contains(&tag) {
            self.present.push(tag);
        }
    }

    /// Once the whole profile has passed. `header` is its first 128 bytes.
    pub fn check(&self, header: &[u8], fields: &mut Fields) {
        if let Some(overrun) = self.overrun() {
            return fields.report(Rule::IccpTagTable, || format!("{overrun}; the profile has {} bytes", self.size));
        }
        let missing: Vec<_> = self.missing(header).iter().map(|tag| quote(tag)).collect();
        let message = || format!("a profile of class {} needs {}", quote(&header[12..16]), missing.join(", "));
        fields.require(missing.is_empty(), Rule::IccpRequiredTags, message);
    }

    /// What runs past the end of the profile.
    fn overrun(&self) -> Option<String> {
        let Some(count) = self.count else { return Some(format!("the count of tags ends at byte {ENTRIES_START}")) };
        if self.entries_read < count {
            let end = ENTRIES_START + ENTRY_BYTES as u64 * u64::from(count);
            return Some(format!("a table of {count} tags ends at byte {end}"));
        }
        let (tag, end) = self.furthest;
        (end > self.size).then(|| format!("the tag {} ends at byte {end}", quote(&tag)))
    }

    /// Of the transforms, we ask only for the one from the device's values, which is all that showing an image takes.
    fn missing(&self, header: &[u8]) -> Vec<Tag> {
        let is_grey = &header[16..20] == b"GRAY";
        let mut needed = DESCRIPTIVE.to_vec();
        match (header[8], &header[12..16]) {
            // Version 5 is another specification.
            (5.., _) => return Vec::new(),
            (_, b"mntr" | b"scnr" | b"prtr") if self.present.contains(&LOOKUP_TABLE) => needed.push(WHITE_POINT),
            (_, b"mntr" | b"scnr" | b"prtr") if is_grey => needed.extend([WHITE_POINT, GREY_CURVE]),
            (_, b"mntr" | b"scnr") => needed.extend([WHITE_POINT].iter().chain(&MATRIX_AND_CURVES)),
            (_, b"prtr" | b"spac" | b"abst") => needed.extend([WHITE_POINT, LOOKUP_TABLE]),
            (_, b"link") => needed.push(LOOKUP_TABLE),
            _ => {}
        }
        needed.retain(|tag| !self.present.contains(tag));
        needed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_may_come_in_pieces_of_any_size() {
        let profile = [&[0; 128][..], b"\0\0\0\x02", b"kTRC\0\0\0\x9c\0\0\0\x05", b"desc\0\0\0\x9c\0\0\0\x04", b"data"];
        for size in [1, 7, 130, 200] {
            let mut table = TagTable::default();
            profile.concat().chunks(size).for_each(|piece| table.scan(piece));
            assert_eq!(table.present, [*b"kTRC", *b"desc"]);
            assert_eq!(table.overrun().unwrap(), "the tag \"kTRC\" ends at byte 161");
            table.scan(b"!");
            assert_eq!(table.overrun(), None);
        }
    }

    #[test]
    fn what_is_missing_goes_by_the_class_the_version_and_a_lookup_table() {
        let missing = |version: u8, class: &Tag, transforms: &[Tag]| {
            let header = [&[0; 8][..], &[version, 0, 0, 0], class, b"RGB "].concat();
            TagTable { present: [&DESCRIPTIVE, transforms].concat(), ..TagTable::default() }.missing(&header)
        };
        assert_eq!(missing(4, b"mntr", &[WHITE_POINT]), MATRIX_AND_CURVES);
        assert_eq!(missing(4, b"mntr", &[LOOKUP_TABLE]), [WHITE_POINT]);
        assert_eq!(missing(4, b"link", &[]), [LOOKUP_TABLE]);
        assert!(missing(5, b"mntr", &[]).is_empty());
    }
}
