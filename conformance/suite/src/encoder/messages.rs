//! An encoder's request as lines of the adapter protocol.

use super::Timing;
use pngcert_core::role;
use pngcert_protocol::Meta;

/// What goes with the PAM.
#[derive(Clone, Default)]
pub struct Encode {
    pub meta: Vec<Meta>,
    pub timing: Option<Timing>,
}

impl role::Request for Encode {
    fn announce(&self, size: usize) -> Vec<u8> {
        let mut line = format!("encode {size}");
        if let Some(Timing { plays, delays }) = &self.timing {
            let delays: Vec<_> = delays.iter().map(|[top, bottom]| format!("{top}/{bottom}")).collect();
            line += &format!(" plays={plays} delays={}", delays.join(","));
        }
        let meta = self.meta.iter().flat_map(Meta::to_wire);
        meta.chain(line.bytes()).chain(*b"\n").collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use pngcert_core::role::Request;

    #[test]
    fn metadata_comes_first_with_its_bytes() {
        assert_eq!(Encode::default().announce(9), b"encode 9\n");
        let meta = vec![Meta::new("gAMA").value("gamma", 1), Meta::new("text").string("keyword", "A").bytes(b"x\n")];
        let request = Encode { meta, timing: Some(Timing { plays: 2, delays: vec![[1, 10], [3, 4]] }) };
        let expected = "meta gAMA gamma=1\nmeta text keyword=41 bytes=2\nx\nencode 9 plays=2 delays=1/10,3/4\n";
        assert_eq!(request.announce(9), expected.as_bytes());
    }
}
