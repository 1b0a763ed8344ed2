//! The editors on the scoreboard. Each is in its lossless mode, at a low effort.

use super::{peer::Peer, tool::Tool};

const EDITOR: Tool = Tool { flag: "--editor", command: "", supports: "", version_command: &[], version_after: "" };

pub const EDITORS: &[Peer] = &[
    Peer::tool(
        "oxipng",
        "cargo install oxipng",
        Tool {
            command: "oxipng --quiet --opt 1 --threads 1 {file}",
            supports: "acTL",
            version_command: &["oxipng", "--version"],
            version_after: "oxipng ",
            ..EDITOR
        },
    ),
    Peer::tool(
        "optipng",
        "apt-get install optipng",
        Tool {
            command: "optipng -quiet -o1 {file}",
            version_command: &["optipng", "-version"],
            version_after: "version ",
            ..EDITOR
        },
    ),
    Peer::tool(
        "pngcrush",
        "apt-get install pngcrush",
        Tool {
            command: "pngcrush -q -warn -m 1 -reduce {input} {output}",
            version_command: &["pngcrush", "-version"],
            version_after: "pngcrush ",
            ..EDITOR
        },
    ),
    Peer::tool(
        "zopflipng",
        "apt-get install zopfli",
        Tool {
            // Its manual says that it drops every chunk that the image can do without.
            command: "zopflipng -y -q --filters=0 {input} {output}",
            supports: "strips",
            version_command: &["dpkg-query", "--show", "zopfli"],
            version_after: "zopfli",
            ..EDITOR
        },
    ),
    Peer::tool(
        "advpng",
        "apt-get install advancecomp",
        Tool {
            // Its manual says the same, and that it doesn't read every kind of PNG file.
            command: "advpng --quiet --recompress --shrink-fast {file}",
            supports: "strips,declines",
            version_command: &["dpkg-query", "--show", "advancecomp"],
            version_after: "advancecomp",
            ..EDITOR
        },
    ),
    Peer::tool(
        "exiftool",
        "apt-get install libimage-exiftool-perl",
        Tool {
            command: "exiftool -quiet -overwrite_original -PNG:Comment=Edited {file}",
            version_command: &["exiftool", "-ver"],
            ..EDITOR
        },
    ),
    Peer::tool(
        "exiv2",
        "apt-get install exiv2",
        Tool {
            command: "exiv2 -c Edited modify {file}",
            version_command: &["exiv2", "--version"],
            version_after: "exiv2 ",
            ..EDITOR
        },
    ),
];
