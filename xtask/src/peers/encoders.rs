//! The encoders on the scoreboard, each with its default settings.

use super::{
    build::{Adapter, Native},
    peer::{Connection, NODE, PYTHON, Peer, RUST},
    tool::{Tool, Version::*},
};
use pngcert::Run;
use pngcert_suite::encoder::PngCrateEncoder;

/// For a converter whose PAM reader scales other depths before the encoder sees them.
const WHOLE_BYTES: &str = "8-or-16-bits";

pub const ENCODERS: &[Peer] = &[
    Peer::native(
        "libpng-encoder",
        "apt-get install gcc pkg-config libpng-dev",
        Native { source: "libpng-encoder.c", header: "png.h", package: "libpng", library: "-lpng" },
    ),
    Peer { id: "png-encoder", install: RUST, connection: Connection::InProcess(|| Run::encoder(|| PngCrateEncoder)) },
    Peer::adapter("pillow-encoder", PYTHON, Adapter::Python("pillow/encoder.py")),
    Peer::adapter("pngjs-encoder", NODE, Adapter::Node("pngjs/encoder.js")),
    Peer::native(
        "stb_image_write",
        "apt-get install gcc pkg-config libstb-dev",
        Native { source: "stb_image_write.c", header: "stb_image_write.h", package: "stb", library: "-lm" },
    ),
    Peer::tool(
        "pamtopng",
        "apt-get install netpbm",
        Tool::encoder("pamtopng {input}", Flag("-version", "Version: Netpbm ")),
    ),
    Peer::tool(
        "imagemagick-encoder",
        "apt-get install imagemagick",
        Tool::encoder("convert pam:{input} png:{output}", Flag("-version", "Version: ImageMagick "))
            .supports(WHOLE_BYTES),
    ),
    Peer::tool(
        "ffmpeg-encoder",
        "apt-get install ffmpeg",
        Tool::encoder(
            "ffmpeg -nostdin -loglevel warning -xerror -f pam_pipe -i {input} -c:v png -f image2pipe -",
            Flag("-version", "ffmpeg version "),
        )
        .supports(WHOLE_BYTES),
    ),
];
