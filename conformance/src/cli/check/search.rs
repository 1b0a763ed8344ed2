//! Finds the PNG files inside another file, of any size, without holding it.

use memchr::memmem;
use std::{
    fs::File,
    io::{self, BufReader, Read, Seek, SeekFrom},
    ops::Range,
    path::Path,
};

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const BUFFER_BYTES: usize = 1 << 13;

pub struct Search<R> {
    file: BufReader<R>,
    length: u64,
    /// Where `file` stands, and where the search goes on.
    position: u64,
    next: u64,
    /// How far the chunks of a PNG without an end have been followed. Following them again from each signature on
    /// the way could take quadratic time.
    followed: u64,
}

impl Search<File> {
    /// A pipe can't be read twice, so it is copied first.
    pub fn open(path: &Path) -> io::Result<Self> {
        if path.as_os_str() != "-" {
            let mut file = File::open(path)?;
            if file.seek(SeekFrom::End(0)).is_ok() {
                return Self::new(file);
            }
            return Self::copying(file);
        }
        Self::copying(io::stdin().lock())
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
        Ok(Self { file: BufReader::with_capacity(BUFFER_BYTES, file), length, position: length, next: 0, followed: 0 })
    }

    /// The next PNG. One whose chunks lead to no IEND ends where they break off, or else where the next PNG starts.
    pub fn next_png(&mut self) -> io::Result<Option<Range<u64>>> {
        let Some(start) = self.find_start(self.next, self.length)? else { return Ok(None) };
        let first_chunk = start + SIGNATURE.len() as u64;
        let mut bound = self.length;
        if start < self.followed {
            bound = self.find_start(first_chunk, self.length)?.unwrap_or(self.length);
        }
        let (mut end, is_whole) = self.follow(start, bound)?;
        if !is_whole || self.ends_another(first_chunk, end)? {
            end = end.min(bound);
            self.followed = self.followed.max(end);
            end = self.find_start(first_chunk, end)?.unwrap_or(end);
        }
        self.next = end;
        Ok(Some(start..end))
    }

    /// Where the chunks after a signature end, and whether that is with an IEND within the bound.
    fn follow(&mut self, start: u64, bound: u64) -> io::Result<(u64, bool)> {
        let mut end = start + SIGNATURE.len() as u64;
        while end < bound {
            let Some((length, kind)) = self.head_at(end)? else { break };
            end += 12 + length;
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
        self.position = self.file.seek(SeekFrom::Start(range.start))?;
        Ok(Counted { file: &mut self.file, position: &mut self.position }.take(range.end - range.start))
    }

    /// The first signature that starts in this span and has a chunk after it. Programs hold the signature alone.
    fn find_start(&mut self, mut from: u64, to: u64) -> io::Result<Option<u64>> {
        let mut buffer = [0; 1024];
        let finder = memmem::Finder::new(SIGNATURE);
        while from < to {
            let piece = self.read_at(from, &mut buffer)?;
            for index in finder.find_iter(piece) {
                let start = from + index as u64;
                if start < to && self.head_at(start + SIGNATURE.len() as u64)?.is_some() {
                    return Ok(Some(start));
                }
            }
            from += (buffer.len() - (SIGNATURE.len() - 1)) as u64;
        }
        Ok(None)
    }

    /// The length and type of the chunk at an offset, if it looks like one.
    fn head_at(&mut self, offset: u64) -> io::Result<Option<(u64, [u8; 4])>> {
        let mut buffer = [0; 8];
        let &[a, b, c, d, e, f, g, h] = self.read_at(offset, &mut buffer)? else { return Ok(None) };
        let kind = [e, f, g, h];
        let is_chunk = a < 0x80 && kind.iter().all(u8::is_ascii_alphabetic);
        Ok(is_chunk.then(|| (u32::from_be_bytes([a, b, c, d]).into(), kind)))
    }

    /// Fills the buffer, unless the file ends first.
    fn read_at<'a>(&mut self, offset: u64, buffer: &'a mut [u8]) -> io::Result<&'a [u8]> {
        let count = self.length.saturating_sub(offset).min(buffer.len() as u64) as usize;
        self.file.seek_relative(offset as i64 - self.position as i64)?;
        self.file.read_exact(&mut buffer[..count])?;
        self.position = offset + count as u64;
        Ok(&buffer[..count])
    }
}

struct Counted<'a, R> {
    file: R,
    position: &'a mut u64,
}

impl<R: Read> Read for Counted<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        *self.position += count as u64;
        Ok(count)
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
