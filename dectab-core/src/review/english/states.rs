//! What a machine's options and its `@allow` lines say.

use super::deeds::{machine_name, state};
use super::words::{list, sentence};
use crate::ids::StateId;
use crate::table::{Machine, Table};

pub fn of_machine(table: &Table, machine: &Machine) -> Vec<String> {
    let name = machine_name(table);
    let names = |states: &[StateId]| {
        list(&states.iter().map(|&own| state(table, own)).collect::<Vec<_>>(), "or")
    };
    let mut sentences = vec![format!("{name} starts as {}", state(table, machine.initial))];
    if !machine.transient.is_empty() {
        let states = names(&machine.transient);
        sentences.push(format!("{name} never stays {states}: the rules are applied again at once"));
    }
    if !machine.terminal.is_empty() {
        sentences.push(format!("{name} may stay {} for good", names(&machine.terminal)));
    }
    if !machine.external.is_empty() {
        let states = names(&machine.external);
        sentences
            .push(format!("something outside these rules may take {name} into or out of {states}"));
    }
    for (class, _) in
        table.domain(machine.row).outer().named().filter(|_| !machine.allowed.is_empty())
    {
        let mut targets = Vec::new();
        for allowed in machine.allowed.iter().filter(|allowed| allowed.from == class.state()) {
            if !targets.contains(&allowed.to) {
                targets.push(allowed.to);
            }
        }
        let from = state(table, class.state());
        sentences.push(if targets.is_empty() {
            format!("no rule takes {name} out of {from}")
        } else {
            format!("from {from}, the rules take {name} only to {}", names(&targets))
        });
    }
    sentences.iter().map(|text| sentence(text)).collect()
}
