#![doc = include_str!("README.md")]
//!
//! The [manual] has a page for each topic.
#![no_std]
#![forbid(unsafe_code)]

/// A decision table, written inline or read from a `.dt` file. It is an expression.
///
/// Above the `=` line are conditions, and below it actions. Every condition is evaluated once.
/// Then the leftmost matching column is chosen, and its actions run from top to bottom.
///
/// ```
/// # let (is_bright, mut is_on, is_lit, mut has_alarm) = (false, true, false, false);
/// dectab::dectab! {
///     y n - - | is_bright;
///     y n y - | is_on;
///     y n n - | is_lit;
///     ========|=================
///     - x - - | is_on = true;
///     x - - - | is_on = false;
///     - - x - | has_alarm = true;
/// }
/// # assert!(has_alarm && is_on);
/// ```
///
/// | row | above the line | below the line |
/// |---|---|---|
/// | `cells \| expression` | `y`, `n` or `-` | `x` runs it |
/// | `cells \| expression: Type` | values, ranges and patterns | assigns the cell to the place |
/// | `cells \| word: u32 & FLAG`, `word: u32[0..7]` | one bit, or a field | |
/// | `cells \| -> Type` | | gives the table's value |
///
/// See the pages on [the language and its files](manual::language), [recipes](manual::recipes),
/// [patterns, constants and bits](manual::values), [checks](manual::checks),
/// [properties](manual::properties), [machines](manual::machines),
/// [protocols](manual::protocols) and [tracing](manual::tracing).
#[macro_export]
macro_rules! dectab {
    ($($table:tt)*) => {
        $crate::__private::expand! { $crate $($table)* }
    };
}

/// A table as a string of Markdown, for a `#[doc]` attribute. It takes what [`dectab!`] takes.
///
/// ```
/// #[doc = dectab::markdown!(file = "tables/light_switch.dt")]
/// pub struct Lamp;
/// ```
pub use dectab_macro::markdown;

pub use dectab_runtime::{Tick, Timer, trace};

/// The manual. These modules exist only in the documentation.
#[cfg(any(doc, doctest))]
pub mod manual {
    #[doc = include_str!("../docs/language.md")]
    pub mod language {}
    #[doc = include_str!("../docs/recipes.md")]
    pub mod recipes {}
    #[doc = include_str!("../docs/values.md")]
    pub mod values {}
    #[doc = include_str!("../docs/checks.md")]
    pub mod checks {}
    #[doc = include_str!("../docs/properties.md")]
    pub mod properties {}
    #[doc = include_str!("../docs/machines.md")]
    pub mod machines {}
    #[doc = include_str!("../docs/protocols.md")]
    pub mod protocols {}
    #[doc = include_str!("../docs/tracing.md")]
    pub mod tracing {}
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

#[doc(hidden)]
pub mod __private {
    pub use dectab_macro::expand;
    pub use dectab_runtime::expansion::*;
}
