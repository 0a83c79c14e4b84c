//! Exports give an element an id such as `id51`, but people know it by its `name` or `code`.

use std::collections::{HashMap, HashSet};

use crate::{Feature, Station};

/// A longer name is a description, which no plan has room for.
const LONGEST_LABEL: usize = 60;

impl Feature {
    /// Its names and then its codes, each on one line with single blanks.
    pub fn names(&self) -> impl Iterator<Item = String> {
        let is_gap = |sign: char| {
            sign.is_whitespace() || sign.is_control() || matches!(sign, '\u{200B}' | '\u{FEFF}')
        };
        ["name", "code"]
            .into_iter()
            .flat_map(|wanted| self.properties.iter().filter(move |(name, _)| name == wanted))
            .map(move |(_, value)| {
                value.split(is_gap).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
            })
            .filter(|name| !name.is_empty())
    }
}

/// The label of each element that has one, by its id.
///
/// What is named after an element follows it: if `id1` is `Main`, its section `id1.2` is `Main.2`.
pub(crate) fn of(station: &Station) -> HashMap<String, String> {
    let ids = ids(station);
    let mut bearers: HashMap<String, HashSet<&str>> = HashMap::new();
    for feature in &station.features {
        for name in feature.names() {
            bearers.entry(name).or_default().insert(&feature.id);
        }
    }
    let mut labels: HashMap<String, String> = HashMap::new();
    for feature in &station.features {
        let is_its_own = |name: &String| bearers[name].len() == 1 && !ids.contains(name.as_str());
        let label = feature
            .names()
            .take_while(|name| *name != feature.id)
            .find(|name| is_its_own(name) && name.chars().count() <= LONGEST_LABEL);
        labels.extend(label.map(|label| (feature.id.clone(), label)));
    }
    let derive = |id: &str| {
        let (owner, suffix) = id.rsplit_once('.')?;
        let label = format!("{}.{suffix}", labels.get(owner)?);
        let is_free = !bearers.contains_key(&label) && !ids.contains(label.as_str());
        (is_free && !labels.contains_key(id)).then(|| (id.to_owned(), label))
    };
    let derived: Vec<_> = ids.iter().copied().filter_map(derive).collect();
    labels.extend(derived);
    labels
}

fn ids(station: &Station) -> HashSet<&str> {
    let features = station.features.iter().map(|own| &own.id);
    let parts = station.parts.iter().map(|own| &own.name);
    let sections = station.sections.iter().map(|own| &own.name);
    let signals = station.signals.iter().map(|own| &own.name);
    let goals = station.goals.iter().map(|own| &own.name);
    features.chain(parts).chain(sections).chain(signals).chain(goals).map(String::as_str).collect()
}
