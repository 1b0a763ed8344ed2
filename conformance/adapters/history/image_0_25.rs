//! The `image` crate's early 0.25 releases: the static image and the composed frames, in 8 bits.

use image::{AnimationDecoder, DynamicImage, ImageResult, RgbaImage, codecs::png::PngDecoder};
use pngcert_peers::{Layout, Refusal, Request, send_pixels, serve};

fn main() -> std::io::Result<()> {
    serve("image", "tRNS acTL", |request| decode(request).map_err(|error| Refusal::new(false, error)))
}

fn send(word: &str, image: &RgbaImage) {
    let (width, height) = (image.width() as usize, image.height() as usize);
    send_pixels(word, "", Layout { width, height, channels: 4, sixteen: false }, image);
}

fn decode(request: &Request) -> ImageResult<()> {
    send("image", &DynamicImage::from_decoder(PngDecoder::new(request.reader())?)?.into_rgba8());
    let decoder = PngDecoder::new(request.reader())?;
    if decoder.is_apng()? {
        for frame in decoder.apng()?.into_frames() {
            send("frame", frame?.buffer());
        }
    }
    Ok(())
}
