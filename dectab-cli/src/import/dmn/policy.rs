//! DMN has seven hit policies and a table has three. Sorting and a check make up the difference.
//!
//! `PRIORITY` with the output values `"high", "low"` is the first hit, once the rules that give
//! `"high"` stand first.

use dectab_core::finding::Kind;
use dectab_core::review::{Listing, Sheet};
use dectab_io::xml::children;

use super::element::TableElement;
use super::feel;
use super::rules::Rule;
use crate::{Status, diagnostics};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum HitPolicy {
    Unique,
    First,
    Any,
    Priority,
    Collect,
    RuleOrder,
    OutputOrder,
}

/// A table's option `hit`.
#[derive(Clone, Copy)]
pub enum HitOption {
    First,
    Unique,
    All,
}

impl HitPolicy {
    pub fn of(table: &TableElement) -> Result<Self, String> {
        let written = table.node.attribute("hitPolicy").unwrap_or("UNIQUE");
        match written.trim().replace('_', " ").to_uppercase().as_str() {
            "UNIQUE" => Ok(Self::Unique),
            "FIRST" => Ok(Self::First),
            "ANY" => Ok(Self::Any),
            "PRIORITY" => Ok(Self::Priority),
            "COLLECT" => Ok(Self::Collect),
            "RULE ORDER" => Ok(Self::RuleOrder),
            "OUTPUT ORDER" => Ok(Self::OutputOrder),
            unknown => Err(table.error(&format!("the hit policy `{unknown}` is unknown"))),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Unique => "UNIQUE",
            Self::First => "FIRST",
            Self::Any => "ANY",
            Self::Priority => "PRIORITY",
            Self::Collect => "COLLECT",
            Self::RuleOrder => "RULE ORDER",
            Self::OutputOrder => "OUTPUT ORDER",
        }
    }

    pub fn option(self) -> HitOption {
        match self {
            Self::Unique => HitOption::Unique,
            Self::First | Self::Any | Self::Priority => HitOption::First,
            Self::Collect | Self::RuleOrder | Self::OutputOrder => HitOption::All,
        }
    }

    pub fn has_priorities(self) -> bool {
        match self {
            Self::Priority | Self::OutputOrder => true,
            Self::Unique | Self::First | Self::Any | Self::Collect | Self::RuleOrder => false,
        }
    }
}

impl HitOption {
    /// Whether a last column may overlap the others, and change nothing that they do.
    pub fn lets_earlier_win(self) -> bool {
        match self {
            Self::First => true,
            Self::Unique | Self::All => false,
        }
    }

    pub fn runs_every_hit(self) -> bool {
        match self {
            Self::All => true,
            Self::First | Self::Unique => false,
        }
    }

    /// As the options of a sheet.
    pub fn written(self) -> Vec<String> {
        match self {
            Self::First => Vec::new(),
            Self::Unique => vec!["hit = \"unique\"".to_owned()],
            Self::All => vec!["hit = \"all\"".to_owned()],
        }
    }
}

/// An earlier value of `outputValues` has the higher priority, and an earlier output counts first.
pub fn sort_by_priority(table: &TableElement, rules: &mut [Rule]) -> Result<(), String> {
    let mut orders = Vec::new();
    for (id, &output) in table.outputs.iter_enumerated() {
        let Some(list) = children(output, "outputValues").next() else { continue };
        let order = table.parse(list, feel::unary_tests)?.terms;
        if let Some(rule) = rules.iter().find(|rule| !order.contains(&rule.outputs[id])) {
            let text = format!(
                "the output of rule {} is not among these values, so it has no priority",
                rule.number
            );
            return Err(table.error_at(list, &text));
        }
        orders.push((id, order));
    }
    if orders.is_empty() {
        return Err(table.error("this hit policy needs `outputValues`, which give the priorities"));
    }
    rules.sort_by_cached_key(|rule| {
        orders
            .iter()
            .map(|(id, order)| order.iter().position(|term| *term == rule.outputs[*id]))
            .collect::<Vec<_>>()
    });
    Ok(())
}

/// Under ANY, rules that match one case must agree. `sheet` has a column for each of the `rules`.
pub fn check_any(table: &TableElement, rules: &[Rule], sheet: &Sheet) -> Status {
    let unique = Sheet { options: HitOption::Unique.written(), ..sheet.clone() };
    let mut status = Status::Fine;
    for finding in Listing::of_sheet(&unique).findings {
        let Kind::Overlap(overlap) = &*finding.kind else { continue };
        let later = &rules[overlap.column.number - 1];
        for column in &overlap.earlier {
            let earlier = &rules[column.number - 1];
            if earlier.outputs != later.outputs {
                diagnostics::warn(&format!(
                    "`{}`: rules {} and {} match one case and disagree, which ANY forbids; the first now wins",
                    table.title, earlier.number, later.number
                ));
                status = Status::Findings;
            }
        }
    }
    status
}
