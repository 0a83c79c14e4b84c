//! Takes typed values out of TOML, and gathers all faults with their lines.

use std::ops::RangeInclusive;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

pub type Value<'a> = &'a Spanned<DeValue<'a>>;

/// A table, with what messages call it and the offset at which it starts.
pub struct Table<'a> {
    pub entries: &'a DeTable<'a>,
    pub title: String,
    pub at: usize,
}

impl<'a> Table<'a> {
    /// Each key with its value, in the order of the file.
    pub fn in_order(&self) -> Vec<(&'a str, Value<'a>)> {
        let mut entries: Vec<_> = self.entries.iter().collect();
        entries.sort_by_key(|(key, _)| key.span().start);
        entries.into_iter().map(|(key, value)| (&**key.get_ref(), value)).collect()
    }
}

pub struct Faults {
    line_ends: Vec<usize>,
    /// Each with its line.
    found: Vec<(usize, String)>,
}

impl Faults {
    pub fn new(text: &str) -> Self {
        let line_ends = text.trim_end().match_indices('\n').map(|(at, _)| at).collect();
        Self { line_ends, found: Vec::new() }
    }

    pub fn line(&self, at: usize) -> usize {
        self.line_ends.partition_point(|&end| end < at) + 1
    }

    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    pub fn add(&mut self, at: usize, message: &str) {
        self.found.push((self.line(at), message.replace(char::is_control, " ")));
    }

    /// Only the first of each line, since the others follow from it.
    pub fn add_syntax(&mut self, text: &str, errors: &[toml::de::Error]) {
        for error in errors {
            let at = error.span().map_or(0, |span| span.start);
            let line = self.line(at);
            let start = line.checked_sub(2).map_or(0, |before| self.line_ends[before] + 1);
            let end = self.line_ends.get(line - 1).copied().unwrap_or(text.len());
            // The parser's words would not tell of a sign that the eye takes for another.
            let hint = match self.found.last() {
                Some(last) if last.0 == line => continue,
                _ => text[start..end].split('#').next().and_then(look_alike).unwrap_or_default(),
            };
            self.add(at, &format!("this is not valid TOML: {}{hint}", error.message()));
        }
        self.found.sort_by_key(|fault| fault.0);
        self.found.dedup_by_key(|fault| fault.0);
    }

    pub fn report(mut self, file: &str) -> String {
        self.found.sort_by_key(|fault| fault.0);
        crate::faults::report(file, self.found.iter().map(|(line, message)| (*line, &**message)))
    }

    pub fn table<'a>(&mut self, value: Value<'a>, title: String) -> Option<Table<'a>> {
        let at = value.span().start;
        let entries = value.get_ref().as_table();
        if entries.is_none() {
            self.add(at, &format!("expected a table for {title}"));
        }
        Some(Table { entries: entries?, title, at })
    }

    pub fn allow_only(&mut self, table: &Table, keys: &[&str]) {
        for key in table.entries.keys().filter(|key| !keys.contains(&&**key.get_ref())) {
            let known = keys.join("`, `");
            let message =
                format!("unknown key `{}` in {}; expected `{known}`", key.get_ref(), table.title);
            self.add(key.span().start, &message);
        }
    }

    pub fn require<'a>(&mut self, table: &Table<'a>, key: &str) -> Option<Value<'a>> {
        let value = table.entries.get(key);
        if value.is_none() {
            self.add(table.at, &format!("`{key}` is missing from {}", table.title));
        }
        value
    }

    /// The value of `key` with its offset, if `convert` takes it for what is `expected`.
    pub fn value<'a, T>(
        &mut self,
        table: &Table<'a>,
        key: &str,
        expected: &str,
        convert: impl FnOnce(&'a DeValue<'a>) -> Option<T>,
    ) -> Option<(T, usize)> {
        let value = self.require(table, key)?;
        let at = value.span().start;
        let converted = convert(value.get_ref());
        if converted.is_none() {
            self.add(at, &format!("`{key}` in {} must be {expected}", table.title));
        }
        Some((converted?, at))
    }

    pub fn number<T: TryFrom<u32>>(
        &mut self,
        table: &Table,
        key: &str,
        range: RangeInclusive<u32>,
    ) -> Option<(T, usize)> {
        let expected =
            format!("a whole number from {} to {}, without quotes", range.start(), range.end());
        self.value(table, key, &expected, |value| {
            whole_number(value).filter(|number| range.contains(number))?.try_into().ok()
        })
    }
}

fn look_alike(line: &str) -> Option<String> {
    let is_odd =
        |sign: &char| !sign.is_ascii() && (sign.is_whitespace() || "“”„‘’".contains(*sign));
    let sign = u32::from(line.chars().find(is_odd)?);
    Some(format!("; the line has the typographic blank or quote U+{sign:04X}"))
}

pub fn whole_number(value: &DeValue) -> Option<u32> {
    let integer = value.as_integer()?;
    u32::from_str_radix(integer.as_str(), integer.radix()).ok()
}
