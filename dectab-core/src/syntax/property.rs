//! Reads `@always` and `@never`, whose words are the stubs of the table.

use super::directive::Sides;
use super::premise::{Comparison, Stubs, no_such_stub};
use super::{Code, DirectiveKind, Draft, Pattern, Premise, RowType, Stub};
use crate::finding::{Finding, Mistake};
use crate::ids::ActionId;
use crate::location::Location;
use crate::source::{Token, Tokens, print};

pub(crate) struct PropertyLine {
    pub is_always: bool,
    pub assertion: Assertion,
    pub premise: Premise,
    /// The word and left side as they are written.
    pub text: String,
    pub location: Location,
    pub premise_location: Location,
}

/// The left side of a property.
pub(crate) enum Assertion {
    /// An action or hook with this code runs.
    Runs(Code),
    /// The place or result of a row is one of some values, or with `!=` is not.
    Has { action: ActionId, pattern: Pattern, is_negated: bool },
}

/// What the words of a property can refer to.
pub(super) struct Vocabulary<'a> {
    stubs: Stubs<'a>,
    /// The `x` rows and the hooks.
    runnable: Vec<&'a Code>,
    comparable: Vec<Comparable<'a>>,
}

/// A row below the line that can stand before `==`.
struct Comparable<'a> {
    text: String,
    action: ActionId,
    ty: &'a RowType,
    is_result: bool,
}

impl<'a> Vocabulary<'a> {
    /// The draft has all its rows.
    pub fn of(draft: &'a Draft) -> Self {
        let results =
            draft.actions.iter().filter(|row| matches!(row.stub, Stub::Result(_))).count();
        let mut runnable = Vec::new();
        let mut comparable: Vec<Comparable> = Vec::new();
        let mut results_above = 0;
        for (action, row) in ActionId::first(draft.actions.len()).zip(&draft.actions) {
            match &row.stub {
                Stub::Names | Stub::Bits(..) => {}
                Stub::Plain(code) => runnable.push(code),
                Stub::Typed(place, ty) => {
                    comparable.push(Comparable {
                        text: place.text.clone(),
                        action,
                        ty,
                        is_result: false,
                    });
                }
                Stub::Result(ty) => {
                    let field =
                        if results > 1 { format!(".{results_above}") } else { String::new() };
                    comparable.push(Comparable {
                        text: format!("result{field}"),
                        action,
                        ty,
                        is_result: true,
                    });
                    results_above += 1;
                }
            }
        }
        for directive in &draft.directives {
            if let DirectiveKind::Hook { code, .. } = &directive.kind {
                runnable.push(code);
            }
        }
        Self { stubs: Stubs::of(&draft.conditions), runnable, comparable }
    }

    pub fn property(&self, sides: &Sides, start: Location) -> Result<PropertyLine, Vec<Finding>> {
        let Sides { is_always, left, right } = sides;
        let premise =
            if right.is_empty() { Ok(Premise::All(Vec::new())) } else { self.stubs.premise(right) };
        let (assertion, premise) = match (self.assertion(left), premise) {
            (Ok(assertion), Ok(premise)) => (assertion, premise),
            (left, right) => return Err(left.err().into_iter().chain(right.err()).collect()),
        };
        let word = if *is_always { "always" } else { "never" };
        let text = format!("@{word} {}", print::expression(left));
        let premise_location = if right.is_empty() { start } else { right.location() };
        let location = start.to(if right.is_empty() { left.location() } else { premise_location });
        Ok(PropertyLine {
            is_always: *is_always,
            assertion,
            premise,
            text,
            location,
            premise_location,
        })
    }

    fn assertion(&self, tokens: &[Token]) -> Result<Assertion, Finding> {
        let text = Code::text_of(tokens);
        if let Some(&code) = self.runnable.iter().find(|code| code.text == text) {
            return Ok(Assertion::Runs(code.clone()));
        }
        let comparison = Comparison::parse(tokens);
        let subject = comparison.as_ref().map_or(tokens, |comparison| comparison.subject);
        let written = Code::text_of(subject);
        let mut rows = self.comparable.iter().filter(|row| row.text == written);
        let (Some(comparison), Some(row)) = (comparison, rows.next()) else {
            let stubs = self.runnable.iter().map(|code| &*code.text);
            let subjects = self.comparable.iter().map(|row| &*row.text);
            return Err(no_such_stub(tokens, Some(subject), stubs, subjects, "action"));
        };
        // A variable may be called `result` too.
        if rows.any(|other| other.is_result != row.is_result) {
            return Err(Finding::new(subject.location(), Mistake::AmbiguousResult));
        }
        let pattern = comparison.pattern()?.for_type(row.ty);
        Ok(Assertion::Has { action: row.action, pattern, is_negated: comparison.is_negated })
    }
}
