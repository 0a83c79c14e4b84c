//! Reads and decodes text files, for the `dectab!` macro and the programs alike, so that a file
//! means the same to all of them.
//!
//! **This crate is internal.** It has no dependencies, since users of the macro build it.
#![forbid(unsafe_code)]

mod read;
mod unicode;

pub use read::{MOST_BYTES, ReadError, read};
pub use unicode::{Flaw, Undecodable, decode, encode_like, is_marked};
