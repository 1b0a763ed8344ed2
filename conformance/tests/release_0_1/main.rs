//! A program written against the whole public API of release 0.1.0, in both crates. It has to compile and pass in
//! every later release, with or without the default features, so it is never edited to follow a change.
// Signatures are spelt out whole.
#![allow(clippy::type_complexity)]

/// Each type has these traits, and every auto trait.
macro_rules! implements {
    ($($kind:ty),+ => $traits:tt) => { $(implements!(@one $kind, $traits);)+ };
    (@one $kind:ty, [$($bound:path),*]) => {
        const _: fn() = || {
            fn has<T: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe $(+ $bound)*>() {}
            has::<$kind>();
        };
    };
}

/// A struct has these fields. Without `..` it has no others, since a program may build it or take it apart.
macro_rules! fields {
    ($kind:ident { $($field:ident: $type:ty),+ }) => {
        const _: fn($kind) -> $kind = |it| $kind { $($field: std::convert::identity::<$type>(it.$field)),+ };
    };
    ($kind:ident { $($field:ident: $type:ty,)+ .. }) => {
        const _: fn($kind) = |it| { $(let _: [$type; 1] = [it.$field];)+ };
    };
}

mod certifying;
mod chunks;
mod reading;
mod rules;
mod writing;
