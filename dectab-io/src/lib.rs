//! Reads and writes users' files, for the `dectab` and `signalbox` programs.
//!
//! **This crate is internal.** Each error is a sentence for the user.
#![forbid(unsafe_code)]
#![expect(clippy::missing_errors_doc, reason = "each error is its own message")]

mod files;
mod text;
pub mod xml;

pub use dectab_text::{MOST_BYTES, encode_like};
pub use files::{read, refuse_to_overwrite, write};
pub use text::{Decoded, decode, escape};
