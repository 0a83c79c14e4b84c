use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text of a file.
pub struct Decoded {
    /// With no byte-order mark, and with `\n` at the end of each line.
    pub text: String,
    /// If the file is not Unicode and named no encoding: the first line for which Windows-1252
    /// was assumed.
    pub guessed_at: Option<usize>,
}

/// Decodes by the byte-order mark, or else by `label`, or else as UTF-16, UTF-8 or Windows-1252.
pub fn decode(bytes: &[u8], label: Option<&str>) -> Result<Decoded, String> {
    if matches!(bytes, [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..]) {
        return Err("the file is UTF-32, which is not read: save it as UTF-8".to_owned());
    }
    let named = |label: &str| {
        Encoding::for_label(label.as_bytes()).ok_or(format!("the encoding `{label}` is unknown"))
    };
    let mut guessed_at = None;
    let (encoding, mark) = match (Encoding::for_bom(bytes), label) {
        (Some(marked), _) => marked,
        _ if has_zeros(bytes, 1) => (UTF_16LE, 0),
        _ if has_zeros(bytes, 0) => (UTF_16BE, 0),
        // Without zeros it is no UTF-16, whatever it says of itself.
        (None, Some(label)) => (named(label)?.output_encoding(), 0),
        (None, None) => match std::str::from_utf8(bytes) {
            Ok(_) => (UTF_8, 0),
            Err(error) => {
                guessed_at =
                    Some(bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count());
                (WINDOWS_1252, 0)
            }
        },
    };
    let (text, is_damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let line_of = |character| text.split(character).next().unwrap_or_default().split('\n').count();
    if text.contains('\0') {
        return Err(format!("the file is not text: line {} has a NUL character", line_of('\0')));
    }
    if is_damaged {
        return Err(format!(
            "line {} is not valid {}: save the file as UTF-8",
            line_of('\u{FFFD}'),
            encoding.name()
        ));
    }
    let text = if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into_owned()
    };
    Ok(Decoded { text, guessed_at })
}

/// UTF-16 without a byte-order mark gives itself away, since these files are mostly ASCII.
fn has_zeros(bytes: &[u8], side: usize) -> bool {
    let pairs = bytes[..bytes.len().min(4096)].as_chunks::<2>().0;
    pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count() * 4 > pairs.len()
}

/// `text` as it can stand in HTML or XML, in an element or between quotes.
#[must_use]
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&#39;"),
            '\u{FFFE}' | '\u{FFFF}' | '\0'..='\t' | '\u{B}'..='\u{1F}' => escaped.push(' '),
            _ => escaped.push(character),
        }
    }
    escaped
}
