//! pngcheck's flags, with its meanings.

use clap::{ArgAction, Args};
use pngcert_report::check::Listing;

#[derive(Args)]
#[command(next_help_heading = "pngcheck's flags, which may be run together")]
pub struct Flags {
    /// List every chunk with its fields, in JSON too; -vv adds each row's filter
    #[arg(short, long, action = ArgAction::Count)]
    pub verbose: u8,
    /// Print only what fails, and what -t, -7, -p and -v ask for
    #[arg(short, long)]
    pub quiet: bool,
    /// Print the text chunks
    #[arg(short, long)]
    text: bool,
    /// Print the text chunks, and escape every character outside ASCII
    #[arg(short = '7', long)]
    pub ascii: bool,
    /// Print the entries of PLTE, tRNS, hIST and sPLT
    #[arg(short, long)]
    palettes: bool,
    /// Use colour, even into a pipe
    #[arg(short, long, alias = "color")]
    pub colour: bool,
    /// Let a stream look further back than its window: the same as --allow zlib.window-distance
    #[arg(short = 'w', long)]
    pub any_window: bool,
    /// Search any file for the PNGs inside it, and check those
    #[arg(short, long)]
    search: bool,
    /// Search, and write each PNG beside the file as STEM-1.png, STEM-2.png and so on; never overwrites
    #[arg(short = 'x', long)]
    pub extract: bool,
}

impl Flags {
    pub fn listing(&self) -> Listing {
        Listing {
            chunks: self.verbose > 0,
            filters: self.verbose > 1,
            text: self.text || self.ascii,
            palettes: self.palettes,
        }
    }

    pub fn searches(&self) -> bool {
        self.search || self.extract
    }
}
