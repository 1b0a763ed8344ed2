//! #13Decoders.Errors: what the reference makes of a fault. It drops a bad ancillary chunk, and refuses a file with a
//! fault in its framing or in a critical chunk unless the rule is named here.

use crate::{ChunkType, Rule, Severity};

/// Whether the chunk's value is dropped.
pub(crate) fn spoils_value(rule: Rule, severity: Severity) -> bool {
    match rule {
        // #11iTXt: decoders ignore the method of uncompressed text.
        Rule::ItxtUnusedMethod => false,
        // The stream has one meaning whatever window it declares, and its Adler-32 confirms that.
        Rule::ZlibWindowDistance => false,
        _ => severity == Severity::Error,
    }
}

/// Whether the image is refused.
pub(crate) fn is_fatal(rule: Rule, severity: Severity, chunk: Option<ChunkType>) -> bool {
    use Rule::*;
    match rule {
        ChunkComplete | ChunkPrivateCritical => true,
        // The chunk is then an unknown one, and that is what counts.
        ChunkReservedBit => false,
        // Every pixel is there in spite of these.
        PlteIndexRange | PlteForbidden | HistUsedEntry | IdatTooMuch | IdatTrailingBytes => false,
        IendLength | IendLast | ZlibWindowDistance => false,
        _ => severity == Severity::Error && chunk.is_none_or(ChunkType::is_critical),
    }
}
