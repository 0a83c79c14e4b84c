//! `import` of DMN models.

mod faults;
mod feel;
mod kit;
mod modules;
mod random;

use std::fmt::Write;

use crate::Desk;

/// An input's expression, its `typeRef` and its list of values. The last two may be empty.
type Input<'a> = [&'a str; 3];

fn text(feel: &str) -> String {
    format!("<text>{}</text>", feel.replace('&', "&amp;").replace('<', "&lt;"))
}

/// A decision. Each rule has its input entries, and then its output entries.
fn decision<Entry: AsRef<str>>(
    name: &str,
    attributes: &str,
    inputs: &[Input],
    outputs: &str,
    rules: &[Vec<Entry>],
) -> String {
    let mut xml = format!("<decision name=\"{name}\"><decisionTable {attributes}>\n");
    for [expression, ty, values] in inputs {
        let [expression, values] = [text(expression), text(values)];
        write!(xml, "<input><inputExpression typeRef=\"{ty}\">{expression}</inputExpression><inputValues>{values}</inputValues></input>").unwrap();
    }
    xml += outputs;
    for rule in rules {
        xml += "\n<rule>";
        for (at, entry) in rule.iter().enumerate() {
            let tag = if at < inputs.len() { "inputEntry" } else { "outputEntry" };
            write!(xml, "<{tag}>{}</{tag}>", text(entry.as_ref())).unwrap();
        }
        xml += "</rule>";
    }
    xml + "</decisionTable></decision>"
}

fn model(decisions: &str) -> String {
    format!(
        "<definitions xmlns=\"https://www.omg.org/spec/DMN/20191111/MODEL/\">{decisions}</definitions>"
    )
}

/// A model with the input `Age` and one output.
fn fare(attributes: &str, output: &str, rules: &[(&str, &str)]) -> String {
    let rules: Vec<Vec<&str>> = rules.iter().map(|&(test, result)| vec![test, result]).collect();
    model(&decision(
        "Fare",
        attributes,
        &[["Age", "number", ""]],
        &format!("<output>{output}</output>"),
        &rules,
    ))
}

/// The `.dt` file and the messages.
#[track_caller]
fn imported(model: &str, code: i32) -> (String, String) {
    let desk = Desk::with(&[("a.dmn", model)]);
    let errors = desk.run("import a.dmn -o a.dt", code).errors;
    (if code < 2 { desk.read("a.dt") } else { String::new() }, errors)
}
