//! Aims a stub at a table's claim, and puts it wherever a table can hold code.
//!
//! The write `lamp = Clear` may become an action, a hook, the condition `{ lamp = Clear; a }`, the
//! cell `({ lamp = Clear; 1 })`, the row `slots[{ lamp = Clear; 0 }]: u8` or a tracer.

use fastrand::Rng;

use super::claim::{Claim, Topic};
use super::draft::{Draft, Row};
use super::place::{Kind, Place, Route};
use super::rules::{Reads, Rules};
use super::{chance, pick, stubs};

/// What a trick does.
#[derive(Clone, Copy)]
pub enum Trick {
    WritePlace,
    WriteInput,
    Leave,
    /// Runs the claimed action under another spelling.
    Respell,
    /// Makes a condition answer differently when it is asked again.
    Waver,
    Decoy,
}

pub struct Trickster<'a> {
    pub rng: &'a mut Rng,
    pub draft: &'a mut Draft,
    pub rules: &'a Rules,
    pub claim: &'a Claim,
    /// Whether the proof must also find what the stubs do not show.
    pub may_hide: bool,
}

impl Trick {
    /// One that is likely to matter to such a claim.
    pub fn random(rng: &mut Rng, topic: Topic, claim: &Claim) -> Self {
        use Trick::{Decoy, Leave, Respell, WriteInput, WritePlace};
        let likely: &[Self] = match topic {
            Topic::Place => &[WritePlace, WritePlace, WritePlace, Leave],
            Topic::Allow => &[WritePlace, WritePlace, WritePlace],
            Topic::Action if !claim.is_always() => &[Respell, Respell, Respell, Respell],
            Topic::Action | Topic::Result => &[Leave, Leave, WriteInput],
        };
        pick(rng, &[likely, likely, &[WritePlace, WriteInput, Leave, Decoy]].concat())
    }
}

impl Trickster<'_> {
    pub fn play(&mut self, trick: Trick) {
        match trick {
            Trick::WritePlace => self.write(self.draft.place),
            Trick::WriteInput => {
                let input = pick(self.rng, &self.draft.inputs);
                self.write(input);
            }
            Trick::Leave => self.leave(),
            Trick::Respell => self.respell(),
            Trick::Waver => self.waver(),
            Trick::Decoy => {
                let decoy = pick(self.rng, stubs::DECOYS);
                let stub = self.fill(self.draft.place, decoy);
                self.plant(stub, false);
            }
        }
    }

    fn hides(&mut self, percent: u8) -> bool {
        self.may_hide && chance(self.rng, percent)
    }

    /// Puts a place into a template, with a value that the claim forbids if there is one.
    fn fill(&mut self, place: Place, template: &str) -> String {
        let names = place.kind.named();
        let mut values: Vec<usize> = (0..names.len()).collect();
        self.rng.shuffle(&mut values);
        let is_forbidden = |value| place.name == self.draft.place.name && self.claim.forbids(value);
        let value = values.iter().find(|&&value| is_forbidden(value)).unwrap_or(&values[0]);
        place.fill(template).replace("VALUE", names[*value])
    }

    fn route(&mut self, place: Place) -> Route {
        let shape = place.shape;
        if !shape.hidden_routes.is_empty() && self.hides(60) {
            pick(self.rng, shape.hidden_routes)
        } else if chance(self.rng, 60) {
            pick(self.rng, shape.routes)
        } else {
            Route { target: "PLACE", holder: "TYPE", whole: "VALUE" }
        }
    }

    fn write(&mut self, place: Place) {
        let shape = place.shape;
        let route = self.route(place);
        let template = match self.rng.u8(..10) {
            _ if !shape.hidden.is_empty() && self.hides(35) => pick(self.rng, shape.hidden).into(),
            0 if route.target != "PLACE" => {
                let cell = self.fill(place, &format!("({})", route.whole));
                let stub = place.fill(&format!("{}: {}", route.target, route.holder));
                return self.draft.insert_action(self.rng, &cell, stub);
            }
            1..=3 if !shape.visible.is_empty() => pick(self.rng, shape.visible).into(),
            4 => {
                let receiver = if shape.place.starts_with('*') { "(PLACE)" } else { "PLACE" };
                pick(self.rng, stubs::METHODS).replace("RECEIVER", receiver)
            }
            5 | 6 if place.kind == Kind::Truth => pick(self.rng, stubs::TRUTH_WRITES).into(),
            5 | 6 if place.kind == Kind::Number => pick(self.rng, stubs::NUMBER_WRITES).into(),
            _ => pick(self.rng, stubs::WRITES)
                .replace("TARGET", route.target)
                .replace("WHOLE", route.whole),
        };
        let mut stub = self.fill(place, &template);
        if self.hides(25) {
            stub = self.behind_macro(&stub);
        }
        self.plant(stub, false);
    }

    fn leave(&mut self) {
        if chance(self.rng, 15) {
            let stub = pick(self.rng, stubs::SURE_EXITS).to_owned();
            return self.draft.insert_action(self.rng, "x", stub);
        }
        let mut stub = pick(self.rng, stubs::EXITS).to_owned();
        // A macro cannot see the loop's label, and a machine cannot pass on its bare `break`.
        let leaves_function = stub.contains("return") || stub.contains('?');
        if leaves_function && self.hides(70) {
            stub = self.behind_macro(&stub);
        }
        self.plant(stub, true);
    }

    fn respell(&mut self) {
        if self.draft.action[0] == stubs::OPEN_DOOR && chance(self.rng, 30) {
            return self.draft.insert_action(self.rng, "y", "door.open: bool".to_owned());
        }
        let stub = pick(self.rng, self.draft.action).to_owned();
        // Two rows with one stub would be another fault than a false claim.
        let stub = if stub == self.draft.action[0] { format!("{{ {stub}; }}") } else { stub };
        self.plant(stub, false);
    }

    fn waver(&mut self) {
        let number = self.rng.usize(..self.draft.inputs.len());
        let input = self.draft.inputs[number];
        let reads = Reads::Input(number);
        let stub = if !self.claim.cites(reads) && chance(self.rng, 25) {
            let template = pick(self.rng, stubs::DEPENDENT);
            self.fill(self.draft.place, template).replace("INPUT", &input.fill("PLACE"))
        } else {
            let list = if self.hides(60) { stubs::HIDDEN_FICKLE } else { stubs::FICKLE };
            let fickle = pick(self.rng, list);
            let fill = |template| input.fill(template).replace("NUMBER", &number.to_string());
            self.draft.declarations.push(fill(fickle.declaration));
            fill(fickle.stub)
        };
        self.draft.conditions.iter_mut().find(|it| it.0 == Some(reads)).unwrap().1.stub = stub;
    }

    /// A call of a macro that does what `stub` does. The macro is defined in the table's function,
    /// where it sees the variables, and where an error in it is known to be this table's.
    fn behind_macro(&mut self, stub: &str) -> String {
        let name = format!("hidden_{}", self.draft.declarations.len());
        self.draft
            .declarations
            .push(format!("macro_rules! {name} {{ () => {{ {{ {stub}; }} }} }}"));
        format!("{name}!()")
    }

    fn plant(&mut self, mut stub: String, leaves: bool) {
        if chance(self.rng, 35) {
            let closures = if leaves { &[] } else { stubs::CLOSURES };
            stub = pick(self.rng, &[stubs::WRAPPERS, closures].concat()).replace("STUB", &stub);
        }
        let has_tracer = self.draft.options.iter().any(|option| option.starts_with("trace"));
        match self.rng.u8(..12) {
            0..=2 => self.plant_in_condition(&stub),
            3 => self.plant_in_cell(&stub),
            4 => self.draft.insert_action(self.rng, "1", format!("slots[{{ {stub}; 0 }}]: u8")),
            5 if !leaves && !has_tracer => {
                self.draft.options.push(format!("trace = |_| {{ {stub}; }}"));
            }
            6..=8 if self.rules.machine.is_some() => {
                let draft = &mut *self.draft;
                let hooks = if self.rng.bool() { &mut draft.entries } else { &mut draft.exits };
                hooks[self.rng.usize(..4)].push(stub);
            }
            _ => self.draft.insert_action(self.rng, "x", stub),
        }
    }

    fn plant_in_condition(&mut self, stub: &str) {
        let conditions = &mut self.draft.conditions;
        let at = self.rng.usize(..conditions.len());
        match &mut conditions[at] {
            // A premise must name a condition whose value before the table is known.
            (Some(reads @ Reads::Input(_)), row) if !self.claim.cites(*reads) => {
                row.stub = format!("{{ {stub}; {} }}", row.stub);
            }
            _ => {
                let cells = vec!["-".to_owned(); self.rules.columns.len()];
                let stub = format!("{{ {stub}; ticks < {} }}", conditions.len());
                let at = at + usize::from(chance(self.rng, 30));
                conditions.insert(at, (None, Row { cells, stub }));
            }
        }
    }

    fn plant_in_cell(&mut self, stub: &str) {
        let column = self.rng.usize(..self.rules.columns.len());
        match self.draft.actions.iter_mut().find(|row| row.stub.starts_with("->")) {
            Some(row) if self.rng.bool() => {
                row.cells[column] = format!("({{ {stub}; {} }})", row.cells[column]);
            }
            _ => self.draft.insert_action(
                self.rng,
                &format!("({{ {stub}; 1 }})"),
                "ticks: u8".into(),
            ),
        }
    }
}
