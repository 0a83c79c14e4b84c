//! Reads `.bahn` files: words, then declarations, then the station.

mod build;
mod parse;
mod words;

use crate::fault::Faults;
use crate::{Fault, Read};
use words::Case;

/// People write `END` for `end`, but the grammar lets them name a signal `End`. So both are tried.
pub(crate) fn read(text: &str) -> Result<Read, Vec<Fault>> {
    read_in(text, Case::Any).or_else(|faults| {
        read_in(text, Case::Exact).map_err(|others| {
            // The reading that gets further is the one that was meant.
            let first_line = |faults: &[Fault]| faults.first().map(|fault| fault.line);
            if first_line(&others) > first_line(&faults) { others } else { faults }
        })
    })
}

fn read_in(text: &str, case: Case) -> Result<Read, Vec<Fault>> {
    let mut faults = Faults::default();
    let module = parse::module(&words::split(text, case), &mut faults);
    let station = build::station(&module, &mut faults);
    faults.finish(station)
}
