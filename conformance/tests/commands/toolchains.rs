//! Tests that need more than Rust. `.ci/run` installs what they need and sets `PNGCERT_TOOLCHAINS`.

use crate::common::{Desk, SUITE};
use pngcert_codec::{Edition, Level, Reader, Rule, Subject};

#[test]
fn each_starter_builds_and_speaks_the_protocol() {
    let Some(desk) = Desk::with_toolchains() else { return };
    // With its one line replaced, a starter gives one clear black pixel for any file. Go and Java really decode.
    for (language, file, line, build, run) in [
        (
            "c",
            "adapter.c",
            "*picture = (struct picture){1, 1, 8, calloc(4, 1), 4}; return NULL;",
            "cc adapter.c -o c",
            "./c",
        ),
        (
            "rust",
            "adapter.rs",
            "Ok(Picture { width: 1, height: 1, depth: 8, pixels: vec![0; 4] })",
            "rustc adapter.rs -o rust",
            "./rust",
        ),
        ("python", "adapter.py", "    return Picture(1, 1, 8, bytes(4))", "", "python3 adapter.py"),
        (
            "javascript",
            "adapter.js",
            "return { width: 1, height: 1, depth: 8, pixels: new Uint8Array(4) };",
            "",
            "node adapter.js",
        ),
        ("go", "adapter.go", "", "go build -o go adapter.go", "./go"),
        ("java", "Adapter.java", "", "", "java Adapter.java"),
    ] {
        let starter = desk.run(&format!("adapter {language}")).exits(0).out;
        let certify = |source: &str| {
            desk.write(file, source).shell(build).exits(0);
            desk.run(&format!(
                "run --adapter '{run}' --jobs 1 --timeout 60 --filter size/small/rgb8-1x1 --filter signature/byte-1"
            ))
        };
        if line.is_empty() {
            certify(&starter).exits(0).prints("2 pass");
        } else {
            certify(&starter).exits(1).prints("a refusal").prints("1 pass, 1 fail");
            let connected: Vec<_> =
                starter.lines().map(|old| if old.contains("Call your decoder here") { line } else { old }).collect();
            certify(&connected.join("\n")).exits(1).prints("[0, 0, 0, 0] in 8 bits; 1 of 1 pixels differ");
            // Grey or RGB in place of RGBA is the commonest slip.
            let short = connected.join("\n").replace(line, &line.replace('4', "3"));
            certify(&short).exits(1).prints("got 3 of 4 bytes");
        }
    }
}

/// Each zlib stream in a file: the image data, each frame's, and those of zTXt, iCCP and compressed iTXt.
fn streams(file: &[u8]) -> Vec<Vec<u8>> {
    let (mut image, mut others) = (Vec::new(), Vec::<Vec<u8>>::new());
    let mut frame = None;
    let visit = |record: &pngcert_codec::ChunkRecord| {
        let data = &file[record.offset as usize + 8..][..record.length as usize];
        let after_zero = |from: usize| from + 1 + data[from..].iter().position(|&byte| byte == 0).unwrap();
        match &record.chunk.0 {
            b"IDAT" => image.extend(data),
            b"fcTL" => frame = None,
            b"fdAT" => {
                let index = *frame.get_or_insert(others.len());
                others.resize(others.len().max(index + 1), Vec::new());
                others[index].extend(&data[4..]);
            }
            b"zTXt" | b"iCCP" => others.push(data[after_zero(0) + 1..].to_vec()),
            b"iTXt" if data[after_zero(0)] == 1 => {
                others.push(data[after_zero(after_zero(after_zero(0) + 2))..].to_vec())
            }
            _ => {}
        }
    };
    Reader::new(Edition::Third).inspect(file, visit).unwrap();
    others.push(image);
    others
}

#[test]
fn zlib_accepts_each_valid_stream_and_refuses_each_broken_one() {
    let Some(desk) = Desk::with_toolchains() else { return };
    desk.write("inflate.c", include_str!("inflate.c"));
    desk.shell("cc -Wall -Wextra -Werror -O1 inflate.c -o inflate -lz").exits(0);
    let is_about_streams = |rule: &Rule| matches!(rule.subject(), Subject::Zlib | Subject::Deflate);
    let cases: Vec<_> = SUITE
        .cases
        .iter()
        .filter(|case| case.is_valid() || is_about_streams(&case.rule))
        .map(|case| (case, streams(&case.bytes)))
        .collect();
    let input: Vec<_> = cases
        .iter()
        .flat_map(|(_, streams)| streams)
        .flat_map(|stream| [&(stream.len() as u32).to_be_bytes(), &stream[..]].concat())
        .collect();
    let verdicts = desk.write("streams", input).shell("./inflate < streams").exits(0).out;
    let (mut verdicts, mut refused) = (verdicts.lines(), 0);
    for (case, streams) in &cases {
        let is_accepted =
            verdicts.by_ref().take(streams.len()).filter(|&verdict| verdict == "ok").count() == streams.len();
        let is_broken =
            case.findings.iter().any(|rule| is_about_streams(rule) && rule.level(Edition::Third) == Some(Level::Shall));
        // RFC 1951 doesn't forbid these two, so they only warn (docs/rulings.md); zlib refuses them all the same.
        let is_disputed =
            case.findings.iter().any(|rule| matches!(rule, Rule::DeflateIncompleteCode | Rule::DeflateDistanceCount));
        assert_eq!(is_accepted, !is_broken && !is_disputed, "{}", case.id);
        refused += usize::from(!is_accepted);
    }
    assert!(verdicts.next().is_none() && refused > 100 && cases.len() > 1500);
}

#[test]
fn the_html_report_works_in_chromium() {
    let Some(desk) = Desk::with_toolchains() else { return };
    let name = "name <img src=x onerror=document.title=1>\\n";
    desk.adapter("a.sh", name, "printf 'image 1 1 8\\nabcdok\\n'");
    let page = desk.run("run --adapter 'sh a.sh' --jobs 1 --format html --filter 'size/small/rgb*8-1x1' --filter iend/last/zero-byte").exits(1).out;
    // This script does as a reader would, and writes down what the page then shows.
    let probe = "<script>onload = async () => {
        const shown = () => [...document.querySelectorAll('.case')].filter(item => !item.closest('[hidden]')).map(item => item.dataset.id);
        const seen = { all: shown().length, title: document.querySelector('h1').textContent, injected: document.querySelectorAll('h1 img').length };
        const pictures = [...document.querySelector('.pictures').querySelectorAll('img')];
        await Promise.all(pictures.map(picture => { picture.loading = 'eager'; return picture.decode(); }));
        seen.pictures = pictures.map(picture => [picture.naturalWidth, picture.clientWidth]);
        seen.download = atob(document.querySelector('[data-id=\"size/small/rgb8-1x1\"] a').href.split(',')[1]).length;
        text.value = 'RGBA'; text.dispatchEvent(new Event('input')); seen.filtered = shown();
        text.value = ''; verdict.value = 'advisory'; verdict.dispatchEvent(new Event('change')); seen.advised = shown();
        document.body.textContent = 'SEEN' + JSON.stringify(seen) + 'SEEN';
    }</script>";
    desk.write("page.html", page + probe);
    let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync";
    // Chromium doesn't start as root with its sandbox on.
    let browse = format!(
        "chromium {flags} $([ $(id -u) = 0 ] && echo --no-sandbox) --user-data-dir=profile --virtual-time-budget=5000 --dump-dom \"file://$PWD/page.html\""
    );
    let dom = desk.shell(&browse).exits(0).out;
    let text = dom.split("SEEN").nth(1).unwrap().replace("&lt;", "<").replace("&gt;", ">");
    let seen: serde_json::Value = serde_json::from_str(&text).unwrap();
    assert!(seen["title"].as_str().unwrap().starts_with("<img src=x"));
    let expected = serde_json::json!({
        "all": 3, "title": seen["title"], "injected": 0, "pictures": [[1, 200], [1, 200], [1, 200]],
        "download": crate::common::case("size/small/rgb8-1x1").len(), "filtered": ["size/small/rgba8-1x1"], "advised": ["iend/last/zero-byte"],
    });
    assert_eq!(seen, expected);
}
