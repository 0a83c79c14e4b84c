//! Prints tokens as a person would space them.
//!
//! The text depends on the tokens alone, so two stubs are the same exactly if their texts are.

use proc_macro2::{Delimiter, TokenTree};

use super::{Token, Tokens};

const OPERATORS: [&str; 24] = [
    "<<=", ">>=", "..=", "...", "::", "->", "=>", "==", "!=", "<=", ">=", "&&", "||", "+=", "-=",
    "*=", "/=", "%=", "^=", "&=", "|=", "<<", ">>", "..",
];

/// Keywords after which an operand is yet to come.
const KEYWORDS: [&str; 12] =
    ["as", "break", "dyn", "else", "if", "in", "let", "match", "move", "mut", "return", "while"];

pub(crate) fn expression(tokens: &[Token]) -> String {
    Printer::default().print(tokens)
}

pub(crate) fn ty(tokens: &[Token]) -> String {
    Printer { in_type: true, ..Printer::default() }.print(tokens)
}

/// The operator that starts `tokens`, if it has several characters.
pub(crate) fn long_operator(tokens: &[Token]) -> Option<&'static str> {
    let is_long = tokens.len() > 1 && tokens[0].is_joint();
    is_long.then(|| OPERATORS.into_iter().find(|operator| tokens.has_operator(0, operator)))?
}

#[derive(Clone, Copy, Default, PartialEq)]
enum After {
    /// The next token follows with no space.
    #[default]
    Prefix,
    Operator,
    Operand,
}

#[derive(Default)]
struct Printer {
    text: String,
    after: After,
    in_type: bool,
    in_closure_head: bool,
    open_angles: usize,
}

impl Printer {
    fn print(mut self, tokens: &[Token]) -> String {
        let tokens = tokens.flatten();
        let mut rest = &tokens[..];
        while let [token, ..] = rest {
            let mut length = 1;
            match &token.tree {
                TokenTree::Punct(punct) => {
                    let is_angle = self.in_type || self.open_angles > 0;
                    let single = punct.as_char().to_string();
                    let operator = long_operator(rest)
                        .filter(|operator| !(is_angle && operator.starts_with(['<', '>'])))
                        .unwrap_or(&single);
                    length = operator.len();
                    self.operator(operator);
                }
                TokenTree::Group(group) => self.group(token, group.delimiter()),
                word => {
                    let word = word.to_string();
                    let is_keyword = KEYWORDS.contains(&word.as_str());
                    self.spaced(&word, if is_keyword { After::Operator } else { After::Operand });
                }
            }
            rest = &rest[length..];
        }
        self.text
    }

    fn group(&mut self, token: &Token, delimiter: Delimiter) {
        let printer = Self { in_type: self.in_type, ..Self::default() };
        let inner = printer.print(&token.inside(delimiter).unwrap_or_default());
        match delimiter {
            Delimiter::Brace if inner.is_empty() => self.spaced("{}", After::Operand),
            Delimiter::Brace => self.spaced(&format!("{{ {inner} }}"), After::Operand),
            Delimiter::Bracket => self.attached(&format!("[{inner}]"), After::Operand),
            _ => self.attached(&format!("({inner})"), After::Operand),
        }
    }

    fn operator(&mut self, operator: &str) {
        let is_infix = self.after == After::Operand;
        match operator {
            "." | "::" | ".." | "..=" | "!" => self.attached(operator, After::Prefix),
            "?" => self.attached(operator, After::Operand),
            "," | ";" | ":" => self.attached(operator, After::Operator),
            "<" if self.in_type || self.open_angles > 0 || self.text.ends_with("::") => {
                self.open_angles += 1;
                self.attached(operator, After::Prefix);
            }
            ">" if self.open_angles > 0 => {
                self.open_angles -= 1;
                self.attached(operator, After::Operand);
            }
            "|" if self.in_closure_head => {
                self.in_closure_head = false;
                self.attached(operator, After::Operator);
            }
            "|" if self.after == After::Operator || self.text.is_empty() => {
                self.in_closure_head = true;
                self.spaced(operator, After::Prefix);
            }
            "|" if self.text.ends_with("..") => {
                self.after = After::Operand;
                self.spaced(operator, After::Operator);
            }
            "'" | "#" | "$" => self.spaced(operator, After::Prefix),
            "-" | "*" | "&" | "&&" | "@" if !is_infix => self.spaced(operator, After::Prefix),
            _ => self.spaced(operator, After::Operator),
        }
    }

    /// Appends `text` with no space if it follows an operand.
    fn attached(&mut self, text: &str, after: After) {
        if self.after == After::Operand {
            self.after = After::Prefix;
        }
        self.spaced(text, after);
    }

    fn spaced(&mut self, text: &str, after: After) {
        if self.after != After::Prefix {
            self.text.push(' ');
        }
        self.text.push_str(text);
        self.after = after;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tokens(text: &str) -> Vec<Token> {
        let stream: proc_macro2::TokenStream = text.parse().unwrap();
        stream.into_iter().map(Token::inline).collect()
    }

    #[test]
    fn well_spaced_code_prints_as_it_was_written() {
        for code in [
            "self.timer.expired(now)",
            "a && !b || c[0] < -1",
            "matches!(x, Some(1..=9 | 20.. | 3))",
            "list.iter().any(|item| item.ok)",
            "text.parse::<Vec<u8>>()?.len() >= 2",
            "return Err(Fault { code: 3 })",
            "*count += a * &b",
            "break 'outer",
            "> 0.0 && <= 1.0",
        ] {
            assert_eq!(expression(&tokens(code)), code);
        }
        assert_eq!(ty(&tokens("Option<Vec<&'static str>>")), "Option<Vec<&'static str>>");
    }

    #[test]
    fn spacing_makes_no_difference() {
        assert_eq!(expression(&tokens("a&&!b . c ( 1,2 )")), "a && !b.c(1, 2)");
    }
}
