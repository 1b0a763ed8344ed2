//! Small, whole ICC display profiles, so that decoders which look inside have no cause to object.

use super::{Curve, chunks::be32, curve::fixed};
use pngcert_support::colorimetry::{D50, Matrix, Primaries, Triple};

type Tags = Vec<(&'static [u8; 4], Vec<u8>)>;

const COLORANTS: [&[u8; 4]; 3] = [b"rXYZ", b"gXYZ", b"bXYZ"];
const CURVES: [&[u8; 4]; 3] = [b"rTRC", b"gTRC", b"bTRC"];
const VERSION_2_1: u32 = 0x0210_0000;
const VERSION_4_3: u32 = 0x0430_0000;

/// A profile close to sRGB, whose copyright tag holds `notice`, which gives it any size that a case needs.
pub fn profile(is_grey: bool, notice: &[u8]) -> Vec<u8> {
    let curve = Curve::Power(2.2).tag();
    let mut tags = version_2_labels(notice);
    if is_grey {
        tags.push((b"kTRC", curve));
    } else {
        let colorants = [[0x6fa2, 0x38f5, 0x390], [0x6299, 0xb785, 0x18da], [0x249b, 0xf86, 0xb6c3]];
        let colorants = colorants.map(|values: [u32; 3]| xyz(values.map(|value| f64::from(value) / 65536.0)));
        tags.extend(COLORANTS.into_iter().zip(colorants));
        tags.extend(CURVES.map(|name| (name, curve.clone())));
    }
    assemble(VERSION_2_1, is_grey, tags)
}

/// A profile of this space, which is grey if it has no primaries. A parametric curve makes it version 4.
pub fn describing(primaries: Option<Primaries>, curves: &[Curve; 3]) -> Vec<u8> {
    let is_version_4 = curves.iter().any(|curve| matches!(curve, Curve::Parametric(_)));
    let mut tags = if is_version_4 { version_4_labels() } else { version_2_labels(b"CC0") };
    match primaries {
        None => tags.push((b"kTRC", curves[0].tag())),
        Some(primaries) => {
            let matrix = primaries.to_connection_space();
            tags.extend(COLORANTS.into_iter().zip([0, 1, 2].map(|index| xyz(matrix.column(index)))));
            tags.extend(CURVES.into_iter().zip(curves.iter().map(Curve::tag)));
            if is_version_4 {
                let adaptation = Matrix::BRADFORD.adaptation(primaries.white(), D50);
                tags.push((b"chad", [&b"sf32\0\0\0\0"[..], &fixed(adaptation.0.as_flattened())].concat()));
            }
        }
    }
    assemble(if is_version_4 { VERSION_4_3 } else { VERSION_2_1 }, primaries.is_none(), tags)
}

fn xyz(values: Triple) -> Vec<u8> {
    [&b"XYZ \0\0\0\0"[..], &fixed(&values)].concat()
}

/// The tags that every profile needs.
fn version_2_labels(notice: &[u8]) -> Tags {
    vec![
        (b"desc", [&b"desc\0\0\0\0\0\0\0\x08pngcert\0"[..], &[0; 78]].concat()),
        (b"cprt", [b"text\0\0\0\0", notice, &[0]].concat()),
        (b"wtpt", xyz(D50)),
    ]
}

fn version_4_labels() -> Tags {
    // One record of 12 bytes, with a language, a size and an offset, and then the text.
    let english = |text: &str| {
        let units: Vec<_> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        [&b"mluc"[..], &be32(&[0, 1, 12]), b"enUS", &be32(&[units.len() as u32, 28]), &units].concat()
    };
    vec![(b"desc", english("pngcert")), (b"cprt", english("CC0")), (b"wtpt", xyz(D50))]
}

fn assemble(version: u32, is_grey: bool, tags: Tags) -> Vec<u8> {
    // After the header come the count of tags, a name, offset and size for each, and then their data, aligned to 4.
    let start = 132 + 12 * tags.len();
    let mut table = be32(&[tags.len() as u32]);
    let mut body = Vec::new();
    for (name, data) in tags {
        table.extend([&name[..], &be32(&[(start + body.len()) as u32, data.len() as u32])].concat());
        body.extend(data);
        body.resize(body.len().next_multiple_of(4), 0);
    }
    // Size, version, class, colour spaces, date, signature, and at byte 68 the illuminant.
    let mut header = be32(&[(start + body.len()) as u32, 0, version]);
    header.extend(
        [&b"mntr"[..], if is_grey { b"GRAY" } else { b"RGB " }, b"XYZ \x07\xd1\0\x02\0\x03\0\0\0\0\0\0acsp"].concat(),
    );
    header.resize(68, 0);
    header.extend(fixed(&D50));
    header.resize(128, 0);
    [header, table, body].concat()
}
