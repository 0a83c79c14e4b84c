//! Cuts `.dt` text into lines of tokens.
//!
//! The lexer only finds where pieces end: at a space outside brackets and quotes. Rust's own
//! lexer reads each piece, and all its tokens take the location of the piece.

use std::ops::Range;

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};

use super::lines::is_blank;
use super::quoted::{comment_length, ends_in_other_word, literal_length};
use super::{Location, Token};
use crate::finding::{Finding, Limit, Mistake};
use crate::limits;

pub(crate) struct Lexer<'a> {
    /// The file's text, up to the end of the part to scan.
    text: &'a str,
    at: usize,
}

fn is_dash(character: char) -> bool {
    matches!(character, '-' | '\u{2010}'..='\u{2015}' | '\u{2212}')
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, part: Range<usize>) -> Self {
        Self { text: &text[..part.end], at: part.start }
    }

    pub fn rest(&self) -> &'a str {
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
        let location = Location::text(self.at..end);
        self.at = end;
        Some(Token { tree, location })
    }

    fn piece(&mut self, in_cells: bool, tokens: &mut Vec<Token>) -> Result<(), Finding> {
        let start = self.at;
        let piece = self.piece_text(in_cells)?;
        let location = Location::text(start..self.at);
        let Ok(stream) = piece.parse::<TokenStream>() else {
            return Err(Finding::new(location, Mistake::NotTokens));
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
        tokens.extend(trees.into_iter().map(|tree| Token { tree, location }));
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
            // rustc's lexer would report `it's` by itself, with no location. As two tokens, it is ours.
            if matches!(character, '\'' | '"' | '#') && ends_in_other_word(&piece) {
                piece.push(' ');
            }
            if self.skip_quoted(&piece)? {
                piece.push_str(&self.text[start..self.at]);
                continue;
            }
            self.at += character.len_utf8();
            let refuse = |mistake| Err(Finding::new(Location::text(start..start + 1), mistake));
            match character {
                '(' | '[' | '{' if open.len() == limits::NESTING => {
                    return Err(Finding::new(Location::text(start..self.at), Limit::Nesting));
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
        self.skip(literal_length(before, self.rest()), "\"")
    }

    fn skip_comment(&mut self) -> Result<bool, Finding> {
        self.skip(comment_length(self.rest()), "/*")
    }

    /// Passes `length` bytes, and tells whether that was any. With no length, `opening` is unclosed.
    fn skip(&mut self, length: Option<usize>, opening: &'static str) -> Result<bool, Finding> {
        let location = Location::text(self.at..self.at + opening.len());
        let length = length.ok_or_else(|| Finding::new(location, Mistake::Unclosed(opening)))?;
        self.at += length;
        Ok(length > 0)
    }
}

fn unclosed_bracket((bracket, at): (char, usize)) -> Finding {
    let bracket = match bracket {
        '(' => "(",
        '[' => "[",
        _ => "{",
    };
    Finding::new(Location::text(at..at + 1), Mistake::Unclosed(bracket))
}
