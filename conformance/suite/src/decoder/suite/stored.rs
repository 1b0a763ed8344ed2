//! A decoder's expectation as the record of a find holds it.

use super::{Duty, Expectation, Unfit};
use base64::{Engine, engine::general_purpose::STANDARD};
use pngcert_codec::{ChunkType, Image};
use pngcert_core::role;
use pngcert_forge::animation::StoredFrame;
use pngcert_protocol::{Meta, Placement, RoleName};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Serialize, Deserialize)]
pub struct Stored {
    owes: Duty,
    sample_depth: u8,
    trns: bool,
    significant_bits: Option<u8>,
    image: Pixels,
    frames: Vec<Frame>,
    stored_frames: usize,
    plays: u32,
    meta: Vec<(String, Meta)>,
    unfit: Option<StoredUnfit>,
    twin: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct StoredUnfit {
    chunk: String,
    meta: Meta,
    is_illegal: bool,
    #[serde(default)]
    others: usize,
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
        let rgba = STANDARD.encode(image.bytes());
        Self { width: image.width(), height: image.height(), depth: image.depth(), rgba }
    }

    fn image(&self) -> Option<Arc<Image>> {
        Image::new(self.width, self.height, self.depth, STANDARD.decode(&self.rgba).ok()?).map(Arc::new)
    }
}

impl Frame {
    fn of(frame: &StoredFrame) -> Self {
        Self { placement: frame.placement, delay: frame.delay, pixels: Pixels::of(&frame.image) }
    }

    /// `None` unless the frame suits the canvas, which composing takes for granted.
    fn on(&self, canvas: &Image) -> Option<StoredFrame> {
        let Self { placement, delay, ref pixels } = *self;
        let fits = |start: u32, length: u32, side: u32| u64::from(start) + u64::from(length) <= side.into();
        let is_inside =
            fits(placement.x, pixels.width, canvas.width()) && fits(placement.y, pixels.height, canvas.height());
        if !is_inside || pixels.depth != canvas.depth() {
            return None;
        }
        Some(StoredFrame { image: pixels.image()?, placement, delay })
    }
}

fn chunk_type(name: &str) -> Option<ChunkType> {
    name.as_bytes().try_into().ok().map(ChunkType)
}

impl role::Expectation for Expectation {
    const OWNER: RoleName = RoleName::Decoder;
    const INPUT_ENDING: &'static str = "png";
    const ATTACHMENT_ENDING: &'static str = "pam";

    type Stored = Stored;

    fn store(&self) -> Stored {
        let unfit = |Unfit { chunk, meta, is_illegal, others }| StoredUnfit {
            chunk: chunk.to_string(),
            meta,
            is_illegal,
            others,
        };
        Stored {
            owes: self.duty,
            sample_depth: self.sample_depth,
            trns: self.has_trns,
            significant_bits: self.significant_bits,
            image: Pixels::of(&self.image),
            frames: self.frames.iter().map(Frame::of).collect(),
            stored_frames: self.stored_frames,
            plays: self.plays,
            meta: self.meta.iter().map(|(chunk, meta)| (chunk.to_string(), meta.clone())).collect(),
            unfit: self.unfit.clone().map(unfit),
            twin: self.twin.as_ref().map(|twin| STANDARD.encode(twin)),
        }
    }

    fn restore(stored: Stored) -> Option<Self> {
        if ![1, 2, 4, 8, 16].contains(&stored.sample_depth) {
            return None;
        }
        let image = stored.image.image()?;
        let meta = stored.meta.into_iter().map(|(chunk, meta)| Some((chunk_type(&chunk)?, meta)));
        let unfit = match stored.unfit {
            Some(StoredUnfit { chunk, meta, is_illegal, others }) => {
                Some(Unfit { chunk: chunk_type(&chunk)?, meta, is_illegal, others })
            }
            None => None,
        };
        let twin = match stored.twin {
            Some(twin) => Some(STANDARD.decode(twin).ok()?.into()),
            None => None,
        };
        Some(Self {
            duty: stored.owes,
            twin,
            sample_depth: stored.sample_depth,
            has_trns: stored.trns,
            significant_bits: stored.significant_bits,
            frames: stored.frames.iter().map(|frame| frame.on(&image)).collect::<Option<_>>()?,
            image,
            stored_frames: stored.stored_frames,
            plays: stored.plays,
            meta: meta.collect::<Option<_>>()?,
            // No random case has either.
            rendering: None,
            viewer_behaviour: None,
            unfit,
        })
    }

    fn attachment(&self) -> Option<Vec<u8>> {
        self.duty.has_pixels().then(|| [self.image.pam_header().as_bytes(), self.image.bytes()].concat())
    }

    fn owed(&self, name: &str) -> String {
        let duty = format!("A decoder owes {}.", self.duty.describe().0);
        if self.duty.has_pixels() { format!("{duty} The static image's pixels are in `{name}.pam`.") } else { duty }
    }
}
