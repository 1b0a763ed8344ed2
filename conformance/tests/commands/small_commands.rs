//! `decode`, `explain`, `generate`, `fuzz` and the small commands.

use crate::common::{Desk, SUITE, case, decoded};
use pngcert::{Edition, Harm};
use pngcert_suite::decoder::suite::Suite;
use pngcert_support::text::digest;

#[test]
fn decode_writes_pam_or_png() {
    let desk = Desk::new();
    for (id, max) in [("basic/index4", 255), ("basic/rgb16-interlaced", 65535)] {
        let image = &SUITE.case(id).unwrap().expectation.image;
        desk.write("in.png", case(id)).run("decode in.png -o out.pam").exits(0);
        let header = format!("P7\nWIDTH 41\nHEIGHT 37\nDEPTH 4\nMAXVAL {max}\nTUPLTYPE RGB_ALPHA\nENDHDR\n");
        assert_eq!(desk.read("out.pam"), [header.as_bytes(), image.bytes()].concat());
        desk.run("decode in.png -o out.PNG").exits(0);
        assert_eq!(decoded(&desk.read("out.PNG")), **image);
    }
}

#[test]
fn decode_converts_the_draft_and_writes_a_chosen_frame() {
    let (desk, draft) = (Desk::new(), Suite::new(Edition::Draft6));
    let old = draft.case("idat/sub-filter/rgb16").unwrap();
    desk.write("old.png", &old.bytes).run("decode old.png -o new.png").exits(1).complains("--edition draft6");
    desk.run("decode --edition draft6 old.png -o new.png").exits(0);
    assert_eq!(decoded(&desk.read("new.png")), *old.expectation.image);

    // Its last frame covers the canvas.
    let animation = SUITE.case("fdat/formats/rgb8").unwrap();
    desk.write("a.png", &animation.bytes).run("decode a.png --frame 4 -o frame.pam").exits(0);
    assert!(desk.read("frame.pam").ends_with(animation.expectation.frames[3].image.bytes()));
    desk.run("decode a.png --frame 5 -o none.pam").exits(2).complains("no frame 5");
}

#[test]
fn a_refusal_or_a_limit_writes_nothing_and_spares_what_was_there() {
    let desk = Desk::new();
    desk.write("bad.png", case("chunk/crc/idat-last")).write("good.png", case("basic/rgb8")).write("out.pam", "mine");
    desk.run("decode bad.png -o out.pam").exits(1).complains("chunk.crc");
    desk.run("decode good.png -o out.pam --max-decoded 1K").exits(2).complains("--max-decoded");
    desk.run("decode good.png -o nowhere/out.pam").exits(2).complains("nowhere/out.pam");
    desk.run("decode missing.png -o out.pam").exits(2).complains("missing.png");
    assert_eq!((desk.text("out.pam").as_str(), desk.names("").len()), ("mine", 3));
    desk.write("odd.png", case("time/second-range/61"))
        .run("decode odd.png -o out.pam")
        .exits(0)
        .complains("time.second-range");
}

#[test]
fn explain_describes_lists_searches_and_suggests() {
    let desk = Desk::new();
    desk.run("explain time.second-range")
        .exits(0)
        .prints("leap second")
        .prints("#11tIME")
        .prints("time/second-range/61");
    desk.run("explain time/second-range/61")
        .exits(0)
        .prints("Both ends of the field's range")
        .prints("second 61")
        .prints("dropped or used")
        .prints("89 50 4e 47");
    desk.run("explain eof.crc").exits(0).prints("draft6");
    desk.run("explain").exits(0).prints("zlib.adler32").prints("atmb.nested");
    assert_eq!(desk.run("explain --search 'PAETH ties'").exits(0).out.lines().count(), 1);
    desk.run("explain sRGB").exits(0).prints("srgb.intent");
    desk.run("explain time.secnd-range").exits(2).complains("did you mean time.second-range?");
    desk.run("explain time/second-range/62").exits(2).complains("did you mean time/second-range/6");
    desk.run("explain itxt.flag --edition 1.0").exits(2).complains("PNG 1.0 doesn't have");
    desk.run("completions bash").exits(0).prints("--max-pixels");
}

#[test]
fn generate_touches_only_what_it_wrote() {
    let desk = Desk::new();
    desk.write("out/basic/mine.png", "mine")
        .write("out/README.md", "mine")
        .run("generate out --edition draft6")
        .exits(0);
    let manifest = desk.text("out/manifest.tsv");
    let row: Vec<_> =
        manifest.lines().find(|line| line.starts_with("eof/crc/intact.png")).unwrap().split('\t').collect();
    assert_eq!(
        [row[1], row[2], row[4], row[8]],
        ["eof.crc", "yes", "decode", &digest(&desk.read("out/eof/crc/intact.png"))]
    );

    let outside = format!("../outside.png\t{}\n", [digest(b"mine").as_str(); 14].join("\t"));
    desk.write("outside.png", "mine").write("out/eof/crc/lowest-bit.png", "edited");
    desk.write("out/manifest.tsv", format!("\u{feff}{manifest}{outside}").replace('\n', "\r\n"))
        .run("generate out --edition 1.0")
        .exits(0);
    assert_eq!(desk.names("out/eof/crc"), ["lowest-bit.png"]);
    assert!(!desk.path("out/head").exists());
    assert_eq!(["out/basic/mine.png", "out/README.md", "outside.png"].map(|name| desk.text(name)), ["mine"; 3]);

    desk.write("other/basic/rgb8.png", "mine").run("generate other").exits(2).complains("in the way");
    desk.write("third/manifest.tsv", "mine").run("generate third").exits(2).complains("not ours");
    assert_eq!((desk.names("other"), desk.text("third/manifest.tsv")), (vec!["basic".into()], "mine".into()));
}

#[test]
fn a_campaign_finds_the_same_with_any_jobs_and_its_shards_merge() {
    let desk = Desk::new();
    let fuzz = |more: &str| desk.run(&format!("fuzz --decoder png --seed 7 --cases 600 {more}"));
    let (one, three) = (fuzz("--jobs 1 --out one").exits(1), fuzz("--jobs 3 --out three").exits(1));
    assert_eq!(one.out.replace("one/", "three/"), three.out);
    let harms: Vec<_> = one.out.lines().filter_map(|line| line.strip_prefix("  harm      ")).collect();
    let rank = |word: &&str| Harm::ALL.iter().position(|harm| harm.word() == *word).unwrap();
    assert!(harms.len() > 1 && harms.is_sorted_by_key(rank), "{harms:?}");
    let names = desk.names("one");
    for name in names.iter().filter(|name| !name.ends_with(".md")) {
        assert_eq!(desk.read(&format!("one/{name}")), desk.read(&format!("three/{name}")), "{name}");
    }
    let find = names.iter().find(|name| name.starts_with("wrong-frame") && name.ends_with(".png")).unwrap();
    assert!(desk.read(&format!("one/{find}")).len() < 400);
    assert!(desk.text(&format!("one/{}", find.replace(".png", ".md"))).contains("is valid under PNG Third Edition"));
    assert!(names.contains(&find.replace(".png", ".pam")));

    desk.run("replay one --decoder png").exits(1).prints("FAIL wrong-frame");
    desk.run("replay one --decoder reference --strict").exits(0);
    desk.run("replay nowhere --decoder png").exits(2).complains("nowhere");
    (1..=2).for_each(|index| _ = fuzz(&format!("--shard {index}/2 --out shard{index}")).prints("300 cases"));
    desk.run("merge shard1 shard2 --out joined").exits(1).prints("600 cases with seed 7");
    assert!(desk.names("joined").contains(find));
    desk.run("merge shard1 shard1 --out twice").exits(2).complains("repeats cases");
    desk.run("merge shard1 one --out twice").exits(2).complains("repeats cases");
    desk.run("fuzz --decoder png --seed 8 --cases 5 --out eight");
    desk.run("merge shard1 eight --out both").prints("305 cases with seeds 7, 8");
    // An earlier campaign's finds stay, and are not put down to the later decoder.
    desk.run("fuzz --decoder reference --cases 5 --out one").exits(0);
    desk.run("merge one --out later").exits(0).prints("0 finds").complains("left out");
    desk.run("merge one eight --out both").exits(2).complains("is of png");
    assert!(desk.names("one").contains(find));
    // An interrupted shard has no tally, and is still of one decoder.
    std::fs::remove_file(desk.path("three/campaign.json")).unwrap();
    desk.run("merge one three --out mixed").exits(2).complains("three is of png");
    desk.run("merge three --out alone").exits(1).prints("0 cases with seed 7");
    (1..=2)
        .for_each(|seed| _ = desk.run(&format!("fuzz --decoder reference --seed {seed} --cases 5 --out all/{seed}")));
    desk.run("merge all --out below").exits(0).prints("10 cases with seeds 1, 2");
    desk.run("fuzz --decoder reference --time 0.2 --out clean").exits(0).prints("0 finds");
}

#[cfg(unix)]
#[test]
fn an_interrupted_campaign_keeps_what_it_found() {
    let desk = Desk::new();
    let mut campaign = desk.pngcert("fuzz --decoder png --time 1h --out .").spawn().unwrap();
    crate::common::until(|| desk.names("").iter().any(|name| name.ends_with(".json")));
    crate::common::send("INT", &campaign);
    assert_eq!(campaign.wait().unwrap().code(), Some(130));
    desk.run("replay . --decoder png").exits(1).prints("FAIL");
}

#[cfg(unix)]
#[test]
fn a_note_holds_its_file_and_the_command_that_replays_it() {
    let desk = Desk::new();
    desk.run("fuzz --decoder png --seed 7 --cases 600 --fail-fast --out 'my finds'").exits(1);
    let name = desk.names("my finds").into_iter().find(|name| name.ends_with(".md")).unwrap();
    let note = desk.text(&format!("my finds/{name}"));
    let replay = note.lines().find_map(|line| line.strip_prefix("    pngcert ")).unwrap();
    desk.run(replay).exits(1).prints("1 of 1 find still fail");

    let script = note.split_once("```sh\n").unwrap().1.trim_end_matches("```\n");
    desk.shell(script).exits(0);
    let file = name.replace(".md", ".png");
    assert_eq!(desk.read(&file), desk.read(&format!("my finds/{file}")));
}

#[test]
fn explain_writes_the_input_of_a_case() {
    let desk = Desk::new();
    desk.run("explain basic/rgb8 -o a.png").exits(0);
    assert_eq!(desk.read("a.png"), case("basic/rgb8"));
    desk.run("explain encode/depth/rgba5 -o a.pam").exits(0);
    assert!(desk.read("a.pam").starts_with(b"P7\n"));
    desk.run("explain plte.length -o a.png").exits(2).complains("is a rule");
}

#[test]
fn there_are_starters_seeds_and_a_dictionary_for_a_fuzzer() {
    let desk = Desk::new();
    desk.run("adapter rust --fuzz").exits(0).prints("fuzz_target!");
    desk.run("adapter c --fuzz").exits(0).prints("LLVMFuzzerTestOneInput");
    desk.run("adapter go --fuzz").exits(2).complains("c and rust");

    desk.write("s/corpus/mine", "kept").run("generate s --seeds").exits(0).prints("seeds");
    let seeds: Vec<_> = desk.names("s/corpus").iter().map(|name| desk.read(&format!("s/corpus/{name}"))).collect();
    assert!(seeds.iter().any(|seed| seed == case("basic/rgb8")) && seeds.iter().any(|seed| seed == b"kept"));
    assert!(desk.text("s/png.dict").contains("\n\"tRNS\"\n"));
    desk.write("s/png.dict", "mine").run("generate s --seeds").exits(2).complains("in the way");
}

#[test]
fn each_command_has_a_manual_page() {
    let desk = Desk::new();
    desk.run("man man1").exits(0);
    assert!(desk.text("man1/pngcert.1").contains(r"pngcert\-repair(1)"));
    assert!(desk.text("man1/pngcert-repair.1").contains(r"\-\-in\-place"));
}
