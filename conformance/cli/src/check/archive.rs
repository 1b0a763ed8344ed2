//! Recognises compressed data, in which a search can't see PNGs.

use std::ops::Range;

/// Formats that are compressed throughout, by their first bytes.
const COMPRESSED_FORMATS: &[(&[u8], &str)] = &[
    (b"\x1f\x8b\x08", "gzip"),
    (b"BZh", "bzip2"),
    (b"\xfd7zXZ\0", "xz"),
    (b"\x28\xb5\x2f\xfd", "Zstandard"),
    (b"\x04\x22\x4d\x18", "LZ4"),
    (b"7z\xbc\xaf\x27\x1c", "7-Zip"),
    (b"Rar!\x1a\x07", "RAR"),
    (b"MSCF\0\0\0\0", "Cabinet"),
    (b"hsqs", "SquashFS"),
];

pub fn compressed_format(start: &[u8]) -> Option<&'static str> {
    COMPRESSED_FORMATS.iter().find(|(magic, _)| start.starts_with(magic)).map(|(_, name)| *name)
}

/// What a ZIP entry's local header starts with.
pub const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
pub const ZIP_HEADER_BYTES: usize = 30;
/// The ZIP specification's versions and methods are all below this, which tells a header from chance bytes.
const ZIP_CODES_END: u16 = 100;

pub struct ZipEntry {
    /// Where its data is. If the header doesn't give the size, this runs on without end.
    pub data: Range<u64>,
    /// Whether it has content that is compressed or encrypted.
    pub is_compressed: bool,
}

impl ZipEntry {
    /// Reads the local header that was found at `offset`, if it is one.
    pub fn parse(header: &[u8], offset: u64) -> Option<Self> {
        let header: &[u8; ZIP_HEADER_BYTES] = header.first_chunk()?;
        let short = |at: usize| u16::from_le_bytes([header[at], header[at + 1]]);
        let long = |at: usize| u64::from(short(at)) | (u64::from(short(at + 2)) << 16);
        let (version, flags, method) = (u16::from(header[4]), short(6), short(8));
        let (stored_size, plain_size) = (long(18), long(22));
        let (name_length, extra_length) = (short(26), short(28));
        if version >= ZIP_CODES_END || method >= ZIP_CODES_END || name_length == 0 {
            return None;
        }
        let is_encrypted = flags & 1 != 0;
        let sizes_come_later = flags & 8 != 0;
        let is_empty = plain_size == 0 && !sizes_come_later;
        let start = offset + ZIP_HEADER_BYTES as u64 + u64::from(name_length) + u64::from(extra_length);
        let end = if sizes_come_later { u64::MAX } else { start + stored_size };
        Some(Self { data: start..end, is_compressed: (method != 0 || is_encrypted) && !is_empty })
    }
}
