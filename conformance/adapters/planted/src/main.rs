//! An encoder and an editor that conform until a fault is switched on. A liberty is a switch that must not fail.

mod chunk;
mod editor;
mod encoder;
mod filter;
mod image;
mod protocol;
mod scanlines;
mod switch;
mod zlib;

use std::process::ExitCode;

/// The error is the text of a refusal.
type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn run(arguments: &[String]) -> Result<()> {
    match arguments.split_first().map(|(role, names)| (role.as_str(), names)) {
        Some(("encoder", names)) => {
            switch::turn_on(names, encoder::Fault::ALL, encoder::Liberty::ALL)?;
            protocol::serve("encoder", "acTL timing meta", encoder::encode)
        }
        Some(("editor", names)) => {
            switch::turn_on(names, editor::Fault::ALL, editor::Liberty::ALL)?;
            protocol::serve("editor", &editor::claims(), editor::edit)
        }
        Some(("list", [])) => {
            switch::list("encoder", "fault", encoder::Fault::ALL);
            switch::list("encoder", "liberty", encoder::Liberty::ALL);
            switch::list("editor", "fault", editor::Fault::ALL);
            switch::list("editor", "liberty", editor::Liberty::ALL);
            Ok(())
        }
        _ => Err("usage: planted encoder [SWITCH...] | planted editor [SWITCH...] | planted list".into()),
    }
}

fn main() -> ExitCode {
    match run(&std::env::args().skip(1).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("planted: {error}");
            ExitCode::from(2)
        }
    }
}
