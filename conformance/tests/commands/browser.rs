//! `--browser`. The test plays the page, over a socket.

use crate::common::{Desk, Ran, case, decoded};
use std::{
    fs,
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    os::unix::fs::PermissionsExt,
    process::{Child, Stdio},
    thread,
    time::{Duration, Instant},
};

const PATIENCE: Duration = Duration::from_secs(60);

/// Where the page is served.
#[derive(Clone)]
struct Site {
    host: String,
    token: String,
}

impl Site {
    fn at(address: &str) -> Self {
        let (host, token) = address.trim().strip_prefix("http://").unwrap().split_once('/').unwrap();
        Self { host: host.into(), token: token.trim_end_matches('/').into() }
    }

    fn send(&self, method: &str, name: &str, length: usize, body: &[u8]) -> BufReader<TcpStream> {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        let head = format!("{method} /{}/{name} HTTP/1.0\r\nContent-Length: {length}\r\n\r\n", self.token);
        stream.write_all(&[head.as_bytes(), body].concat()).unwrap();
        BufReader::new(stream)
    }

    /// The status and the body.
    fn fetch(&self, method: &str, name: &str, length: usize, body: &[u8]) -> (u16, Vec<u8>) {
        let mut response = Vec::new();
        self.send(method, name, length, body).read_to_end(&mut response).unwrap();
        let end = response.windows(4).position(|bytes| bytes == b"\r\n\r\n").unwrap();
        (String::from_utf8_lossy(&response[9..12]).parse().unwrap(), response.split_off(end + 4))
    }
}

/// One load of the page. Dropping it is a crash.
struct Page {
    site: Site,
    status: BufReader<TcpStream>,
    visit: u64,
    message: Vec<u8>,
}

impl Page {
    fn greet(site: &Site) -> Self {
        let mut page =
            Self { site: site.clone(), status: site.send("GET", "status", 0, b""), visit: 0, message: vec![] };
        page.visit = page.news()["visit"].as_u64().unwrap();
        let greeting = b"pngcert 1\nname Pretend 1.0\nready\n";
        page.message = site.fetch("POST", &format!("greeting?{}", page.visit), greeting.len(), greeting).1;
        page
    }

    fn news(&mut self) -> serde_json::Value {
        let line = (&mut self.status).lines().map(Result::unwrap).find(|line| line.starts_with("data: ")).unwrap();
        serde_json::from_str(&line[6..]).unwrap()
    }

    fn answer_rightly(&mut self) {
        let file = self.message.splitn(2, |&byte| byte == b'\n').nth(1).unwrap();
        let image = decoded(file);
        let line = format!("image {} {} {}\n", image.width(), image.height(), image.depth());
        let reply = [line.as_bytes(), image.bytes(), b"ok\n"].concat();
        let mut response = Vec::new();
        // A browser that we started is killed after its last answer, with no response.
        let _ =
            self.site.send("POST", &format!("answer?{}", self.visit), reply.len(), &reply).read_to_end(&mut response);
        let start = response.windows(4).position(|bytes| bytes == b"\r\n\r\n").map_or(response.len(), |end| end + 4);
        self.message = response.split_off(start);
    }
}

struct Run(Child);

impl Run {
    fn start(desk: &Desk, arguments: &str) -> Self {
        Self::start_with(desk, arguments, &[])
    }

    /// Each variable is set to a folder on the desk.
    fn start_with(desk: &Desk, arguments: &str, variables: &[(&str, &str)]) -> Self {
        let mut command = desk.pngcert(arguments);
        for (name, folder) in [("TMPDIR", "tmp")].iter().chain(variables) {
            fs::create_dir_all(desk.path(folder)).unwrap();
            command.env(name, desk.path(folder));
        }
        let errors = fs::File::create(desk.path("errors")).unwrap();
        Self(command.stdout(Stdio::piped()).stderr(errors).spawn().unwrap())
    }

    fn finish(mut self, desk: &Desk) -> Ran {
        let out = std::io::read_to_string(self.0.stdout.take().unwrap()).unwrap();
        Ran { code: self.0.wait().unwrap().code().unwrap_or(-1), out, err: desk.text("errors") }
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        let _ = self.0.kill();
    }
}

/// Waits until a file has been given an address for the nth time.
fn address(desk: &Desk, file: &str, nth: usize) -> Site {
    let start = Instant::now();
    loop {
        let text = fs::read_to_string(desk.path(file)).unwrap_or_default();
        let mut addresses = text.lines().filter(|line| line.starts_with("http://") && line.matches('/').count() == 4);
        if let Some(address) = addresses.nth(nth) {
            return Site::at(address);
        }
        assert!(start.elapsed() < PATIENCE, "no address in {text:?}");
        thread::sleep(Duration::from_millis(20));
    }
}

fn script(desk: &Desk, name: &str, text: &str) {
    desk.write(name, format!("#!/bin/sh\n{text}\n"));
    fs::set_permissions(desk.path(name), fs::Permissions::from_mode(0o755)).unwrap();
}

fn verdicts(ran: &Ran) -> Vec<String> {
    let shown = |case: &serde_json::Value| case["actual"].as_str().or(case["verdict"].as_str()).unwrap().to_owned();
    ran.json()["cases"].as_array().unwrap().iter().map(shown).collect()
}

#[test]
fn the_server_wants_its_token_and_bounds_what_it_is_sent() {
    let desk = Desk::new();
    let _run = Run::start(&desk, "run --browser manual --filter basic/rgb8");
    let site = address(&desk, "errors", 0);
    assert!(site.host.starts_with("127.0.0.1:") && site.token.len() == 32);
    assert_eq!(site.fetch("GET", "", 0, b"").0, 200);
    for token in ["", "0", &site.token[..31], &"0".repeat(32)] {
        let stranger = Site { token: token.into(), ..site.clone() };
        assert_eq!(stranger.fetch("GET", "", 0, b"").0, 403);
        assert_eq!(stranger.fetch("POST", "greeting?1", 0, b"").0, 403);
    }
    assert_eq!(site.fetch("GET", "../main.js", 0, b"").0, 404);
    assert_eq!(site.fetch("POST", "answer", 0, b"").0, 400);
    assert_eq!(site.fetch("POST", "greeting?1", 4097, b"").0, 413);
    assert_eq!(site.fetch("POST", "answer?1", (64 << 20) + 1, b"").0, 413);

    let other = Desk::new();
    let _other_run = Run::start(&other, "run --browser manual --filter basic/rgb8");
    assert_ne!(address(&other, "errors", 0).token, site.token);
}

#[test]
fn a_persons_page_gets_the_progress_and_the_report() {
    let desk = Desk::new();
    let run = Run::start(&desk, "run --browser manual -j1 --filter basic/rgb8 --filter basic/rgb16");
    let site = address(&desk, "errors", 0);
    let mut page = Page::greet(&site);
    assert_eq!(Page::greet(&site).message, b"busy\n");
    page.answer_rightly();
    let start = Instant::now();
    while page.news()["done"] != 1 {
        assert!(start.elapsed() < PATIENCE);
    }
    assert_eq!(page.news()["total"], 2);
    page.answer_rightly();
    let report = String::from_utf8(std::mem::take(&mut page.message)).unwrap();
    assert!(report.starts_with("end\n<!") && report.contains("Pretend 1.0"), "{report}");
    drop(page);
    run.finish(&desk).exits(0).prints("Pretend 1.0").prints("2 pass").complains("force_srgb");
}

#[test]
fn a_persons_tab_fails_a_case_only_if_it_dies_on_it_twice() {
    let desk = Desk::new();
    let run = Run::start(&desk, "run --browser manual -j1 --format json --filter basic/rgb8 --filter basic/rgb16");
    drop(Page::greet(&address(&desk, "errors", 0)));
    let mut reloaded = Page::greet(&address(&desk, "errors", 1));
    reloaded.answer_rightly();
    drop(reloaded);
    drop(Page::greet(&address(&desk, "errors", 2)));
    assert_eq!(verdicts(&run.finish(&desk).exits(1)), ["pass", "a crash: the tab crashed"]);
}

#[test]
fn a_browser_that_crashes_or_hangs_is_started_again_and_leaves_nothing_behind() {
    let desk = Desk::new();
    script(&desk, "browser", &pretending("Chromium 1.2 for tests", ""));
    let cases = "--filter basic/rgb8 --filter basic/rgb16 --filter basic/rgba8";
    let run = Run::start(&desk, &format!("run --browser ./browser -j1 --timeout 5 --format json {cases}"));
    drop(Page::greet(&address(&desk, "started", 0)));
    let _hanging = Page::greet(&address(&desk, "started", 1));
    Page::greet(&address(&desk, "started", 2)).answer_rightly();
    let ran = run.finish(&desk).exits(1);
    assert_eq!(verdicts(&ran), ["a crash: the tab crashed", "a hang: no answer in 5s", "pass"]);
    assert_eq!(ran.json()["decoder"]["name"], "Chromium 1.2");
    assert!(ran.json()["cases"][0]["rerun"].as_str().unwrap().starts_with("pngcert run --browser ./browser "));
    assert!(desk.text("started").contains("--disable-background-networking"));
    assert_eq!(desk.names("tmp"), [""; 0]);
}

#[test]
fn a_browser_that_can_not_be_used_is_no_verdict() {
    let desk = Desk::new();
    #[cfg(target_os = "linux")]
    for (browser, package) in [("chromium", "apt-get install chromium"), ("firefox", "apt-get install firefox-esr")] {
        let ran = crate::common::finish(desk.pngcert("run --browser").arg(browser).env("PATH", ""), b"");
        ran.exits(2).complains(package);
    }
    desk.run("run --browser safari").exits(2).complains("manual");
    script(&desk, "browser", "echo Other 3");
    desk.run("run --browser ./browser").exits(2).complains("\"Other 3\"").complains("--browser manual");
    script(&desk, "browser", "[ $1 = --version ] && exec echo Firefox 9\necho no display >&2");
    desk.run("fuzz --browser ./browser").exits(2).complains("Firefox 9 didn't start").complains("no display");

    let run = Run::start(&desk, "run --browser manual");
    let site = address(&desk, "errors", 0);
    let _refusal = site.send("POST", "greeting?1", 14, b"error too loud");
    run.finish(&desk).exits(2).complains("too loud");
}

/// Runs one case, with the test as the page of a script that notes its arguments in `started`.
fn run_one_case(desk: &Desk, browser: &str, variables: &[(&str, &str)]) -> Ran {
    let run = Run::start_with(desk, &format!("run --browser {browser} --filter basic/rgb8"), variables);
    Page::greet(&address(desk, "started", 0)).answer_rightly();
    run.finish(desk).exits(0)
}

/// A script that gives this version, or else runs `body` and waits.
fn pretending(version: &str, body: &str) -> String {
    let wait = "printf '%s\\n' \"$@\" >>started; exec sleep 600";
    format!("PATH=/usr/bin:/bin\n[ $1 = --version ] && exec echo {version}\n{body}\n{wait}")
}

#[test]
fn a_chromium_that_can_not_start_gives_way_to_one_that_can() {
    let desk = Desk::new();
    script(&desk, "bin/chromium", &pretending("Chromium 1", "echo No usable sandbox >&2; exit 1"));
    script(&desk, "bin/chromium-browser", "echo install the snap >&2; exit 1");
    script(&desk, "bin/google-chrome", &pretending("Google Chrome 2", ""));
    run_one_case(&desk, "chromium", &[("PATH", "bin")])
        .prints("Google Chrome 2")
        .complains("No usable sandbox")
        .complains("trying google-chrome");
}

#[test]
fn a_long_tmpdir_leaves_room_for_chromiums_socket() {
    let desk = Desk::new();
    script(&desk, "browser", &pretending("Chromium 1", "printf %s $TMPDIR >tmpdir"));
    let long = "long".repeat(20);
    run_one_case(&desk, "./browser", &[("TMPDIR", &long)]);
    let given = desk.text("tmpdir");
    assert!(given.len() < 50 && !fs::exists(&given).unwrap(), "{given}");
    assert_eq!(desk.names(&long), [""; 0]);
}

#[test]
fn no_flag_of_ours_undoes_the_features_that_a_script_chooses() {
    let desk = Desk::new();
    script(&desk, "browser", &pretending("Chromium 1", ""));
    run_one_case(&desk, "./browser", &[]);
    assert!(!desk.text("started").contains("able-features"));
}

#[test]
fn firefox_is_told_to_convert_colours_to_srgb() {
    let desk = Desk::new();
    script(&desk, "browser", &pretending("Firefox 1", "cp $HOME/user.js ."));
    run_one_case(&desk, "./browser", &[]);
    assert!(desk.text("user.js").contains(r#"user_pref("gfx.color_management.force_srgb", true);"#));
}

/// The adapter's line is `$line`, and its pixels are the reference codec's own.
fn with_viewer(line: &str, pixels: &[u8], id: &str, claims: &str) -> Ran {
    let desk = Desk::new();
    desk.write("pixels", pixels);
    desk.adapter("a.sh", &format!("supports {claims}\\n"), &format!("printf '{line}\\n'; cat pixels; echo ok"));
    desk.run(&format!("run --adapter 'sh a.sh' --strict --filter {id}"))
}

#[test]
fn only_a_loss_that_is_declared_is_forgiven() {
    let id = "filter/none/rgba8";
    let exact = decoded(case(id));
    let line = format!("image {} {} 8", exact.width(), exact.height());
    let through_canvas = |[red, green, blue, alpha]: [u16; 4]| {
        let alpha = f64::from(alpha);
        let sample = |value: u16| ((f64::from(value) * alpha / 255.0).round() * 255.0 / alpha).round() as u8;
        [sample(red), sample(green), sample(blue), alpha as u8]
    };
    let mut lossy: Vec<u8> = exact.pixels().flat_map(through_canvas).collect();
    with_viewer(&line, &lossy, id, "tRNS").exits(1);
    with_viewer(&format!("{line} premultiplied=1"), &lossy, id, "tRNS").exits(0);
    let visible = exact.pixels().position(|pixel| pixel[3] > 128).unwrap();
    lossy[visible * 4] ^= 8;
    with_viewer(&format!("{line} premultiplied=1"), &lossy, id, "tRNS").exits(1).prints("1 of");

    let (hidden, shown) = ("actl/default-image/hidden", "actl/default-image/shown");
    let blank = |id: &str, presented: &str| {
        let image = decoded(case(id));
        let line = format!("{presented}image {} {} 8", image.width(), image.height());
        with_viewer(&line, &vec![0; image.bytes().len()], id, "tRNS")
    };
    blank(hidden, "").exits(1);
    blank(hidden, "presented\\n").exits(0).prints("1 skip");
    blank(shown, "presented\\n").exits(1);
}

#[test]
fn a_viewer_that_leaves_the_picture_unfinished_is_not_accused_of_silence() {
    let id = "zlib/method/idat-0";
    let twin = decoded(case("zlib/header-check/sound"));
    let line = format!("image {} {} 8", twin.width(), twin.height());
    let blank = vec![0; twin.bytes().len()];
    with_viewer(&format!("presented\\n{line}"), &blank, id, "tRNS").exits(0).prints("1 skip");
    with_viewer(&format!("presented\\n{line}"), &vec![255; blank.len()], id, "tRNS").exits(0).prints("1 skip");
    with_viewer(&format!("presented\\n{line}"), twin.bytes(), id, "tRNS").exits(1).prints("no complaint");
    with_viewer(&line, &blank, id, "tRNS").exits(1).prints("no complaint");
}

#[test]
fn a_viewer_may_begin_the_frame_that_holds_a_fault_if_it_draws_nothing_in_it() {
    // Three frames of 9 by 7, with the fault in the third. The first is the static image.
    let id = "fdat/sequence/last";
    let image = decoded(case(id));
    let ending_in = |last: &[u8]| {
        let frame = |pixels: &[u8]| [b"frame 9 7 8\n", pixels].concat();
        let reply = [image.bytes().to_vec(), frame(image.bytes()), frame(image.bytes()), frame(last)].concat();
        with_viewer("presented\\nimage 9 7 8", &reply, id, "tRNS acTL")
    };
    let mut last = image.bytes().to_vec();
    last[..4].fill(0);
    ending_in(&last).exits(0).prints("1 skip");
    last[4] ^= 1;
    ending_in(&last).exits(1).prints("3 frames");
}
