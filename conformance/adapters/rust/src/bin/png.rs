//! The `png` crate with its default limits and checksum options. `EXPAND` is the one transformation, since the crate
//! otherwise applies neither the palette nor tRNS. It doesn't compose frames. bKGD is not claimed, because the crate
//! hands over the chunk's bytes without interpreting them.

use std::io::{self, BufRead, Seek};

use png::{BitDepth, Decoder, DecodingError, Info, OutputInfo, Reader, SourceChromaticities, Transformations};
use pngcert_peers::{Layout, Refusal, Request, send, send_bytes, send_pixels, send_text, serve, warn};

/// The caller allocates the image, so this limit is ours.
const LARGEST_IMAGE: usize = 64 << 20;
const CLAIMS: &str =
    "tRNS acTL gAMA cHRM sRGB iCCP cICP mDCV cLLI sBIT pHYs eXIf tEXt zTXt iTXt meta timing subframes feed";

fn main() -> io::Result<()> {
    serve("png", CLAIMS, decode)
}

fn refusal(error: DecodingError) -> Refusal {
    Refusal::new(matches!(error, DecodingError::LimitsExceeded), error)
}

fn layout(output: &OutputInfo) -> Layout {
    Layout {
        width: output.width as usize,
        height: output.height as usize,
        channels: output.color_type.samples(),
        sixteen: output.bit_depth == BitDepth::Sixteen,
    }
}

fn decode(request: &Request) -> Result<(), Refusal> {
    let mut decoder = Decoder::new(request.reader());
    decoder.set_transformations(Transformations::EXPAND);
    let mut reader = decoder.read_info().map_err(refusal)?;
    let Some(size) = reader.output_buffer_size().filter(|&size| size <= LARGEST_IMAGE) else {
        // The crate still gets to say what it makes of the file.
        while reader.next_row().map_err(refusal)?.is_some() {}
        return Err(refusal(DecodingError::LimitsExceeded));
    };
    let mut buffer = vec![0; size];
    let output = reader.next_frame(&mut buffer).map_err(refusal)?;
    send_pixels("image", "", layout(&output), &buffer);
    match reader.info().animation_control {
        Some(animation) if request.subframes => {
            if request.timing {
                send(format_args!("plays {}", animation.num_plays));
            }
            let played = send_frames(&mut reader, animation.num_frames, output, &mut buffer);
            if let Err(error) = played.and_then(|()| reader.finish()) {
                warn(format_args!("the animation stops: {error}"));
            }
        }
        _ => reader.finish().map_err(refusal)?,
    }
    if request.meta {
        send_meta(reader.info());
        send_texts(reader.info());
    }
    Ok(())
}

/// `buffer` holds the static image, which is the first frame if an fcTL came before it.
fn send_frames(
    reader: &mut Reader<impl BufRead + Seek>,
    count: u32,
    mut output: OutputInfo,
    buffer: &mut [u8],
) -> Result<(), DecodingError> {
    for index in 0..count {
        if index > 0 || reader.info().frame_control.is_none() {
            output = reader.next_frame(buffer)?;
        }
        let Some(frame) = reader.info().frame_control else { break };
        let fields = format!(
            "x={} y={} dispose={} blend={} delay={}/{}",
            frame.x_offset,
            frame.y_offset,
            frame.dispose_op as u8,
            frame.blend_op as u8,
            frame.delay_num,
            frame.delay_den
        );
        send_pixels("subframe", &fields, layout(&output), buffer);
    }
    Ok(())
}

/// The crate counts in hundred-thousandths, which is `divisor` times the chunk's own unit.
fn points(points: SourceChromaticities, divisor: u32) -> String {
    [("white", points.white), ("red", points.red), ("green", points.green), ("blue", points.blue)]
        .map(|(name, (x, y))| format!("{name}={},{}", x.into_scaled() / divisor, y.into_scaled() / divisor))
        .join(" ")
}

fn send_meta(info: &Info) {
    if let Some(gamma) = info.gama_chunk {
        send(format_args!("meta gAMA gamma={}", gamma.into_scaled()));
    }
    if let Some(chromaticities) = info.chrm_chunk {
        send(format_args!("meta cHRM {}", points(chromaticities, 1)));
    }
    if let Some(intent) = info.srgb {
        send(format_args!("meta sRGB intent={}", intent as u8));
    }
    if let Some(profile) = &info.icc_profile {
        send_bytes("meta iCCP", profile);
    }
    if let Some(code) = info.coding_independent_code_points {
        let (primaries, transfer, matrix) = (code.color_primaries, code.transfer_function, code.matrix_coefficients);
        let full = u8::from(code.is_video_full_range_image);
        send(format_args!("meta cICP primaries={primaries} transfer={transfer} matrix={matrix} full-range={full}"));
    }
    if let Some(volume) = info.mastering_display_color_volume {
        let (max, min) = (volume.max_luminance, volume.min_luminance);
        send(format_args!("meta mDCV {} max={max} min={min}", points(volume.chromaticities, 2)));
    }
    if let Some(level) = info.content_light_level {
        let (content, average) = (level.max_content_light_level, level.max_frame_average_light_level);
        send(format_args!("meta cLLI max-cll={content} max-fall={average}"));
    }
    if let Some(bits) = &info.sbit {
        send(format_args!("meta sBIT bits={}", bits.iter().map(u8::to_string).collect::<Vec<_>>().join(",")));
    }
    if let Some(size) = info.pixel_dims {
        send(format_args!("meta pHYs x={} y={} unit={}", size.xppu, size.yppu, size.unit as u8));
    }
    if let Some(exif) = &info.exif_metadata {
        send_bytes("meta eXIf", exif);
    }
}

/// `decompress_text` comes first because it has a size limit, which `get_text` lacks.
fn send_texts(info: &Info) {
    let report = |strings: &[(&str, &str)], text: Result<String, DecodingError>| match text {
        Ok(text) => send_text(strings, text.as_bytes()),
        Err(error) => warn(error),
    };
    for chunk in &info.uncompressed_latin1_text {
        send_text(&[("keyword", &chunk.keyword)], chunk.text.as_bytes());
    }
    for mut chunk in info.compressed_latin1_text.iter().cloned() {
        let text = chunk.decompress_text().and_then(|()| chunk.get_text());
        report(&[("keyword", &chunk.keyword)], text);
    }
    for mut chunk in info.utf8_text.iter().cloned() {
        let text = chunk.decompress_text().and_then(|()| chunk.get_text());
        let (language, translated) = (&chunk.language_tag, &chunk.translated_keyword);
        report(&[("keyword", &chunk.keyword), ("language", language), ("translated", translated)], text);
    }
}
