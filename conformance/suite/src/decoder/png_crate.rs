//! The `png` crate as its users get it: default limits, the Adler-32 ignored, damaged or malformed ancillary
//! chunks dropped in silence. `EXPAND` is the one setting, since without it neither the palette nor tRNS is applied.
//! The crate doesn't compose frames, so they are judged as they are stored.

use super::{Answer, Decoder, Frame, Request, small_reads::SmallReads};
use png::{DecodingError, Info, OutputInfo, SourceChromaticities, Transformations};
use pngcert_codec::Image;
use pngcert_protocol::{Claims, Meta, Outcome, Placement};
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};

/// The caller allocates the image, so this limit is ours.
const LARGEST_IMAGE: usize = 64 << 20;
const SUPPORTS: &str =
    "tRNS acTL gAMA cHRM sRGB iCCP cICP mDCV cLLI sBIT pHYs eXIf tEXt zTXt iTXt meta timing subframes feed";

pub struct PngCrate;

impl Decoder for PngCrate {
    fn claims(&self) -> Claims {
        Claims::new("png 0.18.1", &SUPPORTS.split(' ').collect::<Vec<_>>())
    }

    // The crate's reader is generic. This has it compiled into the fuzz targets, which are instrumented as we are not.
    // Elsewhere it has to stay in this crate, since a debug build doesn't optimise its callers.
    #[cfg_attr(fuzzing, inline)]
    fn decode(&mut self, file: &[u8], request: &Request) -> Answer {
        let mut answer = Answer::from(Outcome::Ok);
        let result = match request.feed {
            None => decode(Cursor::new(file), request, &mut answer),
            Some(most) => decode(BufReader::new(Unseekable(SmallReads { rest: file, most })), request, &mut answer),
        };
        answer.outcome = match result {
            Ok(()) => Outcome::Ok,
            Err(error @ DecodingError::LimitsExceeded) => Outcome::Limit(error.to_string()),
            Err(error) => Outcome::Error(error.to_string()),
        };
        answer
    }
}

fn decode(input: impl BufRead + Seek, request: &Request, answer: &mut Answer) -> Result<(), DecodingError> {
    let mut decoder = png::Decoder::new(input);
    decoder.set_transformations(Transformations::EXPAND);
    let mut reader = decoder.read_info()?;
    let Some(size) = reader.output_buffer_size().filter(|&size| size <= LARGEST_IMAGE) else {
        // The crate still gets to say what it makes of the file.
        while reader.next_row()?.is_some() {}
        return Err(DecodingError::LimitsExceeded);
    };
    let mut buffer = vec![0; size];
    answer.image = rgba(&reader.next_frame(&mut buffer)?, &buffer);
    if let Some(animation) = reader.info().animation_control {
        answer.plays = Some(animation.num_plays);
        for index in 0..animation.num_frames {
            let is_static_image = index == 0 && reader.info().frame_control.is_some();
            let image =
                if is_static_image { answer.image.clone() } else { rgba(&reader.next_frame(&mut buffer)?, &buffer) };
            let Some((image, control)) = image.zip(reader.info().frame_control) else { break };
            let placement =
                Placement::new(control.x_offset, control.y_offset, control.dispose_op as u8, control.blend_op as u8);
            answer.frames.push(Frame {
                placement: Some(placement),
                delay: Some([control.delay_num.into(), control.delay_den.into()]),
                ..Frame::new(image)
            });
        }
    }
    reader.finish()?;
    if request.meta {
        answer.meta = values(reader.info()).into_iter().flatten().collect();
        texts(reader.info(), answer);
    }
    Ok(())
}

fn rgba(output: &OutputInfo, buffer: &[u8]) -> Option<Image> {
    let (depth, channels) = (output.bit_depth as u8, output.color_type.samples());
    let (size, mut bytes) = (usize::from(depth / 8), Vec::new());
    for pixel in buffer[..output.buffer_size()].chunks(size * channels) {
        let (colour, alpha) = pixel.split_at(if channels < 3 { size } else { 3 * size });
        let copies = if channels < 3 { 3 } else { 1 };
        for _ in 0..copies {
            bytes.extend_from_slice(colour);
        }
        bytes.extend_from_slice(if alpha.is_empty() { &[255; 2][..size] } else { alpha });
    }
    Image::new(output.width, output.height, depth, bytes)
}

/// The crate counts in hundred-thousandths, which is `divisor` times the chunk's own unit.
fn points(kind: &str, points: SourceChromaticities, divisor: u32) -> Meta {
    let named = [("white", points.white), ("red", points.red), ("green", points.green), ("blue", points.blue)];
    named.into_iter().fold(Meta::new(kind), |meta, (name, (x, y))| {
        meta.numbers(name, &[x, y].map(|value| value.into_scaled() / divisor))
    })
}

fn values(info: &Info) -> [Option<Meta>; 10] {
    [
        info.gama_chunk.map(|gamma| Meta::new("gAMA").value("gamma", gamma.into_scaled())),
        info.chrm_chunk.map(|chromaticities| points("cHRM", chromaticities, 1)),
        info.srgb.map(|intent| Meta::new("sRGB").value("intent", intent as u8)),
        info.icc_profile.as_ref().map(|profile| Meta::new("iCCP").bytes(profile)),
        info.coding_independent_code_points.map(|code| {
            let meta =
                Meta::new("cICP").value("primaries", code.color_primaries).value("transfer", code.transfer_function);
            meta.value("matrix", code.matrix_coefficients).value("full-range", u8::from(code.is_video_full_range_image))
        }),
        info.mastering_display_color_volume.map(|volume| {
            points("mDCV", volume.chromaticities, 2)
                .value("max", volume.max_luminance)
                .value("min", volume.min_luminance)
        }),
        info.content_light_level.map(|level| {
            Meta::new("cLLI")
                .value("max-cll", level.max_content_light_level)
                .value("max-fall", level.max_frame_average_light_level)
        }),
        info.sbit.as_ref().map(|bits| Meta::new("sBIT").numbers("bits", bits)),
        info.pixel_dims
            .map(|size| Meta::new("pHYs").value("x", size.xppu).value("y", size.yppu).value("unit", size.unit as u8)),
        info.exif_metadata.as_ref().map(|exif| Meta::new("eXIf").bytes(exif)),
    ]
}

/// `decompress_text` comes first because it has a size limit, which `get_text` lacks.
fn texts(info: &Info, answer: &mut Answer) {
    let named = |keyword: &str| Meta::new("text").string("keyword", keyword);
    let plain = info.uncompressed_latin1_text.iter().map(|chunk| (named(&chunk.keyword), Ok(chunk.text.clone())));
    let compressed = info
        .compressed_latin1_text
        .iter()
        .cloned()
        .map(|mut chunk| (named(&chunk.keyword), chunk.decompress_text().and_then(|()| chunk.get_text())));
    let international = info.utf8_text.iter().cloned().map(|mut chunk| {
        let meta = named(&chunk.keyword)
            .string("language", &chunk.language_tag)
            .string("translated", &chunk.translated_keyword);
        (meta, chunk.decompress_text().and_then(|()| chunk.get_text()))
    });
    for (meta, text) in plain.chain(compressed).chain(international) {
        match text {
            Ok(text) => answer.meta.push(meta.bytes(text.as_bytes())),
            Err(error) => answer.warnings.push(error.to_string()),
        }
    }
}

/// The crate asks for `Seek` and never uses it.
struct Unseekable<R>(R);

impl<R: Read> Read for Unseekable<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl<R> Seek for Unseekable<R> {
    fn seek(&mut self, _: io::SeekFrom) -> io::Result<u64> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
