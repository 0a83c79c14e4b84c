//! Random tables over patterns, bindings, constants, bits and assumptions, and their oracle.
//!
//! The oracle knows no classes. It matches concrete values against patterns, as the manual says.
//!
//! | to add | change |
//! |---|---|
//! | a type | `value`, and its twin in `prelude.rs` |
//! | a kind of pattern | `pattern` |
//! | a kind of row or directive | `table`, `random` and `text`, and its meaning in `oracle` |

mod batch;
pub(crate) mod number;
pub(crate) mod oracle;
pub(crate) mod pattern;
mod random;
pub(crate) mod table;
pub(crate) mod text;
pub(crate) mod value;

pub use batch::{Build, CHECK_WORDS, Module, build_all};
pub use oracle::Faults;
pub use random::Wish;
pub use table::{Hit, Table};
pub use value::Value;
