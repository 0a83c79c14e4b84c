//! Cuts the text into words and signs, without its comments. The parser judges them.

use crate::Fault;

const PAIRS: [&str; 11] = ["==", "!=", "<=", ">=", "&&", "||", "+=", "-=", "*=", "/=", "%="];
/// These start or end something, and so are no names. Any other keyword is one only in its place.
const RESERVED: [&str; 19] = [
    "def", "end", "if", "else", "while", "for", "in", "return", "break", "int", "float", "bool",
    "string", "true", "false", "get", "set", "grant", "is",
];

/// Where something was written.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub line: usize,
    start: usize,
    end: usize,
}

/// After the last word comes one with no text.
#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    pub text: &'a str,
    pub place: Place,
    case: Case,
}

/// How keywords are told from names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    Any,
    Exact,
}

impl Place {
    pub const START: Self = Self { line: 1, start: 0, end: 0 };

    pub fn through(self, last: Self) -> Self {
        Self { end: last.end.max(self.end), ..self }
    }

    pub fn fault(self, message: String) -> Fault {
        Fault { line: self.line, place: self.start..self.end, message }
    }
}

impl Word<'_> {
    pub fn is(self, keyword: &str) -> bool {
        self.text == keyword || self.case == Case::Any && self.text.eq_ignore_ascii_case(keyword)
    }

    pub fn is_any(self, keywords: &[&str]) -> bool {
        keywords.iter().any(|keyword| self.is(keyword))
    }

    pub fn is_name(self) -> bool {
        self.text.starts_with(starts_name) && !self.is_any(&RESERVED)
    }

    /// As a message calls it.
    pub fn shown(self) -> String {
        match self.text.char_indices().nth(40) {
            _ if self.text.is_empty() => "the end of the file".to_owned(),
            _ if self.text.starts_with("/*") => "a comment that is not closed".to_owned(),
            _ if self.text.starts_with(char::is_control) => "a control character".to_owned(),
            Some((cut, _)) => format!("`{}...`", &self.text[..cut]),
            None => format!("`{}`", self.text),
        }
    }
}

fn starts_name(sign: char) -> bool {
    sign.is_alphabetic() || sign == '_'
}

fn continues_name(sign: char) -> bool {
    sign.is_alphanumeric() || sign == '_' || ('\u{300}'..='\u{36F}').contains(&sign)
}

pub fn split(text: &str, case: Case) -> Vec<Word<'_>> {
    let mut words: Vec<Word> = Vec::new();
    let mut start = 0;
    let mut line = 1;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let run = |fits: fn(char) -> bool| rest.find(|next| !fits(next)).unwrap_or(rest.len());
        let (length, is_word) = match first {
            _ if first == '#' || rest.starts_with("//") => {
                (run(|next| !matches!(next, '\n' | '\r')), false)
            }
            _ if rest.starts_with("/*") => {
                rest[2..].find("*/").map_or((rest.len(), true), |end| (end + 4, false))
            }
            _ if first.is_whitespace() || matches!(first, '\u{200B}' | '\u{FEFF}' | '\u{1A}') => {
                (first.len_utf8(), false)
            }
            '"' => (string_length(rest), true),
            '0'..='9' => (run(|next| next.is_alphanumeric() || next == '.'), true),
            _ if starts_name(first) => (run(continues_name), true),
            _ if PAIRS.iter().any(|pair| rest.starts_with(pair)) => (2, true),
            _ => (first.len_utf8(), true),
        };
        let piece = &rest[..length];
        let place = Place { line, start, end: start + length };
        words.extend(is_word.then_some(Word { text: piece, place, case }));
        line += piece.matches('\n').count();
        start += length;
    }
    let place = words.last().map_or(Place::START, |last| last.place);
    words.push(Word { text: "", place, case });
    words
}

/// The bytes of the string at the start of `text`. One that is not closed ends with its line.
fn string_length(text: &str) -> usize {
    let mut signs = text.char_indices().skip(1).peekable();
    while let Some((at, sign)) = signs.next() {
        match sign {
            '\n' | '\r' => return at,
            '"' => return at + 1,
            '\\' => drop(signs.next_if(|&(_, next)| matches!(next, '"' | '\\'))),
            _ => {}
        }
    }
    text.len()
}
