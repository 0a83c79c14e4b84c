//! Names, types and literals of IEC 61131-3.

use std::collections::HashSet;
use std::fmt::Write;

use heck::ToSnakeCase;

use crate::Fallible;

/// Hands out identifiers. Case makes no difference to a PLC, and `__` is not allowed.
#[derive(Default)]
pub struct Names(HashSet<String>);

impl Names {
    /// The prefix keeps the name from being a keyword.
    pub fn fresh(&mut self, prefix: &str, text: &str) -> String {
        let mut words = text.replace("self.", "");
        for (sign, word) in [
            ("==", " is "),
            ("!=", " is not "),
            ("<=", " at most "),
            (">=", " at least "),
            ("->", " "),
            (" < ", " below "),
            (" > ", " above "),
            ("&&", " and "),
            ("||", " or "),
        ] {
            words = words.replace(sign, word);
        }
        let words = words.strip_prefix('!').map_or(words.clone(), |rest| format!("not {rest}"));
        let snake: String = words
            .replace(|letter: char| !letter.is_ascii(), " ")
            .to_snake_case()
            .chars()
            .take(48)
            .collect();
        let base = format!(
            "{prefix}_{}",
            if snake.is_empty() { "value" } else { snake.trim_end_matches('_') }
        );
        let mut names = std::iter::once(base.clone())
            .chain((2..=self.0.len() + 2).map(|number| format!("{base}_{number}")));
        names.find(|name| self.0.insert(name.to_lowercase())).unwrap_or(base)
    }
}

/// The PLC's type for a primitive type of Rust. `None` for any other type.
pub fn elementary(ty: &str) -> Fallible<Option<&'static str>> {
    Ok(Some(match ty.rsplit([' ', '&']).next().unwrap_or(ty) {
        "bool" => "BOOL",
        "i8" => "SINT",
        "i16" => "INT",
        "i32" => "DINT",
        "i64" | "isize" => "LINT",
        "u8" => "USINT",
        "u16" => "UINT",
        "u32" => "UDINT",
        "u64" | "usize" => "ULINT",
        "f32" => "REAL",
        "f64" => "LREAL",
        "str" | "String" | "char" => "WSTRING",
        "i128" | "u128" => return Err(format!("a PLC has no type for `{ty}`")),
        _ => return Ok(None),
    }))
}

/// The bit string and the unsigned integer that have `width` bits.
pub fn word_types(width: u32) -> Option<(&'static str, &'static str)> {
    match width {
        8 => Some(("BYTE", "USINT")),
        16 => Some(("WORD", "UINT")),
        32 => Some(("DWORD", "UDINT")),
        64 => Some(("LWORD", "ULINT")),
        _ => None,
    }
}

/// A `WSTRING` literal.
pub fn string(text: &str) -> String {
    let mut literal = String::from('"');
    for unit in text.encode_utf16() {
        match u8::try_from(unit).map(char::from) {
            Ok(plain) if plain.is_ascii_alphanumeric() || " _-.,".contains(plain) => {
                literal.push(plain);
            }
            _ => drop(write!(literal, "${unit:04X}")),
        }
    }
    literal + "\""
}

/// A Rust literal as one of type `ty`, if it is one.
pub fn literal(text: &str, ty: &str) -> Option<String> {
    let text = text.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(text);
    match ty {
        "WSTRING" => dectab_core::review::literal_text(text).map(|text| string(&text)),
        "BOOL" => match text.to_lowercase().as_str() {
            "y" | "t" | "true" => Some("TRUE".to_owned()),
            "n" | "f" | "false" => Some("FALSE".to_owned()),
            _ => None,
        },
        "REAL" | "LREAL" => {
            // A real literal needs its point, even with an exponent.
            let number = format!(
                "{:?}",
                text.replace('_', "").parse::<f64>().ok().filter(|number| number.is_finite())?
            );
            Some(if number.contains('.') { number } else { number.replace('e', ".0e") })
        }
        _ => text.replace('_', "").parse::<i128>().ok().map(|number| number.to_string()),
    }
}

/// The number that `MIN`, `u8::MAX` or their like stands for in a row of the integer type `ty`.
pub fn limit(name: &str, ty: &str) -> Option<String> {
    let (owner, name) = name.rsplit_once("::").unwrap_or(("", name));
    if !owner.is_empty() && elementary(owner) != Ok(Some(ty)) {
        return None;
    }
    let bits = match ty.trim_start_matches('U') {
        "SINT" => 8,
        "INT" => 16,
        "DINT" => 32,
        "LINT" => 64,
        _ => return None,
    };
    let least: i128 = if ty.starts_with('U') { 0 } else { -(1 << (bits - 1)) };
    match name {
        "MIN" => Some(least.to_string()),
        "MAX" => Some((least + (1 << bits) - 1).to_string()),
        _ => None,
    }
}

/// A comment that nothing in `text` can end, nest or turn into a pragma.
pub fn comment(text: &str) -> String {
    let text = text
        .replace(char::is_control, " ")
        .replace("(*", "( *")
        .replace("*)", "* )")
        .replace("/*", "/ *")
        .replace("//", "/ /");
    format!("(* {} *)", text.replace('{', "[").replace('}', "]"))
}
