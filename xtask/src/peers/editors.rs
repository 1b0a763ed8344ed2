//! The editors on the scoreboard. Each is in its lossless mode, at a low effort.

use super::{
    peer::Peer,
    tool::{Tool, Version::*},
};

pub const EDITORS: &[Peer] = &[
    Peer::tool(
        "oxipng",
        "cargo install oxipng",
        Tool::editor("oxipng --quiet --opt 1 --threads 1 {file}", Flag("--version", "oxipng ")).supports("acTL"),
    ),
    Peer::tool(
        "optipng",
        "apt-get install optipng",
        Tool::editor("optipng -quiet -o1 {file}", Flag("-version", "version ")),
    ),
    Peer::tool(
        "pngcrush",
        "apt-get install pngcrush",
        Tool::editor("pngcrush -q -warn -m 1 -reduce {input} {output}", Flag("-version", "pngcrush ")),
    ),
    Peer::tool(
        "zopflipng",
        "apt-get install zopfli",
        // Its manual says that it drops every chunk that the image can do without.
        Tool::editor("zopflipng -y -q --filters=0 {input} {output}", Package("zopfli")).supports("strips"),
    ),
    Peer::tool(
        "advpng",
        "apt-get install advancecomp",
        // Its manual says the same, and that it doesn't read every kind of PNG file.
        Tool::editor("advpng --quiet --recompress --shrink-fast {file}", Package("advancecomp"))
            .supports("strips,declines"),
    ),
    Peer::tool(
        "exiftool",
        "apt-get install libimage-exiftool-perl",
        Tool::editor("exiftool -quiet -overwrite_original -PNG:Comment=Edited {file}", Flag("-ver", "")),
    ),
    Peer::tool(
        "exiv2",
        "apt-get install exiv2",
        Tool::editor("exiv2 -c Edited modify {file}", Flag("--version", "exiv2 ")),
    ),
];
