//! The tests of the signal box. They share one binary, since each binary costs a build and a link.

#[path = "../program/mod.rs"]
mod program;

mod check;
mod comparison;
mod console;
mod hardware;
mod interlockers;
mod mutants;
mod names;
mod panel;
mod panel_protection;
mod protection;
mod published;
mod scenarios;
mod wired;
mod wiring;
