//! The findings and advice of a text, with their places and their cures.

use std::collections::HashSet;
use std::ops::Range;

use dectab_core::finding::{Finding, Kind, Mistake};
use dectab_core::ids::ColumnId;
use dectab_core::review::{Amendment, FileUse, Listing};
use dectab_core::source::Location;
use serde_json::{Value, json};

use super::analysis::Analysis;
use crate::check::{crate_folder, remarks};
use crate::diagnostics::{Diagnostic, Severity};

/// Past this, more messages only slow the editor.
const MOST_FOR_A_TABLE: usize = 200;
const MOST_RELATED: usize = 16;

/// A message as the editor shows it.
pub struct Mark {
    pub offsets: Range<usize>,
    pub json: Value,
    /// The index of its table, and what mends it.
    pub cure: Option<(usize, Vec<Amendment>)>,
}

/// While a table is half typed, its other findings only follow from its first mistake.
fn worth_showing(listing: &Listing) -> Vec<&Finding> {
    if listing.is_well_formed() {
        return listing.findings.iter().take(MOST_FOR_A_TABLE).collect();
    }
    let rank = |finding: &&Finding| match *finding.kind {
        Kind::Mistake(Mistake::Undecided) => 2,
        // These two name no cause, if there is another mistake.
        Kind::Mistake(Mistake::NoDivider | Mistake::NoRows) => 1,
        Kind::Mistake(_) | Kind::Limit(_) => 0,
        _ => 3,
    };
    listing.findings.iter().min_by_key(rank).into_iter().collect()
}

impl Analysis {
    pub fn findings(&self) -> Vec<Mark> {
        let mut marks = Vec::new();
        for (table, listing) in self.document.listings.iter().enumerate() {
            for finding in worth_showing(listing) {
                let related =
                    finding.related().into_iter().map(|(column, part)| (column.id(), part));
                let mark = self.mark(
                    Some(table),
                    Diagnostic::of_finding(finding),
                    &related.collect::<Vec<_>>(),
                );
                marks.push(Mark { cure: finding.cure().map(|cure| (table, vec![cure])), ..mark });
            }
        }
        for call in &self.document.uses {
            marks.extend(
                self.of_call(call).into_iter().map(|diagnostic| self.mark(None, diagnostic, &[])),
            );
        }
        marks
    }

    /// What is wrong with a call that names a file. What is wrong in the file is shown there.
    fn of_call(&self, call: &FileUse) -> Vec<Diagnostic> {
        let Some(root) = self.version.path.as_deref().and_then(crate_folder) else {
            return Vec::new();
        };
        let (_, _, listing) = match call.load(&root) {
            Ok(loaded) => loaded,
            Err(finding) => return vec![Diagnostic::of_call(&finding)],
        };
        let is_here = |finding: &&Finding| matches!(finding.location, Location::Tokens { .. });
        let diagnostic = |finding: &Finding| {
            Diagnostic::of_finding(&Finding {
                location: FileUse::in_caller(finding.location),
                ..finding.clone()
            })
        };
        listing.findings.iter().filter(is_here).map(diagnostic).collect()
    }

    pub fn advice(&self) -> Vec<Mark> {
        let mut marks = Vec::new();
        for (table, listing) in self.document.listings.iter().enumerate() {
            for remark in remarks(listing).into_iter().take(MOST_FOR_A_TABLE) {
                let cure = remark.cure.clone();
                let partner = |amendment: &Amendment| match amendment {
                    Amendment::Set(column, ..) => Some((*column, "does the same")),
                    _ => None,
                };
                let related: Vec<_> = cure.iter().filter_map(partner).collect();
                let mark = self.mark(Some(table), Diagnostic::of_remark(remark), &related);
                marks.push(Mark { cure: (!cure.is_empty()).then_some((table, cure)), ..mark });
            }
        }
        marks
    }

    fn mark(
        &self,
        table: Option<usize>,
        diagnostic: Diagnostic,
        related: &[(ColumnId, &str)],
    ) -> Mark {
        let listing = table.map(|table| &self.document.listings[table]);
        let mut message = diagnostic.message.render(None);
        let offsets = if let Location::Text { start, end } = diagnostic.message.location {
            start as usize..end as usize
        } else {
            let first =
                listing.and_then(|listing| listing.cells_of(ColumnId::new(0)).into_iter().next());
            first.unwrap_or_default()
        };
        if let Some(caller) = table.and_then(|table| self.callers[table].as_ref()) {
            message =
                format!("{message}\nnote: with the options of its call in {}", caller.display());
        }
        let place = |&(column, part): &(ColumnId, &str)| {
            let cells = listing?.cells_of(column);
            let first = cells.first().filter(|_| !cells.contains(&offsets))?;
            let location = json!({ "uri": self.version.uri, "range": self.text().range(first) });
            Some(
                json!({ "location": location, "message": format!("column {} {part}", column.index() + 1) }),
            )
        };
        let json = json!({
            "range": self.text().range(&offsets),
            "severity": match diagnostic.severity {
                Severity::Error => 1,
                Severity::Advice => 3,
                Severity::Note => 4,
            },
            "source": "dectab",
            "code": diagnostic.into_kind(),
            "message": message,
            "relatedInformation": related.iter().filter_map(place).take(MOST_RELATED).collect::<Vec<_>>(),
        });
        Mark { offsets, json, cure: None }
    }
}

/// Several calls of one table find much the same.
pub fn without_repeats(marks: &mut Vec<Mark>) {
    let mut seen = HashSet::new();
    marks.retain(|mark| {
        let headline = mark.json["message"].as_str().and_then(|message| message.lines().next());
        seen.insert((mark.offsets.clone(), headline.map(str::to_owned)))
    });
}
