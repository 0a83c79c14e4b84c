//! Writes to the terminal. Colour follows the stream and `NO_COLOR`.

use std::io::{ErrorKind, Write};

use dectab_core::review::width;

use crate::Fallible;

/// Writes to standard output. A reader that has gone away, such as `head`, is no error.
pub fn print(text: &str) -> Fallible<()> {
    let mut out = anstream::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot print: {error}"))
        }
        _ => Ok(()),
    }
}

pub fn print_json(value: &serde_json::Value) -> Fallible<()> {
    print(&format!("{value:#}\n"))
}

/// Writes to standard error.
pub fn tell(text: &str) {
    let _ = writeln!(anstream::stderr(), "{text}");
}

/// Lines of cells in aligned columns.
pub fn aligned(rows: &[Vec<String>], gap: usize) -> String {
    let widest =
        |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| width(cell)).max();
    let widths: Vec<usize> = (0..).map_while(widest).collect();
    let mut text = String::new();
    for row in rows {
        let padded = row
            .iter()
            .zip(&widths)
            .map(|(cell, most)| cell.clone() + &" ".repeat(most + gap - width(cell)));
        text.extend([padded.collect::<String>().trim_end(), "\n"]);
    }
    text
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
