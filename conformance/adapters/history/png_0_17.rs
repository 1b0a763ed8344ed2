//! The `png` crate's 0.17 releases: the static image and the ICC profile.

use png::{BitDepth, Decoder, DecodingError, Transformations};
use pngcert_peers::{Layout, Refusal, Request, send_bytes, send_pixels, serve};

fn main() -> std::io::Result<()> {
    serve("png", "tRNS iCCP meta feed", |request| decode(request).map_err(|error| Refusal::new(false, error)))
}

fn decode(request: &Request) -> Result<(), DecodingError> {
    let mut decoder = Decoder::new(request.reader());
    decoder.set_transformations(Transformations::EXPAND);
    let mut reader = decoder.read_info()?;
    let mut buffer = vec![0; reader.output_buffer_size()];
    let output = reader.next_frame(&mut buffer)?;
    let (channels, sixteen) = (output.color_type.samples(), output.bit_depth == BitDepth::Sixteen);
    let layout = Layout { width: output.width as usize, height: output.height as usize, channels, sixteen };
    send_pixels("image", "", layout, &buffer);
    if let Some(profile) = reader.info().icc_profile.as_ref().filter(|_| request.meta) {
        send_bytes("meta iCCP", profile);
    }
    Ok(())
}
