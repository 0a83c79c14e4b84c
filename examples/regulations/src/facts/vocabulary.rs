//! The words that rules may use: those built in, those of the station, and those they define.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use station::Station;

use crate::Mistake;
use crate::sentence::Name;
use crate::value::KINDS;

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
const ADJECTIVES: [&str; 16] = [
    "connecting",
    "secondary",
    "siding",
    "station",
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

/// In words.
const LONGEST_CLASS: usize = 8;

/// Each word as it is shown, by its key.
type Words = BTreeMap<String, String>;

#[derive(Default)]
pub struct Vocabulary {
    classes: Words,
    adjectives: Words,
    properties: Words,
    /// The ids and names of the objects that cover track. They are many, and few rules name one.
    areas: OnceCell<Words>,
}

/// Without letter case, blanks, dashes or underscores.
pub fn key(text: &str) -> String {
    let mut key = String::with_capacity(text.len());
    key.extend(
        text.chars().filter(|sign| !matches!(sign, ' ' | '-' | '_')).flat_map(char::to_lowercase),
    );
    key
}

/// The same, and the same for singular and plural.
pub fn class_key(text: &str) -> String {
    let key = key(text);
    let stem = key.strip_suffix("ies").map(|stem| format!("{stem}y"));
    stem.unwrap_or_else(|| key.trim_end_matches(['s', 'e']).to_owned())
}

/// Whether its values may stand before a class.
pub fn is_kind(property: &str) -> bool {
    KINDS.contains(&key(property).as_str())
}

/// The key of a value before its class: a `mainTrack` is a "main track".
pub fn adjective(value: &str, class: &str) -> String {
    let value = key(value);
    value.strip_suffix(&key(class)).filter(|rest| !rest.is_empty()).unwrap_or(&value).to_owned()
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
            areas: OnceCell::new(),
        };
        for feature in &station.features {
            own.add_class(&feature.class);
            for (name, value) in &feature.properties {
                own.add_property(name);
                if KINDS.contains(&name.as_str()) {
                    own.adjectives.insert(key(value), value.clone());
                    let short = adjective(value, &feature.class);
                    own.adjectives.entry(short.clone()).or_insert(short);
                }
            }
        }
        own
    }

    pub fn classes(&self) -> impl Iterator<Item = &String> {
        self.classes.values()
    }

    pub fn properties(&self) -> impl Iterator<Item = &String> {
        self.properties.values()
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

    pub fn has_adjective(&self, word: &str) -> bool {
        self.adjectives.contains_key(&key(word))
    }

    /// The known value that `word` misses by a letter or two. Any other may be one that no object has.
    pub fn misspelt_kind(&self, word: &str) -> Option<&str> {
        let word = Some(key(word))
            .filter(|word| word.len() < 80 && !self.adjectives.contains_key(word))?;
        let is_near =
            |own: &str| own.len() < 80 && strsim::osa_distance(own, &word) <= word.len().min(9) / 4;
        self.adjectives.iter().find(|(own, _)| is_near(own)).map(|(_, shown)| shown.as_str())
    }

    /// For "tall main signal", the key of "tall signal", if that is a class.
    pub fn outer_class(&self, words: &[String]) -> Option<String> {
        let [first, _, .., last] = words else { return None };
        Some(class_key(&format!("{first}{last}"))).filter(|key| self.classes.contains_key(key))
    }

    /// A known class, or one with adjectives before it.
    pub fn has_class(&self, words: &[String]) -> bool {
        let is_qualified = |count: usize| {
            self.has_adjective(&words[..count].concat())
                || count == 1 && self.outer_class(words).is_some()
        };
        words.len() <= LONGEST_CLASS
            && (self.classes.contains_key(&class_key(&words.concat()))
                || (1..words.len())
                    .any(|count| is_qualified(count) && self.has_class(&words[count..])))
    }

    pub fn check_class(&self, name: &Name) -> Option<Mistake> {
        if self.has_class(&name.words) {
            return None;
        }
        let last = name.words.len() - 1;
        let rest = name.words[1..].join(" ");
        let is_noun_known = last > 0 && self.classes.contains_key(&class_key(&rest));
        let is_adjective_known = last > 0 && self.adjectives.contains_key(&key(&name.words[0]));
        let adjectives =
            self.adjectives.values().filter(|_| is_noun_known).map(|word| format!("{word} {rest}"));
        let nouns = self
            .classes
            .values()
            .filter(|_| is_adjective_known)
            .map(|word| format!("{} {word}", name.words[0]));
        let near = adjectives.chain(nouns).filter(|own| is_near(own, &name.text()));
        let choices = self.classes.values().cloned().chain(near).collect();
        Some(unknown("class", name, choices))
    }

    pub fn check_property(&self, name: &Name) -> Option<Mistake> {
        (!self.has_property(&name.text()))
            .then(|| unknown("property", name, self.properties.values().cloned().collect()))
    }

    pub fn check_area(&self, name: &Name, station: &Station) -> Option<Mistake> {
        self.check_class(name)?;
        let areas = self.areas.get_or_init(|| areas(station));
        if areas.contains_key(&key(&name.text())) {
            return None;
        }
        let classes = ["tunnel", "bridge", "local release area", "platform", "curve", "incline"]
            .map(str::to_owned);
        Some(unknown(
            "area",
            name,
            classes.into_iter().chain(areas.values().take(1000).cloned()).collect(),
        ))
    }
}

fn areas(station: &Station) -> Words {
    let mut areas = Words::new();
    for feature in station.features.iter().filter(|own| !own.stretches.is_empty()) {
        let names = feature.properties.iter().filter(|own| matches!(&*own.0, "name" | "code"));
        let words = [&feature.id].into_iter().chain(names.map(|own| &own.1));
        areas.extend(words.map(|word| (key(word), word.clone())));
    }
    areas
}

fn is_near(one: &str, other: &str) -> bool {
    one.len().abs_diff(other.len()) <= 2
        && other.len() < 80
        && strsim::osa_distance(one, other) <= 2
}

/// Offers the words that are near, or else the nearest few.
fn unknown(sort: &str, name: &Name, mut choices: Vec<String>) -> Mistake {
    const OFFERED: usize = 8;
    let text: String = name.text().chars().take(80).collect();
    choices.sort_by_cached_key(|own| {
        (strsim::osa_distance(&text, &own.chars().take(80).collect::<String>()), own.clone())
    });
    choices.dedup();
    if choices.first().is_some_and(|own| is_near(own, &text)) {
        choices.retain(|own| is_near(own, &text));
    }
    let mut expected: Vec<String> =
        choices.iter().take(OFFERED).map(|own| format!("`{}`", own.escape_debug())).collect();
    expected.extend(
        (choices.len() > OFFERED)
            .then(|| format!("another {sort} of the station or of a definition")),
    );
    Mistake { place: name.place.clone(), message: format!("unknown {sort} `{text}`"), expected }
}
