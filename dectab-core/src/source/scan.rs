//! Cuts `.dt` text into lines of tokens.
//!
//! The scanner only finds where pieces end: at a space outside brackets and quotes. Rust's own
//! lexer reads each piece, and all its tokens take the place of the piece.

use std::ops::Range;

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};

use super::{Place, Token};
use crate::finding::{Finding, Limit, Mistake};
use crate::limits;

pub(crate) struct Scanner<'a> {
    /// The file's text, up to the end of the part to scan.
    text: &'a str,
    at: usize,
}

/// Whether `character` only separates, as the spaces of word processors and web pages do.
pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

fn is_dash(character: char) -> bool {
    matches!(character, '-' | '\u{2010}'..='\u{2015}' | '\u{2212}')
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, part: Range<usize>) -> Self {
        Self { text: &text[..part.end], at: part.start }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<char> {
        match *self.text.as_bytes().get(self.at)? {
            byte @ 0..0x80 => Some(byte as char),
            _ => self.rest().chars().next(),
        }
    }

    /// Passes the rest of the line without reading it as tokens, and returns where it stands.
    pub fn skip_line(&mut self) -> Range<usize> {
        let start = self.at;
        self.at += self.rest().find('\n').unwrap_or(self.rest().len());
        start..self.at
    }

    /// Passes blanks and comments, and returns the text from there to the end of its line.
    pub fn peek_line(&mut self) -> Result<Option<&'a str>, Finding> {
        while let Some(character) = self.peek() {
            if is_blank(character) {
                self.at += character.len_utf8();
            } else if !self.skip_comment()? {
                break;
            }
        }
        Ok(self.rest().lines().next())
    }

    /// The tokens up to the next `;` or line end outside brackets. Empty at the end of the text.
    pub fn line(&mut self) -> Result<Vec<Token>, Finding> {
        let mut tokens = Vec::new();
        let mut in_cells = true;
        while let Some(character) = self.peek() {
            match character {
                ' ' => self.at += 1,
                '\n' | ';' if tokens.is_empty() => self.at += 1,
                '\n' | ';' => break,
                '/' if self.skip_comment()? => {}
                '@' | '#' if in_cells && tokens.is_empty() => in_cells = false,
                _ => {
                    if let Some(token) = in_cells.then(|| self.short_cell(character)).flatten() {
                        in_cells = character != '|';
                        tokens.push(token);
                    } else if is_blank(character) {
                        self.at += character.len_utf8();
                    } else {
                        self.piece(in_cells, &mut tokens)?;
                    }
                }
            }
        }
        Ok(tokens)
    }

    /// Reads a `-`, a single letter or the `|`. Large tables hold little else.
    fn short_cell(&mut self, character: char) -> Option<Token> {
        let end = self.at + character.len_utf8();
        let tree: TokenTree = match (character, self.text.as_bytes().get(end)) {
            ('|', _) => Punct::new('|', Spacing::Alone).into(),
            (_, Some(b'0'..=b'9' | b'>')) => return None,
            ('a'..='z' | 'A'..='Z', Some(b' ')) => {
                Ident::new(&self.text[self.at..end], Span::call_site()).into()
            }
            _ if is_dash(character) => Punct::new('-', Spacing::Alone).into(),
            _ => return None,
        };
        let place = Place::text(self.at..end);
        self.at = end;
        Some(Token { tree, place })
    }

    fn piece(&mut self, in_cells: bool, tokens: &mut Vec<Token>) -> Result<(), Finding> {
        let start = self.at;
        let piece = self.piece_text(in_cells)?;
        let place = Place::text(start..self.at);
        let Ok(stream) = piece.parse::<TokenStream>() else {
            return Err(Finding::new(place, Mistake::NotTokens));
        };
        let mut trees: Vec<TokenTree> = stream.into_iter().collect();
        let negation = usize::from(piece.starts_with('!'));
        if in_cells
            && piece[negation..].starts_with('-')
            && matches!(trees[negation..], [_, TokenTree::Literal(_)])
        {
            // A negative number is one cell, exactly as it is when a `$x:literal` holds it.
            let number = Group::new(Delimiter::None, trees.drain(negation..).collect());
            trees.push(number.into());
        }
        tokens.extend(trees.into_iter().map(|tree| Token { tree, place }));
        Ok(())
    }

    /// Reads one piece, with plain spaces and hyphens for those that a word processor typed.
    fn piece_text(&mut self, in_cells: bool) -> Result<String, Finding> {
        let mut piece = String::new();
        let mut open: Vec<(char, usize)> = Vec::new();
        while let Some(character) = self.peek() {
            let start = self.at;
            let is_comment = self.rest().starts_with("//") || self.rest().starts_with("/*");
            let separates = is_blank(character) || is_comment;
            if open.is_empty() && (separates || character == ';' || in_cells && character == '|') {
                break;
            }
            if self.skip_comment()? {
                piece.push(' ');
                continue;
            }
            if matches!(character, '\'' | '"' | '#') && ends_in_reserved_prefix(&piece) {
                piece.push(' ');
            }
            if self.skip_quoted(&piece)? {
                piece.push_str(&self.text[start..self.at]);
                continue;
            }
            self.at += character.len_utf8();
            let refuse = |mistake| Err(Finding::new(Place::text(start..start + 1), mistake));
            match character {
                '(' | '[' | '{' if open.len() == limits::NESTING => {
                    return Err(Finding::new(Place::text(start..self.at), Limit::Nesting));
                }
                '(' | '[' | '{' => open.push((character, start)),
                ')' | ']' | '}' => match (open.pop(), character) {
                    (Some(('(', _)), ')') | (Some(('[', _)), ']') | (Some(('{', _)), '}') => {}
                    (Some(opening), _) => return Err(unclosed_bracket(opening)),
                    (None, _) => return refuse(Mistake::Unopened(character)),
                },
                _ => {}
            }
            piece.push(match character {
                _ if separates => ' ',
                _ if in_cells && is_dash(character) => '-',
                _ => character,
            });
        }
        open.pop().map_or(Ok(piece), |opening| Err(unclosed_bracket(opening)))
    }

    /// Passes a string or character literal, if one starts here. `before` may end in its prefix.
    fn skip_quoted(&mut self, before: &str) -> Result<bool, Finding> {
        let rest = self.rest();
        let length = if rest.starts_with('"') {
            let unclosed = Finding::new(Place::text(self.at..self.at + 1), Mistake::Unclosed("\""));
            string_length(before, rest).ok_or(unclosed)?
        } else if let Some(escaped) = rest.strip_prefix("'\\") {
            let mut characters = escaped.char_indices().take(10).skip(1);
            characters.find(|&(_, character)| character == '\'').map_or(0, |(at, _)| at + 3)
        } else {
            let mut characters = rest.chars();
            match (characters.next(), characters.next(), characters.next()) {
                (Some('\''), Some(character), Some('\'')) => character.len_utf8() + 2,
                _ => 0,
            }
        };
        self.at += length;
        Ok(length > 0)
    }

    fn skip_comment(&mut self) -> Result<bool, Finding> {
        if self.rest().starts_with("//") {
            self.skip_line();
            return Ok(true);
        }
        if !self.rest().starts_with("/*") {
            return Ok(false);
        }
        let bytes = self.text.as_bytes();
        let mut at = self.at + 2;
        let mut depth = 1;
        while depth > 0 {
            match bytes.get(at..at + 2) {
                Some(b"/*") => (at, depth) = (at + 2, depth + 1),
                Some(b"*/") => (at, depth) = (at + 2, depth - 1),
                Some(_) => at += 1,
                None => {
                    let place = Place::text(self.at..self.at + 2);
                    return Err(Finding::new(place, Mistake::Unclosed("/*")));
                }
            }
        }
        self.at = at;
        Ok(true)
    }
}

/// rustc's lexer would report `it's` by itself, with no place. As two tokens, it is ours to report.
fn ends_in_reserved_prefix(piece: &str) -> bool {
    let unhashed = piece.trim_end_matches('#');
    let word = unhashed.rsplit(|last: char| !last.is_alphanumeric() && last != '_').next();
    match word.unwrap_or_default() {
        "r" | "br" | "cr" => false,
        "" | "b" | "c" => unhashed.len() < piece.len(),
        _ => true,
    }
}

fn unclosed_bracket((bracket, at): (char, usize)) -> Finding {
    let bracket = match bracket {
        '(' => "(",
        '[' => "[",
        _ => "{",
    };
    Finding::new(Place::text(at..at + 1), Mistake::Unclosed(bracket))
}

/// The length of the string literal whose opening quote starts `rest`.
fn string_length(before: &str, rest: &str) -> Option<usize> {
    let prefix = before.trim_end_matches('#');
    if prefix.ends_with('r') {
        let closing = format!("\"{}", &before[prefix.len()..]);
        return Some(1 + rest[1..].find(&closing)? + closing.len());
    }
    let mut at = 1;
    loop {
        match rest.as_bytes().get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}
