//! Reads the right side of a property, whose words are the stubs of the conditions.

use proc_macro2::{Delimiter, TokenTree};

use super::{Code, Item, Pattern, Row, RowType, Stub, Value, Written};
use crate::finding::{Finding, Mistake, closest};
use crate::ids::{IndexVec, RowId};
use crate::source::{Token, Tokens, print};

/// A statement about the conditions, such as `is_free && speed < 80`.
pub(crate) enum Premise {
    Truth(RowId, bool),
    Matches(RowId, Pattern),
    Not(Box<Premise>),
    All(Vec<Premise>),
    Any(Vec<Premise>),
}

impl Premise {
    /// Calls `each` with the patterns in it.
    pub fn for_each_pattern<'a>(&'a self, each: &mut impl FnMut(RowId, &'a Pattern)) {
        match self {
            Self::Truth(..) => {}
            Self::Matches(row, pattern) => each(*row, pattern),
            Self::Not(inner) => inner.for_each_pattern(each),
            Self::All(parts) | Self::Any(parts) => {
                for part in parts {
                    part.for_each_pattern(each);
                }
            }
        }
    }
}

/// The stub and type of each condition.
pub(super) struct Stubs<'a> {
    rows: IndexVec<RowId, (&'a Code, Option<&'a RowType>)>,
    flags: Vec<RowId>,
    most_tokens: usize,
}

impl<'a> Stubs<'a> {
    pub fn of(rows: &'a [Row]) -> Self {
        let is_flag = |row: &RowId| matches!(rows[row.index()].stub, Stub::Bits(..));
        let flags = RowId::first(rows.len()).filter(is_flag).collect();
        let rows: IndexVec<RowId, _> = rows.iter().filter_map(|row| row.stub.condition()).collect();
        let most_tokens = rows.iter().map(|(code, _)| code.tokens.flatten().len()).max();
        Self { rows, flags, most_tokens: most_tokens.unwrap_or(0) }
    }

    fn find(&self, tokens: &[Token]) -> Option<RowId> {
        let text = Code::text_of(tokens);
        self.rows.position(|(stub, _)| stub.text == text)
    }

    fn is_truth(&self, row: RowId) -> bool {
        self.rows[row].1.is_none_or(|ty| ty.name == "bool")
    }

    /// The test that `row` matches `pattern`.
    fn test(&self, row: RowId, pattern: Pattern) -> Result<Premise, Finding> {
        // `status & FLAG == 0` is plain Rust for a flag that is not set.
        let is_zero = self.flags.contains(&row)
            && matches!(&pattern.items[..], [Item::Is(value)] if value.text() == "0");
        match (self.rows[row], pattern.truth().or(is_zero.then_some(pattern.negated))) {
            ((_, Some(ty)), _) => Ok(Premise::Matches(row, pattern.for_type(ty))),
            ((_, None), Some(truth)) => Ok(Premise::Truth(row, truth)),
            ((stub, None), None) => {
                Err(Finding::new(pattern.location, Mistake::NotAValueRow(stub.text.clone())))
            }
        }
    }

    pub fn premise(&self, tokens: &[Token]) -> Result<Premise, Finding> {
        match self.find(tokens) {
            Some(row) if self.is_truth(row) => return Ok(Premise::Truth(row, true)),
            Some(row) => {
                let mistake = Mistake::ValueRowAlone(self.rows[row].0.text.clone());
                return Err(Finding::new(tokens.location(), mistake));
            }
            None => {}
        }
        for (operator, join) in [("||", Premise::Any as fn(_) -> _), ("&&", Premise::All)] {
            if let operands @ [_, _, ..] = &self.operands(tokens, operator)[..] {
                let parts = operands.iter().map(|&operand| match operand {
                    [] => Err(Finding::new(
                        tokens.location(),
                        Mistake::DirectiveForm("a condition on each side of `&&` and `||`"),
                    )),
                    _ => self.premise(operand),
                });
                return parts.collect::<Result<_, _>>().map(join);
            }
        }
        if let [group] = tokens
            && let Some(inner) =
                group.inside(Delimiter::Parenthesis).or_else(|| group.inside(Delimiter::None))
            && !inner.is_empty()
        {
            return self.premise(&inner);
        }

        let negations = tokens.iter().take_while(|token| token.is('!')).count();
        // `!a == b` compares `!a`, so `!` may stand only before a plain operand.
        if negations > 0 && negations < tokens.len() && is_operand(&tokens[negations..]) {
            // The last `!` may belong to a stub.
            let own = usize::from(self.find(&tokens[negations - 1..]).is_some());
            let inner = self.premise(&tokens[negations - own..])?;
            return Ok(if (negations - own) % 2 == 1 {
                Premise::Not(Box::new(inner))
            } else {
                inner
            });
        }
        let comparison = Comparison::parse(tokens);
        if let Some(comparison) = &comparison
            && let Some(row) = self.find(comparison.subject)
        {
            let matches = self.test(row, comparison.pattern()?)?;
            return Ok(if comparison.is_negated {
                Premise::Not(Box::new(matches))
            } else {
                matches
            });
        }
        let stubs = || self.rows.iter().map(|(stub, _)| stub.text.as_str());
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
            let reach = ends.iter().take_while(|&&end| end - start <= self.most_tokens);
            let stub_end = reach.filter(|&&end| self.find(&tokens[start..end]).is_some()).last();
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

impl<'a> Comparison<'a> {
    pub fn parse(tokens: &'a [Token]) -> Option<Self> {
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

    pub fn pattern(&self) -> Result<Pattern, Finding> {
        let written =
            match super::cell::first(self.cell).filter(|(_, length)| *length == self.cell.len()) {
                Some((cell, _)) if self.cell[0].is('!') => cell.written(),
                _ => None,
            };
        let written = written.unwrap_or(Written {
            negated: false,
            grouped: false,
            tokens: self.cell.to_vec(),
        });
        let pattern = Pattern::parse(&written, self.cell.location())?;
        match pattern.bindings().first() {
            Some(binding) => Err(Finding::new(
                pattern.location,
                Mistake::BindingInProperty(binding.name.clone()),
            )),
            None => Ok(pattern),
        }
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
        tokens.location(),
        Mistake::NoSuchStub { written: print::expression(tokens), nearest, sort },
    )
}
