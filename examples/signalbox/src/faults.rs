//! Tells the faults of a file, in the same words for every kind of file.

use std::fmt::{Display, Write};

pub fn heading(file: impl Display, count: usize) -> String {
    format!("`{file}` has {count} fault{}", if count == 1 { "" } else { "s" })
}

/// The heading, and below it each message with its line.
pub fn report<'a>(
    file: impl Display,
    faults: impl ExactSizeIterator<Item = (usize, &'a str)>,
) -> String {
    let mut text = heading(&file, faults.len());
    for (line, message) in faults {
        let _ = write!(text, "\n{file}:{line}: {message}");
    }
    text
}
