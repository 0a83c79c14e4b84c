//! The ratios, as Markdown and as a chart.
#![expect(clippy::cast_precision_loss, reason = "the counts are small")]

use std::fmt::Write;

use dectab_testkit::workloads::Origin;

use crate::race::{Call, Lap};

impl Lap {
    fn table(&self) -> f64 {
        self.nanoseconds[0].1
    }

    fn best_peer(&self) -> f64 {
        self.nanoseconds[1..].iter().map(|(_, time)| *time).fold(f64::INFINITY, f64::min)
    }

    fn speedup(&self) -> f64 {
        self.best_peer() / self.table()
    }

    fn column(&self) -> String {
        format!("{}, {}", self.heat.variant, self.call.text())
    }
}

/// Each value once, in the order in which they first come.
fn distinct<T: PartialEq>(values: impl Iterator<Item = T>) -> Vec<T> {
    values.fold(Vec::new(), |mut seen, value| {
        if !seen.contains(&value) {
            seen.push(value);
        }
        seen
    })
}

pub fn print(laps: &[Lap]) {
    println!(
        "\nNanoseconds for the table / for the best peer = how many times as fast the table is."
    );
    for group in distinct(laps.iter().map(|lap| lap.heat.group)) {
        let laps: Vec<&Lap> = laps.iter().filter(|lap| lap.heat.group == group).collect();
        let columns = distinct(laps.iter().map(|lap| lap.column()));
        println!("\n| {group} | {} |\n|---|{}", columns.join(" | "), "---|".repeat(columns.len()));
        let print_line =
            |title: &str, is_in: &dyn Fn(&Lap) -> bool, text: fn(&[&Lap]) -> String| {
                let cell = |column: &String| {
                    let is_in = |lap: &&Lap| is_in(lap) && lap.column() == *column;
                    let laps: Vec<&Lap> = laps.iter().copied().filter(is_in).collect();
                    if laps.is_empty() { String::new() } else { text(&laps) }
                };
                let cells: Vec<String> = columns.iter().map(cell).collect();
                if cells.iter().any(|cell| !cell.is_empty()) {
                    println!("| {title} | {} |", cells.join(" | "));
                }
            };
        for name in distinct(laps.iter().map(|lap| &lap.heat.name)) {
            print_line(name, &|lap| lap.heat.name == *name, times);
        }
        print_line("**the corpus**", &|lap| lap.heat.origin == Some(Origin::Corpus), mean);
        print_line("**all**", &|lap| lap.heat.origin.is_some(), mean);
    }
}

fn times(laps: &[&Lap]) -> String {
    let lap = laps[0];
    format!("{:.2} / {:.2} = {:.2}", lap.table(), lap.best_peer(), lap.speedup())
}

/// The geometric mean of the ratios, and the least.
fn mean(laps: &[&Lap]) -> String {
    let logs = laps.iter().map(|lap| lap.speedup().ln());
    let least = logs.clone().fold(f64::INFINITY, f64::min);
    format!("**{:.2}**, least {:.2}", (logs.sum::<f64>() / laps.len() as f64).exp(), least.exp())
}

/// One pair of bars for each table of flags, inlined in a loop over mixed inputs.
pub fn chart(laps: &[Lap]) -> String {
    let is_shown = |lap: &&Lap| {
        lap.heat.group == "Flags" && lap.heat.variant == "mixed" && lap.call == Call::Loop
    };
    let laps: Vec<&Lap> = laps.iter().filter(is_shown).collect();
    let scale = 470.0 / laps.iter().map(|lap| lap.best_peer()).fold(1.0, f64::max);
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="720" height="{}" font-family="sans-serif" font-size="12">
<rect width="100%" height="100%" fill="white"/>
<text x="12" y="24" font-size="14">Nanoseconds to choose by the flags of a word: <tspan fill="#0b62c4" font-weight="bold">dectab</tspan> and <tspan fill="#6b7480" font-weight="bold">the best hand-written peer</tspan></text>
"##,
        50 + 32 * laps.len()
    );
    for (index, lap) in laps.iter().enumerate() {
        let y = 42 + 32 * index;
        let name = &lap.heat.name;
        let _ = writeln!(svg, r#"<text x="160" y="{}" text-anchor="end">{name}</text>"#, y + 16);
        for (time, colour, y) in [(lap.table(), "#0b62c4", y), (lap.best_peer(), "#aab2bd", y + 13)]
        {
            let width = time * scale;
            let _ = writeln!(
                svg,
                r#"<rect x="170" y="{y}" width="{width:.1}" height="12" fill="{colour}"/><text x="{:.1}" y="{}">{time:.1}</text>"#,
                width + 175.0,
                y + 10
            );
        }
    }
    svg + "</svg>\n"
}
