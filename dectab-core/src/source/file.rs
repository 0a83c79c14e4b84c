//! A `.dt` file in memory.

use std::path::Path;

use dectab_text::{ReadError, Undecodable};

use super::Location;
use crate::finding::{Finding, Mistake};
use crate::limits;

/// The decoded text of a `.dt` file.
#[derive(Debug)]
pub struct File {
    name: String,
    text: String,
    line_starts: Vec<usize>,
    is_utf8: bool,
}

/// A line and a column of characters, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

/// Why a file gave no text.
#[derive(Debug)]
pub enum Unreadable {
    /// It gave no bytes, or too many.
    Bytes(ReadError),
    /// It is not text that we can decode. The file holds what could be made of it.
    Encoding(Box<(File, Finding)>),
}

impl File {
    /// Reads the file at `path`, which messages will call `name`.
    ///
    /// # Errors
    /// If it is missing, too large, or neither UTF-8 nor UTF-16.
    pub fn read(path: &Path, name: &str) -> Result<Self, Unreadable> {
        Self::from_bytes(&dectab_text::read(path).map_err(Unreadable::Bytes)?, name)
    }

    /// Decodes the contents of a file.
    ///
    /// # Errors
    /// If they are too large, or neither UTF-8 nor UTF-16.
    pub fn from_bytes(bytes: &[u8], name: &str) -> Result<Self, Unreadable> {
        if bytes.len() > limits::FILE_BYTES {
            return Err(Unreadable::Bytes(ReadError::TooLarge));
        }
        let file = |text: String| {
            let later_starts = text.match_indices('\n').map(|(end, _)| end + 1);
            let line_starts = std::iter::once(0).chain(later_starts).collect();
            let is_utf8 = std::str::from_utf8(bytes).is_ok();
            Self { name: name.to_owned(), text, line_starts, is_utf8 }
        };
        dectab_text::decode(bytes).map(file).map_err(|Undecodable { text, at, flaw }| {
            let finding = Finding::new(Location::text(at..at), Mistake::Encoding(flaw));
            Unreadable::Encoding(Box::new((file(text), finding)))
        })
    }

    /// The path as the user wrote it.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The same file under another name.
    #[must_use]
    pub fn renamed(self, name: String) -> Self {
        Self { name, ..self }
    }

    /// The file's name without its folder and extension.
    pub(crate) fn stem(&self) -> &str {
        Path::new(&self.name).file_stem().and_then(|stem| stem.to_str()).unwrap_or(&self.name)
    }

    /// The text, with `\n` at the end of each line.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether `include_str!` would accept the bytes on disk.
    pub(crate) fn is_utf8(&self) -> bool {
        self.is_utf8
    }

    /// The number of the line that holds the byte at `offset`.
    pub(crate) fn line_number(&self, offset: u32) -> usize {
        self.line_starts.partition_point(|&start| start <= offset as usize)
    }

    /// Where the byte at `offset` stands.
    #[must_use]
    pub fn position(&self, offset: u32) -> Position {
        let line = self.line_number(offset);
        let before = &self.text[self.line_starts[line - 1]..offset as usize];
        Position { line, column: before.chars().count() + 1 }
    }

    /// The line of that number, without its end.
    #[must_use]
    pub fn line(&self, number: usize) -> &str {
        self.text[self.line_starts[number - 1]..].lines().next().unwrap_or_default()
    }
}
