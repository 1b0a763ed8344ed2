//! #10CompressionOtherUses: the zlib stream that ends iCCP, zTXt and iTXt.

use super::Context;
use crate::{Limit, Rule, compression::Zlib, fields::Fields, limits::Budget};

/// Reads a compression method, which has to be there and be 0.
pub(super) fn read_method(fields: &mut Fields, rule: Rule) -> Option<()> {
    fields.needs(1, "the compression method", rule)?;
    (fields.u8_in("compression method", 0..=0, rule) == 0).then_some(())
}

/// Inflates the rest of the chunk through `scan`. Returns the content, or as much of its start as checks and listings
/// need if it isn't to be kept; `None` if the stream is broken.
pub(super) fn inflate(fields: &mut Fields, context: &mut Context, mut scan: impl FnMut(&[u8])) -> Option<Vec<u8>> {
    let (stream, errors) = (fields.rest(), fields.findings.errors);
    let (mut content, keep) = (Vec::new(), context.keep);
    let mut sink = |bytes: &[u8], budget: &mut Budget| {
        scan(bytes);
        let wanted = if keep { bytes.len() } else { bytes.len().min(128 - content.len()) };
        content.extend_from_slice(&bytes[..wanted]);
        !keep || budget.allows(Limit::Decoded, wanted as u64)
    };
    let mut zlib = Zlib::new(fields.last, context.pool);
    zlib.push(stream, fields.last, &mut sink, context.budget, fields.findings);
    let ended = zlib.finish(true, Rule::ZlibTrailingBytes, fields.findings, context.pool);
    (ended && fields.findings.errors == errors).then_some(content)
}
