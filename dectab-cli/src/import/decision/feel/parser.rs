//! Parses unary tests and expressions, and names whatever else it meets.
//!
//! `matches(?, "a+")` holds the function `matches`, and `> limit` a variable that must be known.

use super::cursor::Cursor;
use super::literal::Literal;
use super::tree::{Comparison, Expression, Operator, Test};

/// These keep recursion shallow, and the work on sets of values quick.
const MOST_DEPTH: usize = 32;
const MOST_OPERATORS: usize = 256;
const MOST_TESTS: usize = 4_096;

pub const TOO_EXACT: &str = "a number with more digits than `f64` keeps";

const COMPARISONS: [(&str, Comparison); 6] = [
    ("<=", Comparison::AtMost),
    (">=", Comparison::AtLeast),
    ("!=", Comparison::Unequal),
    ("<", Comparison::Below),
    (">", Comparison::Above),
    ("=", Comparison::Equal),
];

/// An entry of the input `subject`. `known` are the names that it may use, and the roots of paths.
pub fn unary_tests(text: &str, subject: &str, known: &[String]) -> Result<Test, String> {
    let subject = Expression::Name(subject.to_owned());
    Parser::whole(text, Some(&subject), known, |parser| {
        if parser.cursor.rest.is_empty()
            || parser.attempt(|it| it.expect("-").and(it.end()))?.is_some()
        {
            return Ok(Test::All(Vec::new()));
        }
        let negated = parser.attempt(|parser| {
            parser.negation()?;
            let inner = parser.list(&subject)?;
            parser.expect(")")?;
            parser.end().map(|()| Test::Not(Box::new(inner)))
        })?;
        negated.map_or_else(|| parser.list(&subject), Ok)
    })
}

/// An output entry. An empty one is `null`.
pub fn expression(text: &str, known: &[String]) -> Result<Expression, String> {
    Parser::whole(text, None, known, |parser| {
        if parser.cursor.rest.is_empty() {
            Ok(Expression::Literal(Literal::Null))
        } else {
            parser.sum()
        }
    })
}

enum Failure {
    /// Another reading may fit.
    Syntax,
    /// No reading will. It follows "holds".
    Holds(String),
}

type Parsed<T> = Result<T, Failure>;

fn holds<T>(what: &str) -> Parsed<T> {
    Err(Failure::Holds(what.to_owned()))
}

#[derive(Clone, Copy)]
struct Parser<'a> {
    cursor: Cursor<'a>,
    /// What `?` stands for.
    input: Option<&'a Expression>,
    known: &'a [String],
    depth: usize,
    operators: usize,
    tests: usize,
    /// How often `?` has been read.
    marks: usize,
}

impl<'a> Parser<'a> {
    fn whole<T>(
        text: &'a str,
        input: Option<&'a Expression>,
        known: &'a [String],
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Result<T, String> {
        let cursor = Cursor::new(text);
        let mut parser = Self { cursor, input, known, depth: 0, operators: 0, tests: 0, marks: 0 };
        let shown: String = text.trim().chars().take(80).collect();
        let shown = if shown.len() < text.trim().len() { shown + "…" } else { shown };
        match parse(&mut parser).and_then(|parsed| parser.end().map(|()| parsed)) {
            Ok(parsed) => Ok(parsed),
            Err(Failure::Holds(what)) => {
                Err(format!("the FEEL `{shown}` holds {what}, which a table's cell cannot say"))
            }
            Err(Failure::Syntax) if input.is_some() => Err(format!(
                "`{shown}` is an expression that is no FEEL, or that a table's cell cannot say: expected a value, a comparison, a range, a list or a test on `?`"
            )),
            Err(Failure::Syntax) => Err(format!(
                "`{shown}` is an expression that is no FEEL, or that a table's cell cannot say: expected a value or arithmetic"
            )),
        }
    }

    /// `None` if the text is something else, and then nothing is read.
    fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Option<T>> {
        let before = *self;
        match parse(self) {
            Err(Failure::Syntax) => {
                *self = before;
                Ok(None)
            }
            other => other.map(Some),
        }
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MOST_DEPTH {
            return holds(&format!("more than {MOST_DEPTH} levels of brackets"));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    fn expect(&mut self, sign: &str) -> Parsed<()> {
        self.cursor.eat(sign).then_some(()).ok_or(Failure::Syntax)
    }

    fn end(&self) -> Parsed<()> {
        match self.cursor.rest {
            "" => Ok(()),
            _ if self.cursor.starts_with_word("instance") => holds("`instance of`"),
            _ => Err(Failure::Syntax),
        }
    }

    /// Reads `not(`.
    fn negation(&mut self) -> Parsed<()> {
        self.cursor.eat_word("not").then_some(()).ok_or(Failure::Syntax)?;
        self.expect("(")
    }

    fn comparison(&mut self) -> Option<Comparison> {
        COMPARISONS.into_iter().find(|(sign, _)| self.cursor.eat(sign)).map(|(_, it)| it)
    }

    fn compare(
        &mut self,
        left: &Expression,
        comparison: Comparison,
        right: Expression,
    ) -> Parsed<Test> {
        self.tests += 1;
        if self.tests > MOST_TESTS {
            return holds(&format!("more than {MOST_TESTS} tests"));
        }
        for side in [left, &right] {
            if side.literal().is_none() && side.names().is_empty() {
                return holds("an expression in place of a value");
            }
            if side.may_fail() {
                return holds("a division or a power that may have no value");
            }
        }
        Ok(Test::Compare(left.clone(), comparison, right))
    }

    fn separated(
        &mut self,
        separator: &str,
        part: &dyn Fn(&mut Self) -> Parsed<Test>,
    ) -> Parsed<Vec<Test>> {
        let mut parts = vec![part(self)?];
        while if separator == "," { self.cursor.eat(",") } else { self.cursor.eat_word(separator) }
        {
            parts.push(part(self)?);
        }
        Ok(parts)
    }

    fn list(&mut self, subject: &Expression) -> Parsed<Test> {
        let item = |parser: &mut Self| {
            let marks = parser.marks;
            let simple = parser.attempt(|parser| {
                let test = parser.simple(subject)?;
                let is_whole =
                    parser.cursor.rest.is_empty() || parser.cursor.rest.starts_with([',', ')']);
                (is_whole && parser.marks == marks).then_some(test).ok_or(Failure::Syntax)
            })?;
            simple.map_or_else(|| parser.condition(), Ok)
        };
        self.separated(",", &item).map(Test::Any)
    }

    /// A value, a comparison with no left side, a range or a list of values.
    fn simple(&mut self, subject: &Expression) -> Parsed<Test> {
        if let Some(range) = self.attempt(|parser| parser.range(subject))? {
            return Ok(range);
        }
        let equal = |parser: &mut Self, comparison| {
            let value = parser.sum()?;
            parser.compare(subject, comparison, value)
        };
        if self.cursor.eat("[") {
            let values = self.separated(",", &|parser| equal(parser, Comparison::Equal))?;
            return self.expect("]").map(|()| Test::Any(values));
        }
        let comparison = self.comparison().unwrap_or(Comparison::Equal);
        equal(self, comparison)
    }

    fn range(&mut self, subject: &Expression) -> Parsed<Test> {
        let opening = ["[", "]", "("]
            .into_iter()
            .find(|sign| self.cursor.eat(sign))
            .ok_or(Failure::Syntax)?;
        let low = self.sum()?;
        self.expect("..")?;
        let high = self.sum()?;
        let closing = ["]", "[", ")"]
            .into_iter()
            .find(|sign| self.cursor.eat(sign))
            .ok_or(Failure::Syntax)?;
        let above = if opening == "[" { Comparison::AtLeast } else { Comparison::Above };
        let below = if closing == "]" { Comparison::AtMost } else { Comparison::Below };
        Ok(Test::All(vec![self.compare(subject, above, low)?, self.compare(subject, below, high)?]))
    }

    /// Comparisons with `and` and `or`. Without a `?`, engines differ on what that means.
    fn condition(&mut self) -> Parsed<Test> {
        let marks = self.marks;
        let all = |parser: &mut Self| parser.separated("and", &Self::atom).map(Test::All);
        let test = self.nested(|parser| parser.separated("or", &all))?;
        if self.depth == 0 && self.marks == marks {
            return holds("a condition with no `?`");
        }
        Ok(Test::Any(test))
    }

    fn atom(&mut self) -> Parsed<Test> {
        if self.attempt(Self::negation)?.is_some() {
            let inner = self.condition()?;
            return self.expect(")").map(|()| Test::Not(Box::new(inner)));
        }
        if let Some(test) = self.attempt(Self::relation)? {
            return Ok(test);
        }
        self.expect("(")?;
        let inner = self.condition()?;
        self.expect(")").map(|()| inner)
    }

    fn relation(&mut self) -> Parsed<Test> {
        let left = self.sum()?;
        if self.cursor.eat_word("between") {
            let low = self.sum()?;
            self.cursor.eat_word("and").then_some(()).ok_or(Failure::Syntax)?;
            let high = self.sum()?;
            let low = self.compare(&left, Comparison::AtLeast, low)?;
            return Ok(Test::All(vec![low, self.compare(&left, Comparison::AtMost, high)?]));
        }
        if self.cursor.eat_word("in") {
            if let Some(test) = self.attempt(|parser| parser.simple(&left))? {
                return Ok(test);
            }
            self.expect("(")?;
            let tests = self.separated(",", &|parser| parser.simple(&left))?;
            return self.expect(")").map(|()| Test::Any(tests));
        }
        match (self.comparison(), &left) {
            (Some(comparison), _) => {
                let right = self.sum()?;
                self.compare(&left, comparison, right)
            }
            (None, Expression::Name(_)) => {
                self.compare(&left, Comparison::Equal, Expression::Literal(Literal::Truth(true)))
            }
            (None, _) => Err(Failure::Syntax),
        }
    }

    fn chain(
        &mut self,
        operators: &[(&str, Operator)],
        operand: fn(&mut Self) -> Parsed<Expression>,
    ) -> Parsed<Expression> {
        let mut left = operand(self)?;
        while let Some(&(_, operator)) = operators.iter().find(|(sign, _)| self.cursor.eat(sign)) {
            self.operators += 1;
            if self.operators > MOST_OPERATORS {
                return holds(&format!("more than {MOST_OPERATORS} operators"));
            }
            left = Expression::Arithmetic(Box::new(left), operator, Box::new(operand(self)?));
        }
        Ok(left)
    }

    fn sum(&mut self) -> Parsed<Expression> {
        self.chain(&[("+", Operator::Plus), ("-", Operator::Minus)], |parser| {
            parser.chain(&[("*", Operator::Times), ("/", Operator::Over)], |parser| {
                parser.chain(&[("**", Operator::Power)], Self::operand)
            })
        })
    }

    /// In FEEL, a sign binds more tightly than a power.
    fn operand(&mut self) -> Parsed<Expression> {
        let sign = if self.cursor.eat("-") { "-" } else { "" };
        if let Some(digits) = self.cursor.number() {
            let number = Literal::of_number(&format!("{sign}{digits}"));
            return match number {
                None => holds("a number that is too large"),
                Some(number) if self.input.is_some() && !number.has_digits(digits) => {
                    holds(TOO_EXACT)
                }
                Some(number) => Ok(Expression::Literal(number)),
            };
        }
        if !sign.is_empty() {
            return self.nested(Self::operand).map(|inner| Expression::Negative(Box::new(inner)));
        }
        if self.cursor.eat("(") {
            let inner = self.nested(Self::sum)?;
            return self.expect(")").map(|()| inner);
        }
        if let Some(input) = self.input.filter(|_| self.cursor.eat_word("?")) {
            self.marks += 1;
            return if self.cursor.rest.starts_with('.') && !self.cursor.rest.starts_with("..") {
                holds("a part of `?`")
            } else {
                Ok(input.clone())
            };
        }
        if let Some(text) = self.cursor.string() {
            return Ok(Expression::Literal(Literal::Text(text)));
        }
        match self.cursor.rest.chars().next() {
            Some('@') if self.cursor.eat("@") => self.moment(None).map(Expression::Literal),
            Some('{') => holds("a context"),
            Some('[') if self.input.is_none() => holds("a list"),
            _ => self.named(),
        }
    }

    fn named(&mut self) -> Parsed<Expression> {
        let known = self.known.iter().filter(|name| self.cursor.starts_with_word(name));
        let known = known.map(String::len).max().unwrap_or(0);
        for keyword in ["if", "for", "some", "every", "function"] {
            if known == 0 && self.cursor.starts_with_word(keyword) {
                return holds(&format!("an expression with `{keyword}`"));
            }
        }
        let mut call = self.cursor;
        let name = if call.eat_word("date and time") && call.rest.starts_with('(') {
            self.cursor = call;
            "date and time".to_owned()
        } else {
            self.cursor.name(known).ok_or(Failure::Syntax)?
        };
        if self.cursor.eat("(") {
            let moment = match name.as_str() {
                "not" if self.input.is_some() => return Err(Failure::Syntax),
                "date" | "date and time" if self.cursor.rest.starts_with('"') => {
                    self.moment(Some(&name))?
                }
                "date" => self
                    .attempt(Self::date_of_numbers)?
                    .ok_or(Failure::Holds("a computed date".to_owned()))?,
                _ => return holds(&format!("the function `{name}`")),
            };
            return self.expect(")").map(|()| Expression::Literal(moment));
        }
        let is_root = |root: &String| {
            name.strip_prefix(root).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        Ok(match name.as_str() {
            "null" => Expression::Literal(Literal::Null),
            "true" | "false" => Expression::Literal(Literal::Truth(name == "true")),
            _ if self.known.iter().any(is_root) => Expression::Name(name),
            _ => return holds(&format!("the variable `{name}`, and that is no input")),
        })
    }

    /// The string after `@`, or inside a call of `function`.
    fn moment(&mut self, function: Option<&str>) -> Parsed<Literal> {
        let text = self.cursor.string().ok_or(Failure::Syntax)?;
        let whole = match function {
            Some("date and time") if !text.contains('T') => format!("{text}T00:00:00"),
            _ => text.clone(),
        };
        match (Literal::of_moment(&whole), function) {
            (Some(Literal::DateTime(_)), Some("date")) | (None, _) => holds(&format!(
                "`{text}`: a time, a duration, a time zone, a part of a second or no real date"
            )),
            (Some(moment), _) => Ok(moment),
        }
    }

    fn date_of_numbers(&mut self) -> Parsed<Literal> {
        let mut parts = Vec::new();
        for (width, separator) in [(4, ","), (2, ","), (2, "")] {
            parts.push(format!("{:0>width$}", self.cursor.number().ok_or(Failure::Syntax)?));
            self.cursor.eat(separator);
        }
        Literal::of_moment(&parts.join("-")).ok_or(Failure::Holds("no real date".to_owned()))
    }
}
