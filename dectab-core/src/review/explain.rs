//! Evaluates a table for values that a person gives.

use super::inputs::tokens;
use super::{Conduct, Exclusion, Reviewed, TooHard};
use crate::check::{ColumnSet, Query, Search};
use crate::finding::closest;
use crate::ids::{ColumnId, IndexVec, RowId};
use crate::source::print;
use crate::syntax::Bits;
use crate::table::{ClassSet, Cube};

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
    /// Each assumption that is the first to fail in some case with these inputs.
    pub exclusions: Vec<Exclusion>,
    /// Whether one fails in every such case.
    pub is_excluded: bool,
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
    /// Assumptions exclude all its cases.
    Excluded,
}

/// What an assignment gives a value to.
#[derive(Clone, Copy)]
enum Assignee<'a> {
    Row(RowId),
    /// The word of these bits, and so all of its rows.
    Word(&'a Bits),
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
            let refusal = |value: &str, stub: &str, expected: String| {
                format!("`{value}` is no value of `{stub}`: expected {expected}")
            };
            let values = match self.split_assignment(assignment)? {
                (Assignee::Row(row), value) => vec![(row, value.to_owned())],
                (Assignee::Word(bits), value) => self
                    .parts_of_word(bits, value)
                    .map_err(|expected| refusal(value, &bits.word, expected))?,
            };
            for (row, value) in values {
                let stub = &table.conditions[row].stub.text;
                if inputs[row].1.replace(value.clone()).is_some() {
                    return Err(format!("`{stub}` is given twice"));
                }
                let classes = self.classes_of(row, &value);
                tests.push((row, classes.map_err(|expected| refusal(&value, stub, expected))?));
            }
        }
        let given: Cube = tests.into_iter().collect();
        let given = given.intersection(&self.universe()).unwrap_or(given);
        self.explanation(inputs, &given).map_err(|_| "the table is too hard to solve".to_owned())
    }

    fn explanation(
        &self,
        inputs: IndexVec<RowId, (String, Option<String>)>,
        given: &Cube,
    ) -> Result<Explanation, TooHard> {
        let table = &self.table;
        let exclusions: Vec<Exclusion> =
            self.exclusions(given)?.into_iter().map(|(exclusion, _)| exclusion).collect();
        let is_excluded =
            !exclusions.is_empty() && !self.allows_some(&Search::new(table), given)?;
        let (verdicts, may_match_none) = self.verdicts(given, exclusions.is_empty())?;
        let labels = table.conditions.iter().map(|condition| condition.label.clone()).collect();
        Ok(Explanation { inputs, labels, verdicts, may_match_none, exclusions, is_excluded })
    }

    /// Whether the assumptions allow some case of `cube`.
    fn allows_some(&self, search: &Search, cube: &Cube) -> Result<bool, TooHard> {
        Ok(search.any_case(&Query::new(cube, ColumnSet::none(&self.table)))?.is_some())
    }

    /// No column is sure to fire unless all of `given` `is_allowed` by the assumptions.
    fn verdicts(
        &self,
        given: &Cube,
        is_allowed: bool,
    ) -> Result<(IndexVec<ColumnId, Verdict>, bool), TooHard> {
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
                None if !is_allowed
                    && !self
                        .allows_some(&search, &cube.intersection(given).unwrap_or_default())? =>
                {
                    Verdict::Excluded
                }
                None if self.case_of(&search, column, given)?.is_none() => Verdict::Hidden,
                None if is_allowed
                    && self.hits_all()
                    && !may_be_left
                    && table.is_within(given, cube) =>
                {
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
            (possible.next(), possible.next(), may_match_none || self.hits_all() || !is_allowed)
            && let Verdict::Possible(conduct, _) = only
        {
            *only = Verdict::Fires(std::mem::take(conduct));
        }
        Ok((verdicts, may_match_none))
    }

    /// A stub may hold `=` itself, and so may a value.
    fn split_assignment<'a>(&self, assignment: &'a str) -> Result<(Assignee<'_>, &'a str), String> {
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
        let is_short_for = |written: &str, stub: &str| {
            // The dots of a field's range part no names.
            let end = stub.rfind('[').filter(|&at| stub[at..].contains("..")).unwrap_or(stub.len());
            let last = &stub[stub[..end].rfind('.').map_or(0, |dot| dot + 1)..];
            [stub, last].iter().any(|part| letters(part) == letters(written))
        };
        let word = |fits: &dyn Fn(&str) -> bool| {
            let bits = self.table.conditions.iter().filter_map(|row| row.bits.as_ref());
            let mut bits = bits.filter(|bits| fits(&bits.word));
            bits.next()
                .filter(|first| bits.all(|other| other.word == first.word))
                .map(Assignee::Word)
        };
        let exact_word = |written: &str| {
            let text = print::expression(&tokens(written)?);
            word(&|own| own == text)
        };
        let short = |written: &str| {
            let fits = |stub: &&str| is_short_for(written, stub);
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
        let found = splits().find_map(|(stub, value)| {
            Some((exact(stub).map(Assignee::Row).or_else(|| exact_word(stub))?, value))
        });
        found
            .or_else(|| {
                splits().find_map(|(label, value)| Some((Assignee::Row(labelled(label)?), value)))
            })
            .or_else(|| {
                splits().rev().find_map(|(stub, value)| Some((Assignee::Row(short(stub)?), value)))
            })
            .or_else(|| {
                splits()
                    .rev()
                    .find_map(|(stub, value)| Some((word(&|own| is_short_for(stub, own))?, value)))
            })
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
}
