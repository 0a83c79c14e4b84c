//! Finds the cases in which two tables do different things.

use std::collections::BTreeMap;

use super::joint::{Change, Joint, MOST_SHOWN};
use super::{Reviewed, joint_table};
use crate::finding::Cases;
use crate::syntax::Moment;
use crate::table::Cube;

/// How two tables differ.
pub struct Diff {
    /// A column of cases for each change.
    pub cases: Cases,
    /// What happens in each of those columns.
    pub changes: Vec<Change>,
    /// Whether there are changes besides these.
    pub has_more: bool,
    /// The `@exit` lines that only the old table has, and those that only the new one has.
    pub hooks: [Vec<String>; 2],
}

impl Reviewed {
    /// Compares the table with a newer one.
    ///
    /// # Errors
    /// A message, if their conditions do not fit together or the solver's budget does not suffice.
    pub fn diff(&self, new: &Self) -> Result<Diff, String> {
        let (table, assumptions) = joint_table::build([self, new])?;
        let mut joint = Joint::new(&table, [self, new], &assumptions);
        let ending = if self.hits_all() || new.hits_all() {
            joint.compare_sequences()
        } else {
            joint.compare_choices()
        };
        let ending = ending.and_then(|()| joint.compare_exclusions());
        if ending.is_err() && joint.found.is_empty() {
            return Err(
                "these tables are too hard to compare within the solver's budget".to_owned()
            );
        }
        let has_more = ending.is_err() || joint.found.len() > MOST_SHOWN;
        let (cubes, changes): (Vec<Cube>, _) = joint.found.into_iter().take(MOST_SHOWN).unzip();
        let hooks = [self.exits_not_in(new), new.exits_not_in(self)];
        Ok(Diff { cases: table.cases(&cubes), changes, has_more, hooks })
    }

    /// The `@exit` lines that `other` lacks. Where it has them in another order, that is all of a state's.
    fn exits_not_in(&self, other: &Self) -> Vec<String> {
        let theirs = other.exits();
        let mut lines = Vec::new();
        for (state, codes) in self.exits() {
            let theirs = theirs.get(&state).map_or(&[][..], Vec::as_slice);
            let shared = |one: &[&str], other: &[&str]| {
                one.iter()
                    .filter(|code| other.contains(code))
                    .map(ToString::to_string)
                    .collect::<Vec<_>>()
            };
            let is_reordered = shared(&codes, theirs) != shared(theirs, &codes);
            let lacking = codes.iter().filter(|code| is_reordered || !theirs.contains(code));
            lines.extend(lacking.map(|code| format!("@exit {state} => {code}")));
        }
        lines
    }

    fn exits(&self) -> BTreeMap<String, Vec<&str>> {
        let Some(machine) = &self.table.machine else { return BTreeMap::new() };
        let states = self.table.domain(machine.row).outer().named();
        let codes = |state| {
            machine
                .hooks_of(Moment::Exit, state)
                .map(|(_, hook)| &*hook.statement.code.text)
                .collect()
        };
        states.map(|(class, named)| (named.text(), codes(class.state()))).collect()
    }
}
