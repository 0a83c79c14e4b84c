//! Decides a railway switch's symbol with two tables, and draws it in every state.
//!
//! `cargo run --example switch_symbol [-- [--all] SHEET.svg]`
//!
//! It prints the first state that takes each column, or with `--all` every state.

mod sheet;
mod symbol;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use dectab::trace::Choice;

use symbol::{Occupancy, RouteUse, Status, colours, symbol};

const WIRES: [&str; 6] = ["undefined", "disturbed", "forced", "moving", "left", "right"];

fn main() -> ExitCode {
    let mut arguments = std::env::args_os().skip(1).peekable();
    let prints_all = arguments.next_if(|word| word == "--all").is_some();
    let path = arguments.next().map_or("target/switch_symbol.svg".into(), PathBuf::from);
    match run(&path, prints_all) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: cannot write {}: {error}", path.display());
            ExitCode::FAILURE
        }
    }
}

fn run(path: &Path, prints_all: bool) -> io::Result<()> {
    let mut out = io::stdout().lock();

    // All states that take one column look the same, so the first stands for the others.
    let mut palettes = BTreeMap::new();
    for (occupancy, occupancy_name) in [
        (Occupancy::Free, "free"),
        (Occupancy::Occupied, "occupied"),
        (Occupancy::Unknown, "unknown"),
    ] {
        for (route, route_name) in
            [(RouteUse::Unused, "no"), (RouteUse::Train, "train"), (RouteUse::Shunting, "shunting")]
        {
            let mut column = (0, "");
            let palette = colours(occupancy, route, &mut |choice: &Choice| column = chosen(choice));
            let state = format!("{occupancy_name}, {route_name} route");
            if prints_all || !palettes.contains_key(&column) {
                writeln!(out, "{state:45} -> colour column {} `{}`", column.0, column.1)?;
            }
            palettes.entry(column).or_insert(palette);
        }
    }

    let mut statuses = BTreeMap::new();
    let any_palette = colours(Occupancy::Free, RouteUse::Unused, &mut ());
    for bits in 0..1 << WIRES.len() {
        let wires: [bool; 6] = std::array::from_fn(|wire| bits >> wire & 1 == 1);
        let [undefined, disturbed, forced, moving, left, right] = wires;
        let status = Status { undefined, disturbed, forced, moving, left, right };
        let mut column = (0, "");
        symbol(status, any_palette, &mut |choice: &Choice| column = chosen(choice));
        let live: Vec<&str> = WIRES
            .into_iter()
            .zip(wires)
            .filter_map(|(name, is_live)| is_live.then_some(name))
            .collect();
        let state = if live.is_empty() { "no report".to_owned() } else { live.join(" ") };
        if prints_all || !statuses.contains_key(&column) {
            writeln!(out, "{state:45} -> position column {} `{}`", column.0, column.1)?;
        }
        statuses.entry(column).or_insert(status);
    }

    let headings: Vec<&str> = statuses.keys().map(|&(_, name)| name).collect();
    let row = |((_, name), palette)| {
        (name, statuses.values().map(|&status| symbol(status, palette, &mut ())).collect())
    };
    write_atomically(
        path,
        &sheet::sheet(&headings, &palettes.into_iter().map(row).collect::<Vec<_>>()),
    )?;
    writeln!(out, "wrote {}", path.display())
}

/// The number and name of the chosen column.
fn chosen(choice: &Choice) -> (usize, &'static str) {
    choice.columns().next().map_or((0, ""), |column| (column.number(), column.name().unwrap_or("")))
}

fn write_atomically(path: &Path, text: &str) -> io::Result<()> {
    path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
    let draft = path.with_extension(format!("{}.tmp", std::process::id()));
    std::fs::write(&draft, text)?;
    std::fs::rename(draft, path)
}
