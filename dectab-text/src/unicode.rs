//! Turns bytes into text, whichever way an editor saved them, and back.
//!
//! `FF FE 79 00 0D 00 0A 00` and `79 0A` are both the text `"y\n"`.

/// Bytes that are neither UTF-8 nor UTF-16 text.
#[derive(Debug)]
pub struct Undecodable {
    /// What could be made of them, with a replacement character for each flaw.
    pub text: String,
    /// The offset in `text` of the first flaw.
    pub at: usize,
    /// What is wrong there.
    pub flaw: Flaw,
}

/// Why bytes are not text that we can read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// This byte cannot stand there in UTF-8.
    NotUtf8(u8),
    /// Half of a unit, or half of a pair of them.
    BrokenUtf16,
    /// The file is UTF-32.
    Utf32,
    /// The file is a zip archive.
    Archive,
    /// A NUL character.
    Binary,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Units {
    Utf8,
    Utf16Le,
    Utf16Be,
}

/// Decodes UTF-8 or UTF-16. The text has no byte-order mark, and its lines end in `\n`.
///
/// # Errors
/// If the bytes are anything else.
pub fn decode(bytes: &[u8]) -> Result<String, Undecodable> {
    let text = match decode_exactly(bytes) {
        Ok(text) => unify_line_ends(text),
        Err(Undecodable { text, at, flaw }) => {
            let at = unify_line_ends(text[..at].to_owned()).len();
            return Err(Undecodable { text: unify_line_ends(text), at, flaw });
        }
    };
    match text.find('\0') {
        Some(at) => Err(Undecodable { text, at, flaw: Flaw::Binary }),
        None => Ok(text),
    }
}

/// Whether the bytes tell their own encoding, by a byte-order mark or by the zeros of UTF-16.
#[must_use]
pub fn is_marked(bytes: &[u8]) -> bool {
    sniff(bytes) != (0, Units::Utf8)
}

/// `text` with `\n` for each `\r\n` and each `\r`.
fn unify_line_ends(text: String) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

/// `text` in the encoding of `original`, and with its line ends, line by line. The last lines
/// that both share keep theirs, however many came or went above them.
#[must_use]
pub fn encode_like(original: &[u8], text: &str) -> Vec<u8> {
    let old = decode_exactly(original).unwrap_or_default();
    let ends = old.match_indices(['\r', '\n']).filter_map(|(at, end)| match end {
        "\n" if old[..at].ends_with('\r') => None,
        "\r" if old[at..].starts_with("\r\n") => Some("\r\n"),
        end => Some(end),
    });
    let ends: Vec<&str> = ends.collect();
    let mut new = String::with_capacity(text.len());
    let unified = unify_line_ends(old.clone());
    let olds: Vec<&str> = unified.split_inclusive('\n').collect();
    let lines: Vec<&str> = text.split_inclusive('\n').collect();
    let shared =
        olds.iter().rev().zip(lines.iter().rev()).take_while(|(old, new)| old == new).count();
    let last_changed = (olds.len() - shared).saturating_sub(1);
    for (index, line) in lines.iter().enumerate() {
        let from_end = lines.len() - index;
        let index =
            if from_end <= shared { olds.len() - from_end } else { index.min(last_changed) };
        let end = ends.get(index).or(ends.last()).unwrap_or(&"\n");
        new.push_str(&line.replace('\n', end));
    }
    let (mark, units) = sniff(original);
    let mut bytes = original[..mark].to_vec();
    match units {
        Units::Utf8 => bytes.extend(new.bytes()),
        Units::Utf16Le => bytes.extend(new.encode_utf16().flat_map(u16::to_le_bytes)),
        Units::Utf16Be => bytes.extend(new.encode_utf16().flat_map(u16::to_be_bytes)),
    }
    bytes
}

fn decode_exactly(bytes: &[u8]) -> Result<String, Undecodable> {
    let refuse = |flaw| Err(Undecodable { text: String::new(), at: 0, flaw });
    match (bytes, sniff(bytes)) {
        (
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [_, 0, 0, 0, ..] | [0, 0, 0, _, ..],
            _,
        ) => refuse(Flaw::Utf32),
        ([b'P', b'K', 3, 4, ..], _) => refuse(Flaw::Archive),
        (_, (mark, Units::Utf8)) => utf8(&bytes[mark..]),
        (_, (mark, Units::Utf16Le)) => utf16(&bytes[mark..], u16::from_le_bytes),
        (_, (mark, Units::Utf16Be)) => utf16(&bytes[mark..], u16::from_be_bytes),
    }
}

/// The length of the byte-order mark, and the encoding of the rest.
fn sniff(bytes: &[u8]) -> (usize, Units) {
    match bytes {
        [0xEF, 0xBB, 0xBF, ..] => (3, Units::Utf8),
        [0xFF, 0xFE, ..] => (2, Units::Utf16Le),
        [0xFE, 0xFF, ..] => (2, Units::Utf16Be),
        _ if has_zeros(bytes, 1) => (0, Units::Utf16Le),
        _ if has_zeros(bytes, 0) => (0, Units::Utf16Be),
        _ => (0, Units::Utf8),
    }
}

/// UTF-16 without a byte-order mark gives itself away, since our files are mostly ASCII.
fn has_zeros(bytes: &[u8], side: usize) -> bool {
    let pairs = bytes[..bytes.len().min(4096)].as_chunks::<2>().0;
    pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count() * 4 > pairs.len()
}

fn utf8(bytes: &[u8]) -> Result<String, Undecodable> {
    std::str::from_utf8(bytes).map(str::to_owned).map_err(|error| Undecodable {
        text: String::from_utf8_lossy(bytes).into_owned(),
        at: error.valid_up_to(),
        flaw: Flaw::NotUtf8(bytes[error.valid_up_to()]),
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Undecodable> {
    let broken = |good: String| Undecodable {
        at: good.len(),
        text: good + "\u{FFFD}",
        flaw: Flaw::BrokenUtf16,
    };
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let mut text = String::with_capacity(pairs.len());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match character {
            Ok(character) => text.push(character),
            Err(_) => return Err(broken(text)),
        }
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(broken(text)) }
}
