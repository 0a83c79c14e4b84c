//! Evaluates a table for values that a person gives.

use proc_macro2::TokenStream;

use super::{Conduct, Reviewed};
use crate::check::{ColumnSet, Query, Search};
use crate::finding::{closest, nearest};
use crate::ids::{ClassId, ColumnId, IndexVec, RowId};
use crate::report::quoted_list;
use crate::source::{Token, print};
use crate::syntax::Value;
use crate::table::{Class, ClassSet, Cube, Domain};

/// What a table does for some inputs.
pub struct Explanation {
    /// For each condition, its stub and the value that was given.
    pub inputs: IndexVec<RowId, (String, Option<String>)>,
    /// For each condition, its label.
    pub labels: IndexVec<RowId, Option<String>>,
    /// For each column.
    pub verdicts: IndexVec<ColumnId, Verdict>,
    /// Whether some case with these inputs matches no column.
    pub may_match_none: bool,
}

/// What becomes of one column.
pub enum Verdict {
    /// It fires, whatever the other inputs are.
    Fires(Conduct),
    /// It fires for some values of these conditions, or of those that earlier columns ask for.
    Possible(Conduct, Vec<RowId>),
    /// Its cell in this condition does not match.
    Fails {
        /// The condition.
        row: RowId,
        /// The cell.
        cell: String,
    },
    /// Earlier columns take all its cases, or leave the table in them.
    Hidden,
}

fn tokens(text: &str) -> Option<Vec<Token>> {
    Some(text.parse::<TokenStream>().ok()?.into_iter().map(Token::inline).collect())
}

impl Reviewed {
    /// Evaluates the table for `assignments` of the form `STUB=VALUE` or `LABEL=VALUE`.
    ///
    /// # Errors
    /// A message, if a stub or value is not the table's.
    pub fn explain(&self, assignments: &[String]) -> Result<Explanation, String> {
        let table = &self.table;
        let mut inputs: IndexVec<RowId, _> =
            table.conditions.iter().map(|condition| (condition.stub.text.clone(), None)).collect();
        let mut tests = Vec::new();
        for assignment in assignments {
            let (row, value) = self.split_assignment(assignment)?;
            let stub = &table.conditions[row].stub.text;
            if inputs[row].1.replace(value.to_owned()).is_some() {
                return Err(format!("`{stub}` is given twice"));
            }
            let classes = self.classes_of(row, value);
            tests.push((
                row,
                classes.map_err(|expected| {
                    format!("`{value}` is no value of `{stub}`: expected {expected}")
                })?,
            ));
        }
        let given: Cube = tests.into_iter().collect();
        let given = given.intersection(&self.universe()).unwrap_or(given);
        let (verdicts, may_match_none) =
            self.verdicts(&given).map_err(|_| "the table is too hard to solve".to_owned())?;
        let labels = table.conditions.iter().map(|condition| condition.label.clone()).collect();
        Ok(Explanation { inputs, labels, verdicts, may_match_none })
    }

    fn verdicts(
        &self,
        given: &Cube,
    ) -> Result<(IndexVec<ColumnId, Verdict>, bool), super::TooHard> {
        let table = &self.table;
        let search = Search::new(&self.table);
        let state =
            table.machine.as_ref().and_then(|machine| machine.state_of(given.get(machine.row)?));
        let mut verdicts = IndexVec::new();
        // Under `hit = "all"`: whether a column so far may leave the table, and whether one is sure to.
        let mut may_be_left = false;
        let mut is_left = false;
        for column in self.columns() {
            let cube = table.cube(column);
            let fails = |(row, cell): &&(RowId, ClassSet)| {
                given.get(*row).is_some_and(|value| !value.meets(cell))
            };
            let is_open = |(row, cell): &&(RowId, ClassSet)| {
                !given.get(*row).is_some_and(|value| value.is_within(cell))
            };
            verdicts.push(match cube.tests().iter().find(fails) {
                Some(&(row, _)) => {
                    Verdict::Fails { row, cell: table.conditions[row].cell(column).text() }
                }
                None if self.case_of(&search, column, given)?.is_none() => Verdict::Hidden,
                None if self.hits_all() && !may_be_left && table.is_within(given, cube) => {
                    is_left = self.leaves[column];
                    Verdict::Fires(self.conduct(column))
                }
                None => Verdict::Possible(
                    self.conduct_in(column, state),
                    cube.tests().iter().filter(is_open).map(|test| test.0).collect(),
                ),
            });
            may_be_left |= self.leaves[column]
                && matches!(verdicts.last(), Some(Verdict::Fires(_) | Verdict::Possible(..)));
        }
        for verdict in verdicts.iter_mut().filter(|_| is_left) {
            if let Verdict::Fires(conduct) | Verdict::Possible(conduct, _) = verdict {
                conduct.drop_results();
            }
        }
        let may_match_none = search.any_case(&Query::new(given, ColumnSet::all(table)))?.is_some();
        let mut possible =
            verdicts.iter_mut().filter(|verdict| matches!(verdict, Verdict::Possible(..)));
        if let (Some(only), None, false) =
            (possible.next(), possible.next(), may_match_none || self.hits_all())
            && let Verdict::Possible(conduct, _) = only
        {
            *only = Verdict::Fires(std::mem::take(conduct));
        }
        Ok((verdicts, may_match_none))
    }

    /// A stub may hold `=` itself, and so may a value.
    fn split_assignment<'a>(&self, assignment: &'a str) -> Result<(RowId, &'a str), String> {
        let stubs = || self.table.conditions.iter().map(|condition| condition.stub.text.as_str());
        let splits = || {
            assignment
                .rmatch_indices('=')
                .map(|(at, _)| (assignment[..at].trim(), assignment[at + 1..].trim()))
        };
        let exact = |written: &str| {
            let text = print::expression(&tokens(written)?);
            stubs().position(|stub| stub == text).map(RowId::new)
        };
        // `faulty` will do for `signal.faulty`, and `RiskCategory` for `risk_category`.
        let letters = |text: &str| {
            text.chars()
                .filter(|letter| letter.is_alphanumeric())
                .collect::<String>()
                .to_lowercase()
        };
        let short = |written: &str| {
            let fits = |stub: &&str| {
                [*stub, stub.rsplit('.').next().unwrap_or(stub)]
                    .iter()
                    .any(|part| letters(part) == letters(written))
            };
            let mut rows =
                stubs().enumerate().filter(|(_, stub)| fits(stub)).map(|(row, _)| RowId::new(row));
            rows.next().filter(|_| rows.next().is_none())
        };
        let labelled = |written: &str| {
            let fits = |label: &String| label.trim().to_lowercase() == written.to_lowercase();
            let mut rows = self
                .table
                .conditions
                .iter_enumerated()
                .filter_map(|(row, own)| own.label.as_ref().is_some_and(fits).then_some(row));
            rows.next().filter(|_| rows.next().is_none())
        };
        let found = splits().find_map(|(stub, value)| Some((exact(stub)?, value)));
        found
            .or_else(|| splits().find_map(|(label, value)| Some((labelled(label)?, value))))
            .or_else(|| splits().rev().find_map(|(stub, value)| Some((short(stub)?, value))))
            .ok_or_else(|| {
                match splits().next().and_then(|(stub, _)| Some((stub, closest(stub, stubs())?.1)))
                {
                    Some((stub, nearest)) => {
                        format!("no condition has the stub `{stub}`; the nearest is `{nearest}`")
                    }
                    None => format!("expected `STUB=VALUE`, found `{assignment}`"),
                }
            })
    }

    /// The classes that `text` may be in, or else what was expected.
    fn classes_of(&self, row: RowId, text: &str) -> Result<ClassSet, String> {
        let domain = self.table.domain(row);
        if domain.is_truth() {
            return match text.to_lowercase().as_str() {
                "y" | "yes" | "t" | "true" | "1" => Ok(ClassSet::single(ClassId::of_truth(true))),
                "n" | "no" | "f" | "false" | "0" => Ok(ClassSet::single(ClassId::of_truth(false))),
                _ => Err("`y` or `n`".to_owned()),
            };
        }
        let name = text.split(['(', '{']).next().unwrap_or(text).trim();
        let is_named = |named: &str| {
            named == name || name.strip_suffix(named).is_some_and(|path| path.ends_with("::"))
        };
        if let Some((class, _)) = domain.named().find(|(_, named)| is_named(&named.text())) {
            return Ok(domain.with_insides(class));
        }
        let rest = domain.rest().filter(|_| !self.is_closed(row));
        let ty = self.table.conditions[row].ty.as_ref().map_or("", |ty| &ty.name);
        if domain.scale.is_some() || domain.is_text(ty) {
            // A value that no literal names may be that of any constant.
            let unnamed = || domain.named().map(|(class, _)| class).chain(rest).collect();
            return Ok(literal_class(domain, text)
                .map_err(|()| format!("a value of type `{ty}`"))?
                .map_or_else(unnamed, |class| domain.with_insides(class)));
        }
        let names: Vec<String> = domain.named().map(|(_, named)| named.text()).collect();
        let is_slip = name.len() > 2 && nearest(name, names.iter().map(String::as_str)).is_some();
        match rest {
            Some(rest) if text == "_" || !is_slip && name.starts_with(char::is_uppercase) => {
                Ok(ClassSet::single(rest))
            }
            Some(_) => Err(format!("one of {}, or `_` for any other", quoted_list(names))),
            None => Err(format!("one of {}", quoted_list(names))),
        }
    }
}

/// The class of a number, character or string, if a cell mentions it.
fn literal_class(domain: &Domain, text: &str) -> Result<Option<ClassId>, ()> {
    let value = tokens(text).and_then(|tokens| Value::parse(&tokens));
    let Some(scale) = domain.scale else {
        let text = if let Some(Value::Text(quoted)) = &value { quoted } else { text };
        return Ok(domain
            .classes
            .position(|class| matches!(class, Class::Text(own) if own == text)));
    };
    if text == "_" && domain.rest().is_some()
        || scale.is_float() && text.eq_ignore_ascii_case("nan")
    {
        return Ok(domain.rest());
    }
    let bare_character = text.parse().ok().map(Value::Char);
    let ordinal = value
        .iter()
        .chain(&bare_character)
        .find_map(|value| scale.ordinal(value).ok())
        .or(scale.constant(text))
        .ok_or(())?;
    Ok(domain.classes.position(
        |class| matches!(class, Class::Interval(interval) if interval.contains(&ordinal)),
    ))
}
