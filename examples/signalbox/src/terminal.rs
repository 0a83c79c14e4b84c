//! What every command does with its files and its terminal.

use std::io::{self, Write};
use std::path::Path;

/// Whether all is well, or else a sentence for the user.
pub type Outcome = Result<bool, String>;

pub fn tell(text: &str) {
    let _ = writeln!(io::stderr(), "{text}");
}

/// A reader that has gone away, such as `head`, is no error.
pub fn printed(outcome: io::Result<bool>) -> Outcome {
    outcome.or_else(|error| {
        if error.kind() == io::ErrorKind::BrokenPipe { Ok(true) } else { Err(error.to_string()) }
    })
}

pub fn read_text(path: &Path) -> Result<String, String> {
    let decoded = dectab_io::decode(&dectab_io::read(path)?, None);
    decoded.map(|own| own.text).map_err(|error| format!("{}: {error}", path.display()))
}

/// With line feeds, even if the file ends its lines with a carriage return alone.
pub fn read_lines(path: &Path) -> Result<String, String> {
    read_text(path).map(|text| if text.contains('\n') { text } else { text.replace('\r', "\n") })
}

pub fn require_extension(path: &Path, wanted: &str) -> Result<(), String> {
    let is_wanted = path.extension().is_some_and(|own| own.eq_ignore_ascii_case(wanted));
    is_wanted.then_some(()).ok_or(format!("`{}` must end in `.{wanted}`", path.display()))
}
