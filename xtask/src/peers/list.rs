//! The decoders on the scoreboard, and how to get each one ready to run.

use super::{
    build::{Adapter, Native},
    tool::Tool,
    tools::{Folders, probe},
};
use anyhow::{Context, Result};
use pngcert::internal::shell_word;
use std::path::Path;

/// A decoder on the scoreboard.
pub struct Peer {
    pub id: &'static str,
    /// The line to print when it is missing.
    pub install: &'static str,
    pub(super) connection: Connection,
}

/// A decoder that is ready to run.
pub struct Prepared {
    /// The arguments to add to `pngcert run`.
    pub args: Vec<String>,
    /// Only for commands: an adapter gives its version when it greets.
    pub version: Option<String>,
}

pub(super) enum Connection {
    Adapter(Adapter),
    Tool(Tool),
    /// A converter that applies tRNS and writes PAM. Its `-version` prints the version after `version_after`.
    Command {
        programs: &'static [&'static str],
        arguments: &'static str,
        version_after: &'static str,
    },
}

const fn adapter(id: &'static str, install: &'static str, adapter: Adapter) -> Peer {
    Peer { id, install, connection: Connection::Adapter(adapter) }
}

const fn native(id: &'static str, install: &'static str, native: Native) -> Peer {
    adapter(id, install, Adapter::Native(native))
}

/// No adapter guards its decoder against an absurd header, so the runner guards the machine.
const MOST_MEMORY: &str = "--max-memory=2G";

const RUST: &str = "rustup toolchain install stable";

pub const PEERS: &[Peer] = &[
    adapter("png", RUST, Adapter::Rust),
    adapter("image", RUST, Adapter::Rust),
    adapter("zune-png", RUST, Adapter::Rust),
    native(
        "libpng",
        "apt-get install gcc pkg-config libpng-dev",
        Native { source: "libpng.c", header: "png.h", package: "libpng", library: "-lpng" },
    ),
    native(
        "libspng",
        "apt-get install gcc pkg-config libspng-dev",
        Native { source: "libspng.c", header: "spng.h", package: "spng", library: "-lspng" },
    ),
    native(
        "lodepng",
        "apt-get install g++ liblodepng-dev",
        Native { source: "lodepng.cpp", header: "lodepng.h", package: "lodepng", library: "-llodepng" },
    ),
    native(
        "stb_image",
        "apt-get install gcc pkg-config libstb-dev",
        Native { source: "stb_image.c", header: "stb_image.h", package: "stb", library: "-lm" },
    ),
    adapter("pillow", "apt-get install python3 python3-venv", Adapter::Python),
    adapter("opencv", "apt-get install python3 python3-venv", Adapter::Python),
    adapter("pngjs", "apt-get install nodejs npm", Adapter::Pngjs),
    adapter("go", "apt-get install golang-go", Adapter::Go),
    adapter("java", "apt-get install default-jdk-headless", Adapter::Java),
    Peer {
        id: "netpbm",
        install: "apt-get install netpbm",
        connection: Connection::Command {
            programs: &["pngtopam"],
            // It may reduce the samples to the depth that sBIT gives, and has no option against that.
            arguments: "-alphapam {input}",
            version_after: "Version: Netpbm ",
        },
    },
    Peer {
        id: "imagemagick",
        install: "apt-get install imagemagick",
        connection: Connection::Command {
            programs: &["magick", "convert"],
            arguments: "png:{input} pam:{output}",
            version_after: "Version: ImageMagick ",
        },
    },
    Peer {
        id: "ffmpeg",
        install: "apt-get install ffmpeg",
        connection: Connection::Command {
            programs: &["ffmpeg"],
            // The format is named because the APNG demuxer skips a static image that is outside the animation.
            // Without -xerror a failed decode may still exit with 0. Left to choose, it turns a palette into rgb24 and
            // drops the alpha, so the list lacks that format.
            arguments: "-nostdin -loglevel warning -xerror -noautorotate -f image2 -pattern_type none -c:v png \
                        -i {input} -frames:v 1 -vf 'format=rgba|rgba64be|rgb48be|ya8|ya16be|gray|gray16be' \
                        -c:v pam -f image2pipe -",
            version_after: "ffmpeg version ",
        },
    },
];

impl Peer {
    /// The command line of a tool that writes files.
    pub fn command(&self) -> Option<&'static str> {
        match &self.connection {
            Connection::Tool(tool) => Some(tool.command),
            Connection::Adapter(_) | Connection::Command { .. } => None,
        }
    }

    /// Builds what the decoder needs under `<root>/target/peers`. `None` means that a toolchain or library is missing.
    pub fn prepare(&self, root: &Path) -> Result<Option<Prepared>> {
        match &self.connection {
            Connection::Adapter(adapter) => {
                let words = adapter.build(self.id, &Folders::new(root)?);
                Ok(words.with_context(|| format!("cannot build the {} adapter", self.id))?.map(|words| Prepared {
                    args: vec!["--adapter".into(), command_line(&words), MOST_MEMORY.into()],
                    version: None,
                }))
            }
            Connection::Tool(tool) => {
                Ok(tool.version().map(|version| Prepared { args: tool.arguments(), version: Some(version) }))
            }
            Connection::Command { programs, arguments, version_after } => Ok(programs.iter().find_map(|program| {
                let banner = probe(program, &["-version"])?;
                let version = banner.split_once(version_after)?.1.split_whitespace().next()?;
                let command = format!("{program} {arguments}");
                let args = ["--command", &command, "--supports", "tRNS"].map(String::from).into();
                Some(Prepared { args, version: Some(version.into()) })
            })),
        }
    }
}

/// A command as one string, which `pngcert` splits into these words again.
pub fn command_line(words: &[String]) -> String {
    words.iter().map(|word| shell_word(word)).collect::<Vec<_>>().join(" ")
}
