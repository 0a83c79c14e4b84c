//! A railway signal box around the `interlocking` core: console, simulator, verifier and panel.
//!
//! **This crate is internal** to the `signalbox` program, and is not certified for a real railway.
#![forbid(unsafe_code)]
#![expect(clippy::missing_errors_doc, reason = "each error is a sentence for the user")]

pub mod comparison;
pub mod console;
pub mod drawing;
mod faults;
mod field;
pub mod findings;
pub mod hardware;
pub mod interlocked;
pub mod journal;
mod names;
pub mod notes;
pub mod panel;
mod route_protection;
pub mod route_table;
pub mod script;
mod site;
mod spelling;
pub mod symbols;
pub mod verify;
pub mod world;

pub use site::{Site, USUAL_OVERLAP};
