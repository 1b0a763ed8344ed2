//! Ties the decoder's cases, messages and judge together.

use super::{
    Answer, Decoder, Reference, Request,
    cases::random::Recipe,
    judge,
    suite::{Case, Expectation, Suite, duty_clause, needed_claim},
};
use pngcert_codec::Edition;
use pngcert_core::{
    case,
    role::{Calls, CommandFiles, Factory, Role, Testee, factory},
    verdict::Judgement,
};
use pngcert_forge::{Format, Plan};
use pngcert_protocol::{Claims, RoleName};
use pngcert_support::text::{digest, with_address};

pub struct Decoding;

impl Role for Decoding {
    const NAME: RoleName = RoleName::Decoder;
    const COMMAND_FILES: CommandFiles = CommandFiles { input: "input.png", output: "output.pam" };

    type Expectation = Expectation;
    type Recipe = Recipe;
    type Request = Request;
    type Answer = Answer;

    fn suite(edition: Edition) -> case::Suite<Expectation> {
        case::Suite { edition, cases: Suite::new(edition).cases }
    }

    fn trivial_inputs(edition: Edition) -> Vec<Vec<u8>> {
        let one_pixel = |format| Plan::noise(format, 1, 1).under(edition).file().bytes();
        [Format::RGB8, Format::GREY8, Format::RGBA8].map(one_pixel).into()
    }

    fn examine(case: &Case, testee: &mut dyn Testee<Self>, claims: &Claims) -> Judgement {
        judge::examine_with(case, &mut |file, request| testee.ask(file, request), claims)
    }

    fn owes(case: &Case) -> String {
        if case.expectation.rendering.is_some() {
            return "an image (otherwise: fail), in the colours for an sRGB display (otherwise: mostly advisory)"
                .into();
        }
        let (duty, otherwise) = case.expectation.duty.describe();
        format!("{duty} (otherwise: {otherwise})")
    }

    fn facts(case: &Case) -> Vec<(&'static str, String)> {
        let Expectation { duty, image, frames, .. } = &case.expectation;
        let mut facts = Vec::new();
        if let Some(clause) = duty_clause(case) {
            facts.push(("owed by", with_address(clause)));
        }
        if let Some(claim) = needed_claim(case) {
            facts.push(("claim", format!("judged in full only if the decoder claims {claim}")));
        }
        if duty.has_pixels() {
            let size = format!("{}x{}, {} bits", image.width(), image.height(), image.depth());
            facts.push(("pixels", format!("{size}, SHA-256 {}", digest(image.bytes()))));
            if !frames.is_empty() {
                facts.push(("frames", frames.len().to_string()));
            }
        }
        facts
    }

    fn reference() -> Option<Factory<Self>> {
        Some(factory(Reference::new))
    }
}

impl<D: Decoder> Calls<D> for Decoding {
    fn claims(decoder: &D) -> Claims {
        decoder.claims()
    }

    fn ask(decoder: &mut D, file: &[u8], request: &Request) -> Answer {
        decoder.decode(file, request)
    }
}
