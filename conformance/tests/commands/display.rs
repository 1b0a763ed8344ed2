//! The `display` claim from outside: what is asked of whom, a colour-management library's answers, and the gallery.

use crate::common::{Desk, SUITE};
use serde_json::Value;

/// Writes down each request, and answers with one pixel.
fn listener(desk: &Desk, claims: &str) {
    let reply = "echo \"[$extras]\" >> requests; printf 'image 1 1 8\\nabcdok\\n'";
    desk.write("requests", "").adapter("a.sh", &format!("supports {claims}\\n"), reply);
}

fn only_case(desk: &Desk, id: &str) -> Value {
    desk.run(&format!("run --adapter 'sh a.sh' --jobs 1 --format json --filter {id}")).json()["cases"][0].clone()
}

#[test]
fn display_is_asked_for_on_its_own_cases_alone() {
    let desk = Desk::new();
    listener(&desk, "display gAMA meta");
    assert_eq!(only_case(&desk, "display/gamma/100000-rgb8")["verdict"], "fail");
    only_case(&desk, "gama/zero/100000");
    // Both cases fail, so each is tried again in a fresh process.
    assert_eq!(desk.text("requests"), "[display=1]\n[display=1]\n[meta=1]\n[meta=1]\n");
}

#[test]
fn a_decoder_is_not_asked_about_colour_that_it_does_not_claim() {
    let desk = Desk::new();
    for (claims, id) in [
        ("gAMA", "display/gamma/100000-rgb8"),
        ("display", "display/gamma/100000-rgb8"),
        ("display gAMA", "display/transparency/key-rgb8"),
        ("display gAMA", "display/precedence/srgb-gama"),
        ("display gAMA cHRM unapplied:cHRM", "display/chromaticities/adobe-rgb-rgb8"),
    ] {
        listener(&desk, claims);
        assert_eq!(only_case(&desk, id)["verdict"], "skip", "{claims}");
        assert_eq!(desk.text("requests"), "");
    }
}

#[test]
fn little_cms_agrees_with_every_answer() {
    let Some(desk) = Desk::with_toolchains() else { return };
    desk.write("little_cms.c", include_str!("little_cms.c"));
    desk.write("protocol.h", include_str!("../../adapters/c/protocol.h"));
    desk.shell("cc -Wall -Wextra -Werror -O1 little_cms.c -o little_cms -lpng -llcms2 -lz").exits(0);
    let cases = SUITE.cases.iter().filter(|case| case.topic() == "display").count();
    desk.run("run --adapter ./little_cms --filter display/ --strict").exits(0).prints(&format!("{cases} pass"));
}

#[test]
fn the_gallery_shows_each_valid_file_that_has_pixels() {
    let desk = Desk::new();
    desk.run("generate out").exits(0).prints("gallery.html");
    let page = desk.text("out/gallery.html");
    let mut shown: Vec<_> =
        page.split("<article data-id=\"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    let mut valid: Vec<_> = SUITE
        .cases
        .iter()
        .filter(|case| case.is_valid() && case.expectation.duty.has_pixels())
        .map(|case| &case.id)
        .collect();
    shown.sort();
    valid.sort();
    assert_eq!(shown, valid);
    for words in ["on its background", "with its pixel aspect", "after pass 7", "with no colour applied", "frame 2 of"]
    {
        assert!(page.contains(words), "{words}");
    }
}

#[test]
fn generate_replaces_its_own_gallery_and_no_other() {
    let desk = Desk::new();
    desk.run("generate out --edition draft6").exits(0);
    desk.run("generate out --edition 1.0").exits(0);
    assert!(desk.text("out/gallery.html").contains("interlace/progressive"));
    desk.write("out/gallery.html", "my holiday");
    desk.run("generate out --edition 1.0").exits(0).complains("not ours to replace");
    assert_eq!(desk.text("out/gallery.html"), "my holiday");
}
