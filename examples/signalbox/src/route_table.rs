//! `signalbox routes`: the interlocking table.

use std::io::{self, Write};

use index_vec::IndexVec;
use station::{Position, Route, RouteId, Station, conflicts};

use crate::{Site, route_protection};

/// Writes the table for people, with the protection of each route if it is given a `site`.
pub fn text(
    station: &Station,
    site: Option<&Site>,
    routes: &IndexVec<RouteId, Route>,
    mut out: impl Write,
) -> io::Result<()> {
    let join =
        |words: Vec<String>| if words.is_empty() { "none".to_owned() } else { words.join(", ") };
    for ((id, route), conflicts) in routes.iter_enumerated().zip(conflicts(station, routes)) {
        let start = station.label(&station.signals[route.start].name);
        let goal = station.label(station.goal_name(route.goal));
        let points = route.points(station).map(|(point, position)| {
            format!("{} {position}", station.label(&station.point_part(point).name))
        });
        let sections = route
            .sections(station)
            .into_iter()
            .map(|section| station.label(&station.sections[section].name).to_owned());
        writeln!(
            out,
            "route {}: {start} to {goal}, {} m",
            id.index(),
            (route.length(station) * 1e4).round() / 1e4
        )?;
        writeln!(
            out,
            "    points:    {}\n    sections:  {}",
            join(points.collect()),
            join(sections.collect())
        )?;
        for line in site.map(|site| route_protection::text(site, route)).unwrap_or_default() {
            writeln!(out, "    {line}")?;
        }
        writeln!(
            out,
            "    conflicts: {}",
            join(conflicts.iter().map(|other| other.index().to_string()).collect())
        )?;
    }
    writeln!(out, "{} routes", routes.len())?;
    out.flush()
}

/// A route as the tables of the `SWTbahn` project have it, and as `BahnDSL` functions see it.
pub(crate) struct Entry<'a> {
    pub source: &'a str,
    pub destination: &'a str,
    pub orientation: &'static str,
    /// Its sections, and the signals between them.
    pub path: Vec<&'a str>,
    pub blocks: Vec<&'a str>,
    /// Its length, with two decimals.
    pub centimetres: String,
    pub signals: Vec<&'a str>,
    pub points: Vec<(&'a str, Position)>,
}

pub(crate) fn orientation(leads_up: bool, is_block_reversed: bool) -> &'static str {
    if leads_up == is_block_reversed { "clockwise" } else { "anticlockwise" }
}

impl<'a> Entry<'a> {
    pub fn new(station: &'a Station, route: &Route) -> Self {
        let start = &station.signals[route.start];
        let mut path: Vec<&str> = Vec::new();
        let mut blocks: Vec<&str> = Vec::new();
        let mut signals = vec![&*start.name];
        for (index, step) in route.steps.iter().enumerate() {
            let part = &station.parts[step.part];
            let signal =
                station.signal_at(step.port()).map(|signal| &*station.signals[signal].name);
            path.push(&station.sections[part.section].name);
            path.extend(signal.filter(|_| index + 1 < route.steps.len()));
            blocks.extend(part.block.map(|block| &*station.blocks[block].name));
            signals.extend(signal);
        }
        path.dedup();
        blocks.dedup();
        let is_reversed = station.parts[start.at.part]
            .block
            .is_some_and(|block| station.blocks[block].is_reversed);
        let named = |(point, position)| (&*station.point_part(point).name, position);
        Self {
            source: &start.name,
            destination: station.goal_name(route.goal),
            orientation: orientation(start.at.index == 1, is_reversed),
            path,
            blocks,
            centimetres: format!("{:.2}", 100.0 * route.length(station)),
            signals,
            points: route.points(station).map(named).collect(),
        }
    }
}

/// Writes the table in the shape of those that the `SWTbahn` project publishes.
pub fn yaml(
    station: &Station,
    site: Option<&Site>,
    routes: &IndexVec<RouteId, Route>,
    mut out: impl Write,
) -> io::Result<()> {
    writeln!(
        out,
        "# Interlocking table\ninterlocking-table:{}",
        if routes.is_empty() { " []" } else { "" }
    )?;
    for ((id, route), conflicts) in routes.iter_enumerated().zip(conflicts(station, routes)) {
        let entry = Entry::new(station, route);
        let list = |names: Vec<&str>| {
            names
                .into_iter()
                .map(|name| format!("\n      - id: {}", scalar(name)))
                .collect::<Vec<_>>()
                .concat()
        };
        writeln!(out, "  - id: {0} #route{0}\n    source: {1}", id.index(), scalar(entry.source))?;
        writeln!(
            out,
            "    destination: {}\n    orientation: {}",
            scalar(entry.destination),
            entry.orientation
        )?;
        writeln!(out, "    path:{}\n    sections:{}", list(entry.path), list(entry.blocks))?;
        writeln!(
            out,
            "    length: {}cm\n    signals:{}\n    points:",
            entry.centimetres,
            list(entry.signals)
        )?;
        for (point, position) in entry.points {
            writeln!(out, "      - id: {}\n        position: {position}", scalar(point))?;
        }
        for (name, value) in
            site.map(|site| route_protection::fields(site, route)).unwrap_or_default()
        {
            writeln!(out, "    {name}: {value}")?;
        }
        writeln!(out, "    conflicts:")?;
        conflicts.iter().try_for_each(|other| writeln!(out, "      - id: {}", other.index()))?;
    }
    out.flush()
}

/// A name that stays a string in YAML.
fn scalar(name: &str) -> String {
    let is_keyword = ["y", "n", "yes", "no", "on", "off", "true", "false", "null"]
        .contains(&&*name.to_lowercase());
    let is_plain = name.starts_with(char::is_alphabetic)
        && name.chars().all(|sign| sign.is_alphanumeric() || "_.-".contains(sign));
    if is_plain && !is_keyword {
        name.to_owned()
    } else {
        format!("'{}'", name.replace('\'', "''"))
    }
}
