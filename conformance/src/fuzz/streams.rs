//! The compressed streams in a file.

use pngcert_codec::StoredChunk;

/// Four windows of deflate. A mutator that inflated more would slow the fuzzer down.
const MOST_INFLATED: usize = 4 * 32768;

/// What a zlib stream holds, whatever its header and checksum say.
pub fn inflate(stream: &[u8]) -> Option<Vec<u8>> {
    miniz_oxide::inflate::decompress_to_vec_with_limit(stream.get(2..)?, MOST_INFLATED).ok()
}

/// Where the stream starts in a chunk that has one of its own.
pub fn start(chunk: &StoredChunk) -> Option<usize> {
    let after_string = |from: usize| Some(from + chunk.data.get(from..)?.iter().position(|&byte| byte == 0)? + 1);
    match &chunk.kind.0 {
        // The sequence number.
        b"fdAT" => Some(4),
        // A keyword and the method.
        b"zTXt" | b"iCCP" => Some(after_string(0)? + 1),
        // A keyword, the flag and the method, a language and a translated keyword.
        b"iTXt" => after_string(after_string(after_string(0)? + 2)?),
        _ => None,
    }
}
