//! ATMB: what the reading of a thumbnail means for the file around it.

use crate::{
    Image, Report, Rule, Severity,
    chunks::Header,
    findings::{At, Findings},
};

/// A thumbnail gets this share of the buffer limit, which bounds both the depth and the memory of nested ones.
pub(super) const BUFFER_SHARE: u64 = 8;

pub(super) struct Thumbnail {
    pub report: Report,
    pub image: Option<Image>,
    pub has_thumbnail: bool,
}

impl Thumbnail {
    /// `at` is where ATMB is, and `full` the header of the file that holds it.
    pub fn check(&self, at: At, full: Option<Header>, findings: &mut Findings) {
        let message = || "the thumbnail has an ATMB chunk of its own".into();
        findings.require(!self.has_thumbnail, Rule::AtmbNested, at, message);
        // Its first error, or else its first warning.
        for (severity, rule) in [(Severity::Error, Rule::AtmbStream), (Severity::Warning, Rule::AtmbWarnings)] {
            if let Some(inner) = self.report.first(severity) {
                findings.add(rule, at.plus(8 + inner.offset), || format!("in the thumbnail: {inner}"));
                break;
            }
        }
        if let (Some(small), Some(full)) = (&self.image, full) {
            let area = |width: u32, height: u32| u64::from(width) * u64::from(height);
            let is_smaller = area(small.width, small.height) < area(full.width, full.height);
            let message = || {
                format!("thumbnail is {}x{}; the image is {}x{}", small.width, small.height, full.width, full.height)
            };
            findings.require(is_smaller, Rule::AtmbSmaller, at, message);
        }
    }
}
