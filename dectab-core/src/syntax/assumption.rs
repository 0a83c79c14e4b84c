//! Reads `@assume`, which speaks either of the conditions or of constants alone.

use proc_macro2::{Delimiter, TokenTree};

use super::premise::Stubs;
use super::{Code, Premise, Value};
use crate::finding::{Finding, Mistake};
use crate::source::{Location, Token, Tokens, print, walk};

pub(crate) struct AssumptionLine {
    pub premise: Premise,
    /// What stands before any `else`.
    pub text: String,
    pub otherwise: Option<Code>,
    pub location: Location,
}

/// An assumption about constants, which rustc checks.
pub(crate) struct Axiom {
    pub code: Code,
    /// Its two sides and the operator between them, if it is as plain as `LOW < HIGH`.
    pub comparison: Option<([(Code, Value); 2], &'static str)>,
}

#[derive(Default)]
pub(crate) struct Assumptions {
    pub of_cases: Vec<AssumptionLine>,
    pub of_constants: Vec<Axiom>,
}

impl Assumptions {
    pub(super) fn add(
        &mut self,
        stubs: &Stubs,
        inputs: &[Token],
        otherwise: Option<&Code>,
        start: Location,
    ) -> Result<(), Finding> {
        match (stubs.premise(inputs), otherwise) {
            (Ok(premise), _) => self.of_cases.push(AssumptionLine {
                premise,
                text: print::expression(inputs),
                otherwise: otherwise.cloned(),
                location: start.to(inputs.location()),
            }),
            (Err(finding), _) if !has_only_constants(inputs) => return Err(finding),
            (Err(_), Some(code)) => {
                return Err(Finding::new(code.location, Mistake::ElseOfConstants));
            }
            (Err(_), None) => self.add_axioms(inputs)?,
        }
        Ok(())
    }

    fn add_axioms(&mut self, tokens: &[Token]) -> Result<(), Finding> {
        if let [group] = tokens
            && let Some(inner) = group.inside(Delimiter::Parenthesis)
        {
            return self.add_axioms(&inner);
        }
        let code = Code::parse(tokens)?;
        let mut rest = tokens;
        while let (Some((left, right)), None) =
            (rest.split_operator("&&"), tokens.split_operator("||"))
        {
            self.add_axioms(left)?;
            rest = right;
        }
        if rest.len() < tokens.len() {
            return self.add_axioms(rest);
        }
        let side = |side: &[Token]| Some((Code::unparsed(side), Value::parse(&side.flatten())?));
        let comparison = ["<=", ">=", "==", "!=", "<", ">"].into_iter().find_map(|operator| {
            let (left, right) = tokens.split_operator(operator)?;
            Some(([side(left)?, side(right)?], operator))
        });
        self.of_constants.push(Axiom { code, comparison });
        Ok(())
    }
}

impl Axiom {
    /// The lower and the higher side, if it orders two values.
    pub fn order(&self) -> Option<[Value; 2]> {
        let ([(_, left), (_, right)], operator) = self.comparison.clone()?;
        match operator {
            "<" | "<=" => Some([left, right]),
            ">" | ">=" => Some([right, left]),
            _ => None,
        }
    }
}

/// Whether it names a constant, and no variable.
fn has_only_constants(tokens: &[Token]) -> bool {
    let trees: Vec<TokenTree> = walk(tokens.stream()).map(|(_, tree)| tree).collect();
    let is = |at: Option<usize>, symbol| matches!(at.and_then(|at| trees.get(at)), Some(TokenTree::Punct(sign)) if sign.as_char() == symbol);
    let starts_a_value = |&at: &usize| {
        let is_cast = |at: usize| trees[at].to_string() == "as";
        matches!(trees[at], TokenTree::Ident(_))
            && !is(Some(at + 1), ':')
            && !is(at.checked_sub(1), '.')
            && !is_cast(at)
            && !at.checked_sub(1).is_some_and(is_cast)
    };
    let names: Vec<usize> = (0..trees.len()).filter(starts_a_value).collect();
    let is_constant = |&at: &usize| !trees[at].to_string().contains(char::is_lowercase);
    names.iter().any(is_constant)
        && names.iter().all(|at| is_constant(at) || is(at.checked_sub(1), ':'))
}
