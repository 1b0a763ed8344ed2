//! A decoder that hands on an image which can't exist has not crashed. The programs here are shell scripts.

use crate::common::{Desk, Ran};

const ZERO_WIDTH: &str = "ihdr/width-range/0";

/// The symptom of the first case, or its verdict if it has none.
fn symptom(ran: &Ran) -> String {
    let case = &ran.json()["cases"][0];
    case["symptom"].as_str().or(case["verdict"].as_str()).unwrap().into()
}

fn answering(reply: &str, case: &str) -> Ran {
    let desk = Desk::new();
    desk.adapter("a.sh", "supports acTL\\n", reply);
    desk.run(&format!("run --adapter 'sh a.sh' --format json --filter {case}"))
}

#[test]
fn an_illegal_size_is_judged_by_what_the_case_asks() {
    for size in ["0 1 8", "1 0 16", "0 0 0", "2147483648 1 8", "-2147483648 1 8", "18446744073709551615 0 8"] {
        assert_eq!(symptom(&answering(&format!("echo image {size}; echo ok"), ZERO_WIDTH)), "accepted", "{size}");
    }
    assert_eq!(symptom(&answering("echo image 0 1 8; echo error no", ZERO_WIDTH)), "pass");
    assert_eq!(symptom(&answering("echo image 0 1 8; echo ok", "basic/rgb8").prints("0x1 pixels")), "wrong size");
}

#[test]
fn a_frame_without_pixels_counts_as_a_frame() {
    // It has three frames, of which the third is broken.
    let case = "fdat/sequence/last";
    let frames = "echo frame 0 1 8; echo subframe 1 0 8 x=0 y=0 dispose=0 blend=0; echo frame 0 0 8";
    assert_eq!(symptom(&answering(&format!("{frames}; echo ok"), case)), "played on");
}

#[test]
fn a_converters_empty_or_unfinished_image_is_no_crash() {
    let desk = Desk::new();
    for output in ["P6 0 1 255\n", "P6 9 9 255\nabc"] {
        desk.write("output", output);
        let run = |case: &str| symptom(&desk.run(&format!("run --command 'cat output' --format json --filter {case}")));
        assert_eq!([run(ZERO_WIDTH), run("basic/rgb8")], ["accepted", "wrong size"]);
    }
}

#[test]
fn a_short_frame_fails_its_case_and_the_run_goes_on() {
    let desk = Desk::new();
    let short = "frame 4 4 8\\nRGBA";
    let pixels = "\\1".repeat(64);
    let cases = "--filter actl/default-image/ --filter actl/plays/ --jobs 8 --format json";
    for frames in [short.to_string(), format!("{short}frame 4 4 8\\n{pixels}")] {
        desk.adapter("a.sh", "supports acTL\\n", &format!("printf 'image 1 1 8\\nRGBA{frames}ok\\n'"));
        let ran = desk.run(&format!("run --adapter 'sh a.sh' {cases}")).exits(1).prints("got 4 of 64 bytes");
        let summary = &ran.json()["summary"];
        assert!(summary["fail"].as_u64().unwrap() > 3 && summary["not_run"] == 0, "{summary}");
        assert_eq!(symptom(&ran), "frame length");
    }
}

#[test]
fn a_few_short_images_among_many_right_ones_do_not_end_the_run() {
    let desk = Desk::new();
    let ids: Vec<_> = crate::common::SUITE.cases.iter().filter(|case| case.id.starts_with("size/small/rgb8")).collect();
    for (number, case) in ids.iter().enumerate() {
        let image = &case.expectation.image;
        let line = format!("image {} {} 8\n", image.width(), image.height());
        let pixels = if (5..8).contains(&number) { &[] } else { image.bytes() };
        desk.write(format!("{number}.png"), &case.bytes);
        desk.write(format!("{number}.png.reply"), [line.as_bytes(), pixels, b"ok\n"].concat());
    }
    desk.adapter("a.sh", "", "for known in [0-9].png; do cmp -s $known file.png && cat $known.reply; done");
    desk.run("run --adapter 'sh a.sh' --jobs 1 --filter size/small/rgb8").exits(1).prints("7 pass, 3 fail");
}
