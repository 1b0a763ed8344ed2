//! The ways in which a file may depart from the plain one: 6x6 pixels of noise, unfiltered, in one fixed block.

macro_rules! choices {
    ($($(#[$doc:meta])* $name:ident $word:literal,)*) => {
        /// No word is part of another, so that a baseline's `*word*` means one thing.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Choice {
            $($(#[$doc])* $name,)*
        }

        impl Choice {
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            /// The choice in a case's id.
            pub fn word(self) -> &'static str {
                match self {
                    $(Self::$name => $word,)*
                }
            }
        }
    };
}

choices! {
    // Pixels
    Width1 "column",
    Width3 "3wide",
    Width14 "14wide",
    Width45 "45wide",
    Width61 "61wide",
    Width522 "522wide",
    Height1 "onerow",
    Height3 "3high",
    Height10 "10high",
    Height47 "47high",
    Entries1 "1entry",
    Entries3 "3entries",
    Entries20 "20entries",
    Entries200 "200entries",
    /// Most samples are 0.
    Zeros "zeros",
    /// The same few pixels over and over.
    Tiled "tiled",
    /// Every third pixel has an alpha of 0.
    Holes "holes",
    Trns "trns",
    /// With tRNS: the last entry of the palette has no alpha value.
    FewAlphas "fewalphas",
    /// With tRNS: the first entry is partly transparent.
    Faint "faint",
    Interlaced "interlaced",
    /// The unused bits differ from row to row.
    RowBits "rowbits",

    // Rows take the chosen filters in turn
    FilterSub "sub",
    FilterNone "none",
    FilterUp "up",
    FilterAverage "average",
    FilterPaeth "paeth",

    // The stream takes the chosen blocks in turn
    Stored "stored",
    Fixed "fixed",
    Dynamic "dynamic",
    LongCodes "longcodes",
    AllCodes "allcodes",
    /// Several blocks, even of one kind.
    Blocks "blocks",
    /// An empty stored block comes first.
    Flushed "flushed",
    /// An empty fixed block comes last.
    Closed "closed",
    /// No copies.
    Literals "literals",
    /// The bits that only fill up a byte of the stream are set.
    StreamBits "streambits",
    Window "window",
    Level "level",

    // Where each stream is cut into chunks
    Halves "halves",
    EmptyPiece "emptypiece",
    BytePiece "bytepiece",
    InHeader "inheader",
    InChecksum "inadler",
    /// More than 100 IDAT chunks.
    Crumbs "crumbs",

    // Ancillary chunks
    Plte "suggested",
    Chrm "chrm",
    Gama "gama",
    Iccp "iccp",
    Sbit "sbit",
    Srgb "srgb",
    Cicp "cicp",
    Mdcv "mdcv",
    Clli "clli",
    Bkgd "bkgd",
    Hist "hist",
    Phys "phys",
    Splt "splt",
    Exif "exif",
    Offs "offs",
    Pcal "pcal",
    Scal "scal",
    Ster "ster",
    Unsafe "unsafe",
    Time "time",
    Gifg "gifg",
    Gifx "gifx",
    Text "text",
    Ztxt "ztxt",
    Itxt "itxt",
    /// tEXt beyond ASCII.
    Latin "latin",
    /// tEXt with no text.
    Blank "blank",
    /// tEXt of more than 255 bytes.
    Essay "essay",
    Unknown "unknown",
    /// An unknown chunk with no data.
    Hollow "hollow",

    // Where ancillary chunks stand
    AfterHeader "afterihdr",
    AfterPalette "afterplte",
    AfterData "afteridat",
    BeforeEnd "beforeiend",

    // Each choice from here on makes the file an animation
    /// Nothing else: the static image and two more frames of its size.
    Frames "frames",
    AfterFirstControl "afterfctl",
    AfterLaterControls "beforefdat",
    BetweenFrames "beforefctl",
    WithinFrames "amongfdats",
    /// acTL and the first fcTL come before PLTE.
    EarlyControl "earlyactl",
    /// The static image is no frame.
    Hidden "hidden",
    /// The static image is no frame, and there is only one.
    Single "single",
    FirstClear "clearfirst",
    FirstRestore "restorefirst",
    FirstOver "overfirst",
    LaterClear "clearlater",
    LaterRestore "restorelater",
    LaterOver "overlater",
    Smaller "smaller",
    /// Smaller frames, in the bottom right corner.
    Corner "corner",
    /// Each frame has two fdAT chunks or more.
    TwoFdats "twofdats",
    /// The last frame has a delay of 0.
    Instant "instant",
    /// Delays have a denominator of 0.
    Hundredths "hundredths",
    /// Delays have fields above 255.
    Millis "millis",
    Plays "plays",
}

impl Choice {
    pub fn animates(self) -> bool {
        self >= Self::Frames
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_word_is_part_of_another() {
        for choice in Choice::ALL {
            let holders: Vec<_> = Choice::ALL.iter().filter(|other| other.word().contains(choice.word())).collect();
            assert_eq!(holders, [choice]);
        }
    }
}
