//! Reads a file of bounded size.

use std::fmt;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

/// The size of the largest file that is read.
pub const MOST_BYTES: usize = 32 << 20;

/// Why a file gave no bytes. It prints as the end of a sentence.
#[derive(Debug)]
pub enum ReadError {
    /// It is a folder, a pipe or a device.
    NotAFile,
    /// It is larger than [`MOST_BYTES`].
    TooLarge,
    /// The system refused.
    Io(io::Error),
}

/// The bytes of a regular file.
///
/// # Errors
/// If it is missing, too large or not readable.
pub fn read(path: &Path) -> Result<Vec<u8>, ReadError> {
    // Opening a pipe would wait for a writer, so look first.
    if !path.metadata().map_err(ReadError::Io)?.is_file() {
        return Err(ReadError::NotAFile);
    }
    let mut bytes = Vec::new();
    let file = File::open(path).map_err(ReadError::Io)?;
    file.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(ReadError::Io)?;
    if bytes.len() > MOST_BYTES { Err(ReadError::TooLarge) } else { Ok(bytes) }
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotAFile => formatter.write_str("it is not a regular file"),
            Self::TooLarge => {
                write!(formatter, "it is larger than the limit of {} MiB", MOST_BYTES >> 20)
            }
            Self::Io(error) => match error.kind() {
                ErrorKind::NotFound => formatter.write_str("there is no such file"),
                ErrorKind::PermissionDenied => formatter.write_str("permission is denied"),
                _ => error.fmt(formatter),
            },
        }
    }
}
