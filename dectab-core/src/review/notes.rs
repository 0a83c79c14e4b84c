//! What a table's checks take for granted: facts that only rustc can confirm, and calls that
//! nobody looks into.

use std::collections::{BTreeMap, BTreeSet};

use super::{Remark, RemarkKind, Reviewed};
use crate::check::{Doubt, Inhabited, Search, Waiting, rests_on};
use crate::ids::RowId;
use crate::report::{columns, quoted_list, say};
use crate::syntax::{Bits, Mask};
use crate::table::{ClassSet, Cube, Cut, Domain, Piece, Site, Touch};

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
        // Many shapes of a row may hang on the variants of one field.
        let mut first_with_fact = BTreeMap::new();
        let mut waiters: BTreeMap<Doubt, BTreeSet<_>> = BTreeMap::new();
        for reachable in &self.deferred.reachable {
            for &doubt in reachable.if_inhabited.iter().flatten() {
                let doubt =
                    *first_with_fact.entry((doubt.row, self.fact(doubt, true))).or_insert(doubt);
                waiters.entry(doubt).or_default().extend(match reachable.what {
                    Waiting::Column(column) | Waiting::Transition(column) => Some(column),
                    Waiting::Premise(_) | Waiting::Assumption(_) => None,
                });
            }
        }
        for (doubt, waiters) in waiters {
            let waiters: Vec<_> =
                waiters.into_iter().map(|column| table.column_ref(column)).collect();
            let other = if table.assumptions.is_empty() {
                "a property"
            } else {
                "a property or an assumption"
            };
            let who = if waiters.is_empty() { other.to_owned() } else { columns(&waiters) };
            notes.push((
                doubt.row,
                format!(
                    "only rustc can tell whether {}, which {who} may need",
                    self.fact(doubt, true)
                ),
            ));
        }
        for row in table.conditions.indices() {
            let facts = self.order_of_constants(row).into_iter().chain(self.needed_values(row));
            let facts: Vec<String> = facts.chain(self.masks(row)).collect();
            if !facts.is_empty() {
                notes.push((
                    row,
                    format!("only rustc can confirm that {}", facts.join(", and that ")),
                ));
            }
        }
        let mut seen = BTreeSet::new();
        notes.retain(|note| seen.insert(note.clone()));
        let mut notes: Vec<_> = notes
            .into_iter()
            .map(|(row, text)| (table.conditions[row].stub.location, text))
            .collect();
        if let Some(first) = table.axioms.first() {
            let axioms = quoted_list(table.axioms.iter().map(|axiom| &axiom.code.text));
            notes.push((first.code.location, format!("only rustc can confirm {axioms}")));
        }
        notes
            .into_iter()
            .map(|(location, text)| Remark::new(RemarkKind::ForRustc, location, say(text)))
            .collect()
    }

    /// The order that the checks took for the constants of `row`, and for those of each field.
    pub(super) fn order_of_constants(&self, row: RowId) -> Vec<String> {
        let chain = |domain: &Domain| {
            let mut chain = String::new();
            let mut is_needed = false;
            let text = |cut: &Cut| cut.point.text(domain.scale, domain.is_hexadecimal);
            chain.extend(domain.cuts().next().map(text));
            for (low, high) in domain
                .cuts()
                .zip(domain.cuts().skip(1))
                .filter(|(low, high)| text(low) != text(high))
            {
                chain.push_str(if low.is_after && !high.is_after { " < " } else { " <= " });
                chain.push_str(&text(high));
                is_needed = true;
            }
            is_needed.then(|| format!("`{chain}`"))
        };
        self.positions(row).filter_map(|position| chain(position.domain())).collect()
    }

    /// That no range is empty which something needs. It is said once, at the first row of those.
    fn needed_values(&self, row: RowId) -> Option<String> {
        let needs = self.deferred.inhabited.iter();
        let chances = needs.clone().flat_map(|need| &need.chances);
        chances.flat_map(Cube::rows).min().filter(|&first| first == row)?;
        let column = |need: &Inhabited| match need.what {
            Waiting::Column(column) | Waiting::Transition(column) => Some(column),
            Waiting::Premise(_) | Waiting::Assumption(_) => None,
        };
        let waiters: BTreeSet<_> = needs.filter_map(column).collect();
        let waiters: Vec<_> =
            waiters.into_iter().map(|column| self.table.column_ref(column)).collect();
        let who = if waiters.is_empty() {
            "the properties and assumptions".to_owned()
        } else {
            columns(&waiters)
        };
        Some(format!("the constants leave a value for {who}"))
    }

    /// What must hold of the constant masks of a word, if `row` is the first that has one.
    pub(super) fn masks(&self, row: RowId) -> Option<String> {
        let word = &self.table.conditions[row].bits.as_ref()?.word;
        let rows = self
            .table
            .conditions
            .iter_enumerated()
            .filter_map(|(id, own)| Some((id, own.bits.as_ref()?)));
        let rows: Vec<(RowId, &Bits)> = rows.filter(|(_, bits)| bits.word == *word).collect();
        let constants = rows.iter().filter_map(|(id, bits)| match &bits.mask {
            Mask::Constant(code) => Some((*id, &code.text)),
            Mask::Bit(_) | Mask::Field { .. } => None,
        });
        let (ids, names): (Vec<RowId>, Vec<&String>) = constants.unzip();
        let size = if names.len() == 1 { "has one bit" } else { "have one bit each" };
        let sharing = if rows.len() == 1 {
            String::new()
        } else {
            format!(", which no other row of `{word}` tests")
        };
        (ids.first() == Some(&row)).then(|| format!("{} {size}{sharing}", quoted_list(names)))
    }

    /// That the class of `doubt` has a value, or else that it has none.
    fn fact(&self, doubt: Doubt, is_inhabited: bool) -> String {
        let condition = &self.table.conditions[doubt.row];
        let Some(position) = self.rest_in_doubt(doubt) else {
            let fact = condition.domain.fact(doubt.class);
            return if is_inhabited { fact } else { format!("it is not so that {fact}") };
        };
        let subject = match &condition.ty {
            Some(ty) if position.at == 0 => ty.text.clone(),
            _ => format!("{}{}", condition.stub.text, position.path()),
        };
        let domain = position.domain();
        let named = domain.cell(&ClassSet::below(domain.len() - 1));
        format!(
            "`{subject}` has {} `{named}`",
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
        let strict = table.machine.as_ref().filter(|_| !table.options.sealed);
        if let Some((promise, state)) = strict
            .and_then(|machine| table.promise_of_transitions().zip(machine.state(&table.actions)))
        {
            let may_reach = |piece: &Piece| {
                piece.effects.has_unknown_macro || state.touched_by(piece.effects) == Touch::Around
            };
            for call in table.pieces().filter(may_reach) {
                trusted.entry(call.site).or_insert((call, Vec::new())).1.push(promise.to_owned());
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
