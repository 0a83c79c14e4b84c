//! Reads functions and statements. After a fault, it goes on at the next line.

mod expressions;
mod phrases;

use crate::Fault;
use crate::tree::{
    Assignment, Expression, File, Form, Function, Operator, Signature, Statement, Variable,
};
use crate::value::{Scalar, Type};
use crate::words::{Place, Word};

/// Of blocks and expressions together. The parser and the checker recurse that far.
const MOST_DEPTH: usize = 100;
/// These start what a station's file holds besides functions.
const OPENINGS: [&str; 5] = ["module", "schema", "config", "signaltypes", "peripheraltypes"];

/// The fault is noted already.
struct Noted;
type Parsed<T> = Result<T, Noted>;

struct Parser<'a, 'p> {
    words: &'p [Word<'a>],
    at: usize,
    faults: &'p mut Vec<Fault>,
    depth: usize,
    /// Whether the present function gives a value.
    has_result: bool,
    /// Whether the rest of that function was passed over, so that its `end`s are not missed.
    is_given_up: bool,
}

pub fn file<'a>(words: &[Word<'a>], faults: &mut Vec<Fault>) -> File<'a> {
    let mut parser =
        Parser { words, at: 0, faults, depth: 0, has_result: false, is_given_up: false };
    let mut file = File::default();
    while !parser.peek().is("") {
        parser.is_given_up = false;
        if parser.eat("def") {
            file.functions.extend(parser.function().ok());
            continue;
        }
        let start = parser.at;
        let is_station = parser.peek().is_any(&OPENINGS);
        if !is_station {
            parser.expected("`def`");
        }
        parser.pass_to_function();
        file.has_module |= is_station && words[start..parser.at].iter().any(|own| own.is("module"));
    }
    file
}

impl<'a> Parser<'a, '_> {
    fn peek(&self) -> Word<'a> {
        self.words[self.at]
    }

    fn last_place(&self) -> Place {
        self.words[self.at.saturating_sub(1)].place
    }

    fn take_if(&mut self, fits: impl FnOnce(Word<'a>) -> bool) -> Option<Word<'a>> {
        let word = self.peek();
        (!word.is("") && fits(word)).then_some(word).inspect(|_| self.at += 1)
    }

    fn eat(&mut self, keyword: &str) -> bool {
        self.take_if(|word| word.is(keyword)).is_some()
    }

    fn fault(&mut self, place: Place, message: String) -> Noted {
        if !self.is_given_up {
            self.faults.push(place.fault(message));
        }
        Noted
    }

    fn expected(&mut self, wanted: &str) -> Noted {
        let found = self.peek();
        self.fault(found.place, format!("expected {wanted}, found {}", found.shown()))
    }

    /// The same within a statement, whose line may have ended too early.
    fn lacks(&mut self, wanted: &str) -> Noted {
        let last = self.last_place();
        if self.peek().place.line == last.line {
            return self.expected(wanted);
        }
        self.fault(last, format!("expected {wanted} at the end of this line"))
    }

    fn expect(&mut self, keyword: &str) -> Parsed<()> {
        if self.eat(keyword) { Ok(()) } else { Err(self.lacks(&format!("`{keyword}`"))) }
    }

    fn name(&mut self) -> Parsed<Word<'a>> {
        self.take_if(Word::is_name).ok_or_else(|| self.lacks("a name"))
    }

    fn pass_to_function(&mut self) {
        while self.take_if(|word| !word.is("def")).is_some() {}
    }

    fn pass_line(&mut self) {
        let line = self.last_place().line;
        let is_passed =
            |word: Word| word.place.line == line && !word.is_any(&["end", "else", "def"]);
        while self.take_if(is_passed).is_some() {}
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MOST_DEPTH {
            let message = format!("this is nested more deeply than the limit of {MOST_DEPTH}");
            self.fault(self.peek().place, message);
            self.pass_to_function();
            self.is_given_up = true;
            return Err(Noted);
        }
        self.depth += 1;
        let parsed = read(self);
        self.depth -= 1;
        parsed
    }

    /// Items with commas between them, up to the sign that `closes` them.
    fn list<T>(&mut self, closes: &str, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(closes) {
            if !items.is_empty() && !self.eat(",") {
                return Err(self.lacks(&format!("`,` or `{closes}`")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn function(&mut self) -> Parsed<Function<'a>> {
        let name = self.name().inspect_err(|_| self.pass_to_function())?;
        let signature = self.signature().inspect_err(|_| self.pass_line()).ok();
        self.has_result = signature.as_ref().is_none_or(|own| own.result != Type::Nothing);
        Ok(Function { name, signature, body: self.body(name) })
    }

    fn signature(&mut self) -> Parsed<Signature<'a>> {
        self.expect("(")?;
        let parameters = self.list(")", Self::variable)?;
        let result = if self.eat(":") { self.type_name()? } else { Type::Nothing };
        Ok(Signature { parameters, result })
    }

    fn scalar(&self) -> Option<Scalar> {
        Scalar::ALL.into_iter().find(|scalar| self.peek().is(scalar.keyword()))
    }

    fn type_name(&mut self) -> Parsed<Type> {
        let scalar =
            self.scalar().ok_or_else(|| self.lacks("`int`, `float`, `bool` or `string`"))?;
        self.at += 1;
        self.with_brackets(Type::One(scalar))
    }

    fn with_brackets(&mut self, so_far: Type) -> Parsed<Type> {
        match so_far {
            Type::One(scalar) if self.eat("[") => self.expect("]").map(|()| Type::Array(scalar)),
            _ => Ok(so_far),
        }
    }

    /// `string ids[]`, or `string[] ids`.
    fn variable(&mut self) -> Parsed<Variable<'a>> {
        let of_type = self.type_name()?;
        Ok(Variable { name: self.name()?, of_type: self.with_brackets(of_type)? })
    }

    fn statements(&mut self) -> Vec<Statement<'a>> {
        let mut statements = Vec::new();
        while !self.peek().is_any(&["end", "else", "def", ""]) {
            let statement = self.nested(Self::statement).inspect_err(|_| self.pass_line());
            statements.push(statement.unwrap_or(Statement::Broken));
        }
        statements
    }

    /// Statements, and the `end` of what `opener` has opened.
    fn body(&mut self, opener: Word) -> Vec<Statement<'a>> {
        let mut statements = self.statements();
        while let Some(stray) = self.take_if(|word| word.is("else")) {
            self.fault(stray.place, "this `else` belongs to no `if`".to_owned());
            statements.push(Statement::Broken);
            statements.extend(self.statements());
        }
        if !self.eat("end") {
            let message = format!(
                "an `end` is missing in {}: each `def`, `if`, `else if`, `while` and `for` needs its own",
                opener.shown()
            );
            self.fault(opener.place, message);
            self.is_given_up = true;
            statements.push(Statement::Broken);
        }
        statements
    }

    /// After a fault, the statement that it belongs to is kept.
    fn expression_or_broken(&mut self) -> Expression<'a> {
        self.expression().unwrap_or_else(|Noted| self.broken())
    }

    fn broken(&mut self) -> Expression<'a> {
        self.pass_line();
        Expression { form: Form::Broken, place: self.last_place() }
    }

    fn statement(&mut self) -> Parsed<Statement<'a>> {
        let first = self.peek();
        if self.eat("if") {
            let condition = self.condition();
            let mut then = self.statements();
            let otherwise = if self.eat("else") {
                self.body(first)
            } else {
                then.extend(self.body(first));
                Vec::new()
            };
            Ok(Statement::If(condition, then, otherwise))
        } else if self.eat("while") {
            Ok(Statement::While(self.condition(), self.body(first)))
        } else if self.eat("for") {
            let variable = self.variable().ok();
            let is_whole = variable.is_some() && self.expect("in").is_ok();
            let array = if is_whole { self.expression_or_broken() } else { self.broken() };
            Ok(Statement::For(variable, array, self.body(first)))
        } else {
            self.simple_statement()
        }
    }

    fn condition(&mut self) -> Expression<'a> {
        let condition = self.expression_or_broken();
        if self.peek().is("=") {
            self.expected("`==`");
            return self.broken();
        }
        condition
    }

    fn simple_statement(&mut self) -> Parsed<Statement<'a>> {
        let first = self.peek();
        if self.eat("break") {
            Ok(Statement::Break(first.place))
        } else if self.eat("return") {
            let next = self.peek();
            let goes_on = next.place.line == first.place.line && !next.is_any(&["end", "else"]);
            let value = (self.has_result || goes_on).then(|| self.expression_or_broken());
            Ok(Statement::Return(first.place, value))
        } else if self.scalar().is_some() {
            let variable = self.variable()?;
            Ok(Statement::Declare(variable, self.eat("=").then(|| self.expression_or_broken())))
        } else if self.starts_call() {
            self.operand().map(Statement::Call)
        } else if first.is_name() {
            self.assignment().map(Statement::Assign)
        } else {
            let noted = self.expected("a statement");
            self.at += 1;
            Err(noted)
        }
    }

    fn assignment(&mut self) -> Parsed<Assignment<'a>> {
        let name = self.name()?;
        let index = self.index()?;
        let sign = self.peek();
        let operator = match sign.text.strip_suffix('=').and_then(Operator::of) {
            Some((operator @ Operator::Arithmetic(_), _)) => Some((operator, sign)),
            _ if sign.is("=") => None,
            _ => return Err(self.lacks(&format!("`=`, `+=` or `(` after {}", name.shown()))),
        };
        self.at += 1;
        Ok(Assignment { name, index, operator, value: self.expression()? })
    }
}
