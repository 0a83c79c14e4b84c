use dectab_text::{Flaw, Undecodable};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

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
    if dectab_text::is_marked(bytes) {
        return unicode(dectab_text::decode(bytes));
    }
    let Some(label) = label else {
        return match dectab_text::decode(bytes) {
            Err(Undecodable { text, at, flaw: Flaw::NotUtf8(_) }) => {
                let guessed_at = Some(line_at(&text, at));
                Ok(Decoded { text: code_page(bytes, WINDOWS_1252)?, guessed_at })
            }
            decoded => unicode(decoded),
        };
    };
    let named = Encoding::for_label(label.as_bytes())
        .ok_or(format!("the encoding `{label}` is unknown"))?;
    // Without zeros it is no UTF-16, whatever it says of itself.
    match named.output_encoding() {
        encoding if encoding == UTF_8 => unicode(dectab_text::decode(bytes)),
        encoding => Ok(Decoded { text: code_page(bytes, encoding)?, guessed_at: None }),
    }
}

fn unicode(decoded: Result<String, Undecodable>) -> Result<Decoded, String> {
    let text = decoded.map_err(|Undecodable { text, at, flaw }| {
        let line = line_at(&text, at);
        match flaw {
            Flaw::NotUtf8(_) => format!("line {line} is not valid UTF-8: save the file as UTF-8"),
            Flaw::BrokenUtf16 => format!("line {line} is not valid UTF-16: save the file as UTF-8"),
            Flaw::Utf32 => "the file is UTF-32, which is not read: save it as UTF-8".to_owned(),
            Flaw::Archive => "the file is not text, but a zip archive".to_owned(),
            Flaw::Binary => format!("the file is not text: line {line} has a NUL character"),
        }
    })?;
    Ok(Decoded { text, guessed_at: None })
}

fn code_page(bytes: &[u8], encoding: &'static Encoding) -> Result<String, String> {
    let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
    if let Some(at) = text.find('\u{FFFD}').filter(|_| is_damaged) {
        let line = line_at(&text, at);
        return Err(format!(
            "line {line} is not valid {}: save the file as UTF-8",
            encoding.name()
        ));
    }
    Ok(unicode(dectab_text::decode(text.as_bytes()))?.text)
}

fn line_at(text: &str, offset: usize) -> usize {
    text[..offset].split('\n').count()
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
