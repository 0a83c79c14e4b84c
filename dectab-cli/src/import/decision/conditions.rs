//! Turns the tests of all rules into the rows above the line.
//!
//! Each input has a row, and each other thing that is tested gets one:
//!
//! | entry of `cost` | row | cell |
//! |---|---|---|
//! | `< 5` | `cost: f64` | `(< 5)` |
//! | `? * 2 < 5` | `cost * 2.0: f64` | `(< 5)` |
//! | `< limit` | `cost - limit: f64` | `(< 0)` |
//! | `< 5, < limit` | `cost < 5.0 \|\| cost < limit` | `y` |

use dectab_core::review::{Sheet, SheetRow};

use super::entries::Entries;
use super::enums::Enums;
use super::feel::{Comparison, Expression, Kind, Literal, TOO_EXACT, Test};
use super::values::{Values, fold, ordered};
use super::variables::{Variable, Variables, rust_type};
use super::written::Decision;
use crate::import::imported::Remarks;

/// One condition.
pub struct Row {
    /// Rust, without its type.
    subject: String,
    kind: Kind,
    /// Its index, if the row reads just a variable.
    variable: Option<usize>,
    /// One for each rule so far, but for a last few that are `-`.
    cells: Vec<Values>,
}

pub struct Conditions<'a> {
    variables: &'a Variables,
    rows: Vec<Row>,
    width: usize,
}

/// The parts of `test` that must all hold.
fn conjuncts(test: &Test) -> Vec<&Test> {
    match test {
        Test::All(parts) => parts.iter().flat_map(conjuncts).collect(),
        Test::Any(parts) if parts.len() == 1 => conjuncts(&parts[0]),
        Test::Compare(..) | Test::Not(_) | Test::Any(_) => vec![test],
    }
}

impl<'a> Conditions<'a> {
    /// Takes from `entries` the rules that match nothing, since no cell can say that.
    pub fn of(
        decision: &Decision,
        variables: &'a Variables,
        entries: &mut Entries,
        remarks: &mut Remarks,
    ) -> Result<Self, String> {
        let mut conditions = Self { variables, rows: Vec::new(), width: 0 };
        for index in 0..entries.inputs {
            conditions.rows.push(conditions.row_of(index));
        }
        for rule in std::mem::take(&mut entries.rules) {
            let mut cells: Vec<(usize, Values)> = Vec::new();
            for entry in &rule.tests {
                for test in conjuncts(&entry.parsed) {
                    let (row, mut values) =
                        conditions.read(test).map_err(|cause| decision.at(entry.text, &cause))?;
                    if let Some(earlier) = cells.iter().position(|(own, _)| *own == row) {
                        values = cells.remove(earlier).1.and(values);
                    }
                    cells.push((row, values));
                }
            }
            if cells.iter().any(|(row, values)| conditions.is_empty(*row, values)) {
                let cause = format!("rule {} can match nothing, and is left out", rule.number);
                remarks.faults.push(decision.at(rule.tests[0].text, &cause));
                continue;
            }
            for (row, values) in cells {
                conditions.rows[row].cells.resize(conditions.width, Values::ALL);
                conditions.rows[row].cells.push(values);
            }
            conditions.width += 1;
            entries.rules.push(rule);
        }
        Ok(conditions)
    }

    fn variable(&self, row: &Row) -> Option<&'a Variable> {
        row.variable.map(|index| &self.variables.0[index])
    }

    fn is_empty(&self, row: usize, values: &Values) -> bool {
        let row = &self.rows[row];
        let is_optional = self.variable(row).is_some_and(|variable| variable.is_optional);
        !(values.has_some(row.kind) || is_optional && values.has_null())
    }

    fn row_of(&self, index: usize) -> Row {
        let variable = &self.variables.0[index];
        Row {
            subject: variable.name.clone(),
            kind: variable.kind(),
            variable: Some(index),
            cells: Vec::new(),
        }
    }

    /// The row that `test` asks about, and the values that pass.
    fn read(&mut self, test: &Test) -> Result<(usize, Values), String> {
        let mut rows: Vec<Row> = Vec::new();
        let values = fold(test, &mut |left, comparison, right| {
            let (row, values) = self.comparison(left, comparison, right)?;
            if rows.iter().all(|other| other.subject != row.subject) {
                rows.push(row);
            }
            // Values of different rows have no common order.
            Ok(if rows.len() == 1 { values } else { Values::ALL })
        })?;
        let (row, values) = match rows.pop() {
            Some(row) if rows.is_empty() => (row, values),
            _ => (
                computed(self.rust(test)?, Kind::Truth),
                Values::of(Comparison::Equal, &Literal::Truth(true)),
            ),
        };
        let known = self.rows.iter().position(|other| other.subject == row.subject);
        self.rows.extend(known.is_none().then_some(row));
        Ok((known.unwrap_or(self.rows.len() - 1), values))
    }

    /// The kind in which the two sides are compared.
    fn common_kind(
        &self,
        left: &Expression,
        comparison: Comparison,
        right: &Expression,
    ) -> Result<Kind, String> {
        let [one, other] = [left, right].map(|side| self.variables.kind_of(side));
        let kind = match (one, other) {
            (Some(one), Some(other)) if !one.goes_with(other) => {
                return Err(format!("it compares {} with {}", one.plural(), other.plural()));
            }
            (Some(Kind::Integer), Some(Kind::Decimal)) => Kind::Decimal,
            _ => one.or(other).unwrap_or(Kind::Text),
        };
        let has_null = [left, right].iter().any(|side| side.literal() == Some(&Literal::Null));
        ordered(comparison, Some(kind).filter(|_| !has_null))?;
        Ok(kind)
    }

    fn comparison(
        &self,
        left: &Expression,
        comparison: Comparison,
        right: &Expression,
    ) -> Result<(Row, Values), String> {
        let variables = self.variables;
        let kind = self.common_kind(left, comparison, right)?;
        let index = variables
            .of(left)
            .and_then(|own| variables.0.iter().position(|it| it.name == own.name));
        match (left.literal(), right.literal(), index) {
            (Some(_), Some(_), _) => Err("it compares two values, and no input".to_owned()),
            (_, Some(literal), _) if kind == Kind::Decimal && literal.is_rounded() => {
                Err(format!("it holds {TOO_EXACT}"))
            }
            (Some(_), None, _) => self.comparison(right, comparison.mirrored(), left),
            (_, Some(literal), Some(index)) => {
                Ok((self.row_of(index), Values::of(comparison, literal)))
            }
            (_, Some(literal), None) => {
                Ok((computed(variables.rust(left, kind)?, kind), Values::of(comparison, literal)))
            }
            (_, None, _) => {
                let [one, other] = [variables.rust(left, kind)?, variables.rust(right, kind)?];
                let is_known = |row: &Row| row.subject == difference(&other, &one, kind).subject;
                if one != other && self.rows.iter().any(is_known) {
                    return self.comparison(right, comparison.mirrored(), left);
                }
                let row = difference(&one, &other, kind);
                let same = if row.kind == Kind::Truth {
                    Literal::Truth(true)
                } else {
                    Literal::Number("0".to_owned())
                };
                Ok((row, Values::of(comparison, &same)))
            }
        }
    }

    /// `test` as a Rust expression.
    fn rust(&self, test: &Test) -> Result<String, String> {
        let joined = |parts: &[Test], sign: &str| {
            let part = |part| {
                let rust = self.rust(part)?;
                Ok(if sign == " && " && parts.len() > 1 && rust.contains("||") {
                    format!("({rust})")
                } else {
                    rust
                })
            };
            Ok(parts.iter().map(part).collect::<Result<Vec<_>, String>>()?.join(sign))
        };
        match test {
            Test::Compare(left, comparison, right) => {
                let kind = self.common_kind(left, *comparison, right)?;
                let [left, right] = [left, right].map(|side| self.variables.rust(side, kind));
                Ok(format!("{} {} {}", left?, comparison.rust(), right?))
            }
            Test::Not(inner) => Ok(format!("!({})", self.rust(inner)?)),
            Test::All(parts) => joined(parts, " && "),
            Test::Any(parts) => joined(parts, " || "),
        }
    }

    /// Whether the checks take rows to be independent that are not.
    pub fn has_computed_rows(&self) -> bool {
        self.rows.iter().any(|row| row.variable.is_none())
    }

    /// The rows, and an `@assume` for each list of allowed values that no enum stands for.
    pub fn sheet(&self, enums: &Enums) -> Sheet {
        let mut sheet = Sheet::default();
        for row in &self.rows {
            let variable = self.variable(row);
            let is_optional = variable.is_some_and(|variable| variable.is_optional);
            let own = variable.and_then(|variable| enums.of_input(variable));
            let spell = |value: &Literal| {
                own.zip(value.text()).map_or(value.pattern(), |(own, text)| own.cell(text))
            };
            let cell = |column| {
                row.cells.get(column).unwrap_or(&Values::ALL).cell(row.kind, is_optional, &spell)
            };
            let ty = rust_type(own.map_or(row.kind.rust(), |own| &own.name), is_optional);
            let stub =
                if ty == "bool" { row.subject.clone() } else { format!("{}: {ty}", row.subject) };
            let mut line = SheetRow { cells: (0..self.width).map(cell).collect(), stub };
            let label =
                variable.map(|variable| variable.label.as_ref().unwrap_or(&variable.written));
            if let Some(label) = label.filter(|label| **label != row.subject) {
                line.set_label(label);
            }
            sheet.conditions.push(line);
            let allowed =
                variable.and_then(|variable| variable.allowed.clone()).filter(|_| own.is_none());
            let allowed = allowed.map(|it| it.or(Values::of(Comparison::Equal, &Literal::Null)));
            match allowed.map(|allowed| allowed.cell(row.kind, is_optional, &spell)).as_deref() {
                None | Some("-") => {}
                Some("y") => sheet.directives.push(format!("@assume {}", row.subject)),
                Some("n") => sheet.directives.push(format!("@assume !{}", row.subject)),
                Some(cell) => sheet.directives.push(format!("@assume {} == {cell}", row.subject)),
            }
        }
        sheet
    }

    /// Assumptions that rule out NaN, which is no number of FEEL. Unless they are to close a gap,
    /// only a row needs one in which a `!` cell would match NaN.
    pub fn without_nan(&self, closes_gap: bool) -> Vec<String> {
        let assumption = |row: &Row| {
            let variable = self.variable(row);
            let allowed = variable.and_then(|variable| variable.allowed.as_ref());
            let mut cells = row.cells.iter().chain(allowed);
            let is_needed = row.kind == Kind::Decimal
                && allowed.is_none_or(Values::is_negated)
                && cells.any(|cell| cell.is_negated() || closes_gap && !cell.is_all());
            let is_optional = variable.is_some_and(|variable| variable.is_optional);
            let numbers = if is_optional { "!(Some(!(..)))" } else { "(..)" };
            is_needed.then(|| format!("@assume {} == {numbers}", row.subject))
        };
        self.rows.iter().filter_map(assumption).collect()
    }
}

fn computed(subject: String, kind: Kind) -> Row {
    Row { subject, kind, variable: None, cells: Vec::new() }
}

/// A row whose sign tells how the two compare, or that says whether they are equal.
fn difference(one: &str, other: &str, kind: Kind) -> Row {
    let later = if other.contains(" + ") || other.contains(" - ") {
        format!("({other})")
    } else {
        other.to_owned()
    };
    match kind {
        Kind::Truth | Kind::Text => computed(format!("{one} == {other}"), Kind::Truth),
        Kind::Decimal => computed(format!("{one} - {later}"), kind),
        Kind::Integer => computed(format!("i64::saturating_sub({one}, {other})"), kind),
        Kind::Date | Kind::DateTime => {
            computed(format!("{one} as i64 - {other} as i64"), Kind::Integer)
        }
    }
}
