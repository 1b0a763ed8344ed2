//! The reference codec as a decoder under test.

use super::{Answer, Decoder, Frame, Request, trickle::Trickle};
use crate::{
    exchange::{Claims, Kind, Meta, Placement},
    support::text::hex,
};
use pngcert_codec::{
    Canvas, Decoded, Edition, Reader, Severity,
    chunks::{Background, Chunk},
};

const SUPPORTS: &str = "tRNS acTL cHRM gAMA iCCP sBIT sRGB cICP mDCV cLLI tEXt zTXt iTXt bKGD hIST pHYs sPLT eXIf tIME oFFs pCAL sCAL sTER meta timing feed";

pub struct Reference(Reader);

impl Reference {
    pub fn new(edition: Edition) -> Self {
        Self(Reader::new(edition))
    }
}

impl Decoder for Reference {
    fn claims(&self) -> Claims {
        Claims::new(concat!("pngcert reference ", env!("CARGO_PKG_VERSION")), &SUPPORTS.split(' ').collect::<Vec<_>>())
    }

    fn decode(&mut self, file: &[u8], request: &Request) -> Answer {
        match self.0.read(Trickle { rest: file, most: request.feed.unwrap_or(usize::MAX) }) {
            Ok(decoded) => answer(decoded, request),
            Err(error) => Answer::error(error),
        }
    }
}

fn answer(Decoded { report, image, frames, chunks, .. }: Decoded, request: &Request) -> Answer {
    let Some(image) = image else {
        return match report.refusal {
            Some(finding) => Answer::error(finding),
            None => Answer::limit(report.limit.map(|limit| limit.to_string()).unwrap_or_default()),
        };
    };
    let mut canvas = (!frames.is_empty()).then(|| Canvas::new(&image));
    let mut answer = Answer::image(image);
    answer.warnings =
        report.findings.iter().filter(|finding| finding.severity == Severity::Error).map(ToString::to_string).collect();
    for frame in &frames {
        let (control, composed) = (frame.control, canvas.as_mut().and_then(|canvas| canvas.draw(frame)));
        let placement =
            request.subframes.then(|| Placement::new(control.x, control.y, control.dispose as u8, control.blend as u8));
        let image = if request.subframes { Some(&frame.image) } else { composed };
        answer.frames.extend(image.map(|image| Frame {
            placement,
            delay: Some(control.delay.map(u32::from)),
            ..Frame::new(image.clone())
        }));
    }
    answer.plays = chunks
        .iter()
        .find_map(|chunk| if let Chunk::AnimationControl(control) = chunk { Some(control.plays) } else { None });
    if request.meta {
        answer.meta = chunks.iter().filter_map(meta).collect();
        answer.meta.extend(colour_choice(&answer.meta));
    }
    answer
}

/// #4Concepts.ColourSpaces: the colour chunk that takes precedence. gAMA stands for cHRM too.
fn colour_choice(reported: &[Meta]) -> Option<Meta> {
    let ranked = [Kind::Cicp, Kind::Iccp, Kind::Srgb, Kind::Gama, Kind::Chrm];
    let best = ranked.into_iter().find(|kind| reported.iter().any(|meta| meta.kind == *kind))?;
    Some(Meta::of(Kind::Colour).value("chunk", if best == Kind::Chrm { Kind::Gama } else { best }))
}

fn meta(chunk: &Chunk) -> Option<Meta> {
    let meta = Meta::new(&chunk.chunk_type().to_string());
    let text = |keyword: &str, text: &str| Meta::new("text").string("keyword", keyword).bytes(text.as_bytes());
    Some(match chunk {
        Chunk::Chromaticities(c) => {
            meta.numbers("white", &c.white).numbers("red", &c.red).numbers("green", &c.green).numbers("blue", &c.blue)
        }
        Chunk::Gamma(gamma) => meta.value("gamma", gamma.value),
        Chunk::Profile(profile) => meta.string("name", &profile.name).bytes(&profile.data),
        Chunk::SignificantBits(significant) => meta.numbers("bits", &significant.bits),
        Chunk::Srgb(srgb) => meta.value("intent", srgb.intent),
        Chunk::CodePoints(c) => meta
            .value("primaries", c.primaries)
            .value("transfer", c.transfer)
            .value("matrix", 0)
            .value("full-range", u8::from(c.full_range)),
        Chunk::MasteringDisplay(d) => {
            let points = meta
                .numbers("red", &d.red)
                .numbers("green", &d.green)
                .numbers("blue", &d.blue)
                .numbers("white", &d.white);
            points.value("max", d.max_luminance).value("min", d.min_luminance)
        }
        Chunk::LightLevel(level) => meta.value("max-cll", level.max_content).value("max-fall", level.max_frame_average),
        Chunk::Text(t) => text(&t.keyword, &t.text),
        Chunk::CompressedText(t) => text(&t.keyword, &t.text),
        Chunk::InternationalText(t) => {
            text(&t.keyword, &t.text).string("language", &t.language).string("translated", &t.translated_keyword)
        }
        Chunk::Background(Background::Index(index)) => meta.value("value", index),
        Chunk::Background(Background::Colour(samples)) => meta.numbers("value", samples),
        Chunk::Histogram(histogram) => meta.numbers("frequencies", &histogram.frequencies),
        Chunk::PixelDensity(size) => meta.value("x", size.x).value("y", size.y).value("unit", size.unit),
        Chunk::SuggestedPalette(p) => {
            meta.string("name", &p.name).value("depth", p.depth).bytes(&chunk.to_bytes()?[p.name.chars().count() + 2..])
        }
        Chunk::Exif(exif) => meta.bytes(&exif.data),
        Chunk::Time(t) => {
            let date = meta.value("year", t.year).value("month", t.month).value("day", t.day);
            date.value("hour", t.hour).value("minute", t.minute).value("second", t.second)
        }
        Chunk::Offset(offset) => meta.value("x", offset.x).value("y", offset.y).value("unit", offset.unit),
        Chunk::Scale(scale) => {
            meta.value("unit", scale.unit).string("width", &scale.width).string("height", &scale.height)
        }
        Chunk::Calibration(c) => {
            let parameters: Vec<_> = c.parameters.iter().map(|parameter| hex(parameter.as_bytes())).collect();
            let mapping = meta
                .value("x0", c.x0)
                .value("x1", c.x1)
                .value("equation", c.equation)
                .numbers("parameters", &parameters);
            mapping.string("name", &c.name).string("unit", &c.unit)
        }
        Chunk::Stereo(stereo) => meta.value("mode", stereo.mode),
        _ => return None,
    })
}
