//! What a `--command` writes: PAM and PNM, as Netpbm's own pages define them.

use crate::common::{Desk, SUITE};
use pngcert::Image;

#[test]
fn every_kind_of_pam_and_pnm_is_read() {
    let samples = |id: &str| SUITE.case(id).unwrap().expectation.image.pixels().collect::<Vec<_>>();
    let (bits, grey, rgba) =
        (samples("size/small/grey1-9x1"), samples("size/small/grey4-9x1"), samples("size/small/rgba16-9x1"));
    let words = |pixels: &[[u16; 4]], word: &dyn Fn([u16; 4]) -> String| {
        pixels.iter().map(|&pixel| word(pixel)).collect::<String>().into_bytes()
    };
    let pam = |depth, max, kind| {
        format!("P7\n# comment\nHEIGHT 1\nWIDTH 9\nDEPTH {depth}\nMAXVAL {max}\nTUPLTYPE {kind}\nENDHDR\n")
    };
    let packed = bits.iter().fold(0u16, |row, pixel| row << 1 | u16::from(pixel[0] == 0)) << 7;
    let scaled = |&sample: &u16| ((u32::from(sample) * 1000 + 32767) / 65535) as u16;
    let up_to_1000 = rgba.iter().flat_map(|pixel| &pixel[..3]).map(scaled).flat_map(u16::to_be_bytes).collect();
    let shifted = |bits: u8| rgba.iter().flatten().map(|sample| (sample >> bits) as u8).collect();
    let raster: Vec<_> = grey.iter().map(|pixel| pixel[0] as u8).collect();
    let beside_alpha = |alpha| raster.iter().flat_map(|v| [v / 17, alpha]).collect();
    let padded = |depth| raster.iter().flat_map(|&v| [v, v, v, 0, 0].into_iter().take(depth)).collect::<Vec<_>>();
    for (id, header, body, code) in [
        ("grey1", "P1 9 1\n", words(&bits, &|pixel| u8::from(pixel[0] == 0).to_string()), 0),
        ("grey1", "P4\n9 #c\n1\n", packed.to_be_bytes().to_vec(), 0),
        ("grey1", &pam(1, 1, "BLACKANDWHITE"), bits.iter().map(|pixel| pixel[0] as u8 & 1).collect(), 0),
        ("grey4", "P2 9 1 15 ", words(&grey, &|pixel| format!("{}\n", pixel[0] / 17)), 0),
        ("grey4", "P5 9 1 255\n", raster.clone(), 0),
        ("grey4", &pam(2, 15, "GRAYSCALE_ALPHA"), beside_alpha(15), 0),
        ("rgba16", "P3 9 1 65535 ", words(&rgba, &|[r, g, b, _]| format!("{r} {g} {b} ")), 0),
        ("rgba16", "P6 9 1 1000\n", up_to_1000, 0),
        ("rgba16", &pam(4, 255, "RGB_ALPHA"), shifted(8), 0),
        // Planes past those of the tuple type mean nothing.
        ("grey4", &pam(2, 255, "GRAYSCALE"), raster.iter().flat_map(|&v| [v, 0]).collect(), 0),
        ("grey4", &pam(5, 255, "RGB"), padded(5), 0),
        ("grey4", &pam(4, 255, "RGB"), padded(4), 0),
        ("grey4", &pam(3, 255, "OUR_OWN"), padded(3), 0),
        ("grey4", "P5\x0b9 1 255# last\n", raster.clone(), 0),
        ("grey4", "P5 9 1 255# last\n\n", raster.clone(), 0),
        ("grey4", "P5 9 1 255\n", [&raster[..], b"Processed 1 file"].concat(), 0),
        ("grey4", &pam(1, 255, "GRAYSCALE").replace("P7", "P7\n#\rx"), raster.clone(), 0),
        ("grey4", &pam(3, 255, "CMYK"), padded(3), 1),
        ("grey4", &pam(3, 255, "RGB_ALPHA"), padded(3), 1),
        // Too few levels to show that the decoder is right, a wrong alpha, a short file, and a sample past MAXVAL.
        ("rgba16", &pam(4, 15, "RGB_ALPHA"), shifted(12), 1),
        ("grey4", &pam(2, 15, "GRAYSCALE_ALPHA"), beside_alpha(7), 1),
        ("grey4", "P5 9 1 255\n", b"abc".to_vec(), 1),
        ("grey4", "P5 9 1 15\n", b"abcdefghi".to_vec(), 1),
    ] {
        let file = [header.as_bytes(), &body].concat();
        let run = format!("run --strict --command 'cat out' --filter size/small/{id}-9x1");
        let ran = Desk::new().write("out", &file).run(&run);
        assert_eq!(ran.code, code, "{}: {}", file.escape_ascii(), ran.out);
    }
}

fn ppm(image: &Image) -> Vec<u8> {
    let header = format!("P6 {} {} 255\n", image.width(), image.height());
    header.bytes().chain(image.bytes().chunks(4).flat_map(|pixel| pixel[..3].to_vec())).collect()
}

fn with_alpha(image: &Image, alpha: u8) -> Vec<u8> {
    let pixels = image.bytes().chunks(4).flat_map(|pixel| [pixel[0], pixel[1], pixel[2], alpha]);
    image.pam_header().bytes().chain(pixels).collect()
}

#[test]
fn beside_a_claimed_trns_an_image_without_alpha_is_opaque() {
    let desk = Desk::new();
    for (id, claimed) in [("trns/rgb8/black", 1), ("trns/rgb8/no-match", 0)] {
        let run = format!("run --command 'cat out' --filter {id}");
        desk.write("out", ppm(&SUITE.case(id).unwrap().expectation.image)).run(&run).exits(0);
        desk.run(&format!("{run} --supports tRNS")).exits(claimed);
    }
}

#[test]
fn each_image_in_the_output_has_its_own_form() {
    let (desk, case) = (Desk::new(), SUITE.case("fctl/order/one-before-idat").unwrap());
    for (alpha, code) in [(255, 0), (127, 1)] {
        let images = [
            ppm(&case.expectation.image),
            ppm(&case.expectation.frames[0].image),
            with_alpha(&case.expectation.frames[1].image, alpha),
        ];
        let run = format!("run --command 'cat out' --supports acTL --filter {}", case.id);
        desk.write("out", images.concat()).run(&run).exits(code);
    }
}
