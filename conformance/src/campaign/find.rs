//! A find on disk: the file, its expected pixels, a note for a bug report, and the record that replays it.

use crate::{
    Error, Image, Meta, Placement,
    cases::random::Recipe,
    forge::animation::StoredFrame,
    judge::Judgement,
    suite::{Case, Duty, Unfit},
    support::{files, text},
};
use base64::{Engine, engine::general_purpose::STANDARD};
use pngcert_codec::Rule;
use serde::{Deserialize, Serialize};
use std::{fs, path::Path, sync::Arc};

const FORMAT: u32 = 1;
const ENDINGS: [&str; 4] = ["json", "png", "pam", "md"];

pub struct Find {
    pub name: String,
    pub case: Case,
    pub story: Story,
}

/// How a find came about.
#[derive(Clone, Serialize, Deserialize)]
pub struct Story {
    pub decoder: String,
    pub seed: u64,
    pub index: u64,
    /// What is in the file.
    pub features: String,
    pub expected: String,
    pub actual: String,
}

/// The stored form. It holds the expectation itself, so that it outlives any change to the generator.
#[derive(Serialize, Deserialize)]
struct Record {
    format: u32,
    #[serde(flatten)]
    story: Story,
    edition: String,
    rule: String,
    findings: Vec<String>,
    owes: Duty,
    large: bool,
    sample_depth: u8,
    trns: bool,
    significant_bits: Option<u8>,
    image: Pixels,
    frames: Vec<Frame>,
    stored_frames: usize,
    plays: u32,
    meta: Vec<(String, Meta)>,
    unfit: Option<Unfit>,
    twin: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct Frame {
    placement: Placement,
    delay: [u16; 2],
    pixels: Pixels,
}

#[derive(Serialize, Deserialize)]
struct Pixels {
    width: u32,
    height: u32,
    depth: u8,
    rgba: String,
}

impl Pixels {
    fn of(image: &Image) -> Self {
        Self {
            width: image.width(),
            height: image.height(),
            depth: image.depth(),
            rgba: STANDARD.encode(image.bytes()),
        }
    }

    fn image(&self) -> Option<Arc<Image>> {
        Image::new(self.width, self.height, self.depth, STANDARD.decode(&self.rgba).ok()?).map(Arc::new)
    }
}

impl Record {
    fn into_case(self, id: &str, bytes: Vec<u8>) -> Option<Case> {
        let image = self.image.image().filter(|_| [1, 2, 4, 8, 16].contains(&self.sample_depth))?;
        let frame = |&Frame { placement, delay, ref pixels }: &Frame| {
            let fits = |start: u32, length: u32, side: u32| u64::from(start) + u64::from(length) <= side.into();
            let is_inside =
                fits(placement.x, pixels.width, image.width()) && fits(placement.y, pixels.height, image.height());
            Some(StoredFrame {
                image: pixels.image().filter(|_| is_inside && pixels.depth == image.depth())?,
                placement,
                delay,
            })
        };
        Some(Case {
            id: id.into(),
            rule: Rule::from_id(&self.rule)?,
            edition: self.edition.parse().ok()?,
            reason: text::brief(&self.story.features),
            bytes: bytes.into(),
            findings: self.findings.iter().map(|id| Rule::from_id(id)).collect::<Option<_>>()?,
            twin: self.twin.map(|twin| STANDARD.decode(twin)).transpose().ok()?.map(Arc::from),
            duty: self.owes,
            is_large: self.large,
            sample_depth: self.sample_depth,
            has_trns: self.trns,
            significant_bits: self.significant_bits,
            frames: self.frames.iter().map(frame).collect::<Option<_>>()?,
            image,
            plays: self.plays,
            meta: self.meta,
            unfit: self.unfit,
            stored_frames: self.stored_frames,
            is_random: true,
        })
    }
}

impl Find {
    pub(super) fn new(
        name: String,
        decoder: &str,
        (seed, index): (u64, u64),
        recipe: &Recipe,
        case: Case,
        judgement: Judgement,
    ) -> Self {
        let size = format!("{} {}x{}", recipe.format, recipe.width, recipe.height);
        let features = [size].into_iter().chain(recipe.features()).collect::<Vec<_>>().join(", ");
        Self {
            name,
            case,
            story: Story {
                decoder: decoder.into(),
                seed,
                index,
                features,
                expected: judgement.expected,
                actual: judgement.actual,
            },
        }
    }

    fn note(&self) -> String {
        let (Self { name, case, story }, shown) = (self, text::markdown);
        let clause = case.rule.clause(case.edition).map(|clause| clause.to_string()).unwrap_or_default();
        let standing = match case.findings.is_empty() {
            true => format!("is valid under {}", case.edition.title()),
            false => {
                format!("breaks one rule, `{}` ({clause}): {}", case.rule, case.rule.statement().trim_end_matches('.'))
            }
        };
        let pixels = if case.duty.has_pixels() {
            format!(" The static image's pixels are in `{name}.pam`.")
        } else {
            String::new()
        };
        format!(
            "# {}: {}\n\n`{name}.png` ({} bytes) {standing}. A decoder owes {}.{pixels}\n\n- The file: {}\n- Expected: {}\n- Got: {}\n\n\
             Found by `pngcert fuzz --seed {}` at case {}, then shrunk. `pngcert replay` on this folder runs it again.\n",
            shown(&story.decoder),
            shown(&story.actual),
            case.bytes.len(),
            case.duty.describe().0,
            shown(&story.features),
            shown(&story.expected),
            shown(&story.actual),
            story.seed,
            story.index,
        )
    }

    /// The record goes last: a find without one isn't replayed.
    pub fn save(&self, folder: &Path) -> Result<(), Error> {
        let (case, path) = (&self.case, |ending: &str| folder.join(format!("{}.{ending}", self.name)));
        let record = Record {
            format: FORMAT,
            story: self.story.clone(),
            edition: case.edition.to_string(),
            rule: case.rule.to_string(),
            findings: case.findings.iter().map(ToString::to_string).collect(),
            owes: case.duty,
            large: case.is_large,
            sample_depth: case.sample_depth,
            trns: case.has_trns,
            significant_bits: case.significant_bits,
            image: Pixels::of(&case.image),
            frames: case
                .frames
                .iter()
                .map(|&StoredFrame { ref image, placement, delay }| Frame {
                    placement,
                    delay,
                    pixels: Pixels::of(image),
                })
                .collect(),
            plays: case.plays,
            meta: case.meta.clone(),
            unfit: case.unfit.clone(),
            stored_frames: case.stored_frames,
            twin: case.twin.as_ref().map(|twin| STANDARD.encode(twin)),
        };
        files::write(&path("png"), &[&case.bytes])?;
        if case.duty.has_pixels() {
            files::write(&path("pam"), &[case.image.pam_header().as_bytes(), case.image.bytes()])?;
        }
        files::write(&path("md"), &[self.note().as_bytes()])?;
        files::write(&path("json"), &[&serde_json::to_vec(&record).map_err(Error::new)?, b"\n"])
    }

    pub(super) fn remove(&self, folder: &Path) {
        ENDINGS.iter().for_each(|ending| _ = fs::remove_file(folder.join(format!("{}.{ending}", self.name))));
    }

    /// Reads the find whose record is at `path`.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let record: Record = files::read_json(path, "record of a find", FORMAT)?;
        let (png, story) = (path.with_extension("png"), record.story.clone());
        let name = text::path(Path::new(path.file_stem().unwrap_or_default()));
        let case = record.into_case(&name, fs::read(&png).map_err(Error::io("read", &png))?);
        Ok(Self { case: case.ok_or_else(|| Error::new(format_args!("{} is damaged", text::path(path))))?, name, story })
    }
}
