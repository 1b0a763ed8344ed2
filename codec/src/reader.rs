//! The way in: one reading of a file, keeping more or less of it.

use crate::{
    ChunkRecord, Contents, Detail, Edition, Frame, Image, ImageInfo, Limits, Report, Severity, StoredFile,
    chunks::Chunk,
    compression::Pool,
    datastream::Input,
    draft6,
    image::Pixels,
    job::{Job, Keep},
    limits::Budget,
    parser::{self, Parsed},
};
use std::io::{self, Read};

/// Checks and decodes files under one edition. Keep one for many files: it reuses its buffers.
///
/// An error in a file is a [`Finding`](crate::Finding). Only a failure of the input itself is an `Err`.
pub struct Reader {
    edition: Edition,
    limits: Limits,
    buffer: Vec<u8>,
    pool: Pool,
}

/// What a file holds.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Decoded {
    /// The findings.
    pub report: Report,
    /// The static image, unless [`Report::refusal`] or [`Report::limit`] stands in the way.
    pub image: Option<Image>,
    /// From [`Reader::read`]: the animation's frames before any error, not yet composed.
    pub frames: Vec<Frame>,
    /// From [`Reader::read`]: each known chunk that has no error, in file order, without image data or IEND.
    pub chunks: Vec<Chunk>,
    /// From [`Reader::read`] under the sixth draft: the same for that format.
    pub draft_chunks: Vec<draft6::Chunk>,
}

type Visit<'a> = Option<&'a mut dyn FnMut(&ChunkRecord)>;

impl Reader {
    /// A reader with the default limits.
    pub fn new(edition: Edition) -> Self {
        Self::with_limits(edition, Limits::default())
    }

    /// A reader with other limits.
    pub fn with_limits(edition: Edition, limits: Limits) -> Self {
        Self { edition, limits, buffer: vec![0; 1 << 16], pool: Pool::default() }
    }

    /// Applies every rule, and keeps nothing but the findings.
    pub fn check(&mut self, mut file: impl Read) -> io::Result<Report> {
        Ok(self.decoded(&mut file, Keep::Findings, None)?.report)
    }

    /// Like [`check`](Self::check), and shows each chunk to `visit` as it passes.
    pub fn inspect(&mut self, mut file: impl Read, mut visit: impl FnMut(&ChunkRecord)) -> io::Result<Report> {
        Ok(self.decoded(&mut file, Keep::Findings, Some(&mut visit))?.report)
    }

    /// Like [`check`](Self::check), and says what kind of image the file holds.
    #[doc(hidden)]
    pub fn image_info(&mut self, mut file: impl Read) -> io::Result<(Report, ImageInfo)> {
        let parsed = self.parse(&mut file, Keep::Findings, None)?;
        Ok((parsed.report, parsed.image_info))
    }

    /// Like [`image_info`](Self::image_info), and shows each chunk to `visit` with all that it holds.
    #[doc(hidden)]
    pub fn inspect_whole(
        &mut self,
        mut file: impl Read,
        detail: Detail,
        mut visit: impl FnMut(&ChunkRecord),
    ) -> io::Result<(Report, ImageInfo)> {
        let parsed = self.parse(&mut file, Keep::Contents(detail), Some(&mut visit))?;
        Ok((parsed.report, parsed.image_info))
    }

    /// Applies every rule, and keeps the static image.
    pub fn decode(&mut self, mut file: impl Read) -> io::Result<Decoded> {
        self.decoded(&mut file, Keep::Image, None)
    }

    /// Applies every rule, and keeps the static image, the frames and the chunks' values.
    pub fn read(&mut self, mut file: impl Read) -> io::Result<Decoded> {
        self.decoded(&mut file, Keep::Everything, None)
    }

    /// Applies every rule to a stored file, and gives its chunks' values and its samples in their own format.
    pub fn contents(&mut self, file: &StoredFile) -> Contents {
        let parsed = self.parse(&mut &file.to_bytes()[..], Keep::Samples, None).expect("a slice can be read");
        let frames = parsed.frames.into_iter().filter_map(|(control, pixels)| Some((control, pixels.into_samples()?)));
        Contents {
            report: parsed.report,
            samples: parsed.image.and_then(Pixels::into_samples),
            frames: frames.collect(),
            values: parsed.values,
        }
    }

    fn decoded(&mut self, file: &mut dyn Read, keep: Keep, visit: Visit) -> io::Result<Decoded> {
        let parsed = self.parse(file, keep, visit)?;
        let frame = |(control, pixels): (_, Pixels)| Some(Frame { control, image: pixels.into_rgba()? });
        Ok(Decoded {
            report: parsed.report,
            image: parsed.image.and_then(Pixels::into_rgba),
            frames: parsed.frames.into_iter().filter_map(frame).collect(),
            chunks: parsed.values.into_iter().map(|(_, value)| value).collect(),
            draft_chunks: parsed.draft_chunks,
        })
    }

    fn parse(&mut self, file: &mut dyn Read, keep: Keep, visit: Visit) -> io::Result<Parsed> {
        let mut input = Input::new(file, &mut self.buffer);
        let budget = &mut Budget::new(self.limits);
        // The cast lets the visitor's lifetime shrink to that of the job.
        let visit = visit.map(|visit| visit as &mut dyn FnMut(&ChunkRecord));
        let job = Job { edition: self.edition, keep, budget, pool: &mut self.pool, visit };
        let parse = if self.edition == Edition::Draft6 { draft6::parse } else { parser::parse };
        let mut parsed = parse(&mut input, job)?;
        let report = &mut parsed.report;
        // A damaged chunk that seems ancillary may have been the very one that the image needs.
        if keep.image() && parsed.image.is_none() && report.limit.is_none() && report.refusal.is_none() {
            report.refusal = report.first(Severity::Error).cloned();
        }
        if report.refusal.is_some() || report.limit.is_some() {
            parsed.image = None;
            parsed.frames.clear();
        }
        Ok(parsed)
    }
}
