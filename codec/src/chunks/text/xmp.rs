//! #11keywords: the form that XMP metadata should take.

use crate::{Rule, fields::Fields};

pub(super) const KEYWORD: &str = "XML:com.adobe.xmp";

/// `flaw` says how the chunk differs from that form.
pub(super) fn check(fields: &mut Fields, keyword: &str, flaw: Option<&str>) {
    if let (KEYWORD, Some(flaw)) = (keyword, flaw) {
        let message = || format!("XMP metadata {flaw}; it should be in plain iTXt");
        fields.findings.add(Rule::TextXmpForm, fields.chunk, message);
    }
}
