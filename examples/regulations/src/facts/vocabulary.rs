//! The words that rules may use: those built in, those of the station, and those they define.

use std::collections::BTreeMap;

use station::Station;

use crate::Mistake;
use crate::sentence::Name;

/// The classes that are known even to a station that has none of them.
const CLASSES: [&str; 28] = [
    "balise",
    "block",
    "border",
    "bridge",
    "buffer stop",
    "controller",
    "cross section",
    "crossing",
    "derailer",
    "double slip",
    "gradient change",
    "horizontal segment",
    "level crossing",
    "line",
    "local release area",
    "ocp",
    "open end",
    "platform edge",
    "radius change",
    "section",
    "signal",
    "speed change",
    "switch",
    "track",
    "track circuit border",
    "train detector",
    "tunnel",
    "vertical segment",
];
const ADJECTIVES: [&str; 12] = [
    "block",
    "blocking",
    "combined",
    "distant",
    "entry",
    "exit",
    "halt",
    "home",
    "intermediate",
    "main",
    "repeater",
    "shunting",
];
const PROPERTIES: [&str; 23] = [
    "abs pos",
    "axle counting",
    "code",
    "description",
    "dir",
    "function",
    "height",
    "id",
    "initial",
    "kind",
    "length",
    "limit",
    "medium",
    "model",
    "name",
    "pos",
    "radius",
    "side",
    "sight",
    "slope",
    "trains",
    "type",
    "v max",
];
/// The properties whose values may stand before a class, as in "main signal".
pub const KINDS: [&str; 3] = ["type", "function", "kind"];

/// Each word as it is shown, by its key.
type Words = BTreeMap<String, String>;

#[derive(Default)]
pub struct Vocabulary {
    classes: Words,
    adjectives: Words,
    properties: Words,
    /// The ids and names of the objects that cover track.
    areas: Words,
}

/// Without letter case, blanks, dashes or underscores.
pub fn key(text: &str) -> String {
    text.chars()
        .filter(|sign| !matches!(sign, ' ' | '-' | '_'))
        .flat_map(char::to_lowercase)
        .collect()
}

/// The same, and the same for singular and plural.
pub fn class_key(text: &str) -> String {
    let key = key(text);
    let stem = key.strip_suffix("ies").map(|stem| format!("{stem}y"));
    stem.unwrap_or_else(|| key.trim_end_matches(['s', 'e']).to_owned())
}

impl Vocabulary {
    pub fn of(station: &Station) -> Self {
        let words = |list: &[&str], key: fn(&str) -> String| {
            list.iter().map(|&word| (key(word), word.to_owned())).collect()
        };
        let mut own = Self {
            classes: words(&CLASSES, class_key),
            adjectives: words(&ADJECTIVES, key),
            properties: words(&PROPERTIES, key),
            areas: Words::new(),
        };
        for feature in &station.features {
            own.add_class(&feature.class);
            let is_area = !feature.stretches.is_empty();
            own.areas.extend(is_area.then(|| (key(&feature.id), feature.id.clone())));
            for (name, value) in &feature.properties {
                own.add_property(name);
                if KINDS.contains(&name.as_str()) {
                    own.adjectives.insert(key(value), value.clone());
                } else if is_area && matches!(name.as_str(), "name" | "code") {
                    own.areas.insert(key(value), value.clone());
                }
            }
        }
        own
    }

    pub fn add_class(&mut self, name: &str) {
        self.classes.entry(class_key(name)).or_insert_with(|| name.to_owned());
    }

    pub fn add_property(&mut self, name: &str) {
        self.properties.entry(key(name)).or_insert_with(|| name.to_owned());
    }

    pub fn has_property(&self, name: &str) -> bool {
        self.properties.contains_key(&key(name))
    }

    /// A known class, or one with adjectives before it.
    pub fn has_class(&self, words: &[String]) -> bool {
        self.classes.contains_key(&class_key(&words.concat()))
            || (1..words.len()).any(|count| {
                self.adjectives.contains_key(&key(&words[..count].concat()))
                    && self.has_class(&words[count..])
            })
    }

    pub fn check_class(&self, name: &Name) -> Option<Mistake> {
        if name.words.len() <= 8 && self.has_class(&name.words) {
            return None;
        }
        let (last, rest) = (name.words.len() - 1, name.words[1..].join(" "));
        let is_noun_known = last > 0 && self.classes.contains_key(&class_key(&rest));
        let is_adjective_known = last > 0 && self.adjectives.contains_key(&key(&name.words[0]));
        let mut choices: Vec<String> = self.classes.values().cloned().collect();
        choices.extend(
            self.adjectives.values().filter(|_| is_noun_known).map(|word| format!("{word} {rest}")),
        );
        choices.extend(
            self.classes
                .values()
                .filter(|_| is_adjective_known)
                .map(|word| format!("{} {word}", name.words[0])),
        );
        Some(unknown("class", name, choices))
    }

    pub fn check_property(&self, name: &Name) -> Option<Mistake> {
        (!self.has_property(&name.text()))
            .then(|| unknown("property", name, self.properties.values().cloned().collect()))
    }

    pub fn check_area(&self, name: &Name) -> Option<Mistake> {
        self.check_class(name).filter(|_| !self.areas.contains_key(&key(&name.text())))?;
        let classes = ["tunnel", "bridge", "local release area", "platform", "curve", "incline"]
            .map(str::to_owned);
        Some(unknown(
            "area",
            name,
            classes.into_iter().chain(self.areas.values().take(1000).cloned()).collect(),
        ))
    }
}

/// Offers the nearest words first.
fn unknown(sort: &str, name: &Name, mut choices: Vec<String>) -> Mistake {
    const OFFERED: usize = 8;
    let text: String = name.text().chars().take(80).collect();
    choices.sort_by_cached_key(|own| {
        (strsim::osa_distance(&text, &own.chars().take(80).collect::<String>()), own.clone())
    });
    choices.dedup();
    let mut expected: Vec<String> =
        choices.iter().take(OFFERED).map(|own| format!("`{}`", own.escape_debug())).collect();
    expected.extend(
        (choices.len() > OFFERED)
            .then(|| format!("another {sort} of the station or of a definition")),
    );
    Mistake { place: name.place.clone(), message: format!("unknown {sort} `{text}`"), expected }
}
