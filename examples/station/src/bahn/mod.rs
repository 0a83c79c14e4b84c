//! Reads `.bahn` files: words, then declarations, then the station.

mod build;
mod parse;
mod words;

use crate::fault::Faults;
use crate::{Fault, Read};

pub(crate) fn read(text: &str) -> Result<Read, Vec<Fault>> {
    let mut faults = Faults::default();
    let module = parse::module(&words::split(text), &mut faults);
    let station = build::station(&module, &mut faults);
    faults.finish(station)
}
