//! Decoders, encoders and editors that are made of a closure. The tests of the commands use them too.

use pngcert::{Answer, Claims, Decoder, Edition, Editor, Encoder, Image, Request, Source, Written};
use pngcert_suite::decoder::Reference;

pub type Supports = &'static [&'static str];

/// Changes the reference's answer to a file and a request.
pub type Change = fn(&[u8], &Request, &mut Answer);

struct Program<F>(Claims, F);

impl<F: FnMut(&[u8], &Request) -> Answer> Decoder for Program<F> {
    fn claims(&self) -> Claims {
        self.0.clone()
    }

    fn decode(&mut self, file: &[u8], request: &Request) -> Answer {
        self.1(file, request)
    }
}

impl<F: FnMut(&Source) -> Written> Encoder for Program<F> {
    fn claims(&self) -> Claims {
        self.0.clone()
    }

    fn encode(&mut self, source: &Source) -> Written {
        self.1(source)
    }
}

impl<F: FnMut(&[u8]) -> Written> Editor for Program<F> {
    fn claims(&self) -> Claims {
        self.0.clone()
    }

    fn edit(&mut self, file: &[u8]) -> Written {
        self.1(file)
    }
}

pub fn decoder(claims: Claims, decode: impl FnMut(&[u8], &Request) -> Answer) -> impl Decoder {
    Program(claims, decode)
}

pub fn encoder(supports: Supports, encode: impl FnMut(&Source) -> Written) -> impl Encoder {
    Program(Claims::new("encoder", supports), encode)
}

pub fn editor(supports: Supports, edit: impl FnMut(&[u8]) -> Written) -> impl Editor {
    Program(Claims::new("editor", supports), edit)
}

/// The reference decoder, with other claims and a change to each of its answers.
pub fn variant(supports: Supports, mut change: impl FnMut(&[u8], &Request, &mut Answer)) -> impl Decoder {
    let mut reference = Reference::new(Edition::Third);
    decoder(Claims::new("variant", supports), move |file, request| {
        let mut answer = reference.decode(file, request);
        change(file, request, &mut answer);
        answer
    })
}

/// An image that is no case's.
pub fn one_wrong_pixel() -> Answer {
    Answer::image(Image::new(1, 1, 8, vec![9; 4]).unwrap())
}

/// `change` gets the image's bytes, and how many of them a sample and a row have.
pub fn repaint(answer: &mut Answer, change: impl FnOnce(&mut Vec<u8>, usize, usize)) {
    let Some(image) = &answer.image else { return };
    let (mut bytes, sample) = (image.bytes().to_vec(), usize::from(image.depth() / 8));
    change(&mut bytes, sample, 4 * sample * image.width() as usize);
    answer.image = Image::new(image.width(), image.height(), image.depth(), bytes);
}
