// A pngcert adapter in Rust.
//   Build: rustc -O adapter.rs
//   Run:   pngcert run --adapter ./adapter
// Standard output carries the protocol, so print anything else to standard error.

use std::io::{self, BufRead, Read, Write};

/// RGBA rows with straight alpha. The depth is 8, or 16 with big-endian samples.
pub struct Picture {
    pub width: u32,
    pub height: u32,
    pub depth: u8,
    pub pixels: Vec<u8>,
}

pub enum Refusal {
    Error(String),
    /// The file is past a size limit of the decoder's own.
    Limit(String),
}

/// Replace this function. Let a panic end the process: it is a crash, not a refusal.
fn decode(_file: &[u8]) -> Result<Picture, Refusal> {
    Err(Refusal::Error("connect a decoder in decode() of adapter.rs".into())) // Call your decoder here
}

fn answer(file: &[u8], output: &mut impl Write) -> io::Result<()> {
    match decode(file) {
        Ok(Picture { width, height, depth, pixels }) => {
            let size = width as usize * height as usize * usize::from(depth / 2);
            if pixels.len() != size {
                // This is no refusal, so the adapter ends.
                let shape = format!("{width}x{height} RGBA at depth {depth}");
                eprintln!("decode() is at fault: got {} of {size} bytes for {shape}", pixels.len());
                std::process::exit(1);
            }
            writeln!(output, "image {width} {height} {depth}")?;
            output.write_all(&pixels)?;
            writeln!(output, "ok")
        }
        Err(Refusal::Error(why)) => writeln!(output, "error {}", why.replace(['\r', '\n'], " ")),
        Err(Refusal::Limit(why)) => writeln!(output, "limit {}", why.replace(['\r', '\n'], " ")),
    }
}

fn main() -> io::Result<()> {
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    // After "supports", list the ancillary chunks that the decoder interprets.
    output.write_all(b"pngcert 1\nname my-decoder\nsupports tRNS\nready\n")?;
    loop {
        output.flush()?;
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(());
        }
        let line = String::from_utf8_lossy(&line);
        // An unknown line is skipped, along with any bytes that it announces.
        let (wanted, size) = match line.split_ascii_whitespace().collect::<Vec<_>>()[..] {
            ["decode", size, ..] => (true, size),
            [.., last] => (false, last.strip_prefix("bytes=").unwrap_or("0")),
            [] => continue,
        };
        let mut file = vec![0; size.parse().unwrap_or(0)];
        input.read_exact(&mut file)?;
        if wanted {
            answer(&file, &mut output)?;
        }
    }
}
