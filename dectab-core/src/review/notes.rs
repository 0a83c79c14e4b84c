//! What a table's checks take for granted: facts that only rustc can confirm, and calls that
//! nobody looks into.

use std::collections::{BTreeMap, BTreeSet};

use super::{Remark, RemarkKind, Reviewed};
use crate::check::{Doubt, Search, Waiting, rests_on};
use crate::report::{columns, quoted_list, say};
use crate::table::{ClassSet, Piece, Site, Touch};

impl Reviewed {
    /// What the expansion leaves for rustc to prove.
    #[must_use]
    pub fn left_to_rustc(&self) -> Vec<Remark> {
        let table = &self.table;
        let mut notes = Vec::new();
        if let Some(machine) = &table.machine {
            let states = quoted_list(
                table.domain(machine.row).outer().named().map(|(_, state)| state.text()),
            );
            notes.push((
                machine.row,
                format!("only rustc can confirm that the states are exactly {states}"),
            ));
        }
        for doubts in self.deferred.empty.keys() {
            let facts: Vec<String> = doubts.iter().map(|&doubt| self.fact(doubt, false)).collect();
            let facts = facts.join(", or that ");
            notes.push((
                doubts[0].row,
                format!("only rustc can confirm that {facts}, on which the table relies"),
            ));
        }
        let mut waiters: BTreeMap<Doubt, BTreeSet<_>> = BTreeMap::new();
        for reachable in &self.deferred.reachable {
            for &doubt in reachable.if_inhabited.iter().flatten() {
                waiters.entry(doubt).or_default().extend(match reachable.what {
                    Waiting::Column(column) | Waiting::Transition(column) => Some(column),
                    Waiting::Premise(_) | Waiting::Assumption(_) => None,
                });
            }
        }
        for (doubt, waiters) in waiters {
            let waiters: Vec<_> =
                waiters.into_iter().map(|column| table.column_ref(column)).collect();
            let who = if waiters.is_empty() { "a property".to_owned() } else { columns(&waiters) };
            notes.push((
                doubt.row,
                format!(
                    "only rustc can tell whether {}, which {who} may need",
                    self.fact(doubt, true)
                ),
            ));
        }
        let note =
            |(row, text)| Remark::new(RemarkKind::ForRustc, self.stub_location(row), say(text));
        notes.into_iter().map(note).collect()
    }

    fn stub_location(&self, row: crate::ids::RowId) -> crate::location::Location {
        self.table.conditions[row].stub.location
    }

    /// That the class of `doubt` has a value, or else that it has none.
    fn fact(&self, Doubt { row, class }: Doubt, is_inhabited: bool) -> String {
        let condition = &self.table.conditions[row];
        let domain = &condition.domain;
        if domain.rest() != Some(class) {
            return format!(
                "{}{}",
                if is_inhabited { "" } else { "it is not so that " },
                domain.fact(class)
            );
        }
        let ty = condition.ty.as_ref().map_or("", |ty| &ty.text);
        let named = domain.cell(&ClassSet::below(class.index()));
        format!(
            "`{ty}` has {} `{named}`",
            if is_inhabited { "a value besides" } else { "no value but" }
        )
    }

    /// The calls and macros that the proofs of a table with no findings take on trust.
    #[must_use]
    pub fn trusted_calls(&self) -> Vec<Remark> {
        let table = &self.table;
        let search = Search::new(table);
        let mut trusted: BTreeMap<Site, (Piece, Vec<String>)> = BTreeMap::new();
        for property in &table.properties {
            let calls = search
                .budget
                .aside(|| rests_on(table, &search, property, &self.deferred.transient_order));
            for call in calls.unwrap_or_default() {
                trusted
                    .entry(call.site)
                    .or_insert((call, Vec::new()))
                    .1
                    .push(property.text.clone());
            }
        }
        let strict = table
            .machine
            .as_ref()
            .filter(|machine| !machine.allowed.is_empty() && !table.options.sealed);
        if let Some(state) = strict.and_then(|machine| machine.state(&table.actions)) {
            let may_reach = |piece: &Piece| {
                piece.effects.has_unknown_macro || state.touched_by(piece.effects) == Touch::Around
            };
            for call in table.pieces().filter(may_reach) {
                trusted.entry(call.site).or_insert((call, Vec::new())).1.push("@allow".to_owned());
            }
        }
        let note = |(call, mut claims): (Piece, Vec<String>)| {
            claims.dedup();
            let message = say(format!(
                "the proof of {} rests on what `{}` does out of sight",
                quoted_list(claims),
                call.code.text
            ))
            .help("with `#![dectab(sealed)]`, nothing is taken on trust");
            Remark::new(RemarkKind::RestsOn, call.code.location, message)
        };
        trusted.into_values().map(note).collect()
    }
}
