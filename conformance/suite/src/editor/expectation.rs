//! What an editor owes on a file. The right result is the file itself, in any form that means the same.

use crate::decoder;
use pngcert_codec::Image;
use pngcert_core::{case, role};

use pngcert_protocol::RoleName;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

pub type Case = case::Case<Expectation>;
pub type Suite = case::Suite<Expectation>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Duty {
    Preserve,
    /// The file has an unknown critical chunk.
    Stop,
    /// The animation's chunks are out of order, and their numbers give the right one.
    Reorder,
    /// The file has some other fault.
    DoNoHarm,
}

impl Duty {
    /// Ends the sentence "An editor owes ...".
    pub fn words(self) -> &'static str {
        match self {
            Self::Preserve => "a conforming file with the same image, frames and meaning",
            Self::Stop => "no edit: it refuses the file, or leaves it as it is",
            Self::Reorder => "the animation in its right order if it claims acTL, or else it gets an advisory",
            Self::DoNoHarm => "no crash or hang. It may refuse the file, and new damage is an advisory",
        }
    }
}

#[derive(Clone)]
pub struct Expectation {
    pub duty: Duty,
    /// The valid file that a repair would give, where there is one repair.
    pub mended: Option<Arc<[u8]>>,
    /// The static image and then the frames, as the forge drew them. The judge has the codec read the input, so the
    /// tests hold that reading to these. A find has none.
    pub images: Vec<Arc<Image>>,
}

/// A decoder's case as one on which an editor has to preserve everything.
pub fn preserving(case: decoder::suite::Case) -> Case {
    let frames = case.expectation.frames.iter().map(|frame| frame.image.clone());
    let images = [case.expectation.image.clone()].into_iter().chain(frames).collect();
    case.expecting(Expectation { duty: Duty::Preserve, mended: None, images })
}

#[derive(Serialize, Deserialize)]
pub struct Stored {
    duty: Duty,
}

impl role::Expectation for Expectation {
    const OWNER: RoleName = RoleName::Editor;
    const INPUT_ENDING: &'static str = "png";
    const ATTACHMENT_ENDING: &'static str = "mended.png";

    type Stored = Stored;

    fn store(&self) -> Stored {
        Stored { duty: self.duty }
    }

    fn restore(Stored { duty }: Stored) -> Option<Self> {
        Some(Self { duty, mended: None, images: Vec::new() })
    }

    fn attachment(&self) -> Option<Vec<u8>> {
        self.mended.as_deref().map(Vec::from)
    }

    fn owed(&self, name: &str) -> String {
        let duty = self.duty.words();
        format!("An editor owes {duty}. `pngcert compare {name}.png EDITED.png` lists all that an edit changed.")
    }
}
