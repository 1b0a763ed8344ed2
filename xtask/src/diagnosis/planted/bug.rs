//! The bugs that can be switched on.

/// The piece of the decoder that a bug is in. Bugs in different pieces count as unrelated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Piece {
    Chunks,
    Inflating,
    Filters,
    Samples,
    Interlacing,
    Frames,
    Metadata,
}

macro_rules! bugs {
    ($($piece:ident { $($name:ident,)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Bug {
            $($($name,)*)*
        }

        impl Bug {
            pub const ALL: &[Self] = &[$($(Self::$name,)*)*];

            pub fn piece(self) -> Piece {
                match self {
                    $($(Self::$name)|* => Piece::$piece,)*
                }
            }
        }
    };
}

bugs! {
    Chunks {
        ReadsFirstIdatAlone,
        RefusesEmptyIdat,
        RefusesUnknownAncillary,
        IgnoresUnknownCritical,
        RefusesSuggestedPalette,
        RefusesChunkAfterData,
        RefusesLargeChunk,
        RefusesFullPalette,
        WidthInSixteenBits,
        AcceptsAnyInterlaceMethod,
    }
    Inflating {
        StoredLengthInOneByte,
        RefusesEmptyStoredBlock,
        StopsAfterFirstBlock,
        LongestCopyTooShort,
        FarDistancesOffByOne,
        CopiesWithoutOverlap,
        RefusesRunAcrossTables,
        RefusesLongCodes,
        RefusesSmallWindow,
        AcceptsAnyZlibMethod,
    }
    Filters {
        AverageOverflows,
        AverageRoundsUp,
        PaethPrefersCornerToLeft,
        PaethPrefersCornerToAbove,
        PaethWraps,
        StrideIgnoresDepth,
        UpSubtracts,
        KeepsRowBetweenPasses,
        ClearsPaddingBits,
    }
    Samples {
        LowBitsFirst,
        TwoBitGreyUnscaled,
        GreyAlphaSwapped,
        SixteenBitAlphaCut,
        IgnoresTrns,
        KeyIgnoresLowByte,
        KeyIgnoresBlue,
        KeyComparedAfterScaling,
        KeyUnmasked,
        MissingAlphasAreClear,
        PanicsPastPalette,
        RowLengthRoundsDown,
    }
    Interlacing {
        EmptyPassHasRows,
        FourthPassStartsLate,
        FramesNotInterlaced,
    }
    Frames {
        OffsetsSwapped,
        PreviousClears,
        BackgroundKeeps,
        OverReplaces,
        HiddenImageIsShown,
        ReadsFirstFdatAlone,
        SequenceUnchecked,
        DelayInOneByte,
    }
    Metadata {
        GammaLittleEndian,
        DensitiesSwapped,
        UnitUnchecked,
        TextReadAsUtf8,
        RefusesEmptyText,
    }
}

#[derive(Clone, Default)]
pub struct Bugs(pub Vec<Bug>);

impl Bugs {
    pub fn has(&self, bug: Bug) -> bool {
        self.0.contains(&bug)
    }
}
