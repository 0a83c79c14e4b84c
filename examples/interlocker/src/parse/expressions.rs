//! Reads operators, literals, variables and calls.

use super::{Parsed, Parser};
use crate::Value;
use crate::library::EXTERNS;
use crate::tree::{Expression, Form, Operator};
use crate::value::{BOOL, FLOAT, INT, TEXT};
use crate::words::Word;

/// No operator makes an array or a string, so these bound them all.
const MOST_ITEMS: usize = 1024;
const MOST_CHARACTERS: usize = 1024;

impl<'a> Parser<'a, '_> {
    pub(super) fn expression(&mut self) -> Parsed<Expression<'a>> {
        self.operators_from(0)
    }

    /// An expression whose operators have at least the rank `lowest`.
    fn operators_from(&mut self, lowest: u8) -> Parsed<Expression<'a>> {
        let mut left = self.operand()?;
        while let Some((_, rank)) = Operator::of(self.peek().text).filter(|own| own.1 >= lowest) {
            let mut rest = Vec::new();
            while let Some((operator, _)) =
                Operator::of(self.peek().text).filter(|own| own.1 == rank)
            {
                let sign = self.peek();
                self.at += 1;
                rest.push((operator, sign, self.operators_from(rank + 1)?));
            }
            let place = left.place.through(self.last_place());
            left = Expression { form: Form::Chain(Box::new(left), rest), place };
        }
        Ok(left)
    }

    pub(super) fn operand(&mut self) -> Parsed<Expression<'a>> {
        let start = self.peek().place;
        let form = self.nested(Self::form)?;
        Ok(Expression { form, place: start.through(self.last_place()) })
    }

    pub(super) fn starts_call(&self) -> bool {
        let first = self.peek();
        first.is_any(&["get", "set", "grant", "is", "extern"])
            || first.is_name() && self.words[self.at + 1].is("(")
    }

    pub(super) fn index(&mut self) -> Parsed<Option<Expression<'a>>> {
        if !self.eat("[") {
            return Ok(None);
        }
        let index = self.expression()?;
        self.expect("]").map(|()| Some(index))
    }

    fn form(&mut self) -> Parsed<Form<'a>> {
        if self.eat("(") {
            let inner = self.expression()?;
            self.expect(")").map(|()| inner.form)
        } else if self.eat("!") {
            Ok(Form::Not(Box::new(self.operand()?)))
        } else if self.eat("-") {
            self.number("-").unwrap_or_else(|| Ok(Form::Negative(Box::new(self.operand()?))))
        } else if self.eat("{") {
            self.array()
        } else if self.starts_call() {
            self.call()
        } else if let Some(name) = self.take_if(Word::is_name) {
            self.reference(name)
        } else {
            self.literal()
        }
    }

    fn array(&mut self) -> Parsed<Form<'a>> {
        let items = self.list("}", Self::expression)?;
        if let Some(extra) = items.get(MOST_ITEMS) {
            let message = format!("the array has more items than the limit of {MOST_ITEMS}");
            return Err(self.fault(extra.place, message));
        }
        Ok(Form::Array(items))
    }

    fn call(&mut self) -> Parsed<Form<'a>> {
        let external = if self.eat("extern") {
            Some(self.one_of(&EXTERNS, "`extern` can call")?)
        } else {
            None
        };
        let name = self.peek();
        if external.is_none() && self.take_if(Word::is_name).is_none() {
            return self.phrase();
        }
        self.expect("(")?;
        let arguments = self.list(")", Self::expression)?;
        Ok(match external {
            Some(builtin) => Form::Builtin(builtin, arguments),
            None => Form::Call(name, arguments),
        })
    }

    fn reference(&mut self, name: Word<'a>) -> Parsed<Form<'a>> {
        if self.eat(".") {
            return self.expect("len").map(|()| Form::Length(name));
        }
        Ok(self.index()?.map_or(Form::Variable(name), |index| Form::Item(name, Box::new(index))))
    }

    fn literal(&mut self) -> Parsed<Form<'a>> {
        if let Some(word) = self.take_if(|word| word.is_any(&["true", "false"])) {
            Ok(Form::Literal(Value::Bool(word.is("true")), BOOL))
        } else if let Some(word) = self.take_if(|word| word.text.starts_with('"')) {
            let text = unquoted(word.text).map_err(|message| self.fault(word.place, message))?;
            Ok(Form::Literal(text.as_str().into(), TEXT))
        } else if self.peek().is_any(&["'", "“", "”", "„"]) {
            Err(self.expected("a string in plain double quotes"))
        } else {
            self.number("").unwrap_or_else(|| Err(self.lacks("a value")))
        }
    }

    /// A whole number that no `int` holds is a `float`.
    fn number(&mut self, sign: &str) -> Option<Parsed<Form<'a>>> {
        let word =
            self.take_if(|word| word.text.starts_with(|first: char| first.is_ascii_digit()))?;
        let text = format!("{sign}{}", word.text);
        let is_digits =
            |part: &str| !part.is_empty() && part.bytes().all(|own| own.is_ascii_digit());
        let is_plain = word.text.splitn(2, '.').all(is_digits);
        let float = text.parse().ok().filter(|float: &f64| is_plain && float.is_finite());
        Some(match (text.parse(), float) {
            (Ok(int), _) => Ok(Form::Literal(Value::Int(int), INT)),
            (_, Some(float)) => Ok(Form::Literal(Value::Float(float), FLOAT)),
            _ => {
                let message = format!("{} is no number such as `12` or `0.5`", word.shown());
                Err(self.fault(word.place, message))
            }
        })
    }
}

fn unquoted(quoted: &str) -> Result<String, String> {
    let mut text = String::new();
    let mut signs = quoted.chars().skip(1);
    for _ in 0..=MOST_CHARACTERS {
        text.push(match signs.next().ok_or("this string is not closed in its line")? {
            '"' => return Ok(text),
            '\\' => match signs.next() {
                Some('b') => '\u{8}',
                Some('f') => '\u{C}',
                Some('n') => '\n',
                Some('r') => '\r',
                Some('t') => '\t',
                Some(plain @ ('"' | '\'' | '\\')) => plain,
                _ => return Err("a `\\` in a string takes one of `b f n r t \" ' \\`".to_owned()),
            },
            plain => plain,
        });
    }
    Err(format!("the string is longer than the limit of {MOST_CHARACTERS} characters"))
}
