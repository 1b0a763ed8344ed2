//! Small, whole ICC version 2 display profiles, so that decoders which look inside have no cause to object.

use super::chunks::be32;

/// The D50 white, in 16.16 fixed point.
const D50: [u32; 3] = [0xf6d6, 0x10000, 0xd32d];

/// A profile whose copyright tag holds `notice`, which gives it any size that a case needs.
pub fn profile(is_grey: bool, notice: &[u8]) -> Vec<u8> {
    let xyz = |values: [u32; 3]| [&b"XYZ \0\0\0\0"[..], &be32(&values)].concat();
    // A gamma of 2.2, in 8.8 fixed point.
    let curve = || b"curv\0\0\0\0\0\0\0\x01\x02\x33".to_vec();
    let mut tags = vec![
        (b"desc", [&b"desc\0\0\0\0\0\0\0\x08pngcert\0"[..], &[0; 78]].concat()),
        (b"cprt", [b"text\0\0\0\0", notice, &[0]].concat()),
        (b"wtpt", xyz(D50)),
    ];
    if is_grey {
        tags.push((b"kTRC", curve()));
    } else {
        tags.extend([(b"rXYZ", xyz([0x6fa2, 0x38f5, 0x390])), (b"gXYZ", xyz([0x6299, 0xb785, 0x18da]))]);
        tags.extend([
            (b"bXYZ", xyz([0x249b, 0xf86, 0xb6c3])),
            (b"rTRC", curve()),
            (b"gTRC", curve()),
            (b"bTRC", curve()),
        ]);
    }
    // After the header come the count of tags, a name, offset and size for each, and then their data, aligned to 4.
    let start = 132 + 12 * tags.len();
    let mut table = be32(&[tags.len() as u32]);
    let mut body = Vec::new();
    for (name, data) in tags {
        table.extend([&name[..], &be32(&[(start + body.len()) as u32, data.len() as u32])].concat());
        body.extend(data);
        body.resize(body.len().next_multiple_of(4), 0);
    }
    // Size, version 2.1, class, colour spaces, date, signature, and at byte 68 the illuminant.
    let mut header = be32(&[(start + body.len()) as u32, 0, 0x0210_0000]);
    header.extend(
        [&b"mntr"[..], if is_grey { b"GRAY" } else { b"RGB " }, b"XYZ \x07\xd1\0\x02\0\x03\0\0\0\0\0\0acsp"].concat(),
    );
    header.resize(68, 0);
    header.extend(be32(&D50));
    header.resize(128, 0);
    [header, table, body].concat()
}
