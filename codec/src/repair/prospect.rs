//! Whether a repair is worth trying, from the findings alone.

use crate::{ChunkType, Finding, Outline, Report, Rule, Severity, Subject};

/// Whether the file is invalid, and each of its errors is of a kind that [`repair`](super::repair) can often mend.
pub fn may_mend(report: &Report, outline: &Outline) -> bool {
    let is_lost = |finding: &Finding| match finding.severity {
        Severity::Error => !is_mendable(finding.rule, finding.chunk),
        _ => finding.rule == Rule::ChunkPrivateCritical,
    };
    // Damage that a CRC may point at can hide any number of rows.
    let has_rows = !outline.lacks_rows || report.findings.iter().any(|finding| finding.rule == Rule::ChunkCrc);
    report.valid() == Some(false) && has_rows && !report.findings.iter().any(is_lost)
}

fn is_mendable(rule: Rule, chunk: Option<ChunkType>) -> bool {
    use Rule::*;
    let holds_pixels = matches!(chunk, Some(ChunkType::IDAT | ChunkType::FDAT));
    let is_dispensable = !holds_pixels && chunk.is_some_and(|chunk| !chunk.is_critical());
    match rule {
        SignatureBytes | ChunkCrc | IendRequired | IendLength | IendLast => true,
        // A file that ends within a frame's data has nearly always lost rows.
        ChunkComplete => chunk != Some(ChunkType::FDAT),
        IhdrFirst | IhdrOnce | PlteOnce | PlteOrder | PlteForbidden | PlteEntriesForDepth => true,
        IdatConsecutive | IdatTooMuch | IdatTrailingBytes | FdatTooMuch | DeflateComplete => true,
        ActlOnce | ActlOrder | ActlFrameCount | ActlFramesRange | FctlSequence | FctlOrder | FdatSequence
        | FdatOrder => true,
        ZlibAdler32 => is_dispensable,
        _ => match rule.subject() {
            Subject::Ancillary(_) | Subject::Zlib => true,
            Subject::Framing | Subject::Deflate => is_dispensable,
            Subject::Signature | Subject::Critical(_) | Subject::Animation(_) | Subject::Image => false,
            Subject::Filtering | Subject::Interlacing | Subject::ColourSpace | Subject::Display => false,
        },
    }
}
