//! #Summary: where dSIG chunks stand. Their content is specified elsewhere and is not read.

use crate::{
    Rule,
    datastream::framing::Head,
    findings::{At, Findings},
};

#[derive(Default)]
pub(crate) struct Signatures {
    first: Option<At>,
    total: u64,
    /// How many came directly after IHDR, once another chunk has ended that run.
    opening: Option<u64>,
    /// How many have come since the last other chunk.
    run: u64,
}

impl Signatures {
    pub fn see(&mut self, head: Head, findings: &mut Findings) {
        match (&head.kind.0, self.first) {
            (b"IHDR", _) => {}
            (b"dSIG", _) => {
                self.first.get_or_insert(head.at);
                self.total += 1;
                self.run += 1;
            }
            (b"IEND", Some(at)) => {
                let Self { total, run: closing, .. } = *self;
                let opening = self.opening.unwrap_or(0);
                let message = || {
                    format!(
                        "of {total} dSIG chunks, {opening} follow IHDR and {closing} precede IEND; half should do each"
                    )
                };
                findings.require(opening == closing && opening + closing == total, Rule::DsigPairs, at, message);
            }
            _ => {
                self.opening.get_or_insert(self.run);
                self.run = 0;
            }
        }
    }
}
