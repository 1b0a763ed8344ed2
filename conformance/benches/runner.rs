//! The runner's own cost, beside the same work done without it.

use pngcert::{Decoder, Edition, Request, Run};
use pngcert_runner::{campaign::Campaign, in_process::quieten_decoder_panics};
use pngcert_suite::decoder::{Decoding, PngCrate, Reference, suite::Suite};
use std::{
    io::{self, BufRead, Read, Write},
    process::Command,
    time::Instant,
};

const RANDOM_CASES: u64 = 30_000;

/// This program as an adapter around the reference codec.
fn serve() -> io::Result<()> {
    let (mut input, mut output, mut reference) =
        (io::stdin().lock(), io::stdout().lock(), Reference::new(Edition::Third));
    output.write_all(b"pngcert 1\nsupports tRNS\nready\n")?;
    let mut line = String::new();
    while input.read_line(&mut line)? > 0 {
        let mut file = vec![0; line.split_whitespace().nth(1).and_then(|size| size.parse().ok()).unwrap_or(0)];
        input.read_exact(&mut file)?;
        output.write_all(&match reference.decode(&file, &Request::default()).image {
            Some(image) => [
                format!("image {} {} {}\n", image.width(), image.height(), image.depth()).as_bytes(),
                image.bytes(),
                b"ok\n",
            ]
            .concat(),
            None => b"error refused\n".to_vec(),
        })?;
        line.clear();
    }
    Ok(())
}

fn best_of_five<T>(mut work: impl FnMut() -> T) -> f64 {
    let once = |_| {
        let start = Instant::now();
        std::hint::black_box(work());
        start.elapsed().as_secs_f64()
    };
    (0..5).map(once).fold(f64::INFINITY, f64::min)
}

fn main() -> io::Result<()> {
    if std::env::args().any(|argument| argument == "serve") {
        return serve();
    }
    // Some random cases panic the `png` crate, and their backtraces would bury the table.
    quieten_decoder_panics();
    let (suite, mut reference, folder) =
        (Suite::new(Edition::Third), Reference::new(Edition::Third), tempfile::tempdir()?);
    let adapter = shlex::try_join([&*std::env::current_exe()?.to_string_lossy(), "serve"]).map_err(io::Error::other)?;
    let alone = best_of_five(|| {
        suite.cases.iter().filter_map(|case| reference.decode(&case.bytes, &Request::default()).image).count()
    });
    let row = |what: &str, cases: f64, seconds: f64| {
        println!(
            "| {what} | {seconds:.2} s | {:.0} | {:.1} |",
            cases / seconds,
            seconds / cases / (alone / suite.cases.len() as f64)
        )
    };
    let through_adapter = |arguments: &[&str]| {
        let pngcert = || Command::new(env!("CARGO_BIN_EXE_pngcert"));
        best_of_five(|| {
            pngcert().current_dir(&folder).args(arguments).args(["--jobs", "1", "--adapter", &adapter]).output()
        })
    };
    let campaign = |campaign: Campaign<Decoding>| {
        let campaign = Campaign { cases: Some(RANDOM_CASES), jobs: 1, ..campaign };
        best_of_five(|| campaign.run().is_ok())
    };
    let (cases, random) = (suite.cases.len() as f64, RANDOM_CASES as f64);
    println!("| Work, with one job | Time | Cases a second | Time a case, over decoding alone |\n|---|--:|--:|--:|");
    row("The reference decoding the suite, alone", cases, alone);
    row("Generating the suite", cases, best_of_five(|| Suite::new(Edition::Third)));
    let in_process = best_of_five(|| Run::new(|| Reference::new(Edition::Third)).jobs(1).run());
    row("Generating and running it in-process, whole and in small reads", cases, in_process);
    row("Generating and running it through an adapter", cases, through_adapter(&["run"]));
    let of_reference = Campaign::<Decoding>::new(|| Reference::new(Edition::Third), folder.path().into());
    row("Random cases, the reference in-process", random, campaign(of_reference));
    let of_png = Campaign::<Decoding>::new(|| PngCrate, folder.path().into());
    row("Random cases, `png` in-process", random, campaign(of_png));
    row("Random cases through an adapter", random, through_adapter(&["fuzz", "--cases", &RANDOM_CASES.to_string()]));
    Ok(())
}
