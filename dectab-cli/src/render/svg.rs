//! Draws a machine. Guards are long, so each transition gets a row of its own beside its state,
//! and runs from there along a line to its target. No label can then cover another.

use std::fmt::Write;

use dectab_core::review::{State, width};
use dectab_io::escape;

use super::Diagram;
use super::diagram::details;
use super::protocol::{self, Chart, pixels};

/// The height of a line.
const LINE: usize = 16;
const LEFT: usize = 44;
const LANE: usize = 16;
const COLOURS: [&str; 6] = ["#0b62c4", "#b3261e", "#1a7f37", "#8250df", "#9a6700", "#0e7490"];

fn text_width(lines: impl Iterator<Item = String>) -> usize {
    lines.map(|line| pixels(&line)).max().unwrap_or(0)
}

/// Joins the terms of a label into lines of moderate length.
fn wrapped(terms: Vec<String>) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for (index, term) in terms.into_iter().enumerate() {
        match lines.last_mut() {
            Some(line) if width(line) + width(&term) < 70 => {
                line.extend([if index == 1 { ": " } else { " " }, &term]);
            }
            _ => lines.push(term),
        }
    }
    lines
}

pub fn draw(machine: &Diagram) -> String {
    let graph = &machine.graph;
    let labels: Vec<Vec<String>> =
        graph.transitions.iter().map(|transition| wrapped(machine.label(transition))).collect();
    let right = LEFT
        + 28
        + text_width(
            graph.states.iter().flat_map(|state| details(state).chain([state.name.clone()])),
        );
    let lanes = right + 40 + text_width(labels.iter().flatten().cloned());
    let colour = |state: usize| COLOURS[state % COLOURS.len()];

    let mut parts = String::new();
    let mut y = 44;
    // For each state: where arrows enter it, and the heights at which they join its lane.
    let mut doors = Vec::new();
    let mut joins = vec![Vec::new(); graph.states.len()];
    for (index, state) in graph.states.iter().enumerate() {
        let top = y;
        doors.push(top + 14);
        y += 22;
        for (transition, lines) in
            graph.transitions.iter().zip(&labels).filter(|(transition, _)| transition.from == index)
        {
            for line in lines {
                y += LINE;
                let _ =
                    writeln!(parts, r#"<text x="{}" y="{y}">{}</text>"#, right + 12, escape(line));
            }
            y += 6;
            if let Some(to) = transition.to.map(dectab_core::ids::StateId::index) {
                let x = lanes + LANE * to;
                let colour = colour(to);
                let _ = writeln!(
                    parts,
                    r#"<path d="M{right} {y}H{x}" stroke="{colour}"/><circle cx="{x}" cy="{y}" r="3.5" fill="{colour}"/>"#
                );
                let _ = writeln!(
                    parts,
                    r#"<text x="{}" y="{}" fill="{colour}" font-weight="bold">→ {}</text>"#,
                    lanes + LANE * graph.states.len(),
                    y + 4,
                    escape(&graph.states[to].name)
                );
                joins[to].push(y);
            }
        }
        y = (y + 10).max(top + 32 + LINE * details(state).count());
        parts += &state_box(state, (top, y), right, colour(index));
        y += 20;
    }
    for (index, joins) in joins.iter().enumerate().filter(|(_, joins)| !joins.is_empty()) {
        let x = lanes + LANE * index;
        let door = doors[index];
        let colour = colour(index);
        let top = door.min(joins[0]);
        let bottom = door.max(joins[joins.len() - 1]);
        let _ = writeln!(
            parts,
            r#"<path d="M{x} {top}V{bottom}M{x} {door}H{}" stroke="{colour}"/><path d="M{right} {door}l11 -5v10z" fill="{colour}"/>"#,
            right + 8
        );
    }
    let door = doors[graph.initial.index()];
    let names = text_width(graph.states.iter().map(|state| state.name.clone()));
    let title = escape(&machine.table.title);
    let right = lanes + LANE * graph.states.len() + names + 36;
    let Chart { markup: parts, right: width, bottom: y } =
        with_protocols(machine, Chart { markup: parts, right, bottom: y });
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{y}" viewBox="0 0 {width} {y}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="12" stroke-width="1.5">
<title>{title}</title>
<rect width="{width}" height="{y}" fill="white"/>
<text x="12" y="24" font-size="15" font-weight="bold">{title}</text>
<circle cx="16" cy="{door}" r="6"/><path d="M16 {door}H{LEFT}" stroke="black"/><path d="M{LEFT} {door}l-11 -5v10z"/>
{parts}</svg>
"#
    )
}

/// Each protocol is drawn below the states.
fn with_protocols(machine: &Diagram, mut drawn: Chart) -> Chart {
    for (name, dialogue) in machine.table.reviewed.dialogues() {
        let chart = protocol::chart(&name, &dialogue, &machine.table.title, drawn.bottom);
        drawn.markup += &chart.markup;
        drawn.right = drawn.right.max(chart.right);
        drawn.bottom = chart.bottom;
    }
    drawn
}

fn state_box(state: &State, (top, bottom): (usize, usize), right: usize, colour: &str) -> String {
    let frame = |inset: usize| {
        let x = LEFT + inset;
        let y = top + inset;
        let width = right - LEFT - 2 * inset;
        let height = bottom - top - 2 * inset;
        let dashes = if state.is_transient { "5 4" } else { "none" };
        format!(
            r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="9" fill="{colour}" fill-opacity="0.06" stroke="{colour}" stroke-dasharray="{dashes}"/>"#
        )
    };
    let mut svg = frame(0) + &if state.is_terminal { frame(3) } else { String::new() };
    let _ = writeln!(
        svg,
        r#"<text x="{}" y="{}" font-weight="bold" fill="{colour}">{}</text>"#,
        LEFT + 12,
        top + 20,
        escape(&state.name)
    );
    for (index, line) in details(state).enumerate() {
        let _ = writeln!(
            svg,
            r#"<text x="{}" y="{}">{}</text>"#,
            LEFT + 12,
            top + 20 + LINE * (index + 1),
            escape(&line)
        );
    }
    svg
}
