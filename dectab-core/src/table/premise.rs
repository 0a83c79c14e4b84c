//! Reads the right side of a property, whose words are the stubs of the conditions.

use proc_macro2::{Delimiter, TokenTree};

use super::build::Mentions;
use super::{ClassSet, Condition, Formula};
use crate::finding::{Finding, Mistake, closest};
use crate::source::{Token, Tokens, print};
use crate::syntax::pattern::{Pattern, Value};
use crate::syntax::{Code, Row, RowType, Stub};

/// A formula whose values are not yet classes, since they help to make the classes.
pub(super) enum Premise {
    Truth(usize, bool),
    /// A row, and an index into its mentions.
    Matches(usize, usize),
    Not(Box<Premise>),
    All(Vec<Premise>),
    Any(Vec<Premise>),
}

/// The stub and type of each condition row. A row that has no stub has an empty one.
pub(super) struct Stubs<'a>(Vec<(&'a str, Option<&'a RowType>)>, usize);

impl<'a> Stubs<'a> {
    pub fn of(rows: &'a [Row]) -> Self {
        let parts = |row: &'a Row| -> (Option<&'a Code>, _) {
            match &row.stub {
                Stub::Plain(code) => (Some(code), None),
                Stub::Typed(code, ty) => (Some(code), Some(ty)),
                Stub::Names | Stub::Result(_) => (None, None),
            }
        };
        let longest = rows
            .iter()
            .filter_map(|row| parts(row).0)
            .map(|code| code.tokens.flatten().len())
            .max();
        let stubs =
            rows.iter().map(parts).map(|(code, ty)| (code.map_or("", |code| &code.text), ty));
        Self(stubs.collect(), longest.unwrap_or(0))
    }

    pub fn find(&self, text: &str) -> Option<usize> {
        self.0.iter().position(|&(stub, _)| stub == text)
    }

    pub fn ty(&self, row: usize) -> Option<&'a RowType> {
        self.0[row].1
    }

    fn is_truth(&self, row: usize) -> bool {
        self.ty(row).is_none_or(|ty| ty.name == "bool")
    }

    /// The test that row `row` matches `pattern`.
    pub fn test(
        &self,
        row: usize,
        pattern: Pattern,
        mentions: &mut Mentions,
    ) -> Result<Premise, Finding> {
        match (self.ty(row), pattern.truth()) {
            (None, Some(truth)) => Ok(Premise::Truth(row, truth)),
            (None, None) => {
                Err(Finding::new(pattern.place, Mistake::NotAValueRow(self.0[row].0.to_owned())))
            }
            (Some(_), _) => Ok(Premise::Matches(row, mentions.add(row, pattern))),
        }
    }

    pub fn premise(&self, tokens: &[Token], mentions: &mut Mentions) -> Result<Premise, Finding> {
        let text = print::expression(tokens);
        match self.find(&text) {
            Some(row) if self.is_truth(row) => return Ok(Premise::Truth(row, true)),
            Some(_) => return Err(Finding::new(tokens.place(), Mistake::ValueRowAlone(text))),
            None => {}
        }
        for (operator, join) in [("||", Premise::Any as fn(_) -> _), ("&&", Premise::All)] {
            if let operands @ [_, _, ..] = &self.operands(tokens, operator)[..] {
                let parts = operands.iter().map(|&operand| match operand {
                    [] => Err(Finding::new(
                        tokens.place(),
                        Mistake::DirectiveForm("a condition on each side of `&&` and `||`"),
                    )),
                    _ => self.premise(operand, mentions),
                });
                return parts.collect::<Result<_, _>>().map(join);
            }
        }
        if let [group] = tokens
            && let Some(inner) =
                group.inside(Delimiter::Parenthesis).or_else(|| group.inside(Delimiter::None))
            && !inner.is_empty()
        {
            return self.premise(&inner, mentions);
        }
        let comparison = comparison(tokens);
        let negations = tokens.iter().take_while(|token| token.is('!')).count();
        // `!a == b` compares `!a`, so `!` may stand only before a plain operand.
        if negations > 0 && negations < tokens.len() && is_operand(&tokens[negations..]) {
            // The last `!` may belong to a stub.
            let own =
                usize::from(self.find(&print::expression(&tokens[negations - 1..])).is_some());
            let inner = self.premise(&tokens[negations - own..], mentions)?;
            return Ok(if (negations - own) % 2 == 1 {
                Premise::Not(Box::new(inner))
            } else {
                inner
            });
        }
        let subject = comparison.as_ref().map(|comparison| print::expression(comparison.subject));
        if let Some((comparison, row)) =
            comparison.as_ref().zip(subject.as_ref().and_then(|text| self.find(text)))
        {
            let matches = self.test(row, comparison.pattern()?, mentions)?;
            return Ok(if comparison.is_negated {
                Premise::Not(Box::new(matches))
            } else {
                matches
            });
        }
        let stubs = || self.0.iter().map(|&(stub, _)| stub);
        Err(no_such_stub(
            tokens,
            comparison.map(|comparison| comparison.subject),
            stubs(),
            stubs(),
            "condition",
        ))
    }

    /// Splits at `operator`, but not inside a stub that holds it, such as `a || b`.
    fn operands<'t>(&self, tokens: &'t [Token], operator: &str) -> Vec<&'t [Token]> {
        let mut ends: Vec<usize> =
            (0..tokens.len()).filter(|&at| tokens.has_operator(at, operator)).collect();
        ends.push(tokens.len());
        let mut operands = Vec::new();
        let mut start = 0;
        loop {
            let ends = &ends[ends.partition_point(|&end| end < start)..];
            let reach = ends.iter().take_while(|&&end| end - start <= self.1);
            let stub_end = reach
                .filter(|&&end| self.find(&print::expression(&tokens[start..end])).is_some())
                .last();
            let end = *stub_end.or(ends.first()).unwrap_or(&tokens.len());
            operands.push(&tokens[start..end]);
            if end == tokens.len() {
                return operands;
            }
            start = end + operator.len();
        }
    }
}

fn is_operand(tokens: &[Token]) -> bool {
    let has_turbofish = (0..tokens.len()).any(|at| tokens.has_operator(at, "::<"));
    let is_binary = |token: &Token| match &token.tree {
        TokenTree::Punct(punct) if "<>".contains(punct.as_char()) => !has_turbofish,
        TokenTree::Punct(punct) => "=+-*/%&|^".contains(punct.as_char()),
        _ => token.is_word("as"),
    };
    !tokens.iter().skip_while(|token| token.is('*')).any(is_binary)
}

/// `subject == Value`, `subject != Value`, or `subject < 3` and the like.
pub(super) struct Comparison<'a> {
    pub subject: &'a [Token],
    pub is_negated: bool,
    /// The tokens of the cell that means the same.
    cell: &'a [Token],
}

pub(super) fn comparison(tokens: &[Token]) -> Option<Comparison<'_>> {
    let equality = |operator, is_negated| {
        tokens.split_operator(operator).map(|(subject, cell)| Comparison {
            subject,
            is_negated,
            cell,
        })
    };
    let order = || {
        let (subject, cell) =
            tokens.split_at(tokens.iter().rposition(|token| token.is('<') || token.is('>'))?);
        let bound = &cell[1..];
        Value::parse(&bound.strip_operator("=").unwrap_or(bound).flatten())?;
        Some(Comparison { subject, is_negated: false, cell })
    };
    let found = equality("==", false).or_else(|| equality("!=", true)).or_else(order)?;
    (!found.subject.is_empty() && !found.cell.is_empty()).then_some(found)
}

impl Comparison<'_> {
    pub fn pattern(&self) -> Result<Pattern, Finding> {
        let written =
            crate::syntax::Written { negated: false, grouped: false, tokens: self.cell.to_vec() };
        Pattern::parse(&written, self.cell.place())
    }
}

/// Names the stub nearest to `tokens`, or the one nearest to the subject of their comparison.
pub(super) fn no_such_stub<'a>(
    tokens: &[Token],
    subject: Option<&[Token]>,
    stubs: impl Iterator<Item = &'a str>,
    subjects: impl Iterator<Item = &'a str>,
    sort: &'static str,
) -> Finding {
    let whole = closest(&print::expression(tokens), stubs).map(|found| (found, tokens));
    let part = subject
        .and_then(|subject| Some((closest(&print::expression(subject), subjects)?, subject)));
    let best = [part, whole].into_iter().flatten().min_by_key(|&((distance, _), _)| distance);
    let (nearest, tokens) =
        best.map_or((None, tokens), |((_, stub), tokens)| (Some(stub.to_owned()), tokens));
    Finding::new(
        tokens.place(),
        Mistake::NoSuchStub { written: print::expression(tokens), nearest, sort },
    )
}

impl Premise {
    /// `mentioned` holds the classes of each row's mentions.
    pub fn into_formula(self, conditions: &[Condition], mentioned: &[Vec<ClassSet>]) -> Formula {
        let each = |parts: Vec<Self>| {
            parts.into_iter().map(|part| part.into_formula(conditions, mentioned)).collect()
        };
        match self {
            Self::Truth(row, truth) => Formula::Is(row, ClassSet::single(usize::from(truth))),
            Self::Matches(row, mention) => Formula::Is(row, mentioned[row][mention].clone()),
            Self::Not(inner) => inner
                .into_formula(conditions, mentioned)
                .negated(&|row| conditions[row].domain.len()),
            Self::All(parts) => Formula::All(each(parts)),
            Self::Any(parts) => Formula::Any(each(parts)),
        }
    }
}
