//! Turns the bytes of a file into text, whichever way an editor saved them.

use crate::finding::Encoding;

/// Text that could not be decoded.
pub(super) struct Undecodable {
    /// The text, with a replacement character for each fault.
    pub text: String,
    /// The offset in `text` of the first fault.
    pub at: usize,
    pub cause: Encoding,
}

/// Decodes UTF-8 or UTF-16. The text has no byte-order mark, and its lines end in `\n`.
pub(super) fn decode(bytes: &[u8]) -> Result<String, Undecodable> {
    let decoded = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [_, 0, 0, 0, ..] | [0, 0, 0, _, ..] => {
            Err((String::new(), String::new(), Encoding::Utf32))
        }
        [b'P', b'K', 3, 4, ..] => Err((String::new(), String::new(), Encoding::Archive)),
        _ => {
            let (mark, units) = sniff(bytes);
            units.decode(&bytes[mark..])
        }
    };
    let text = decoded.map(unify_line_ends).map_err(|(good, rest, cause)| {
        let good = unify_line_ends(good);
        Undecodable { at: good.len(), text: good + &unify_line_ends(rest), cause }
    })?;
    match text.find('\0') {
        Some(at) => Err(Undecodable { text, at, cause: Encoding::Binary }),
        None => Ok(text),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Units {
    Utf8,
    Utf16Le,
    Utf16Be,
}

/// The length of the byte-order mark, and the encoding of the rest.
pub(crate) fn sniff(bytes: &[u8]) -> (usize, Units) {
    match bytes {
        [0xEF, 0xBB, 0xBF, ..] => (3, Units::Utf8),
        [0xFF, 0xFE, ..] => (2, Units::Utf16Le),
        [0xFE, 0xFF, ..] => (2, Units::Utf16Be),
        _ if zero_in_most_pairs(bytes, 1) => (0, Units::Utf16Le),
        _ if zero_in_most_pairs(bytes, 0) => (0, Units::Utf16Be),
        _ => (0, Units::Utf8),
    }
}

impl Units {
    pub fn decode(self, bytes: &[u8]) -> Result<String, Fault> {
        match self {
            Self::Utf8 => utf8(bytes),
            Self::Utf16Le => utf16(bytes, u16::from_le_bytes),
            Self::Utf16Be => utf16(bytes, u16::from_be_bytes),
        }
    }
}

/// The text before the first fault, the text from there on, and the cause.
type Fault = (String, String, Encoding);

fn utf8(bytes: &[u8]) -> Result<String, Fault> {
    std::str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
        let (good, rest) = bytes.split_at(error.valid_up_to());
        let lossy = |bytes| String::from_utf8_lossy(bytes).into_owned();
        (lossy(good), lossy(rest), Encoding::NotUtf8 { byte: rest[0] })
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Fault> {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let broken = |good| (good, char::REPLACEMENT_CHARACTER.to_string(), Encoding::BrokenUtf16);
    let mut text = String::with_capacity(pairs.len());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match character {
            Ok(character) => text.push(character),
            Err(_) => return Err(broken(text)),
        }
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(broken(text)) }
}

/// UTF-16 without a byte-order mark gives itself away, since a table is mostly ASCII.
fn zero_in_most_pairs(bytes: &[u8], side: usize) -> bool {
    let sample = bytes[..bytes.len().min(4096)].as_chunks::<2>().0;
    sample.iter().filter(|pair| pair[side] == 0).count() * 4 > sample.len()
}

fn unify_line_ends(text: String) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}
