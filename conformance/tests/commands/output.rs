//! Output destroys nothing, whichever command writes it. Each link, FIFO and device here is the test's own.

use crate::common::{Desk, base};
use std::{
    fs,
    os::unix::fs::{FileTypeExt, PermissionsExt, symlink},
};

/// Each command that takes `-o`, and its input.
const WRITERS: [(&str, &str); 3] = [("decode", "a.png"), ("repair", "a.png"), ("encode", "a.pgm")];

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("a.png", [&base().bytes()[..], b"tail"].concat()).write("a.pgm", "P2 1 1 255 7\n");
    desk
}

/// Runs `test` for each command, with a fresh folder and the bytes that the command writes.
fn for_each_writer(test: impl Fn(&Desk, &str, &[u8])) {
    for (command, input) in WRITERS {
        let (desk, command) = (desk(), format!("{command} {input}"));
        desk.run(&format!("{command} -o expected")).exits(0);
        test(&desk, &command, &desk.read("expected"));
    }
}

#[test]
fn the_input_is_refused_under_any_name() {
    for (command, input) in WRITERS {
        let desk = desk();
        let original = desk.read(input);
        symlink(input, desk.path("soft")).unwrap();
        symlink(".", desk.path("here")).unwrap();
        fs::hard_link(desk.path(input), desk.path("hard")).unwrap();
        let forms =
            ["$1 -o $1", "$1 -o here/$1", "$1 -o soft", "soft -o $1", "$1 -o hard", "- -o $1 <$1", "$1 -o - >>$1"];
        for form in forms {
            desk.shell(&format!("\"$0\" {command} {}", form.replace("$1", input))).exits(2).complains("same file");
            assert_eq!(desk.read(input), original, "{command} {form}");
        }
    }
}

#[test]
fn a_file_that_is_being_appended_to_is_added_to() {
    for_each_writer(|desk, command, expected| {
        for descriptor in 1..=3 {
            symlink(format!("/dev/fd/{descriptor}"), desk.path(format!("link{descriptor}"))).unwrap();
        }
        for form in ["link1 >>log", "link3 3>>log", "log >>log"] {
            desk.write("log", "before");
            desk.shell(&format!("{{ \"$0\" {command} -o {form} && \"$0\" {command} -o {form}; }}")).exits(0);
            assert_eq!(desk.read("log"), [b"before", expected, expected].concat(), "{command} -o {form}");
        }
        desk.shell(&format!("{{ printf before; \"$0\" {command} -o link1; printf after; }} >log"));
        assert_eq!(desk.read("log"), [b"before", expected, b"after"].concat(), "{command}");
        desk.shell(&format!("\"$0\" {command} -o link1 | cat >log"));
        assert_eq!(desk.read("log"), expected, "{command}");
        desk.write("log", "before").shell(&format!("\"$0\" {command} -o link2 2>>log")).exits(0);
        assert!(desk.read("log").starts_with(b"before") && desk.read("log").ends_with(expected), "{command}");
        desk.write("log", "before").shell(&format!("\"$0\" {command} -o link3 3<log")).exits(2);
        assert_eq!(desk.text("log"), "before");
        assert!(desk.path("link1").is_symlink());
    });
}

#[test]
fn a_log_does_not_empty_a_file_that_is_being_appended_to() {
    let desk = Desk::new();
    desk.write("log", "before\n").write("c.sh", "echo refused >&2; exit 1");
    desk.shell("\"$0\" run --command 'sh c.sh' --filter basic/rgb8 --stderr-log log 2>>log");
    // On a slow machine a line of progress may come between the two.
    let log = desk.text("log");
    assert!(log.starts_with("before\n") && log.contains("\nrefused\n"), "{log}");
}

#[test]
fn a_log_does_not_take_the_place_of_the_baseline() {
    let desk = Desk::new();
    desk.write("known", "# kept\n");
    symlink("known", desk.path("link")).unwrap();
    for files in ["known --stderr-log link", "new --bless --stderr-log ./new"] {
        desk.run(&format!("run --command false --baseline {files}")).exits(2).complains("it is the baseline");
    }
    assert_eq!(desk.text("known"), "# kept\n");
    assert!(!desk.path("new").exists());
}

#[test]
fn a_link_stays_even_if_it_leads_nowhere() {
    for_each_writer(|desk, command, expected| {
        desk.write("d/old", "old");
        for (link, target) in [("d/to-old", "old"), ("d/to-new", "new"), ("chain", "d/to-new"), ("loop", "loop")] {
            symlink(target, desk.path(link)).unwrap();
        }
        for (link, code) in [("d/to-old", 0), ("chain", 0), ("loop", 2)] {
            desk.run(&format!("{command} -o {link}")).exits(code);
            assert!(desk.path(link).is_symlink(), "{command} -o {link}");
        }
        assert_eq!([desk.read("d/old"), desk.read("d/new")], [expected; 2]);
    });
}

#[test]
fn a_fifo_and_a_device_are_written_to_and_stay() {
    for_each_writer(|desk, command, expected| {
        let kind = |name| fs::metadata(desk.path(name)).unwrap().file_type();
        desk.shell(&format!("mkfifo fifo; cat fifo >read & \"$0\" {command} -o fifo || kill $!; wait $!")).exits(0);
        assert_eq!(desk.read("read"), expected);
        assert!(kind("fifo").is_fifo());
        // Only root can make a device. On Linux these numbers discard what is written.
        if cfg!(target_os = "linux") && desk.shell("mknod sink c 1 3 && echo >sink").code == 0 {
            desk.run(&format!("{command} -o sink")).exits(0);
            assert!(kind("sink").is_char_device());
        }
    });
}

#[test]
fn a_read_only_file_is_refused_even_to_root() {
    let refuses = |desk: &Desk, arguments: &str, name: &str| {
        desk.write(name, "# kept\n");
        fs::set_permissions(desk.path(name), fs::Permissions::from_mode(0o444)).unwrap();
        desk.run(arguments).exits(2).complains("read-only");
        assert_eq!(desk.text(name), "# kept\n");
    };
    for_each_writer(|desk, command, _| refuses(desk, &format!("{command} -o kept"), "kept"));
    refuses(&desk(), "run --command false --filter basic/rgb8 --stderr-log kept", "kept");
    refuses(&desk(), "man pages", "pages/pngcert.1");
    refuses(&desk(), "explain basic/rgb8 -o kept", "kept");
    refuses(&desk(), "run --decoder reference --filter basic/rgb8 --baseline kept --bless", "kept");
}

#[test]
fn encode_reads_what_netpbm_allows_and_refuses_what_it_would_misread() {
    let desk = Desk::new();
    let encode = |input: &[u8]| desk.write("in", input).run("encode in -o out.png");
    let pam = "P7\r\nWIDTH 2\r\nHEIGHT 1\r\nDEPTH 1\r\nMAXVAL 255\r\nENDHDR\r\n";
    for (input, plain) in [
        ("P2\r\n2 1\r\n255\r\n65 66\r\n# end\r\n", "P2 2 1 255 65 66"),
        (&format!("{pam}AB"), "P2 2 1 255 65 66"),
        ("P5 2 1 255\nAB\n", "P2 2 1 255 65 66"),
        ("P5 2 1 255\r\nA", "P2 2 1 255 10 65"),
        ("P5 1 1 255\nA\n# next\nP5 1 1 255\nB", "P2 1 1 255 65 P2 1 1 255 66"),
        ("P1 2 1 01 # next\nP1 2 1 10", "P2 2 1 1 1 0 P2 2 1 1 0 1"),
        ("P1 2 1 0# comment\n1 any junk", "P2 2 1 1 1 0"),
    ] {
        encode(plain.as_bytes()).exits(0);
        let expected = desk.read("out.png");
        encode(input.as_bytes()).exits(0);
        assert_eq!(desk.read("out.png"), expected, "{input:?}");
    }
    for (input, reason) in [
        ("P5\r\n2 1\r\n255\r\nAB", "CR LF"),
        ("P5\r\n2 1\r\n255\r\nA ", "CR LF"),
        ("P4\r\n8 1\r\nA", "CR LF"),
        ("P6 1 1 255 \nAB\t", "two blanks"),
        (&format!("{pam}A\r\n"), "binary mode"),
        ("P1 2 1 0x", "\"x\" stands where a 0 or a 1 should"),
        ("P1 2 1 02", "\"2\" stands where"),
        ("P1 2 1 011", "followed by 1 byte"),
        ("P1 2 1 01 junk P1 2 1 10", "followed by"),
        ("P2 2 1 255 1 2.5", "\"2.5\" stands where a number should"),
        ("P2 1 1 255 1 2", "followed by"),
        ("P5 1 1 255\nAjunkP5 1 1 255\nB", "followed by"),
        ("P5 1 1 255\nAP5 1 1 255\n", "image 2: the image is cut short"),
        ("P7\nWIDTH 1\nWIDTH 2\nHEIGHT 1\nDEPTH 1\nMAXVAL 255\nENDHDR\nAB", "two values for WIDTH"),
        ("\u{feff}P2 1 1 255 1", "byte-order mark"),
    ] {
        encode(input.as_bytes()).exits(1).complains(reason);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn encode_keeps_within_its_limit_or_refuses() {
    let desk = Desk::new();
    // 16 million pixels, which are 32 MB as samples.
    desk.write("a.pbm", [&b"P4 4000 4000\n"[..], &vec![0; 2_000_000]].concat());
    let encode_in = |mib: u32, flags: &str| {
        desk.shell(&format!("ulimit -d {}; exec \"$0\" encode a.pbm -o a.png {flags}", mib * 1024))
    };
    encode_in(24, "").exits(2).complains("more than the system gives");
    encode_in(56, "--max-decoded 40M").exits(2).complains("raise --max-decoded");
    assert_eq!(desk.names("."), ["a.pbm"]);
    encode_in(56, "--max-decoded 48M").exits(0);
}

#[test]
fn a_find_in_a_folder_that_looks_like_a_flag_replays() {
    let desk = Desk::new();
    let out = desk.run("fuzz --decoder png --seed 7 --cases 600 --fail-fast --out=-finds").exits(1).out;
    let replay = out.lines().find_map(|line| line.split_once(" pngcert replay ")).unwrap().1;
    desk.run(&format!("replay {replay}")).exits(1).prints("1 of 1 find");
}
