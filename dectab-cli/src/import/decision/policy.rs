//! DMN has seven hit policies and a table has four. Sorting makes up the difference.
//!
//! `PRIORITY` with the output values `"high", "low"` is the first hit, once the rules that give
//! `"high"` stand first.

use super::entries::{Entry, ParsedRule};
use super::feel::Literal;
use super::outputs::Output;
use super::written::Decision;
use crate::import::imported::{Aggregator, Remarks};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum HitPolicy {
    Unique,
    First,
    Any,
    Priority,
    Collect(Option<Aggregator>),
    RuleOrder,
    OutputOrder,
}

/// Each in words, and in the standard's letters.
const POLICIES: [(&str, &str, HitPolicy); 11] = [
    ("UNIQUE", "U", HitPolicy::Unique),
    ("FIRST", "F", HitPolicy::First),
    ("ANY", "A", HitPolicy::Any),
    ("PRIORITY", "P", HitPolicy::Priority),
    ("COLLECT", "C", HitPolicy::Collect(None)),
    ("COLLECT SUM", "C+", HitPolicy::Collect(Some(Aggregator::Sum))),
    ("COLLECT MIN", "C<", HitPolicy::Collect(Some(Aggregator::Min))),
    ("COLLECT MAX", "C>", HitPolicy::Collect(Some(Aggregator::Max))),
    ("COLLECT COUNT", "C#", HitPolicy::Collect(Some(Aggregator::Count))),
    ("RULE ORDER", "R", HitPolicy::RuleOrder),
    ("OUTPUT ORDER", "O", HitPolicy::OutputOrder),
];

impl HitPolicy {
    pub fn of(decision: &Decision) -> Result<Self, String> {
        let written = &decision.hit_policy;
        let squeeze = |text: &str| {
            text.to_uppercase().replace(|it: char| it.is_whitespace() || it == '_', "")
        };
        let text = squeeze(&written.feel);
        let found =
            POLICIES.iter().find(|(words, letters, _)| text == squeeze(words) || text == *letters);
        match found {
            Some(&(.., policy)) => Ok(policy),
            None if text.is_empty() => Ok(Self::Unique),
            None => {
                Err(decision.at(written, &format!("the hit policy `{}` is unknown", written.feel)))
            }
        }
    }

    pub fn name(self) -> &'static str {
        POLICIES.iter().find(|(.., policy)| *policy == self).map_or("", |(words, ..)| words)
    }

    /// As the options of a sheet.
    pub fn options(self) -> Vec<String> {
        let hit = match self {
            Self::First | Self::Priority => return Vec::new(),
            Self::Unique => "unique",
            Self::Any => "any",
            Self::Collect(_) | Self::RuleOrder | Self::OutputOrder => "all",
        };
        vec![format!("hit = \"{hit}\"")]
    }

    pub fn hits_all(self) -> bool {
        matches!(self, Self::Collect(_) | Self::RuleOrder | Self::OutputOrder)
    }

    pub fn aggregator(self) -> Option<Aggregator> {
        if let Self::Collect(aggregator) = self { aggregator } else { None }
    }
}

/// An earlier allowed value has the higher priority, and an earlier output counts first. As the
/// standard says, an output with no list does not count. Rules that tie keep their order.
pub fn sort_by_priority(
    decision: &Decision,
    outputs: &[Output],
    rules: &mut Vec<ParsedRule>,
    remarks: &mut Remarks,
) -> Result<(), String> {
    if outputs.iter().all(|output| output.allowed.is_none()) {
        remarks.notes.push(
            "no output has a list of values, so all rules have one priority, and keep their order"
                .to_owned(),
        );
    }
    let mut ranked = Vec::new();
    for rule in rules.drain(..) {
        let mut ranks = Vec::new();
        for (output, Entry { text, parsed }) in outputs.iter().zip(&rule.outputs) {
            let Some(allowed) = &output.allowed else { continue };
            let rank = match parsed.literal() {
                Some(Literal::Null) => Some(usize::MAX),
                value => value
                    .filter(|value| allowed.contains(value))
                    .and_then(|value| allowed.position(value)),
            };
            let cause = format!(
                "the output of rule {} is not among the listed values, so it has no priority",
                rule.number
            );
            ranks.push(rank.ok_or_else(|| decision.at(text, &cause))?);
        }
        ranked.push((ranks, rule));
    }
    ranked.sort_by(|one, other| one.0.cmp(&other.0));
    rules.extend(ranked.into_iter().map(|(_, rule)| rule));
    Ok(())
}
