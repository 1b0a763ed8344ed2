//! The adapter's slips that show only across several cases.

use super::{conventions::conventions, observation::Observation};
use pngcert_codec::Rule;
use pngcert_core::verdict::{Distortion, Symptom, Verdict};
use pngcert_forge::{Area, Feature, Features};
use pngcert_protocol::{RoleName, Slip};
use pngcert_support::text::{brief, count};

/// A hint speaks of "everything" only after this many cases. One or two may fail alike by chance.
const FEWEST: usize = 3;

pub fn hints(role: RoleName, observations: &[Observation]) -> Vec<Slip> {
    let mut hints: Vec<_> = conventions(observations).into_iter().filter_map(of_convention).collect();
    hints.extend(of_every_input(role, observations));
    hints.extend(of_every_animation(observations));
    hints
}

fn of_convention((distortion, cases): (Distortion, usize)) -> Option<Slip> {
    use Distortion::*;
    let (id, remedy) = match distortion {
        Bgra | Argb | Abgr => ("swapped-channels", "Samples go in the order red, green, blue, alpha"),
        LittleEndian => ("little-endian", "A 16-bit sample goes with its high byte first"),
        LowByte => ("little-endian", "A 16-bit sample that is cut to 8 bits keeps its high byte"),
        Premultiplied => ("premultiplied", "Alpha is straight: ask for pixels that are not premultiplied"),
        UpsideDown => ("upside-down", "Rows go from top to bottom"),
        Mirrored => ("mirrored", "Pixels go from left to right"),
        SwappedSides => ("swapped-sides", "The width is the number of columns, and the height that of rows"),
        Unscaled => ("unscaled-samples", "Grey of 1, 2 or 4 bits is multiplied by 255, 85 or 17"),
        InvertedAlpha => ("inverted-alpha", "An alpha of 0 is transparent, and the largest value is opaque"),
        Opaque => ("drops-alpha", "Ask for RGBA, and pass the alpha on"),
        OtherAlpha | Unknown => return None,
    };
    let text = format!("The image is right but for {} in {}. {remedy}.", distortion.words(), count(cases, "case"));
    Some(Slip { id: id.into(), text })
}

/// The valid inputs that were put to the program, and were within its limits.
fn asked(observations: &[Observation]) -> impl Iterator<Item = &Observation> {
    let was_asked = |it: &&Observation| it.verdict != Verdict::Skip || it.symptom == Symptom::Refused;
    observations.iter().filter(|it| it.facts.is_valid && !it.facts.has_finding).filter(was_asked)
}

fn of_every_input(role: RoleName, observations: &[Observation]) -> Option<Slip> {
    let asked: Vec<_> = asked(observations).collect();
    let first = asked.first()?;
    if asked.len() < FEWEST || !are_varied(&asked) || asked.iter().any(|it| it.symptom != first.symptom) {
        return None;
    }
    let (id, what, remedy) = match first.symptom {
        Symptom::Refused | Symptom::FalseAlarm => {
            ("refuses-everything", "refused", "Check that it is given the whole input, as bytes and not as text")
        }
        Symptom::Crash => ("crashes-on-everything", "crashed on", "Run the adapter or the command by hand"),
        Symptom::Hang => ("hangs-on-everything", "hung on", "Flush the output after each reply"),
        Symptom::NoImage => ("no-image", "gave no image for", "Send `image` and its pixels before `ok`"),
        _ => return None,
    };
    let example = first.message.as_ref().map(|message| format!(" ({})", brief(message))).unwrap_or_default();
    let text = format!("The {role} {what} all {} valid inputs{example}. {remedy}.", asked.len());
    Some(Slip { id: id.into(), text })
}

/// Whether no filter has picked inputs that one true fault could account for.
fn are_varied(inputs: &[&Observation]) -> bool {
    let all_features: Features = Feature::ALL.iter().copied().collect();
    let shared = inputs.iter().fold(all_features, |shared, input| shared & input.facts.features);
    let is_one_format = shared.iter().any(|feature| matches!(feature.area(), Area::Colour | Area::Depth));
    let has_plain_input = inputs.iter().any(|it| it.facts.rule == Rule::ImageFormats);
    !is_one_format && (has_plain_input || shared.headlines().is_empty())
}

fn of_every_animation(observations: &[Observation]) -> Option<Slip> {
    let is_animation = |it: &&Observation| it.facts.features.has(Feature::Animated);
    let has_several_frames = |it: &&Observation| !it.facts.features.has(Feature::OneFrame);
    let animations: Vec<_> = asked(observations).filter(is_animation).filter(has_several_frames).collect();
    let has_shown_image = animations.iter().any(|it| it.facts.features.has(Feature::ShownStaticImage));
    let are_all_miscounted = animations.iter().all(|it| it.symptom == Symptom::FrameCount);
    let text = "No animation has the right number of frames. Send every frame, the static image too if it is the \
                first, or drop the claim acTL.";
    (animations.len() >= FEWEST && has_shown_image && are_all_miscounted)
        .then(|| Slip { id: "missing-frames".into(), text: text.into() })
}
