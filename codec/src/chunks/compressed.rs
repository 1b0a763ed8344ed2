//! #10CompressionOtherUses: the zlib stream that ends iCCP, zTXt and iTXt.

use super::{Context, Hold};
use crate::{ChunkType, Limit, Rule, compression::Zlib, fields::Fields, limits::Budget};

/// Enough for an ICC header, and for what a message quotes.
const START: usize = 128;

/// The stream at the end of a chunk's data, if the chunk has one.
pub(crate) fn stream(kind: ChunkType, data: &[u8]) -> Option<&[u8]> {
    fn after_string(data: &[u8]) -> Option<&[u8]> {
        data.splitn(2, |&byte| byte == 0).nth(1)
    }
    match (&kind.0, after_string(data)?) {
        (b"iCCP" | b"zTXt", [_method, stream @ ..]) => Some(stream),
        (b"iTXt", [1, _method, rest @ ..]) => after_string(after_string(rest)?),
        _ => None,
    }
}

/// Reads a compression method, which has to be there and be 0.
pub(super) fn read_method(fields: &mut Fields, rule: Rule) -> Option<()> {
    fields.needs(1, "the compression method", rule)?;
    (fields.u8_in("compression method", 0..=0, rule) == 0).then_some(())
}

/// Inflates the rest of the chunk through `scan`. Returns the content, or as much of its start as checks and listings
/// need if it isn't to be kept; `None` if the stream is broken.
pub(super) fn inflate(fields: &mut Fields, context: &mut Context, mut scan: impl FnMut(&[u8])) -> Option<Vec<u8>> {
    let stream = fields.rest();
    let errors_before = fields.findings.errors;
    let keep = context.hold == Hold::All;
    let mut content = Vec::new();
    let mut sink = |bytes: &[u8], budget: &mut Budget| {
        scan(bytes);
        let wanted = if keep { bytes.len() } else { bytes.len().min(START - content.len()) };
        content.extend_from_slice(&bytes[..wanted]);
        !keep || budget.allows(Limit::Decoded, wanted as u64)
    };
    let mut zlib = Zlib::new(fields.last, context.pool);
    zlib.push(stream, fields.last, &mut sink, context.budget, fields.findings);
    let ended = zlib.finish(true, Rule::ZlibTrailingBytes, fields.findings, context.pool);
    (ended && fields.findings.errors == errors_before).then_some(content)
}
