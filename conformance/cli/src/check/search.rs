//! Finds the PNG files inside another file, of any size, without holding it.

use super::archive::{self, ZIP_HEADER_BYTES, ZIP_SIGNATURE, ZipEntry};
use crate::input::is_dash;
use memchr::memmem;
use pngcert_support::text::count;
use std::{
    fs::File,
    io::{self, BufReader, Read, Seek, SeekFrom},
    ops::Range,
    path::Path,
};

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
/// A search starts anew for each PNG and often ends near by, so it reads little at a time.
const PIECE_BYTES: usize = 1024;
/// The length, the type and the CRC.
const CHUNK_OVERHEAD: u64 = 12;

pub struct Search<R> {
    file: BufReader<R>,
    length: u64,
    /// Where `file` stands, unless it has been lent out since. Knowing it lets a seek keep the buffer.
    position: Option<u64>,
    /// Where the search goes on.
    next: u64,
    /// How far the chunks of a PNG without an end have been followed. Following them again from each signature on
    /// the way could take quadratic time.
    followed: u64,
    /// The name of the format, if the whole file is compressed.
    compressed_format: Option<&'static str>,
    /// How far ZIP entries have been looked for, the last one found, and how many were compressed.
    zip_searched: u64,
    zip_entry: Option<ZipEntry>,
    compressed_entries: usize,
}

impl Search<File> {
    /// A pipe can't be read twice, so it is copied first.
    pub fn open(path: &Path) -> io::Result<Self> {
        if is_dash(path) {
            return Self::copying(io::stdin().lock());
        }
        let mut file = File::open(path)?;
        if file.seek(SeekFrom::End(0)).is_ok() { Self::new(file) } else { Self::copying(file) }
    }

    fn copying(mut pipe: impl Read) -> io::Result<Self> {
        let mut copy = tempfile::tempfile()?;
        io::copy(&mut pipe, &mut copy)?;
        Self::new(copy)
    }
}

impl<R: Read + Seek> Search<R> {
    fn new(mut file: R) -> io::Result<Self> {
        let length = file.seek(SeekFrom::End(0))?;
        let mut search = Self {
            file: BufReader::new(file),
            length,
            position: None,
            next: 0,
            followed: 0,
            compressed_format: None,
            zip_searched: 0,
            zip_entry: None,
            compressed_entries: 0,
        };
        search.compressed_format = archive::compressed_format(search.read_at(0, &mut [0; 8])?);
        Ok(search)
    }

    pub fn next_png(&mut self) -> io::Result<Option<Range<u64>>> {
        while let Some((range, is_whole)) = self.next_candidate()? {
            // A compressor copies what it can't shrink, with its own headers in between. Such pieces are no broken PNG.
            if is_whole || !self.is_compressed(range.start)? {
                return Ok(Some(range));
            }
        }
        Ok(None)
    }

    /// What the search could not see into, if anything. Ask after the last PNG.
    pub fn unsearched(&mut self) -> io::Result<Option<String>> {
        self.find_zip_entries(self.length)?;
        let what = match self.compressed_format {
            Some(format) => format!("it is {format} data"),
            None if self.compressed_entries > 0 => {
                format!("it holds {} in ZIP form", count(self.compressed_entries, "compressed file"))
            }
            None => return Ok(None),
        };
        Ok(Some(format!("{what}: the search can't see into compressed entries, so unpack it and check the folder")))
    }

    fn is_compressed(&mut self, offset: u64) -> io::Result<bool> {
        self.find_zip_entries(offset)?;
        let is_in_entry =
            self.zip_entry.as_ref().is_some_and(|entry| entry.is_compressed && entry.data.contains(&offset));
        Ok(is_in_entry || self.compressed_format.is_some())
    }

    /// An archive may stand anywhere in a file: after a program that unpacks it, say, or in a tar file.
    fn find_zip_entries(&mut self, to: u64) -> io::Result<()> {
        self.find(ZIP_SIGNATURE, self.zip_searched..to, |search, offset| {
            if let Some(entry) = ZipEntry::parse(search.read_at(offset, &mut [0; ZIP_HEADER_BYTES])?, offset) {
                search.compressed_entries += usize::from(entry.is_compressed);
                search.zip_entry = Some(entry);
            }
            Ok(false)
        })?;
        self.zip_searched = to;
        Ok(())
    }

    /// The next PNG, and whether its chunks lead to an IEND. If not, it ends where they break off, or else where the next
    /// PNG starts.
    fn next_candidate(&mut self) -> io::Result<Option<(Range<u64>, bool)>> {
        let Some(start) = self.find_start(self.next, self.length)? else { return Ok(None) };
        let first_chunk = start + SIGNATURE.len() as u64;
        let mut bound = self.length;
        if start < self.followed {
            bound = self.find_start(first_chunk, self.length)?.unwrap_or(self.length);
        }
        let (mut end, has_end) = self.follow(start, bound)?;
        let is_whole = has_end && !self.ends_another(first_chunk, end)?;
        if !is_whole {
            end = end.min(bound);
            self.followed = self.followed.max(end);
            end = self.find_start(first_chunk, end)?.unwrap_or(end);
        }
        self.next = end;
        Ok(Some((start..end, is_whole)))
    }

    /// Where the chunks after a signature end, and whether that is with an IEND within the bound.
    fn follow(&mut self, start: u64, bound: u64) -> io::Result<(u64, bool)> {
        let mut end = start + SIGNATURE.len() as u64;
        while end < bound {
            let Some((length, kind)) = self.head_at(end)? else { break };
            end += CHUNK_OVERHEAD + length;
            if &kind == b"IEND" {
                return Ok((end, end <= bound));
            }
        }
        Ok((end, false))
    }

    /// The length of a chunk that was cut may happen to lead to a chunk of the next PNG, and so to that one's IEND.
    fn ends_another(&mut self, from: u64, end: u64) -> io::Result<bool> {
        let Some(inner) = self.find_start(from, end)? else { return Ok(false) };
        Ok(self.follow(inner, end)? == (end, true))
    }

    pub fn bytes(&mut self, range: &Range<u64>) -> io::Result<impl Read> {
        self.file.seek(SeekFrom::Start(range.start))?;
        self.position = None;
        Ok((&mut self.file).take(range.end - range.start))
    }

    /// The first signature that starts in this span and has a chunk after it. Programs hold the signature alone.
    fn find_start(&mut self, from: u64, to: u64) -> io::Result<Option<u64>> {
        self.find(SIGNATURE, from..to, |search, start| Ok(search.head_at(start + SIGNATURE.len() as u64)?.is_some()))
    }

    /// The first offset in the span where these bytes start, and which is accepted.
    fn find(
        &mut self,
        bytes: &[u8],
        span: Range<u64>,
        mut accept: impl FnMut(&mut Self, u64) -> io::Result<bool>,
    ) -> io::Result<Option<u64>> {
        let mut buffer = [0; PIECE_BYTES];
        let finder = memmem::Finder::new(bytes);
        // The pieces overlap, so that a match which one cuts off is whole in the next.
        for from in span.clone().step_by(buffer.len() - (bytes.len() - 1)) {
            for index in finder.find_iter(self.read_at(from, &mut buffer)?) {
                let start = from + index as u64;
                if span.contains(&start) && accept(self, start)? {
                    return Ok(Some(start));
                }
            }
        }
        Ok(None)
    }

    /// The length and type of the chunk at an offset, if it looks like one.
    fn head_at(&mut self, offset: u64) -> io::Result<Option<(u64, [u8; 4])>> {
        let mut buffer = [0; 8];
        let Some((&length, rest)) = self.read_at(offset, &mut buffer)?.split_first_chunk() else { return Ok(None) };
        let Some(&kind) = rest.first_chunk::<4>() else { return Ok(None) };
        let length = u32::from_be_bytes(length);
        let is_chunk = length <= i32::MAX as u32 && kind.iter().all(u8::is_ascii_alphabetic);
        Ok(is_chunk.then_some((length.into(), kind)))
    }

    /// Fills the buffer, unless the file ends first.
    fn read_at<'a>(&mut self, offset: u64, buffer: &'a mut [u8]) -> io::Result<&'a [u8]> {
        let count = self.length.saturating_sub(offset).min(buffer.len() as u64) as usize;
        let position = self.position.map_or_else(|| self.file.stream_position(), Ok)?;
        self.file.seek_relative(offset as i64 - position as i64)?;
        self.file.read_exact(&mut buffer[..count])?;
        self.position = Some(offset + count as u64);
        Ok(&buffer[..count])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const WHOLE: &[u8] = b"\x89PNG\r\n\x1a\n\0\0\0\x0aIDAT0123456789CRC!\0\0\0\0IENDCRC!";

    fn found(parts: &[&[u8]]) -> Vec<Vec<u8>> {
        let mut search = Search::new(io::Cursor::new(parts.concat())).unwrap();
        let mut found = Vec::new();
        while let Some(range) = search.next_png().unwrap() {
            let mut bytes = Vec::new();
            search.bytes(&range).unwrap().read_to_end(&mut bytes).unwrap();
            found.push(bytes);
        }
        found
    }

    #[test]
    fn a_png_is_found_at_any_offset_and_a_bare_signature_is_not() {
        for gap in 0..2100 {
            assert_eq!(found(&[SIGNATURE, &vec![0; gap], WHOLE, WHOLE, SIGNATURE]), [WHOLE, WHOLE], "{gap}");
        }
    }

    #[test]
    fn a_png_that_is_cut_does_not_hide_the_next() {
        for length in 16..WHOLE.len() - 4 {
            let found = found(&[&WHOLE[..length], WHOLE, WHOLE]);
            assert!(WHOLE.starts_with(&found[0]) && found[1..] == [WHOLE, WHOLE], "{length}");
        }
    }

    #[test]
    fn a_png_inside_a_chunk_is_part_of_the_outer_one() {
        let outer = [SIGNATURE, &[0, 0, 0, WHOLE.len() as u8], b"thUm", WHOLE, b"CRC!", &WHOLE[8..]].concat();
        assert_eq!(found(&[&outer]), [outer]);
    }
}
