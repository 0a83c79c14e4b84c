//! Chooses a table's columns and puts its rows together.
//!
//! A table must cover every case, and a model need not. Default outputs become columns for the
//! cases that no rule matches. A gap in the model itself stays a gap.

use dectab_core::finding::Kind;
use dectab_core::review::{Listing, Sheet, SheetRow};

use super::conditions::Conditions;
use super::entries::Entries;
use super::enums::Enums;
use super::outputs::{Cell, Output};
use super::policy::HitPolicy;
use super::variables::Variables;
use super::written::Decision;
use crate::import::imported::{Aggregator, Remarks};

/// All that has been read of a decision.
pub struct Parts<'a> {
    pub decision: &'a Decision,
    pub policy: HitPolicy,
    pub entries: &'a Entries<'a>,
    pub variables: &'a Variables,
    pub conditions: &'a Conditions<'a>,
    pub outputs: &'a [Output],
}

pub struct Layout {
    /// The indexes of the rules that get a column.
    rules: Vec<usize>,
    has_defaults: bool,
    against_nan: Vec<String>,
}

/// What the checks find in the conditions of `sheet`, under the first hit.
fn findings(sheet: &Sheet) -> Vec<Kind> {
    Listing::of_sheet(sheet).findings.into_iter().map(|finding| *finding.kind).collect()
}

impl Layout {
    pub fn of(parts: &Parts, remarks: &mut Remarks) -> Result<Self, String> {
        let Parts { decision, policy, entries, conditions, .. } = parts;
        let has_default = entries.defaults.iter().any(Option::is_some);
        let mut upper = conditions.sheet(&Enums::default());
        let has_gap =
            |sheet: &Sheet| findings(sheet).iter().any(|kind| matches!(kind, Kind::Gap(_)));
        let needs_cover = has_default || !policy.hits_all();
        let against_nan = conditions.without_nan(needs_cover && has_gap(&upper));
        upper.directives.extend(against_nan.iter().cloned());
        let has_gap = needs_cover && has_gap(&upper);
        let has_defaults = has_default && has_gap;
        if has_defaults && policy.aggregator() == Some(Aggregator::Count) {
            let cause = "a default output in place of a count is more than a table can say";
            return Err(decision.at(&decision.hit_policy, cause));
        }
        if has_gap && !has_defaults && conditions.has_computed_rows() {
            remarks.notes.push("the checks take computed rows to be independent, so a gap may be one that cannot occur".to_owned());
        }
        let mut rules: Vec<usize> = (0..entries.rules.len()).collect();
        if *policy == HitPolicy::Priority {
            for rule in redundant(&upper, entries) {
                let number = entries.rules[rule].number;
                remarks.notes.push(format!("rule {number} is left out, since rules with the same outputs take all its cases"));
                rules.retain(|&kept| kept != rule);
            }
        }
        Ok(Self { rules, has_defaults, against_nan })
    }

    pub fn sheet(&self, parts: &Parts, enums: &Enums) -> Result<Sheet, String> {
        let Parts { decision, policy, entries, variables, .. } = parts;
        let rules = || self.rules.iter().map(|&rule| &entries.rules[rule]);
        let mut sheet = parts.conditions.sheet(enums);
        for row in &mut sheet.conditions {
            row.cells = self.rules.iter().map(|&rule| row.cells[rule].clone()).collect();
        }
        sheet.directives.extend(self.against_nan.iter().cloned());
        let mut names: Vec<String> = rules().map(|rule| format!("rule_{}", rule.number)).collect();
        if self.has_defaults {
            names.extend(add_default_columns(parts, enums, &mut sheet)?);
        }
        for (at, output) in parts.outputs.iter().enumerate() {
            let mut cells: Vec<Cell> = rules().map(|rule| Some(&rule.outputs[at])).collect();
            cells.resize(names.len(), entries.defaults[at].as_ref());
            sheet.actions.push(output.row(decision, &cells, variables, enums.of_output(at))?);
        }
        sheet.names = Some(SheetRow { cells: names, stub: "@rule".to_owned() });
        sheet.options = policy.options();
        sheet.description =
            std::iter::once(&decision.title).chain(&decision.description).cloned().collect();
        sheet.description.retain(|line| !line.trim().is_empty());
        sheet.comments = self.comments(parts);
        Ok(sheet)
    }

    fn comments(&self, Parts { policy, entries, variables, outputs, .. }: &Parts) -> Vec<String> {
        let mut comments =
            vec![format!("From a DMN table, with the hit policy {}.", policy.name())];
        for (at, variable) in variables.0.iter().enumerate() {
            let name = &variable.name;
            if variable.is_computed() || at >= entries.inputs {
                comments.push(format!("`{name}` is the value of `{}`.", variable.written));
            }
            comments.extend(
                variable.kind().notation().map(|notation| format!("`{name}` is {notation}.")),
            );
        }
        for (number, output) in (1..).zip(*outputs) {
            comments.extend(
                output.kind.notation().map(|notation| format!("Result {number} is {notation}.")),
            );
        }
        for rule in self.rules.iter().map(|&rule| &entries.rules[rule]) {
            let annotations =
                rule.annotations.iter().map(|text| text.trim()).filter(|text| !text.is_empty());
            comments.extend(annotations.map(|text| format!("rule_{}: {text}", rule.number)));
        }
        comments
    }
}

/// The rules that earlier ones with the same outputs hide.
fn redundant(upper: &Sheet, entries: &Entries) -> Vec<usize> {
    let outputs = |rule: usize| entries.rules[rule].outputs.iter().map(|entry| &entry.parsed);
    let mut rules = Vec::new();
    for kind in findings(upper) {
        let Kind::Dead(dead) = kind else { continue };
        let agrees = |rule: &usize| {
            !dead.hiders.is_empty()
                && dead.hiders.iter().all(|hider| outputs(hider.number - 1).eq(outputs(*rule)))
        };
        rules.extend(dead.columns.iter().map(|column| column.number - 1).filter(agrees));
    }
    rules
}

/// Adds the condition cells of columns that take the cases that are left, and gives their names.
fn add_default_columns(
    parts: &Parts,
    enums: &Enums,
    sheet: &mut Sheet,
) -> Result<Vec<String>, String> {
    let mut columns = vec![vec!["-".to_owned(); sheet.conditions.len()]];
    if parts.policy.hits_all() {
        // An enum's row has no other variants, which only rustc would know.
        let mut closed = sheet.clone();
        for variable in &parts.variables.0 {
            closed.directives.extend(enums.of_input(variable).map(|own| {
                let paths: Vec<String> =
                    own.variants.iter().map(|(_, text)| own.path(text)).collect();
                let any = paths.join(" | ");
                let any = if variable.is_optional { format!("None | Some({any})") } else { any };
                format!("@assume {} == ({any})", variable.name)
            }));
        }
        let is_closed;
        (columns, is_closed) = closed.missing_columns(true);
        if !is_closed {
            let decision = parts.decision;
            return Err(decision
                .at(&decision.hit_policy, "the default outputs would take too many columns"));
        }
    }
    for column in &columns {
        sheet
            .conditions
            .iter_mut()
            .zip(column)
            .for_each(|(row, cell)| row.cells.push(cell.clone()));
    }
    Ok(match (parts.policy, columns.len()) {
        (HitPolicy::Unique | HitPolicy::Any, _) => vec!["else".to_owned()],
        (_, 1) => vec!["default".to_owned()],
        (_, count) => (1..=count).map(|number| format!("default_{number}")).collect(),
    })
}
