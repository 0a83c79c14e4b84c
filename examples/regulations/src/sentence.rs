//! What a sentence says.

use std::ops::Range;

use crate::value::Test;
use crate::verdict::Modality;

pub struct Sentence {
    pub id: String,
    pub line: usize,
    pub text: String,
    pub wording: Option<String>,
    pub place: Range<usize>,
    pub subject: Subject,
    pub statement: Statement,
}

#[expect(clippy::large_enum_variant, reason = "most sentences are rules")]
pub enum Statement {
    /// Each subject has these classes and properties.
    Definition(Vec<Assertion>),
    Rule(Modality, Demand),
}

pub enum Assertion {
    Class(Name),
    Property(Name, String),
}

pub enum Demand {
    Condition(Logic<Condition>),
    Distance(Goal, Logic<Test>),
    /// `is_all` is false for "no paths".
    Paths {
        is_all: bool,
        goal: Goal,
        passed: Subject,
    },
}

/// The objects of a class that meet a condition.
#[derive(Clone)]
pub struct Subject {
    pub condition: Logic<Condition>,
    /// How a path must meet it.
    pub approach: Option<Approach>,
}

pub struct Goal {
    pub subject: Subject,
    pub is_first: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Approach {
    Facing,
    Trailing,
    Same,
    Opposite,
}

#[derive(Clone)]
pub enum Condition {
    Is(Name),
    /// With no test, the property need only be there.
    Has(Name, Option<Logic<Test>>),
    /// The number of related objects of a class.
    Related(Name, Range<usize>),
    /// Within an area of this class, id or name, which meets the condition.
    Within(Name, Option<Box<Logic<Condition>>>),
}

/// Words that name a class, property or area.
#[derive(Clone)]
pub struct Name {
    pub words: Vec<String>,
    pub place: Range<usize>,
}

#[derive(Clone)]
pub enum Logic<T> {
    Atom(T),
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
}

impl Name {
    pub fn text(&self) -> String {
        self.words.join(" ")
    }
}

impl<T> Logic<T> {
    pub fn holds(&self, test: &mut impl FnMut(&T) -> bool) -> bool {
        match self {
            Self::Atom(atom) => test(atom),
            Self::Not(inner) => !inner.holds(test),
            Self::All(parts) => parts.iter().all(|part| part.holds(test)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(test)),
        }
    }

    pub fn atoms(&self) -> Vec<&T> {
        match self {
            Self::Atom(atom) => vec![atom],
            Self::Not(inner) => inner.atoms(),
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::atoms).collect(),
        }
    }

    /// The atoms that make it hold, or make it fail.
    pub fn reasons(&self, test: &mut impl FnMut(&T) -> bool) -> Vec<&T> {
        match self {
            Self::Atom(atom) => vec![atom],
            Self::Not(inner) => inner.reasons(test),
            Self::All(parts) | Self::Any(parts) => {
                let holds = self.holds(test);
                let mut reasons = Vec::new();
                for part in parts {
                    if part.holds(test) == holds {
                        reasons.extend(part.reasons(test));
                    }
                }
                reasons
            }
        }
    }

    pub fn negated_if(self, is_negated: bool) -> Self {
        if is_negated { Self::Not(Box::new(self)) } else { self }
    }
}

impl Logic<Condition> {
    /// Its atoms, and those of the areas that it names.
    pub fn conditions(&self) -> Vec<&Condition> {
        let with_inner = |atom| match atom {
            &Condition::Within(_, Some(ref inner)) => [vec![atom], inner.conditions()].concat(),
            _ => vec![atom],
        };
        self.atoms().into_iter().flat_map(with_inner).collect()
    }
}

impl Sentence {
    /// What it gives, if it is a definition.
    pub fn assertions(&self) -> &[Assertion] {
        if let Statement::Definition(assertions) = &self.statement { assertions } else { &[] }
    }

    /// Each condition that it asks about.
    pub fn conditions(&self) -> Vec<&Condition> {
        let others = match &self.statement {
            Statement::Definition(_) => vec![],
            Statement::Rule(_, Demand::Condition(condition)) => vec![condition],
            Statement::Rule(_, Demand::Distance(goal, _)) => vec![&goal.subject.condition],
            Statement::Rule(_, Demand::Paths { goal, passed, .. }) => {
                vec![&goal.subject.condition, &passed.condition]
            }
        };
        [&self.subject.condition].into_iter().chain(others).flat_map(Logic::conditions).collect()
    }
}
