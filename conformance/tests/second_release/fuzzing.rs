//! A fuzz target of a user's own.

use arbitrary::{Arbitrary, Unstructured};
use pngcert::{
    Answer, CaseResult, Claims, Decoder, Edition, Image, Request, Verdict,
    fuzz::{Case, mutate},
};
use pngcert_codec::Reader;

const _: fn(Request) -> bool = |request| request.display;

struct Mine {
    refuses: bool,
}

impl Decoder for Mine {
    fn claims(&self) -> Claims {
        Claims::new("mine", &["tRNS"])
    }

    fn decode(&mut self, file: &[u8], _: &Request) -> Answer {
        match Reader::new(Edition::Third).decode(file).unwrap().image {
            Some(image) if !self.refuses => Answer::image(image),
            _ => Answer::error("no"),
        }
    }
}

#[test]
fn any_bytes_make_a_case_that_judges_a_decoder() {
    let input = (0..=255).map(|byte| [byte; 8]).find(|input| Case::new(input).is_valid()).unwrap();
    let case = Case::arbitrary(&mut Unstructured::new(&input)).unwrap();
    assert_eq!(case.clone().bytes(), Case::new(&input).bytes());
    assert!(!format!("{case:?}").is_empty());

    case.assert_passes(&mut Mine { refuses: false });
    let result: CaseResult = case.judge(&mut Mine { refuses: true });
    assert_eq!((result.verdict, &*result.rule), (Verdict::Fail, case.rule()));
}

#[test]
fn the_mutator_changes_a_file_within_its_room() {
    let file = Image::new(1, 1, 8, vec![1, 2, 3, 4]).unwrap().to_png();
    let bytewise = |data: &mut [u8], size: usize, _most: usize| {
        data[..size].iter_mut().for_each(|byte| *byte ^= 1);
        size
    };
    let mutated = |seed: u32| {
        let mut data = file.clone();
        data.resize(200, 0);
        let size: usize = mutate(&mut data, file.len(), 200, seed, bytewise);
        data[..size].to_vec()
    };
    assert!((0..20).map(mutated).any(|data| data != file));
}
