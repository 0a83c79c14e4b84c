//! `dectab lsp`: a language server on standard input and output.
//!
//! [`server`] keeps the texts and never checks a table, so it always answers at once. Each version
//! of a text gets a thread, its [`analysis`], which checks it and then answers questions about it
//! until an edit cancels that.

mod actions;
mod analysis;
mod answers;
mod callers;
mod client;
mod findings;
mod server;
mod text;
mod wire;

pub use server::run;
