//! `adapter`.

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use minijinja::{Environment, context, syntax::SyntaxConfig};

#[derive(Args)]
pub struct Adapter {
    language: Language,
    /// The kind of program that it connects
    #[arg(long, default_value = "decoder")]
    role: Role,
    /// Print a coverage-guided fuzz target for a decoder instead, in c or rust
    #[arg(long, conflicts_with = "role")]
    fuzz: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Language {
    C,
    Rust,
    Python,
    Go,
    Javascript,
    Java,
}

#[derive(Clone, Copy, ValueEnum)]
enum Role {
    Decoder,
    Encoder,
    Editor,
}

/// A decoder's starter, and the template of an encoder's and an editor's.
macro_rules! starters {
    ($file:literal) => {
        (include_str!(concat!("../starters/", $file)), include_str!(concat!("../starters/writers/", $file, ".j2")))
    };
}

impl Adapter {
    pub fn text(&self) -> Result<String> {
        if self.fuzz { self.fuzz_target() } else { self.adapter() }
    }

    fn fuzz_target(&self) -> Result<String> {
        match self.language {
            Language::C => Ok(include_str!("../starters/fuzz_target.c").into()),
            Language::Rust => Ok(include_str!("../starters/fuzz_target.rs").into()),
            _ => bail!("there are fuzz targets for c and rust; `pngcert fuzz --adapter` serves any other language"),
        }
    }

    fn adapter(&self) -> Result<String> {
        let (for_decoders, template) = match self.language {
            Language::C => starters!("adapter.c"),
            Language::Rust => starters!("adapter.rs"),
            Language::Python => starters!("adapter.py"),
            Language::Go => starters!("adapter.go"),
            Language::Javascript => starters!("adapter.js"),
            Language::Java => starters!("Adapter.java"),
        };
        let (role, verb, claims) = match self.role {
            Role::Decoder => return Ok(for_decoders.into()),
            Role::Encoder => {
                ("encoder", "encode", "A \"supports\" line here would ask for animations or metadata too.")
            }
            Role::Editor => {
                ("editor", "edit", "Add a \"supports\" line with the chunks it knows, and lossy or strips.")
            }
        };
        let mut environment = Environment::new();
        environment.set_syntax(SyntaxConfig::builder().trim_blocks(true).keep_trailing_newline(true).build()?);
        Ok(environment.render_str(template, context! { role, verb, claims })?)
    }
}
