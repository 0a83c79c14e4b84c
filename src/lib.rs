//! Docs.
#![no_std]
#![forbid(unsafe_code)]

/// A decision table.
#[macro_export]
macro_rules! dectab {
    ($($table:tt)*) => {
        $crate::__private::expand! { $crate $($table)* }
    };
}

/// Markdown.
pub use dectab_macro::markdown;

#[doc(hidden)]
pub mod __private {
    pub use dectab_macro::expand;
    pub use dectab_runtime::expansion::*;
}
