//! The compiler behind [dectab](https://docs.rs/dectab), as a plain library.
//!
//! **This crate is internal.** Its items may change in any release. Depend on `dectab`.
//!
//! Data flows one way, and each stage knows only those before it:
//!
//! | stage | makes |
//! |---|---|
//! | `source` | lines of tokens, from a macro call or a `.dt` file |
//! | `syntax` | rows of cells |
//! | `table` | their meaning: classes of values, and a set of cases for each column |
//! | `check` | findings, and what is left for rustc to prove |
//! | `plan` | lookup data, and an order of actions |
//! | `expand` | Rust |
//!
//! With the feature `review`, the module of that name answers the `dectab` command's questions.
#![forbid(unsafe_code)]

extern crate proc_macro;

mod check;
mod expand;
pub mod finding;
pub mod ids;
pub mod limits;
mod load;
mod location;
mod macros;
mod markdown;
mod plan;
pub mod report;
#[cfg(feature = "review")]
pub mod review;
mod sorting;
pub mod source;
mod syntax;
mod table;
#[cfg(test)]
mod tests;

pub use macros::{dectab, markdown};
