//! The checks of machines against brute force.

use std::collections::BTreeSet;

use dectab_testkit::{Model, RowKind, VARIANTS};
use fastrand::Rng;

use super::properties::{broken, premise, samples};
use super::{checked, for_seeds};
use crate::finding::{Kind, MachineFault};

type States = BTreeSet<usize>;
type Transitions = BTreeSet<(usize, usize)>;

/// Its state is the first row, and starts as `A`. It may have dead columns.
struct Machine {
    model: Model,
    states: usize,
    targets: Vec<Option<usize>>,
    transient: States,
    terminal: States,
}

fn names(states: impl IntoIterator<Item = usize>) -> String {
    states.into_iter().map(|state| VARIANTS[state]).collect::<Vec<_>>().join(", ")
}

fn state(name: &String) -> usize {
    VARIANTS.iter().position(|variant| variant == name).unwrap()
}

impl Machine {
    fn random(rng: &mut Rng) -> Self {
        let states = rng.usize(2..=5);
        let kinds = [&[RowKind::Enum(states)], &[RowKind::Truth; 3][..rng.usize(1..=3)]].concat();
        let columns = rng.usize(2..10);
        let mut model = Model::of_kinds(rng, &kinds, columns, 0.3);
        model.rows.iter_mut().for_each(|row| row.cells.push(row.dash()));
        let targets =
            (0..model.width()).map(|_| (rng.u8(..5) > 0).then(|| rng.usize(..states))).collect();
        let mut some = |one_in| (0..states).filter(|_| rng.u8(..one_in) == 0).collect();
        Self { transient: some(4), terminal: some(4), model, states, targets }
    }

    fn text(&self, directives: &str) -> String {
        let list = |word, states: &States| {
            if states.is_empty() {
                String::new()
            } else {
                format!(", {word}({})", names(states.clone()))
            }
        };
        let target = |column: usize| self.targets[column].map_or("-", |to| VARIANTS[to]).to_owned();
        format!(
            "#![dectab(machine(state = v0, initial = A{}{}))]\n{}{}@entry {} => f();\n{directives}",
            list("transient", &self.transient),
            list("terminal", &self.terminal),
            self.model.conditions(|row| format!("v{row}")),
            self.model.row_of(target, &format!("v0: Enum{}", self.states)),
            names(0..self.states),
        )
    }

    fn target(&self, case: &[usize]) -> Option<usize> {
        self.targets[self.model.first(case).unwrap()]
    }

    fn transitions(&self) -> Transitions {
        self.model.cases().iter().filter_map(|case| Some((case[0], self.target(case)?))).collect()
    }

    /// The states that one or more transitions lead to, through those that `passes` admits.
    fn after(&self, start: usize, passes: impl Fn(usize) -> bool) -> States {
        let transitions = self.transitions();
        let mut reached = States::new();
        for _ in 0..self.states {
            let leads_on = |&&(from, to): &&(usize, usize)| {
                from != to && passes(to) && (from == start || reached.contains(&from))
            };
            reached = transitions.iter().filter(leads_on).map(|&(_, to)| to).collect();
        }
        reached
    }

    fn has_cycle(&self) -> bool {
        self.transient
            .iter()
            .any(|&state| self.after(state, |to| self.transient.contains(&to)).contains(&state))
    }

    fn stays(&self) -> States {
        let stays = |case: &&Vec<usize>| {
            self.transient.contains(&case[0]) && self.target(case).is_none_or(|to| to == case[0])
        };
        self.model.cases().iter().filter(stays).map(|case| case[0]).collect()
    }
}

#[test]
fn each_verdict_on_states_and_transitions_agrees_with_brute_force() {
    for_seeds(1500, |rng| {
        let machine = Machine::random(rng);
        let taken = machine.transitions();
        let all = 0..machine.states;
        let pairs = all.clone().flat_map(|from| all.clone().map(move |to| (from, to)));
        let allowed: Transitions =
            pairs.filter(|pair| taken.contains(pair) != (rng.u8(..12) == 0)).collect();
        let allows = allowed
            .iter()
            .map(|&(from, to)| format!("@allow {} -> {}\n", VARIANTS[from], VARIANTS[to]));
        let checked = checked(machine.text(&allows.collect::<String>()));
        assert_eq!(checked.mistakes(), []);

        let mut unreachable = Vec::new();
        let mut dead_ends = States::new();
        let mut stays = States::new();
        let mut undeclared = Transitions::new();
        let mut untaken = Transitions::new();
        let mut has_cycle = false;
        for kind in checked.kinds() {
            let Kind::Machine(fault) = kind else { continue };
            match fault {
                MachineFault::Unreachable { state: root, behind, .. } => {
                    unreachable.extend(behind.iter().chain([root]).map(state));
                }
                MachineFault::NoWayOut(name) => dead_ends.extend([state(name)]),
                MachineFault::Stays { state: name, .. } => stays.extend([state(name)]),
                MachineFault::Undeclared { from, to, .. } => {
                    undeclared.extend(from.iter().map(|from| (state(from), state(to))));
                }
                MachineFault::Untaken { from, to } => untaken.extend([(state(from), state(to))]),
                MachineFault::Cycle(cycle) => {
                    assert!(
                        cycle
                            .iter()
                            .zip(cycle.iter().cycle().skip(1))
                            .all(|(from, to)| taken.contains(&(state(from), state(to))))
                    );
                    has_cycle = true;
                }
            }
        }
        let reachable = &machine.after(0, |_| true) | &States::from([0]);
        unreachable.sort_unstable();
        assert_eq!(unreachable, all.filter(|state| !reachable.contains(state)).collect::<Vec<_>>());
        let ordinary = &(&reachable - &machine.terminal) - &machine.transient;
        assert_eq!(
            dead_ends,
            ordinary
                .into_iter()
                .filter(|&state| machine.after(state, |_| true).is_empty())
                .collect()
        );
        assert_eq!((stays, has_cycle), (machine.stays(), machine.has_cycle()));
        assert_eq!(
            undeclared,
            if allowed.is_empty() { Transitions::new() } else { &taken - &allowed }
        );
        let is_between_reachable =
            |(from, to): &(usize, usize)| reachable.contains(from) && reachable.contains(to);
        assert_eq!(untaken, (&allowed - &taken).into_iter().filter(is_between_reachable).collect());
    });
}

#[test]
fn a_property_is_followed_through_transient_states() {
    for_seeds(1500, |rng| {
        let is_sound = |machine: &Machine| {
            !machine.transient.is_empty() && machine.stays().is_empty() && !machine.has_cycle()
        };
        let machine = std::iter::repeat_with(|| Machine::random(rng)).find(is_sound).unwrap();
        let (inputs, holds) = premise(rng, &machine.model, 1);
        let is_always = rng.bool();
        let claimed = rng.usize(..machine.states);
        let breaks = |case: &[usize]| {
            let mut now = case.to_vec();
            let mut visited = Vec::new();
            loop {
                let target = machine.target(&now);
                now[0] = target.unwrap_or(now[0]);
                visited.push(now[0]);
                if target.is_none_or(|to| !machine.transient.contains(&to)) {
                    break;
                }
            }
            let end = if machine.transient.contains(&claimed) { visited[0] } else { now[0] };
            holds(case) && if is_always { end != claimed } else { visited.contains(&claimed) }
        };
        let word = if is_always { "always" } else { "never" };
        let checked =
            checked(machine.text(&format!("@{word} v0 == {} if {inputs}", VARIANTS[claimed])));
        assert_eq!(
            broken(&checked).is_some(),
            machine.model.cases().iter().any(|case| breaks(case)),
            "{}",
            checked.file.text()
        );
        if let Some(broken) = broken(&checked) {
            assert!(
                breaks(&samples(&machine.model, broken).unwrap()),
                "{}\n{}",
                checked.file.text(),
                checked.messages()
            );
        }
    });
}

#[test]
fn a_condition_that_an_action_names_may_change_before_the_next_evaluation() {
    let is_proved = |action: &str| {
        let table = format!(
            "#![dectab(machine(state = s.phase, initial = Idle, transient(Check), terminal(Full)))]
            Idle  Check Check - | s.phase: Phase
            -     y     n     - | s.count > 3
            ====================|===
            x     -     -     - | {action}
            Check Full  Idle  - | s.phase: Phase
            @never s.phase == Full if s.phase == Idle && !(s.count > 3)"
        );
        checked(table).findings.is_empty()
    };
    assert_eq!(["s.log.push(1)", "s.count += 1", "s.step()"].map(is_proved), [true, false, false]);
}

#[test]
fn the_state_changes_only_in_its_row() {
    let messages = |action: &str| {
        let option = "#![dectab(machine(state = p, initial = A))]";
        checked(format!("{option}\nA B | p: P\n===\nB A | p: P\nx - | {action}")).messages()
    };
    for action in ["p = P::A", "swap(&mut p, &mut q)", "p.reset()"] {
        assert!(messages(action).contains("this may set `p`"), "{action}");
    }
    assert_eq!(messages("log(p.name(), &p)"), "");
}
