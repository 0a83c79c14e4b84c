//! The values that a table reads, and the Rust names and types that they get.
//!
//! A model may declare a type, leave it out, or keep a stale one. The entries have the last word:
//! an input that is compared with `18` is a number.

use super::feel::{Expression, Kind, Literal, Operator};
use super::values::Values;
use crate::import::identifier::identifier;
use crate::import::imported::{Enumeration, Remarks};
use crate::import::names::unused;

/// An input, or a variable of the model that an entry names.
pub struct Variable {
    /// What FEEL calls it: a name, or any expression.
    pub written: String,
    pub label: Option<String>,
    pub name: String,
    /// What the model says.
    pub declared: Option<Kind>,
    /// What the entries say.
    pub found: Option<Kind>,
    /// Whether an entry tests it for `null`.
    pub is_optional: bool,
    pub allowed: Option<Values>,
    /// Whether it is only ever compared with values that it allows.
    pub may_be_enum: bool,
}

#[derive(Default)]
pub struct Variables(pub Vec<Variable>);

/// What `words` become in a stub: `a_minus_b` for `a - b`, and `pre_tax` for `Pre-tax`.
fn rust_name(words: &str) -> Option<String> {
    const SIGNS: [(&str, &str); 6] = [
        ("==", "="),
        (" + ", " plus "),
        (" - ", " minus "),
        ("*", " times "),
        (" / ", " over "),
        ("%", " percent "),
    ];
    identifier(
        &SIGNS.into_iter().fold(words.to_owned(), |text, (sign, word)| text.replace(sign, word)),
    )
}

impl Variable {
    pub fn kind(&self) -> Kind {
        settle(self.declared, self.found).unwrap_or(Kind::Text)
    }

    /// Whether FEEL's text for it is more than a name.
    pub fn is_computed(&self) -> bool {
        let has_sign = self
            .written
            .contains(|sign: char| !sign.is_alphanumeric() && !" _.'’-?".contains(sign));
        let is_keyword = |word| ["and", "or", "if", "in", "between", "-"].contains(&word);
        has_sign || self.written.split(' ').any(is_keyword)
    }

    pub fn enumeration(&self) -> Option<Enumeration> {
        let texts = self.allowed.as_ref()?.texts().filter(|_| self.may_be_enum)?;
        Some(Enumeration::new(&self.name, &texts))
    }
}

/// The kind of what is `declared` so, and whose entries are `found` to be so.
pub fn settle(declared: Option<Kind>, found: Option<Kind>) -> Option<Kind> {
    match (declared, found) {
        (Some(Kind::Integer), Some(Kind::Integer)) => declared,
        (_, Some(Kind::Integer)) => Some(Kind::Decimal),
        _ => found.or(declared),
    }
}

/// What `found` becomes with one more entry of `kind`.
pub fn widen(found: Option<Kind>, kind: Kind) -> Result<Kind, String> {
    match found {
        Some(other) if !other.goes_with(kind) => Err(format!(
            "not all entries are of one type: there are {} and {}",
            other.plural(),
            kind.plural()
        )),
        Some(Kind::Decimal) => Ok(Kind::Decimal),
        _ => Ok(kind),
    }
}

/// Tells of a declared type that the entries do not have. Camunda's `date` has a time.
pub fn note_stale(name: &str, declared: Option<Kind>, kind: Kind, remarks: &mut Remarks) {
    let is_stale = |declared: &Kind| {
        !declared.goes_with(kind) && (*declared, kind) != (Kind::Date, Kind::DateTime)
    };
    if let Some(declared) = declared.filter(is_stale) {
        let [declared, found] = [declared, kind].map(Kind::plural);
        remarks.notes.push(format!("`{name}` is declared to hold {declared}, but its entries are {found}, and so it holds those"));
    }
}

impl Variables {
    /// Adds a variable, unless there is one for that text.
    pub fn add(
        &mut self,
        written: &str,
        label: Option<&str>,
        declared: Option<Kind>,
    ) -> &mut Variable {
        let index = self.0.iter().position(|known| known.written == written).unwrap_or_else(|| {
            let mut variable = Variable {
                written: written.to_owned(),
                label: label.map(str::to_owned),
                name: String::new(),
                declared,
                found: None,
                is_optional: false,
                allowed: None,
                may_be_enum: true,
            };
            let by_label = label.filter(|_| variable.is_computed()).and_then(rust_name);
            let name = by_label.or_else(|| rust_name(written)).unwrap_or("input".to_owned());
            variable.name =
                unused(&name, "_", |name| self.0.iter().any(|other| other.name == name));
            self.0.push(variable);
            self.0.len() - 1
        });
        &mut self.0[index]
    }

    /// The variable that `expression` is, if it is just that.
    pub fn of(&self, expression: &Expression) -> Option<&Variable> {
        let Expression::Name(name) = expression else { return None };
        self.0.iter().find(|variable| variable.written == *name)
    }

    /// The kind of `expression`, as far as it is known.
    pub fn kind_of(&self, expression: &Expression) -> Option<Kind> {
        match expression {
            Expression::Literal(literal) => literal.kind(),
            Expression::Name(_) => self.of(expression).and_then(|it| settle(it.declared, it.found)),
            Expression::Negative(inner) => self.kind_of(inner),
            Expression::Arithmetic(left, operator, right) => {
                let is_whole =
                    [left, right].iter().all(|side| self.kind_of(side) == Some(Kind::Integer));
                let stays_whole = !matches!(operator, Operator::Over | Operator::Power);
                Some(if is_whole && stays_whole { Kind::Integer } else { Kind::Decimal })
            }
        }
    }

    /// Notes that `expression` is compared with `literal`.
    pub fn meet(&mut self, expression: &Expression, literal: &Literal) -> Result<(), String> {
        let Expression::Name(name) = expression else { return Ok(()) };
        let variable = self.add(name, None, None);
        match literal.kind() {
            Some(kind) => variable.found = Some(widen(variable.found, kind)?),
            None => variable.is_optional = true,
        }
        Ok(())
    }

    /// Notes that `expression` is computed with, in place of a value of `kind`.
    pub fn compute(&mut self, expression: &Expression, kind: Option<Kind>) {
        let is_arithmetic = !matches!(expression, Expression::Name(_));
        for name in expression.names() {
            let variable = self.add(name, None, None);
            variable.may_be_enum = false;
            if variable.found.or(variable.declared).is_none() {
                variable.found = if is_arithmetic { Some(Kind::Decimal) } else { kind };
            }
        }
    }

    /// Rust for `expression`, with the type of `kind`.
    pub fn rust(&self, expression: &Expression, kind: Kind) -> Result<String, String> {
        let operand = |inner: &Expression, is_tight: bool| {
            let own = self.kind_of(inner).unwrap_or(Kind::Text);
            if !own.is_number() || inner.literal() == Some(&Literal::Null) {
                return Err(format!(
                    "it computes with {}, which a table's cell cannot say",
                    own.plural()
                ));
            }
            let rust = self.rust(inner, kind)?;
            Ok(if is_tight && rust.contains([' ', '-']) { format!("({rust})") } else { rust })
        };
        let is_sum = |side: &Expression| {
            matches!(side, Expression::Arithmetic(_, Operator::Plus | Operator::Minus, _))
        };
        Ok(match (expression, self.of(expression)) {
            (Expression::Literal(literal), _) => literal.rust(kind),
            (_, Some(variable)) if variable.is_optional => {
                return Err(format!(
                    "it computes with `{}`, which other entries take to be `null` at times",
                    variable.written
                ));
            }
            (_, Some(variable)) if (variable.kind(), kind) == (Kind::Integer, Kind::Decimal) => {
                format!("({} as f64)", variable.name)
            }
            (Expression::Name(_), variable) => {
                variable.map(|it| it.name.clone()).unwrap_or_default()
            }
            (Expression::Negative(inner), _) => {
                format!("-{}", operand(inner, self.of(inner).is_none())?)
            }
            (Expression::Arithmetic(left, operator, right), _) => {
                let is_nested = matches!(**right, Expression::Arithmetic(..));
                let (sign, is_product) = match operator {
                    Operator::Plus => ("+", false),
                    Operator::Minus => ("-", false),
                    Operator::Times => ("*", true),
                    Operator::Over => ("/", true),
                    Operator::Power => {
                        let [base, power] = [operand(left, false)?, operand(right, false)?];
                        return Ok(format!("f64::powf({}, {})", bare(&base), bare(&power)));
                    }
                };
                let left = operand(left, is_product && is_sum(left))?;
                format!(
                    "{left} {sign} {}",
                    operand(right, is_sum(right) || is_product && is_nested)?
                )
            }
        })
    }
}

/// A cast without the parentheses that rustc would call needless.
pub fn bare(rust: &str) -> &str {
    let inner = rust.strip_prefix('(').and_then(|rust| rust.strip_suffix(')'));
    inner.filter(|inner| !inner.contains('(')).unwrap_or(rust)
}

pub fn rust_type(name: &str, is_optional: bool) -> String {
    if is_optional { format!("Option<{name}>") } else { name.to_owned() }
}
