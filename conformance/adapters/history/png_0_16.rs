//! The `png` crate's 0.16 releases: the static image, and the frames that follow it as they are stored.

use png::{BitDepth, Decoder, DecodingError, Transformations};
use pngcert_peers::{Layout, Refusal, Request, send_pixels, serve};

fn main() -> std::io::Result<()> {
    serve("png", "tRNS acTL subframes", |request| decode(request).map_err(|error| Refusal::new(false, error)))
}

fn decode(request: &Request) -> Result<(), DecodingError> {
    let mut decoder = Decoder::new(request.reader());
    decoder.set_transformations(Transformations::EXPAND);
    let (output, mut reader) = decoder.read_info()?;
    let (channels, sixteen) = (output.color_type.samples(), output.bit_depth == BitDepth::Sixteen);
    let layout = |width: u32, height: u32| Layout { width: width as usize, height: height as usize, channels, sixteen };
    let mut buffer = vec![0; output.buffer_size()];
    reader.next_frame(&mut buffer)?;
    send_pixels("image", "", layout(output.width, output.height), &buffer);
    for index in 0..reader.info().animation_control.map_or(0, |animation| animation.num_frames) {
        if index > 0 || reader.info().frame_control.is_none() {
            reader.next_frame(&mut buffer)?;
        }
        let Some(frame) = reader.info().frame_control else { break };
        let (dispose, blend) = (frame.dispose_op as u8, frame.blend_op as u8);
        let fields = format!("x={} y={} dispose={dispose} blend={blend}", frame.x_offset, frame.y_offset);
        send_pixels("subframe", &fields, layout(frame.width, frame.height), &buffer);
    }
    Ok(())
}
