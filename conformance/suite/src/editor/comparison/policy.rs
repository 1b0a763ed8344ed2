//! What a copy is held to, and what its user allowed.

use pngcert_codec::{ChunkType, Edition, Rule};
use pngcert_core::verdict::{Judgement, Symptom};
use pngcert_protocol::{Claim, Claims};

pub struct Policy {
    pub edition: Edition,
    /// The chunks that the editor says it knows.
    pub known_chunks: Vec<ChunkType>,
    /// The user permitted a loss of pixels.
    pub is_lossy: bool,
    /// The user asked for chunks to be dropped.
    pub strips: bool,
    /// A viewer has to show the copy as it shows the original: at the same size, turned the same way, in the same colours
    /// and still moving. The owner of an image needs that, whatever the tool knew. The text asks less of an editor.
    pub keeps_appearance: bool,
}

impl Policy {
    /// What the text demands of an editor with these claims.
    pub fn of_editor(claims: &Claims, edition: Edition) -> Self {
        let chunk = |word: &String| match Claim::from_word(word) {
            Some(Claim::Chunk(kind)) => Some(kind),
            _ => None,
        };
        Self {
            edition,
            known_chunks: claims.supports.iter().filter_map(chunk).collect(),
            is_lossy: claims.has(Claim::Lossy),
            strips: claims.has(Claim::Strips),
            keeps_appearance: false,
        }
    }

    pub fn knows(&self, kind: ChunkType) -> bool {
        self.known_chunks.contains(&kind)
    }

    /// Tells which of these differences the user allowed.
    pub fn permitted(&self, found: &[Judgement]) -> impl Fn(&Judgement) -> bool + use<> {
        let is_loss = losses(found);
        let Self { is_lossy, strips, keeps_appearance, .. } = *self;
        move |difference| match difference.symptom {
            // Whoever asks for smaller files or for no metadata hardly means these.
            Symptom::WrongSize | Symptom::LostAnimation if keeps_appearance => false,
            Symptom::MissingMetadata | Symptom::LostAnimation if strips => true,
            _ => is_lossy && is_loss(difference),
        }
    }
}

/// Tells which of these differences are a loss of the image, which the user's leave or a warning excuses
/// (#15ConformanceEditor). Once the pixels are others, so may the chunks be that describe them.
pub fn losses(found: &[Judgement]) -> impl Fn(&Judgement) -> bool + use<> {
    let has_other_pixels = found.iter().any(|difference| difference.broken == Some(Rule::EditorPixels));
    move |difference| match difference.broken {
        _ if difference.symptom == Symptom::NoImage => false,
        Some(Rule::EditorPixels | Rule::EditorHiddenColour | Rule::EditorSignificantBits) => true,
        Some(Rule::EditorFrames | Rule::EditorAnimationKept) => true,
        Some(Rule::EditorBackground | Rule::EditorHistogram) => has_other_pixels,
        _ => false,
    }
}
