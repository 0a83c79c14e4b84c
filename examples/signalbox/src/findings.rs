//! `signalbox check`: what became of the regulations, for people, scripts and browsers.

use std::collections::BTreeMap;
use std::fmt::Write;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use dectab_io::escape;
use regulations::{Checked, MOST_VIOLATIONS, Mistake, Outcome, Severity, Violation};
use serde_json::{Value, json};

use crate::drawing::Drawing;

fn severity(rule: &Checked) -> &'static str {
    if rule.severity == Severity::Error { "error" } else { "warning" }
}

/// For scripts, and for people.
fn outcome(rule: &Checked) -> [&'static str; 2] {
    match rule.outcome {
        Outcome::Passed => ["passed", "passed"],
        Outcome::NoObject => ["no_object", "applies to no object"],
        Outcome::Warned => ["warned", "not followed"],
        Outcome::Failed => ["failed", "broken"],
    }
}

fn violations(rules: &[Checked]) -> impl Iterator<Item = (&Checked, &Violation)> {
    rules.iter().flat_map(|rule| rule.violations.iter().map(move |violation| (rule, violation)))
}

fn summary(rules: &[Checked]) -> String {
    let counted =
        |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let weighing =
        |severity| violations(rules).filter(|(rule, _)| rule.severity == severity).count();
    let ending = |outcome| rules.iter().filter(|rule| rule.outcome == outcome).count();
    format!(
        "{}, {}; of {}, {} passed and {} applied to no object",
        counted(weighing(Severity::Error), "error"),
        counted(weighing(Severity::Warning), "warning"),
        counted(rules.len(), "rule"),
        ending(Outcome::Passed),
        ending(Outcome::NoObject)
    )
}

/// Each mistake in its place in the `text` of the file `name`.
#[must_use]
pub fn mistakes(mistakes: &[Mistake], name: &str, text: &str) -> String {
    const SHOWN: usize = 50;
    let mut all = match mistakes.len() {
        1 => format!("a sentence of `{name}` cannot be read"),
        count => format!("{count} sentences of `{name}` cannot be read"),
    };
    for mistake in mistakes.iter().take(SHOWN) {
        let label = match &mistake.expected[..] {
            [] => None,
            [only] => Some(format!("expected {only}")),
            [others @ .., last] => Some(format!("expected {} or {last}", others.join(", "))),
        };
        let mark = AnnotationKind::Primary.span(mistake.place.clone());
        let mut group = Level::ERROR
            .primary_title(&mistake.message)
            .element(Snippet::source(text).path(name).annotation(mark));
        if let Some(label) = label {
            group = group.element(Level::HELP.message(label));
        }
        let _ = write!(all, "\n\n{}", Renderer::plain().render(&[group]));
    }
    all
}

/// For people. `name` is that of the rules' file.
#[must_use]
pub fn text(rules: &[Checked], name: &str) -> String {
    let mut text = String::new();
    for (rule, violation) in violations(rules) {
        let _ = writeln!(text, "{} [{}]: {}", severity(rule), rule.id, violation.message);
        if !violation.path.is_empty() {
            let _ = writeln!(text, "    path:     {}", violation.path.join(", "));
        }
        let _ = writeln!(text, "    rule:     {} ({name}:{})", rule.sentence, rule.line);
        rule.wording.iter().for_each(|wording| text.extend(["    original: ", wording, "\n"]));
    }
    for rule in rules {
        if rule.is_cut_short {
            let _ = writeln!(
                text,
                "note [{}]: only the first {MOST_VIOLATIONS} violations are listed",
                rule.id
            );
        } else if rule.outcome == Outcome::NoObject {
            let _ = writeln!(text, "note [{}]: applies to no object: {}", rule.id, rule.sentence);
        }
    }
    text + &summary(rules) + "\n"
}

/// For scripts.
#[must_use]
pub fn json(rules: &[Checked]) -> String {
    let violation = |(rule, violation): (&Checked, &Violation)| {
        json!({
            "rule": rule.id,
            "severity": severity(rule),
            "objects": violation.objects,
            "message": violation.message,
            "distance": violation.distance,
            "path": violation.path,
            "sentence": rule.sentence,
            "original": rule.wording,
            "line": rule.line,
        })
    };
    let rule = |rule: &Checked| {
        json!({
            "rule": rule.id,
            "outcome": outcome(rule)[0],
            "severity": severity(rule),
            "sentence": rule.sentence,
            "original": rule.wording,
            "line": rule.line,
            "is_cut_short": rule.is_cut_short,
        })
    };
    let found: Value = violations(rules).map(violation).collect();
    format!(
        "{:#}\n",
        json!({ "violations": found, "rules": rules.iter().map(rule).collect::<Value>() })
    )
}

/// A mark at each place with a violation: a square for an error, and a ring for a warning.
fn marks(rules: &[Checked], drawing: &Drawing) -> String {
    let mut places = BTreeMap::new();
    for ((rule, violation), number) in violations(rules).zip(1..) {
        for at in violation.spots.iter().map(|&spot| drawing.locate(spot)) {
            // Marks that would cover each other become one.
            let cell = [at.x, at.y].map(|own| format!("{:.0}", own / 24.0));
            let (_, has_error, numbers) =
                places.entry(cell).or_insert((at, false, Vec::<usize>::new()));
            *has_error |= rule.severity == Severity::Error;
            numbers.extend((numbers.last() != Some(&number)).then_some(number));
        }
    }
    let mut svg = String::new();
    for (at, has_error, numbers) in places.into_values() {
        let (ink, radius) = if has_error { ("#ff7b72", 2) } else { ("#e3b341", 10) };
        let all: Vec<String> = numbers.iter().map(ToString::to_string).collect();
        let label = format!("{}{}", all[0], if all.len() > 1 { "+" } else { "" });
        let width = (schematic::text_width(&label) + 6.0).max(20.0);
        let _ = writeln!(
            svg,
            r##"<a href="#v{}" transform="translate({at})"><title>{}</title><rect x="{}" y="-10" width="{width}" height="20" rx="{radius}" fill="{ink}" stroke="#fff"/><text y="4" fill="#000" font-weight="bold">{label}</text></a>"##,
            all[0],
            all.join(", "),
            -width / 2.0
        );
    }
    svg
}

/// One page: the track plan with the violations marked, and then each rule.
#[must_use]
pub fn html(rules: &[Checked], drawing: &Drawing) -> String {
    let mut list = String::new();
    let mut numbers = 1..;
    let (broken, others): (Vec<_>, Vec<_>) =
        rules.iter().partition(|rule| !rule.violations.is_empty());
    for rule in broken.into_iter().chain(others) {
        let [class, words] = outcome(rule);
        let _ = write!(
            list,
            r#"<section class="{class}"><h2>{} <span>{words}</span></h2><p>{}</p>"#,
            escape(&rule.id),
            escape(&rule.sentence)
        );
        rule.wording
            .iter()
            .for_each(|own| list.extend(["<blockquote>", &escape(own), "</blockquote>"]));
        list += "<ol>";
        for (violation, number) in rule.violations.iter().zip(&mut numbers) {
            let path = if violation.path.is_empty() {
                String::new()
            } else {
                format!(" <small>path: {}</small>", escape(&violation.path.join(", ")))
            };
            let _ = write!(
                list,
                r#"<li id="v{number}" value="{number}">{}: {}{path}</li>"#,
                severity(rule),
                escape(&violation.message)
            );
        }
        list += if rule.is_cut_short {
            "</ol><p>There are more.</p></section>\n"
        } else {
            "</ol></section>\n"
        };
    }
    let name = escape(&drawing.site.station.name);
    let plan = drawing.at_rest(&marks(rules, drawing));
    format!(
        include_str!("findings.html"),
        name = name,
        summary = summary(rules),
        plan = plan,
        list = list
    )
}
