//! Ties the encoder's cases, messages and judge together.

use super::{
    Case, Encoder, Expectation, ReferenceEncoder, Source, Suite,
    carriers::carriers,
    cases::{self, Recipe},
    judge,
    messages::Encode,
};
use crate::writer::Written;
use pngcert_codec::Edition;
use pngcert_core::{
    role::{Calls, CommandFiles, Factory, Role, Testee, factory},
    verdict::Judgement,
};
use pngcert_protocol::{Claims, RoleName};
use pngcert_support::text::count;

pub struct Encoding;

impl Role for Encoding {
    const NAME: RoleName = RoleName::Encoder;
    const COMMAND_FILES: CommandFiles = CommandFiles { input: "input.pam", output: "output.png" };
    const BASIC_CASES: Option<&str> = Some("encode/basic/");

    type Expectation = Expectation;
    type Recipe = Recipe;
    type Request = Encode;
    type Answer = Written;

    fn suite(edition: Edition) -> Suite {
        cases::suite(edition)
    }

    fn trivial_inputs(_: Edition) -> Vec<Vec<u8>> {
        cases::trivial_inputs()
    }

    fn examine(case: &Case, testee: &mut dyn Testee<Self>, claims: &Claims) -> Judgement {
        judge::examine(case, &mut |request| testee.ask(&case.bytes, request), claims)
    }

    fn owes(case: &Case) -> String {
        let file = "a refusal, or a conforming file that holds the picture";
        match &case.expectation {
            Expectation { unfit_keyword: true, .. } => format!("{file}, without that keyword (otherwise: an advisory)"),
            Expectation { meta, .. } if !meta.is_empty() => {
                format!("{file} and its values (otherwise: a failure; an advisory for a value that is left out)")
            }
            Expectation { timing: Some(_), .. } => format!("{file} of each frame (otherwise: a failure)"),
            _ => format!("{file} (otherwise: a failure)"),
        }
    }

    fn facts(case: &Case) -> Vec<(&'static str, String)> {
        let Ok(source) = case.expectation.source(&case.bytes) else { return Vec::new() };
        let mut facts = vec![("picture", cases::describe(&source))];
        if let Some(timing) = &source.timing {
            let frames = count(timing.delays.len(), "frame");
            facts.push((
                "claim",
                format!("sent only if the encoder claims acTL; with timing, the {frames} have delays"),
            ));
        }
        for meta in &source.meta {
            let chunks: Vec<_> = carriers(meta).iter().map(ToString::to_string).collect();
            facts.push(("meta", format!("{meta} (if it claims meta and {})", chunks.join(" or "))));
        }
        facts
    }

    fn reference() -> Option<Factory<Self>> {
        Some(factory(ReferenceEncoder::new))
    }
}

impl<E: Encoder> Calls<E> for Encoding {
    fn claims(encoder: &E) -> Claims {
        encoder.claims()
    }

    fn ask(encoder: &mut E, pam: &[u8], request: &Encode) -> Written {
        match Source::from_netpbm(pam) {
            Ok(source) => {
                encoder.encode(&Source { meta: request.meta.clone(), timing: request.timing.clone(), ..source })
            }
            Err(what) => Written::error(what),
        }
    }
}
