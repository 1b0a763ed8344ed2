//! The ways in which the test's editor can differ from a careful optimiser.

macro_rules! quirks {
    (faults { $($fault:ident $rule:literal,)* } liberties { $($liberty:ident,)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Quirk {
            $($fault,)*
            $($liberty,)*
        }

        /// Each with the rule that a report has to name.
        pub const FAULTS: &[(Quirk, &str)] = &[$((Quirk::$fault, $rule),)*];
        pub const LIBERTIES: &[Quirk] = &[$(Quirk::$liberty,)*];
    };
}

quirks! {
    faults {
        // It takes a reduction for lossless that isn't.
        OverlooksFirstPixel "editor.pixels",
        OverlooksLastPixel "editor.pixels",
        NarrowsDespiteAlpha "editor.pixels",
        NarrowsZeroLowBytes "editor.pixels",
        PacksZeroLowBits "editor.pixels",
        GreyDespiteBlue "editor.pixels",
        OpaqueByHighByte "editor.pixels",
        KeyThatIsAlsoShown "editor.pixels",
        KeyForFaintPixels "editor.pixels",
        OneKeyForAllHiddenColours "editor.hidden-colour",
        PaletteOf257 "editor.pixels",
        PaletteBlindToAlpha "editor.pixels",
        ShortensTrnsTooFar "editor.pixels",
        ClearsHiddenColours "editor.hidden-colour",
        RefusesInterlacing "editor.reads",

        // Animations. It claims acTL.
        OverlooksFrames "editor.frames",
        OverlooksHiddenStaticImage "editor.pixels",
        CopiesFrameData "editor.frames",
        KeepsSequenceNumbers "fctl.sequence",
        PlaysForever "editor.frames",
        ZeroDenominatorIsOne "editor.frames",
        NeverBlends "editor.frames",
        NeverRestores "editor.frames",
        DropsClaimedAnimation "editor.animation-kept",

        // Known chunks
        GreyUnderColourProfile "iccp.colour-space",
        PaletteUnderGreyProfile "iccp.colour-space",
        ProfileAfterPalette "iccp.order",
        CopiesBackground "bkgd.length",
        PrunesBackgroundEntry "bkgd.index-range",
        OverlooksBackground "editor.background",
        CopiesBits "sbit.length",
        ReversesBits "editor.significant-bits",
        HistogramInOldOrder "editor.histogram",
        HistogramWithoutPalette "hist.needs-plte",
        SrgbBecomesGamma "editor.colour-space",
        RoundsGamma "editor.colour-space",
        ResetsIntent "editor.colour-space",
        Latin1BecomesUtf8 "editor.text",
        TrimsText "editor.text",
        ForgetsLanguage "editor.text",
        DensityThroughInches "editor.values",

        // Unknown chunks
        KeepsUnsafe "editor.unsafe-dropped",
        KeepsUnsafeAfterData "editor.unsafe-dropped",
        KeepsIdot "editor.unsafe-dropped",
        SuggestsPaletteAndKeepsUnsafe "editor.unsafe-dropped",
        DropsSafe "editor.safe-kept",
        DropsPublicSafe "editor.safe-kept",
        KeepsOneOfEachType "editor.safe-kept",
        CutsLargeChunks "editor.values",
        BringsSafeToFront "editor.safe-place",
        MovesUnsafePastPalette "editor.unsafe-place",
        CopiesUnknownCritical "editor.unknown-critical",
        DropsUnknownCritical "editor.unknown-critical",

        // The datastream
        UnfinishedStream "zlib.complete",
        StaleCrc "chunk.crc",
        ForgetsIend "iend.required",
        LeavesOldTail "iend.last",
    }
    liberties {
        Careful,
        Widens,
        Interlaces,
        ReversesPalette,
        RescalesHistogram,
        NarrowsBySignificantBits,
        ComposesFrames,
        DropsUnclaimedAnimation,
        DropsKnownChunks,
        StoresTextAsItxt,
        StampsTime,
        AddsComment,
        SplitsData,
        SuggestsPalette,
        StripsOnRequest,
        LosesWithLeave,
        LosesWithWarning,
    }
}
