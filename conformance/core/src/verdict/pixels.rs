//! Finds and describes the first wrong pixel.

use super::{Distortion, Evidence, Judgement, Place, Symptom, Verdict, distortion};
use pngcert_codec::Image;

/// `pixel` judges the expected and the actual pixel at an index.
pub fn compare(
    place: Place,
    expected: &Image,
    actual: &Image,
    pixel: impl Fn(usize, [u16; 4], [u16; 4]) -> Verdict,
) -> Judgement {
    if expected == actual {
        return Judgement::pass();
    }
    let [expected_size, actual_size] = [expected, actual].map(|image| [image.width(), image.height()]);
    if expected_size != actual_size {
        return wrong_size(place, expected_size, actual_size);
    }
    let pairs = expected.pixels().zip(actual.pixels()).enumerate();
    let verdicts: Vec<_> = pairs.map(|(index, (expected, actual))| pixel(index, expected, actual)).collect();
    let worst = verdicts.iter().copied().max().unwrap_or(Verdict::Pass);
    if worst == Verdict::Pass {
        return Judgement::pass();
    }

    let first = verdicts.iter().position(|&verdict| verdict == worst).unwrap_or_default();
    let wrong = verdicts.iter().filter(|&&verdict| verdict == worst).count();
    let (x, y) = (first % expected.width() as usize, first / expected.width() as usize);
    let value =
        |image: &Image| format!("{:?} in {} bits", image.pixels().nth(first).unwrap_or_default(), image.depth());
    let symptom = match place {
        Place::OnlyImage | Place::StaticImage => Symptom::WrongPixels,
        Place::Frame(_) => Symptom::WrongFrame,
    };
    let judgement = Judgement::new(
        worst,
        symptom,
        format!("{place}RGBA {} at x={x} y={y}", value(expected)),
        format!("{}; {wrong} of {} pixels differ", value(actual), verdicts.len()),
    );
    let distortions =
        if worst == Verdict::Fail { distortion::explain(expected, actual, first, &pixel) } else { Vec::new() };
    let evidence = Some(Evidence::around(x, y, expected, actual, &verdicts));
    Judgement { evidence, distortions, ..judgement.at(place) }
}

/// Each size is a width and a height.
pub fn wrong_size(place: Place, expected: [u32; 2], actual: [u32; 2]) -> Judgement {
    let words = |[width, height]: [u32; 2]| format!("{place}{width}x{height} pixels");
    let mut judgement = Judgement::new(Verdict::Fail, Symptom::WrongSize, words(expected), words(actual)).at(place);
    if expected == [actual[1], actual[0]] {
        judgement.distortions.push(Distortion::SwappedSides);
    }
    judgement
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_of_the_worst_pixels_is_named() {
        let image = |greys: [u8; 4]| Image::new(2, 2, 8, greys.map(|grey| [grey; 4]).concat()).unwrap();
        let by_distance = |_, expected: [u16; 4], actual: [u16; 4]| match expected[0].abs_diff(actual[0]) {
            0 => Verdict::Pass,
            1 => Verdict::Advisory,
            _ => Verdict::Fail,
        };
        let judgement = compare(Place::Frame(2), &image([0; 4]), &image([0, 1, 9, 9]), by_distance);
        assert_eq!((judgement.verdict, judgement.symptom), (Verdict::Fail, Symptom::WrongFrame));
        assert_eq!(judgement.expected, "frame 2: RGBA [0, 0, 0, 0] in 8 bits at x=0 y=1");
        assert!(judgement.actual.ends_with("2 of 4 pixels differ"));
    }
}
