//! `zune-png` through `PngDecoder::decode` with its default options, which skip the CRC and Adler-32 checks and allow
//! 16384 pixels a side. acTL is not claimed: the crate hides the frame count, and whether `more_frames` sees a frame
//! depends on how far earlier calls happened to read ahead.

use std::io;

use pngcert_peers::{Layout, Refusal, Request, send, send_bytes, send_pixels, send_text, serve, warn};
use zune_png::error::PngDecodeErrors;
use zune_png::zune_core::bit_depth::BitDepth;
use zune_png::zune_core::bytestream::ZCursor;
use zune_png::zune_core::log::{self, Level, LevelFilter, Log, Metadata, Record};
use zune_png::zune_core::result::DecodingResult;
use zune_png::{PngDecoder, PngInfo};

struct Warnings;

impl Log for Warnings {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.level() <= Level::Warn
    }

    fn log(&self, record: &Record) {
        warn(record.args());
    }

    fn flush(&self) {}
}

fn main() -> io::Result<()> {
    log::set_logger(&Warnings).map_err(|error| io::Error::other(error.to_string()))?;
    log::set_max_level(LevelFilter::Warn);
    serve("zune-png", "tRNS gAMA iCCP eXIf tIME tEXt zTXt iTXt meta", decode)
}

fn refusal(error: PngDecodeErrors) -> Refusal {
    let reason = error.to_string();
    Refusal::new(reason.contains("larger than maximum configured"), reason.trim_end())
}

fn layout(decoder: &PngDecoder<ZCursor<&[u8]>>) -> Option<Layout> {
    let (width, height) = decoder.dimensions()?;
    let channels = decoder.colorspace()?.num_components();
    Some(Layout { width, height, channels, sixteen: decoder.depth()? == BitDepth::Sixteen })
}

fn decode(request: &Request) -> Result<(), Refusal> {
    let mut decoder = PngDecoder::new(ZCursor::new(&request.file[..]));
    let samples = match decoder.decode().map_err(refusal)? {
        DecodingResult::U8(samples) => samples,
        DecodingResult::U16(samples) => samples.into_iter().flat_map(u16::to_be_bytes).collect(),
        _ => unreachable!("PNG has integer samples"),
    };
    send_pixels("image", "", layout(&decoder).expect("a decoded file has a header"), &samples);
    if request.meta
        && let Some(info) = decoder.info()
    {
        send_meta(info);
    }
    Ok(())
}

fn latin1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

fn send_meta(info: &PngInfo) {
    if let Some(gamma) = info.gamma {
        send(format_args!("meta gAMA gamma={:.0}", f64::from(gamma) * 100_000.0));
    }
    if let Some(profile) = &info.icc_profile {
        send_bytes("meta iCCP", profile);
    }
    if let Some(exif) = &info.exif {
        send_bytes("meta eXIf", exif);
    }
    if let Some(zune_png::TimeInfo { year, month, day, hour, minute, second }) = info.time_info {
        send(format_args!("meta tIME year={year} month={month} day={day} hour={hour} minute={minute} second={second}"));
    }
    let plain = info.text_chunk.iter().map(|chunk| (&chunk.keyword, &chunk.text));
    for (keyword, text) in plain.chain(info.ztxt_chunk.iter().map(|chunk| (&chunk.keyword, &chunk.text))) {
        send_text(&[("keyword", &latin1(keyword))], latin1(text).as_bytes());
    }
    for chunk in &info.itxt_chunk {
        send_text(&[("keyword", &latin1(&chunk.keyword))], &chunk.text);
    }
}
