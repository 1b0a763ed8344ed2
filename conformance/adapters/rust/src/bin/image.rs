//! The `image` crate with its default limits. The static image comes from `ImageReader::decode`, as in `image::open`.
//! The frames come from a second pass, because `ApngDecoder` skips a static image that is outside the animation.

use std::io;

use image::codecs::png::PngDecoder;
use image::metadata::LoopCount;
use image::{AnimationDecoder, ImageDecoder, ImageError, ImageFormat, ImageReader, ImageResult, Limits};
use pngcert_peers::{Layout, Refusal, Request, send, send_bytes, send_pixels, serve, warn};

fn main() -> io::Result<()> {
    serve("image", "tRNS acTL iCCP eXIf meta timing feed", decode)
}

fn refusal(error: ImageError) -> Refusal {
    Refusal::new(matches!(error, ImageError::Limits(_)), error)
}

fn decode(request: &Request) -> Result<(), Refusal> {
    let image = ImageReader::with_format(request.reader(), ImageFormat::Png).decode().map_err(refusal)?;
    let colour = image.color();
    let layout = Layout {
        width: image.width() as usize,
        height: image.height() as usize,
        channels: colour.channel_count().into(),
        sixteen: colour.bytes_per_pixel() > colour.channel_count(),
    };
    let mut samples = image.into_bytes();
    if layout.sixteen {
        for sample in samples.as_chunks_mut().0 {
            *sample = u16::from_ne_bytes(*sample).to_be_bytes();
        }
    }
    send_pixels("image", "", layout, &samples);

    let mut decoder = PngDecoder::with_limits(request.reader(), Limits::default()).map_err(refusal)?;
    if request.meta {
        if let Some(profile) = decoder.icc_profile().map_err(refusal)? {
            send_bytes("meta iCCP", &profile);
        }
        if let Some(exif) = decoder.exif_metadata().map_err(refusal)? {
            send_bytes("meta eXIf", &exif);
        }
    }
    if decoder.is_apng().map_err(refusal)?
        && let Err(error) = decoder.apng().and_then(|animation| send_frames(animation, request.timing))
    {
        warn(format_args!("the animation stops: {error}"));
    }
    Ok(())
}

fn send_frames<'a>(animation: impl AnimationDecoder<'a>, timing: bool) -> ImageResult<()> {
    if timing {
        match animation.loop_count() {
            LoopCount::Infinite => send("plays 0"),
            LoopCount::Finite(plays) => send(format_args!("plays {plays}")),
        }
    }
    for frame in animation.into_frames() {
        let frame = frame?;
        let (milliseconds, divisor) = frame.delay().numer_denom_ms();
        let fields = if timing { format!("delay={milliseconds}/{}", u64::from(divisor) * 1000) } else { String::new() };
        let canvas = frame.buffer();
        let (width, height) = (canvas.width() as usize, canvas.height() as usize);
        send_pixels("frame", &fields, Layout { width, height, channels: 4, sixteen: false }, canvas);
    }
    Ok(())
}
