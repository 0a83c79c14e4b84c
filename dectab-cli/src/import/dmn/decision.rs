//! Turns one decision into a sheet. What a table cannot say is kept in its comments.
//!
//! `COLLECT` with the aggregator `SUM` gives `hit = "all"`, and a comment that the caller must add
//! up.

use dectab_core::review::{Sheet, SheetRow};
use heck::ToUpperCamelCase;

use super::element::TableElement;
use super::policy::{self, HitPolicy};
use super::rules::{self, Rule};
use super::{gaps, inputs, outputs};
use crate::{Status, diagnostics};

pub fn to_sheet(table: &TableElement, status: &mut Status) -> Result<Sheet, String> {
    let policy = HitPolicy::of(table)?;
    let mut rules = rules::read(table)?;
    if policy.has_priorities() {
        policy::sort_by_priority(table, &mut rules)?;
    }
    let mut sheet = sheet_without_rows(table, policy, &rules);
    let outside = inputs::add_conditions(table, &rules, &mut sheet)?;
    let output_types = outputs::add_actions(table, &rules, &mut sheet)?;
    tell_aggregator(table, &mut sheet);
    if policy == HitPolicy::Any {
        *status = policy::check_any(table, &rules, &sheet).max(*status);
    }
    let defaults = outputs::defaults(table, &output_types)?;
    gaps::close(table, policy.option(), defaults, &outside, &mut sheet)?;
    Ok(sheet)
}

/// A name for `table` that none of the `earlier` sheets has.
pub fn free_name(table: &TableElement, earlier: &[Sheet]) -> String {
    let name = table.title.to_upper_camel_case();
    let is_taken = earlier.iter().any(|sheet| sheet.name.as_ref() == Some(&name));
    if name.starts_with(char::is_alphabetic) && !is_taken {
        name
    } else {
        format!("Table{}{name}", earlier.len() + 1)
    }
}

fn sheet_without_rows(table: &TableElement, policy: HitPolicy, rules: &[Rule]) -> Sheet {
    let names = rules.iter().map(|rule| format!("rule_{}", rule.number)).collect();
    Sheet {
        description: vec![table.title.to_owned()],
        comments: vec![format!("From a DMN model, with the hit policy {}.", policy.name())],
        options: policy.option().written(),
        names: Some(SheetRow { cells: names, stub: "@rule".to_owned() }),
        ..Sheet::default()
    }
}

fn tell_aggregator(table: &TableElement, sheet: &mut Sheet) {
    let Some(aggregator) = table.node.attribute("aggregation") else { return };
    let comment =
        format!("The model takes the {aggregator} of the results. That is left to the caller.");
    diagnostics::note(&format!("`{}`: {comment}", table.title));
    sheet.comments.push(comment);
}
