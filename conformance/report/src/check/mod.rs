//! What `check` has to say of a file.

mod listing;
mod text;
pub mod values;

pub use listing::{Listing, chunk_line};

use super::batch::{self, Count, Outcome};
use pngcert_codec::{Finding, ImageInfo, Severity, chunks::ColourType};
use pngcert_support::text::{count, path};
use serde_json::{Value, json};
use std::path::PathBuf;

/// Where a PNG is.
pub struct Source {
    pub path: PathBuf,
    pub embedded: Option<Embedded>,
}

/// A PNG that a search found inside a file.
pub struct Embedded {
    /// Counting from 1.
    pub number: usize,
    pub offset: u64,
    pub length: u64,
    /// Where it was extracted to.
    pub written: Option<PathBuf>,
}

impl From<PathBuf> for Source {
    fn from(path: PathBuf) -> Self {
        Self { path, embedded: None }
    }
}

impl Source {
    /// Safe to print.
    pub fn name(&self) -> String {
        let name = path(&self.path);
        match &self.embedded {
            None => name,
            Some(Embedded { number, offset, .. }) => format!("{name} (PNG {number}, from byte {offset})"),
        }
    }
}

pub struct Checked {
    pub source: Source,
    pub image_info: ImageInfo,
    /// Whether the file conforms, which no flag changes.
    pub valid: Option<bool>,
    /// The findings that are not allowed, and whether each fails the check.
    pub findings: Vec<(Finding, bool)>,
    /// Why the file wasn't checked in full.
    pub problem: Option<String>,
}

impl Checked {
    pub fn not_at_all(source: Source, problem: String) -> Self {
        Self { source, image_info: ImageInfo::default(), valid: None, findings: Vec::new(), problem: Some(problem) }
    }

    pub fn fails(&self) -> bool {
        self.findings.iter().any(|(_, fails)| *fails)
    }

    /// It lists the findings that fail, and the others from the severity `least` up.
    pub fn into_outcome(self, least: Option<Severity>) -> Outcome {
        let fails = self.fails();
        let mut counts = match (self.valid, fails) {
            (Some(true), false) => vec![(Count::Valid, 1)],
            (Some(true), true) => vec![(Count::Valid, 1), (Count::Denied, 1)],
            (Some(false), true) => vec![(Count::Invalid, 1)],
            (Some(false), false) => vec![(Count::Invalid, 1), (Count::Allowed, 1)],
            (None, _) => vec![(Count::NotChecked, 1)],
        };
        let mut findings = Vec::new();
        for (finding, fails) in &self.findings {
            if finding.severity == Severity::Warning {
                counts.push((Count::Warnings, 1));
            }
            if *fails || least.is_some_and(|least| finding.severity >= least) {
                findings.push(listed(finding, *fails));
            } else if finding.severity == Severity::Note {
                counts.push((Count::UnlistedNotes, 1));
            }
        }
        let (name, fields) = (self.source.name(), self.fields());
        let Self { source: Source { path, .. }, problem, .. } = self;
        Outcome { path, name, findings, fails, problem, fields, counts, ..Outcome::default() }
    }

    fn fields(&self) -> Value {
        let finding = |(finding, _): &(Finding, bool)| {
            json!({
                "rule": finding.rule.id(),
                "severity": finding.severity.to_string(),
                "offset": finding.offset,
                "chunk": finding.chunk.map(|chunk| chunk.to_string()),
                "message": finding.message,
                "repeats": finding.repeats,
            })
        };
        let mut fields =
            json!({ "valid": self.valid, "findings": self.findings.iter().map(finding).collect::<Value>() });
        if let Some(Embedded { number, offset, length, written }) = &self.source.embedded {
            let written = written.as_ref().map(|path| path.to_string_lossy());
            fields["embedded"] = json!({ "number": number, "offset": offset, "length": length, "written": written });
        }
        fields
    }

    /// What kind of image the file holds, and where it was extracted to. Nothing if neither is known.
    pub fn description(&self) -> Option<String> {
        let ImageInfo { header, frames, palette_entries, has_transparency, .. } = self.image_info;
        let mut parts = Vec::new();
        if let Some(header) = header {
            let colours = match header.colour_type {
                ColourType::Grey => "greyscale",
                ColourType::Rgb => "RGB",
                ColourType::Indexed => "indexed",
                ColourType::GreyAlpha => "greyscale with alpha",
                ColourType::Rgba => "RGBA",
                _ => "samples",
            };
            parts.push(format!("{}x{}, {}-bit {colours}", header.width, header.height, header.bit_depth));
            if let (ColourType::Indexed, Some(entries)) = (header.colour_type, palette_entries) {
                parts.push(count(entries, "colour"));
            }
            if has_transparency {
                parts.push("transparency".into());
            }
            parts.push(if header.interlaced { "interlaced" } else { "not interlaced" }.into());
            parts.extend(frames.map(|frames| count(frames as usize, "frame")));
        }
        if let Some(Embedded { written: Some(written), .. }) = &self.source.embedded {
            parts.push(format!("written to {}", path(written)));
        }
        (!parts.is_empty()).then(|| parts.join(", "))
    }
}

fn listed(finding: &Finding, fails: bool) -> batch::Finding {
    batch::Finding {
        label: finding.severity.to_string(),
        fails,
        is_note: finding.severity == Severity::Note,
        rule: finding.rule.id(),
        place: format!("{} {}", finding.offset, finding.chunk.map(|chunk| chunk.to_string()).unwrap_or_default()),
        message: finding.message.clone(),
        line: finding.to_string(),
        details: Value::Null,
    }
}
