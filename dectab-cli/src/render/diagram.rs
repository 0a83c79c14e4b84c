//! A machine in the languages of other diagram tools. States are `s0`, `s1`, ..., so that the user's
//! text stands only in labels.

use std::fmt::Write;

use dectab_core::review::{State, Transition};

use super::Diagram;
use super::protocol::Flow;

impl Diagram<'_> {
    /// The priority and the column's name, and then one line for each term of the guard and for
    /// each deed.
    pub(super) fn label(&self, transition: &Transition) -> Vec<String> {
        let name = self.table.reviewed.column(transition.column).name;
        let stays = transition.to.is_none().then(|| "(stays)".to_owned());
        let head: Vec<String> =
            [format!("[{}]", transition.priority)].into_iter().chain(name).chain(stays).collect();
        let and = if transition.has_labels { "and" } else { "&&" };
        let terms =
            transition.guard.iter().enumerate().map(|(index, term)| {
                if index == 0 { term.clone() } else { format!("{and} {term}") }
            });
        let deeds = transition.deeds.iter().map(|deed| format!("/ {deed}"));
        [head.join(" ")].into_iter().chain(terms).chain(deeds).collect()
    }

    /// The start, the end and the label of each arrow.
    fn arrows(
        &self,
        escape: fn(&str) -> String,
        line_break: &str,
    ) -> impl Iterator<Item = (usize, usize, String)> {
        self.graph.transitions.iter().map(move |transition| {
            let lines: Vec<String> =
                self.label(transition).iter().map(|line| escape(line)).collect();
            (
                transition.from.index(),
                transition.to.unwrap_or(transition.from).index(),
                lines.join(line_break),
            )
        })
    }
}

/// The lines under a state's name.
pub(super) fn details(state: &State) -> impl Iterator<Item = String> {
    let mark = state.is_external.then(|| "(external)".to_owned());
    let entries = state.entries.iter().map(|code| format!("entry / {code}"));
    mark.into_iter().chain(entries).chain(state.exits.iter().map(|code| format!("exit / {code}")))
}

/// Keeps letters, digits and `harmless` signs, and writes each other character with `code`.
fn encoded(text: &str, harmless: &str, code: fn(u32) -> String) -> String {
    let one = |character: char| match character {
        _ if character.is_alphanumeric() || harmless.contains(character) => character.to_string(),
        _ if character.is_control() => " ".to_owned(),
        _ => code(character.into()),
    };
    text.chars().map(one).collect()
}

pub fn dot(machine: &Diagram) -> String {
    // Graphviz reads entities in plain labels too.
    let escape = |text: &str| {
        text.replace(char::is_control, " ")
            .replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    };
    let mut text = format!(
        "digraph \"{}\" {{\n    node [shape=box, style=rounded, fontname=Helvetica];\n    edge [fontname=Helvetica, fontsize=10];\n    start [shape=point, width=0.15];\n    start -> s{};\n",
        escape(&machine.table.title),
        machine.graph.initial.index()
    );
    for (index, state) in machine.graph.states.iter().enumerate() {
        let lines: Vec<String> = [state.name.clone()]
            .into_iter()
            .chain(details(state))
            .map(|line| escape(&line))
            .collect();
        let shape = if state.is_transient { ", shape=diamond, style=solid" } else { "" };
        let border = if state.is_terminal { ", peripheries=2" } else { "" };
        let _ = writeln!(text, "    s{index} [label=\"{}\"{shape}{border}];", lines.join("\\n"));
    }
    for (from, to, label) in machine.arrows(escape, "\\l") {
        let _ = writeln!(text, "    s{from} -> s{to} [label=\"{label}\\l\"];");
    }
    for (index, (name, dialogue)) in machine.table.reviewed.dialogues().iter().enumerate() {
        let flow = Flow::of(dialogue);
        let _ = writeln!(
            text,
            "    subgraph cluster_{index} {{\n        label=\"protocol {}\";",
            escape(name)
        );
        for node in 0..flow.nodes {
            let shape = ["point", "doublecircle"].get(node).unwrap_or(&"circle");
            let _ =
                writeln!(text, "        p{index}_{node} [label=\"\", shape={shape}, width=0.15];");
        }
        for (from, to, label) in flow.arrows {
            let label = escape(&label);
            let _ = writeln!(text, "        p{index}_{from} -> p{index}_{to} [label=\"{label}\"];");
        }
        text += "    }\n";
    }
    text + "}\n"
}

pub fn mermaid(machine: &Diagram) -> String {
    let escape = |text: &str| {
        encoded(text, " .,!=()/+-?", |code| format!("#{code};"))
            .replace("direction", "#100;irection")
    };
    format!("stateDiagram-v2\n{}", statechart(machine, escape, "<br>"))
}

pub fn plant_uml(machine: &Diagram) -> String {
    let escape = |text: &str| encoded(text, " .,()+?", |code| format!("<U+{code:04X}>"));
    format!("@startuml\nhide empty description\n{}@enduml\n", statechart(machine, escape, "\\n"))
}

/// The part of the syntax that Mermaid and `PlantUML` share.
fn statechart(machine: &Diagram, escape: fn(&str) -> String, line_break: &str) -> String {
    let mut text = String::new();
    for (index, state) in machine.graph.states.iter().enumerate() {
        let mark = if state.is_transient { " (choice)" } else { "" };
        let _ = writeln!(text, "    state \"{}{mark}\" as s{index}", escape(&state.name));
        for line in details(state) {
            let _ = writeln!(text, "    s{index} : {}", escape(&line));
        }
    }
    let _ = writeln!(text, "    [*] --> s{}", machine.graph.initial.index());
    for (from, to, label) in machine.arrows(escape, line_break) {
        let _ = writeln!(text, "    s{from} --> s{to} : {label}");
    }
    for (index, _) in machine.graph.states.iter().enumerate().filter(|(_, state)| state.is_terminal)
    {
        let _ = writeln!(text, "    s{index} --> [*]");
    }
    for (index, (name, dialogue)) in machine.table.reviewed.dialogues().iter().enumerate() {
        let flow = Flow::of(dialogue);
        let _ = writeln!(text, "    state \"protocol {}\" as p{index} {{", escape(name));
        for node in 2..flow.nodes {
            let _ = writeln!(text, "        state \"{}\" as p{index}_{node}", node - 1);
        }
        let node = |node| if node < 2 { "[*]".to_owned() } else { format!("p{index}_{node}") };
        for (from, to, label) in flow.arrows {
            let _ = writeln!(text, "        {} --> {} : {}", node(from), node(to), escape(&label));
        }
        text += "    }\n";
    }
    text
}
