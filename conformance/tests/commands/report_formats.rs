//! A snapshot of each report format, from a run that has each kind of finding.

use crate::common::{Desk, FORMATS, base, case};

/// With the `png` crate: a pass, a known crash, a new one, wrong pixels and an advisory.
const CASES: [&str; 5] =
    ["basic/rgb8", "plte/length/4", "plte/length/767", "trns/high-bits/grey1-all", "zlib/adler32/idat-lowest-bit"];

#[test]
fn each_format_of_a_run() {
    let desk = Desk::new();
    desk.write("known.txt", "plte/length/4  # a panic\nbasic/rgb8  # mended since\n");
    let filters = CASES.map(|id| format!("--filter {id}")).join(" ");
    for format in FORMATS {
        let out = desk.run(&format!("run --decoder png {filters} --baseline known.txt --format {format}")).exits(1).out;
        insta::with_settings!({ snapshot_path => "snapshots", prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(format!("run-{format}"), out);
        });
    }
}

#[test]
fn each_format_of_a_check() {
    let desk = Desk::new();
    desk.write("valid.png", case("basic/rgb8"))
        .write("invalid.png", case("time/second-range/61"))
        .write("doubtful.png", case("time/calendar/2023-02-29"));
    for format in FORMATS {
        let out = desk.run(&format!("check valid.png invalid.png doubtful.png --format {format}")).exits(1).out;
        insta::with_settings!({ snapshot_path => "snapshots", prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(format!("check-{format}"), out);
        });
    }
}

#[test]
fn markdown_stops_short_of_what_github_drops() {
    let desk = Desk::new();
    // Markdown takes five bytes for each of these characters, so few files are needed.
    let name = "@".repeat(200);
    let invalid = [&base().bytes()[..], b"tail"].concat();
    for number in 0..1100 {
        desk.write(format!("a/{name}{number}.png"), &invalid);
    }
    desk.write("b/other.png", &invalid);
    for command in ["check a", "compare a b"] {
        let ran = desk.run(&format!("{command} --format markdown")).exits(1).prints("The rest is left out");
        assert!((800 << 10..1 << 20).contains(&ran.out.len()), "{command}: {}", ran.out.len());
    }
    // A failure is not crowded out by the rows of files that pass.
    for number in 0..1100 {
        desk.write(format!("a/{name}{number}.png"), case("time/calendar/2023-02-29"));
    }
    desk.write("z.png", "no PNG");
    desk.run("check a z.png --format markdown").prints("The rest is left out").prints("| z.png |");
}
