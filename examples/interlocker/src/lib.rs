//! The functions of `BahnDSL`, in which people write interlockers for model railways.
//!
//! Text becomes words, then a tree, and then checked code for a small stack machine. The machine
//! never recurses, so that no program can overflow our stack. It knows the track only as a [`Railway`].
//!
//! **This crate is internal** to the `signalbox` example.
#![forbid(unsafe_code)]

mod check;
mod code;
mod library;
mod machine;
mod parse;
mod railway;
mod schema;
mod tree;
mod value;
mod words;

use std::ops::Range;

pub use railway::{Railway, State};
pub use schema::Field;
pub use value::Value;
use words::Case;

const MOST_BYTES: usize = 4 << 20;

/// The checked functions of one file.
#[derive(Debug)]
pub struct Program {
    functions: Vec<code::Function>,
    request_route: usize,
    drive_route: Option<usize>,
    /// Whether the file describes a station too.
    pub has_module: bool,
}

/// Something that is wrong with a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// From 1.
    pub line: usize,
    /// The bytes that it is about.
    pub place: Range<usize>,
    /// One lower-case sentence.
    pub message: String,
}

/// Why a call ended before its end. What it has done so far stays done.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Halt {
    /// From 1.
    pub line: usize,
    /// One lower-case sentence.
    pub message: String,
}

impl Program {
    /// Reads and checks a file of functions, or a station's file that has them.
    ///
    /// # Errors
    /// All faults, from the top.
    pub fn read(text: &str) -> Result<Self, Vec<Fault>> {
        if text.len() > MOST_BYTES {
            let message = format!("the file is longer than the limit of {} MiB", MOST_BYTES >> 20);
            return Err(vec![words::Place::START.fault(message)]);
        }
        // People write `END` for `end`, but the grammar lets them name a variable `End`.
        Self::read_in(text, Case::Exact).or_else(|faults| {
            let fewer =
                |others: Vec<Fault>| if others.len() < faults.len() { others } else { faults };
            Self::read_in(text, Case::Any).map_err(fewer)
        })
    }

    fn read_in(text: &str, case: Case) -> Result<Self, Vec<Fault>> {
        let mut faults = Vec::new();
        let file = parse::file(&words::split(text, case), &mut faults);
        let program = check::program(&file, &mut faults);
        faults.sort_by_key(|fault| fault.place.start);
        faults.dedup();
        program.filter(|_| faults.is_empty()).ok_or(faults)
    }

    /// Calls `request_route`, and gives its result.
    ///
    /// # Errors
    /// If the call ends at a limit.
    pub fn request_route(
        &self,
        railway: &mut dyn Railway,
        source: &str,
        destination: &str,
        train: &str,
    ) -> Result<String, Halt> {
        let arguments = [source, destination, train].map(Value::from);
        let result = machine::run(&self.functions, self.request_route, arguments, railway)?;
        Ok(result.text().to_owned())
    }

    /// Calls `drive_route`, if there is one.
    ///
    /// # Errors
    /// If the call ends at a limit.
    pub fn drive_route(
        &self,
        railway: &mut dyn Railway,
        route: &str,
        train: &str,
        segments: &[&str],
    ) -> Result<(), Halt> {
        let Some(function) = self.drive_route else { return Ok(()) };
        let arguments = [route.into(), train.into(), segments.iter().copied().collect()];
        machine::run(&self.functions, function, arguments, railway).map(drop)
    }
}
