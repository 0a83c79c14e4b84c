//! Reads the signs, words, numbers and strings of FEEL. A name may hold spaces, so there are no tokens.

use std::str::Chars;

/// The words that end a name.
const KEYWORDS: [&str; 9] =
    ["and", "or", "in", "between", "then", "else", "instance", "satisfies", "return"];

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    /// It starts with neither a space nor a comment.
    pub rest: &'a str,
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || "_?'’".contains(character)
}

impl<'a> Cursor<'a> {
    pub fn new(mut rest: &'a str) -> Self {
        loop {
            rest = rest.trim_start();
            rest = match (rest.strip_prefix("//"), rest.strip_prefix("/*")) {
                (Some(line), _) => line.split_once('\n').map_or("", |(_, later)| later),
                (_, Some(block)) if block.contains("*/") => {
                    block.split_once("*/").unwrap_or_default().1
                }
                _ => return Self { rest },
            };
        }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        *self = Self::new(rest);
        taken
    }

    pub fn eat(&mut self, sign: &str) -> bool {
        self.rest.starts_with(sign) && !self.take(sign.len()).is_empty()
    }

    /// The same for text that must not be the start of a longer word.
    pub fn eat_word(&mut self, word: &str) -> bool {
        self.starts_with_word(word) && self.eat(word)
    }

    pub fn starts_with_word(self, word: &str) -> bool {
        self.rest.strip_prefix(word).is_some_and(|rest| !rest.starts_with(is_in_word))
    }

    /// Words with spaces or dots between them. The first `known` bytes may hold anything.
    pub fn name(&mut self, known: usize) -> Option<String> {
        let word_at = |at: usize| {
            let rest = &self.rest[at..];
            &rest[..rest.find(|character| !is_in_word(character)).unwrap_or(rest.len())]
        };
        let mut end = known;
        if known == 0 {
            self.rest.chars().next().filter(|&first| first.is_alphabetic() || first == '_')?;
            end = word_at(0).len();
        }
        loop {
            let rest = &self.rest[end..];
            let next = self.rest.len() - rest.strip_prefix('.').unwrap_or(rest.trim_start()).len();
            let word = word_at(next);
            if word.is_empty() || KEYWORDS.contains(&word) && !rest.starts_with('.') {
                return Some(self.take(end).split_whitespace().collect::<Vec<_>>().join(" "));
            }
            end = next + word.len();
        }
    }

    /// Digits, with any fraction and exponent.
    pub fn number(&mut self) -> Option<&'a str> {
        let digits_at = |at: usize| self.rest[at..].bytes().take_while(u8::is_ascii_digit).count();
        let mut end = digits_at(0);
        if self.rest[end..].starts_with('.') && digits_at(end + 1) > 0 {
            end += 1 + digits_at(end + 1);
        }
        if end > 0 && self.rest[end..].starts_with(['e', 'E']) {
            let start = end + 1 + usize::from(self.rest[end + 1..].starts_with(['+', '-']));
            end = if digits_at(start) > 0 { start + digits_at(start) } else { end };
        }
        (end > 0).then(|| self.take(end))
    }

    /// What is between the quotes, with its escapes undone.
    pub fn string(&mut self) -> Option<String> {
        // In UTF-16, since two `\u` escapes may make one character.
        let mut units = Vec::new();
        let mut rest = self.rest.strip_prefix('"')?.chars();
        loop {
            let character = match rest.next()? {
                '"' => break,
                '\\' => match rest.next()? {
                    'u' => {
                        units.push(u16::try_from(hexadecimal(&mut rest, 4)?).ok()?);
                        continue;
                    }
                    'U' => char::from_u32(hexadecimal(&mut rest, 6)?)?,
                    'n' => '\n',
                    'r' => '\r',
                    't' => '\t',
                    sign @ ('"' | '\'' | '\\') => sign,
                    _ => return None,
                },
                other => other,
            };
            units.extend_from_slice(character.encode_utf16(&mut [0; 2]));
        }
        let text = String::from_utf16(&units).ok()?;
        *self = Self::new(rest.as_str());
        Some(text)
    }
}

fn hexadecimal(rest: &mut Chars, digits: usize) -> Option<u32> {
    u32::from_str_radix(&rest.take(digits).collect::<String>(), 16).ok()
}
