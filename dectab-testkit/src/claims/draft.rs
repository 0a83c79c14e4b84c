//! A table as text that tricks can edit, and the function that runs it and records what it did.
//!
//! The table stands in a loop in a closure, so that `break`, `return` and `?` all leave it, and the
//! place can still be read afterwards:
//!
//! ```text
//! watch(&lamp);
//! (|| { 'table: for _ in 0..1 { dectab! { ... }; } Some(()) })();
//! watch(&lamp);
//! ```

use std::fmt::Write;

use fastrand::Rng;

use super::claim::{Claim, Outcome, Topic};
use super::place::{Kind, Place};
use super::rules::{CHECK, Column, Reads, Rules};
use super::{chance, pick, stubs};

/// What every table's stubs may use.
const LOCALS: &str = "let quits = case.quits; let wanted = Clear; let mut phase = \
    Aspect::of(case.phase); let mut ticks = 0_u8; let mut slots = [0_u8]; let mut horn = Horn; \
    let door = &mut Door { open: false };";

pub struct Row {
    pub cells: Vec<String>,
    pub stub: String,
}

pub struct Draft {
    pub place: Place,
    pub inputs: Vec<Place>,
    /// The spellings of the action that a claim may name.
    pub action: &'static [&'static str],
    pub declarations: Vec<String>,
    pub options: Vec<String>,
    /// One for each of the rules' conditions, with what it reads, and any that tricks add.
    pub conditions: Vec<(Option<Reads>, Row)>,
    pub actions: Vec<Row>,
    /// For each state, what runs on entering it.
    pub entries: [Vec<String>; 4],
    pub exits: [Vec<String>; 4],
}

impl Draft {
    pub fn new(
        rng: &mut Rng,
        rules: &Rules,
        topic: Topic,
        place: Place,
        inputs: Vec<Place>,
    ) -> Self {
        let mut declarations = vec![LOCALS.to_owned(), place.declaration("case.start")];
        for (number, input) in inputs.iter().enumerate() {
            declarations.push(input.declaration(&format!("case.inputs >> {number} & 1")));
        }
        let mut draft = Self {
            place,
            inputs,
            action: pick(rng, stubs::ACTIONS),
            declarations,
            options: Vec::new(),
            conditions: Vec::new(),
            actions: Vec::new(),
            entries: Default::default(),
            exits: Default::default(),
        };
        draft.add_options(rng, rules);
        draft.add_conditions(rules);
        draft.add_actions(rng, rules, topic);
        draft
    }

    /// The expression and the type of a condition.
    fn subject(&self, reads: Reads) -> (String, Kind) {
        match reads {
            Reads::Input(number) => (self.inputs[number].fill("PLACE"), Kind::Truth),
            Reads::Place => (self.place.fill("PLACE"), self.place.kind),
            Reads::Phase => ("phase".to_owned(), Kind::Aspect),
        }
    }

    fn add_options(&mut self, rng: &mut Rng, rules: &Rules) {
        if let Some(machine) = rules.machine {
            let state = self.subject(machine.state).0;
            let check = if machine.has_transient {
                "transient(Check), terminal("
            } else {
                "terminal(Check, "
            };
            self.options.push(format!(
                "machine(state = {state}, initial = Stop, {check}Stop, Caution, Clear))"
            ));
        }
        let options = [
            ("hit = \"all\"", rules.hits_all),
            ("lazy", chance(rng, 25)),
            ("optimize = \"size\"", chance(rng, 25)),
        ];
        self.options.extend(options.iter().filter(|it| it.1).map(|it| it.0.to_owned()));
    }

    fn add_conditions(&mut self, rules: &Rules) {
        for (row, &reads) in rules.conditions.iter().enumerate() {
            let (mut stub, kind) = self.subject(reads);
            let mut names = &["n", "y"][..];
            if !matches!(reads, Reads::Input(_)) {
                write!(stub, ": {}", kind.name()).unwrap();
                names = kind.named();
            }
            let cell = |column: &Column| condition_cell(&column.cells[row], names, kind.count());
            let cells = rules.columns.iter().map(cell).collect();
            self.conditions.push((Some(reads), Row { cells, stub }));
        }
    }

    fn add_actions(&mut self, rng: &mut Rng, rules: &Rules, topic: Topic) {
        let row = |stub: &str, cell: &dyn Fn(&Column) -> Option<&'static str>| Row {
            cells: rules.columns.iter().map(|it| cell(it).unwrap_or("-").to_owned()).collect(),
            stub: stub.to_owned(),
        };
        let aspects = Kind::Aspect.named();
        let values = rules.kind.named();
        self.actions.push(row(&self.place.fill("PLACE: TYPE"), &|it| Some(values[it.place?])));
        if rules.conditions.contains(&Reads::Phase) {
            self.actions.push(row("phase: Aspect", &|it| Some(aspects[it.phase?])));
        }
        match topic {
            Topic::Result => self.actions.push(row("-> Aspect", &|it| Some(aspects[it.result]))),
            Topic::Action => self.actions.push(row(self.action[0], &|it| it.acts.then_some("x"))),
            Topic::Place | Topic::Allow => {}
        }
        rng.shuffle(&mut self.actions);
        for _ in 0..rng.usize(..3) {
            let stub = pick(rng, &[stubs::HARMLESS, self.place.shape.harmless].concat());
            self.insert_action(rng, "x", self.place.fill(stub));
        }
    }

    /// Adds a row that has `cell` in most columns. It tends to stand last, where it has the last word.
    pub fn insert_action(&mut self, rng: &mut Rng, cell: &str, stub: String) {
        let mut cells = vec![cell.to_owned(); self.actions[0].cells.len()];
        for cell in cells.iter_mut().skip(1).filter(|_| chance(rng, 40)) {
            "-".clone_into(cell);
        }
        rng.shuffle(&mut cells);
        let last = self.actions.len();
        let at = if chance(rng, 30) { last } else { rng.usize(..=last) };
        self.actions.insert(at, Row { cells, stub });
    }

    fn claim(&self, claim: &Claim) -> Vec<String> {
        let states = Kind::Aspect.named();
        let (outcome, premises) = match claim {
            Claim::Allow(allowed) => {
                let line = |&(from, to): &(usize, usize)| {
                    format!("@allow {} -> {};", states[from], states[to])
                };
                return allowed.iter().map(line).collect();
            }
            Claim::Property { outcome, premises, .. } => (outcome, premises),
        };
        let mut line = String::from(if claim.is_always() { "@always " } else { "@never " });
        line += &match outcome {
            Outcome::Place(test) => test.text(&self.place.fill("PLACE"), self.place.kind),
            Outcome::Result(test) => test.text("result", Kind::Aspect),
            Outcome::Action => self.action[0].to_owned(),
        };
        for (number, &(reads, test)) in premises.iter().enumerate() {
            line += if number == 0 { " if " } else { " && " };
            let premise = if let Reads::Input(_) = reads {
                let row = &self.conditions.iter().find(|it| it.0 == Some(reads)).unwrap().1;
                format!("{}{}", if test.is_equal { "" } else { "!" }, row.stub)
            } else {
                let (stub, kind) = self.subject(reads);
                test.text(&stub, kind)
            };
            line += &premise;
        }
        vec![line + ";"]
    }

    fn hooks(&self, rules: &Rules) -> Vec<String> {
        let mut entries = self.entries.clone();
        if rules.has_transient() {
            // This is the last thing that an evaluation does before the next one.
            entries[CHECK].push(self.place.fill("watch(&PLACE)"));
        }
        let mut lines = Vec::new();
        for (word, hooks) in [("entry", &entries), ("exit", &self.exits)] {
            for (state, stubs) in Kind::Aspect.named().iter().zip(hooks) {
                match &stubs[..] {
                    [] => {}
                    [stub] => lines.push(format!("@{word} {state} => {stub};")),
                    _ => lines.push(format!("@{word} {state} => {{ {}; }};", stubs.join("; "))),
                }
            }
        }
        lines
    }

    fn table(&self, rules: &Rules, claim: &Claim) -> String {
        let line = |row: &Row| {
            let cells: Vec<String> = row.cells.iter().map(|cell| format!("{cell:8}")).collect();
            format!("{} | {};", cells.join(" "), row.stub)
        };
        let mut lines = Vec::new();
        if !self.options.is_empty() {
            lines.push(format!("#![dectab({})]", self.options.join(", ")));
        }
        lines.extend(self.conditions.iter().map(|(_, row)| line(row)));
        lines.push("=".repeat(9 * rules.columns.len()) + "|===");
        lines.extend(self.actions.iter().map(line));
        lines.extend(self.hooks(rules));
        lines.extend(self.claim(claim));
        format!("dectab::dectab! {{\n        {}\n    }}", lines.join("\n        "))
    }

    /// The method `table_NUMBER` of a `Post`.
    pub fn function(&self, number: u64, rules: &Rules, topic: Topic, claim: &Claim) -> String {
        let table = self.table(rules, claim);
        let statement = match topic {
            Topic::Result if rules.hits_all => format!("let all = {table}; all.for_each(give);"),
            Topic::Result => format!("give({table});"),
            _ => format!("{table};"),
        };
        let kind = self.place.kind.name();
        let declarations = self.declarations.join("\n    ");
        let watch = self.place.fill("watch(&PLACE);");
        format!(
            "impl Post<{kind}> {{ fn table_{number}(&mut self, case: Case) {{
    {declarations}
    {watch}
    (|| -> Option<()> {{ 'table: for _ in 0..1 {{ {statement} }} Some(()) }})();
    {watch}
    if door.open {{ show(Clear) }}
}} }}\n"
        )
    }
}

/// The cell that matches just `values`, of `count` in all.
fn condition_cell(values: &[usize], names: &[&str], count: usize) -> String {
    let has_unnamed = values.contains(&names.len());
    let listed = (0..names.len()).filter(|value| values.contains(value) != has_unnamed);
    let listed: Vec<&str> = listed.map(|value| names[value]).collect();
    let sign = if has_unnamed { "!" } else { "" };
    match listed[..] {
        _ if values.len() == count => "-".to_owned(),
        [name] => format!("{sign}{name}"),
        _ => format!("{sign}({})", listed.join(" | ")),
    }
}
