//! A predicate for each class and property, and the definitions that add to them.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use station::Station;

use super::Writer;
use super::terms::quoted;
use crate::facts::{class_key, is_kind, key};
use crate::sentence::{Assertion, Sentence};
use crate::value::KINDS;

/// The station's own words, and the predicates that were made for words so far.
#[derive(Default)]
pub struct Words<'a> {
    /// By a class's key, its spellings in the station.
    spellings: HashMap<String, BTreeSet<&'a str>>,
    properties: BTreeMap<String, Property<'a>>,
    /// By a class's key, the objects that the station or a definition calls so.
    named: HashMap<String, String>,
    /// By the keys of its words, a class with its adjectives.
    phrases: HashMap<Vec<String>, String>,
}

#[derive(Default)]
struct Property<'a> {
    predicate: Option<String>,
    spellings: BTreeSet<&'a str>,
    /// All that the station or a definition gives.
    values: BTreeSet<&'a str>,
    /// The predicate of each definition that gives it, with the value.
    givers: Vec<(String, &'a str)>,
    /// For one that is no kind, the values before the next definition that is written.
    so_far: Option<String>,
}

impl<'a> Words<'a> {
    pub fn of(station: &'a Station) -> Self {
        let mut words = Self::default();
        for feature in &station.features {
            words.spellings.entry(class_key(&feature.class)).or_default().insert(&feature.class);
            let given = feature.properties.iter().map(|(name, value)| (name.as_str(), value));
            for (name, value) in given.chain([("id", &feature.id)]) {
                let property = words.properties.entry(key(name)).or_default();
                property.spellings.insert(name);
                property.values.insert(value);
            }
        }
        words
    }

    pub fn values(&self, property: &str) -> impl Iterator<Item = &'a str> {
        self.properties.get(&key(property)).into_iter().flat_map(|own| own.values.iter().copied())
    }
}

impl<'a> Writer<'a> {
    /// Every known class and property gets its predicate, so that engineers can ask about it.
    pub fn definitions(&mut self, definitions: &[&'a Sentence]) {
        let mut predicates = Vec::new();
        for definition in definitions {
            let predicate = self.program.definition(definition.line);
            for assertion in definition.assertions() {
                if let Assertion::Property(name, value) = assertion {
                    let property = self.words.properties.entry(key(&name.text())).or_default();
                    property.givers.push((predicate.clone(), value));
                    property.values.insert(value);
                }
            }
            predicates.push(predicate);
        }
        self.program.text += "% ---- Classes and properties ----\n\n";
        for class in self.vocabulary.classes() {
            self.class(&class.split(' ').map(str::to_owned).collect::<Vec<_>>());
        }
        for property in self.vocabulary.properties() {
            self.property(property);
        }
        self.program.text += "\n% ---- Definitions, the built-in ones first ----\n";
        for (definition, predicate) in definitions.iter().zip(predicates) {
            self.definition(definition, &predicate);
        }
    }

    fn definition(&mut self, definition: &'a Sentence, predicate: &str) {
        self.introduce(definition);
        for assertion in definition.assertions() {
            if let Assertion::Property(name, _) = assertion {
                let without = self.values_without(&name.text(), predicate);
                if !is_kind(&name.text()) {
                    self.program.needs_all_of(predicate, &without);
                }
                self.own_properties.insert(key(&name.text()), without);
            }
        }
        let subjects = self.select(&definition.subject.condition);
        self.own_properties.clear();
        let member = format!("{predicate}(O)");
        self.program.rule(&member, &[&format!("{subjects}(O)")]);
        for assertion in definition.assertions() {
            match assertion {
                Assertion::Class(name) => {
                    let class = self.named(&name.text());
                    self.program.rule(&format!("{class}(O)"), &[&member]);
                }
                Assertion::Property(name, value) => self.give(&name.text(), value, predicate),
            }
        }
    }

    /// An object can be of several kinds. Of another property, it keeps the value that it has.
    fn give(&mut self, name: &str, value: &str, definition: &str) {
        let property = self.property(name);
        let member = format!("{definition}(O)");
        if is_kind(name) {
            return self.program.rule(&format!("{property}(O,{})", quoted(value)), &[&member]);
        }
        let before = self.values_without(name, definition);
        let after = self.program.helper();
        let lacks = format!("not {before}(O,_)");
        self.program.rule(&format!("{after}(O,V)"), &[&format!("{before}(O,V)")]);
        self.program.rule(&format!("{after}(O,{})", quoted(value)), &[&member, &lacks]);
        self.program.rule(&format!("{property}(O,V)"), &[&format!("{after}(O,V)")]);
        self.words.properties.entry(key(name)).or_default().so_far = Some(after);
    }

    /// What a definition finds when it asks for the lack of what it gives: the values from the
    /// station and from earlier definitions, or for a kind from all others.
    fn values_without(&mut self, name: &str, definition: &str) -> String {
        let property = self.words.properties.entry(key(name)).or_default();
        if let Some(so_far) = &property.so_far {
            return so_far.clone();
        }
        let givers = property.givers.clone();
        let values = self.program.helper();
        self.attributes(&values, name);
        if is_kind(name) {
            for (giver, value) in givers.iter().filter(|own| own.0 != definition) {
                let head = format!("{values}(O,{})", quoted(value));
                self.program.rule(&head, &[&format!("{giver}(O)")]);
            }
        }
        values
    }

    fn attributes(&mut self, predicate: &str, name: &str) {
        let spellings = &self.words.properties.entry(key(name)).or_default().spellings;
        for spelling in spellings.iter().copied().chain(spellings.is_empty().then_some(name)) {
            let attribute = format!("attribute(O,{},V)", quoted(spelling));
            self.program.rule(&format!("{predicate}(O,V)"), &[&attribute]);
        }
    }

    /// Such as `has_height`, of an object and a value.
    pub fn property(&mut self, name: &str) -> String {
        let known = &mut self.words.properties.entry(key(name)).or_default().predicate;
        if let Some(predicate) = known {
            return predicate.clone();
        }
        let predicate = known.insert(self.program.name("has", name)).clone();
        self.attributes(&predicate, name);
        predicate
    }

    fn named(&mut self, class: &str) -> String {
        let key = class_key(class);
        if let Some(predicate) = self.words.named.get(&key) {
            return predicate.clone();
        }
        let predicate = self.program.name("called", class);
        let none_here = BTreeSet::from([class]);
        for spelling in self.words.spellings.get(&key).unwrap_or(&none_here) {
            let object = format!("object(O,_,{})", quoted(spelling));
            self.program.rule(&format!("{predicate}(O)"), &[&object]);
        }
        self.words.named.insert(key, predicate.clone());
        predicate
    }

    /// Such as `is_main_signal`: what is called so, and each signal of the kind `main`.
    pub fn class(&mut self, words: &[String]) -> String {
        let mut keys: Vec<String> = words.iter().map(|word| key(word)).collect();
        if let Some(last) = keys.last_mut() {
            *last = class_key(last);
        }
        if let Some(predicate) = self.words.phrases.get(&keys) {
            return predicate.clone();
        }
        let predicate = self.program.name("is", &words.join(" "));
        self.words.phrases.insert(keys, predicate.clone());
        let head = format!("{predicate}(O)");
        let named = self.named(&words.join(" "));
        self.program.rule(&head, &[&format!("{named}(O)")]);
        for count in (1..words.len()).filter(|&count| self.vocabulary.has_class(&words[count..])) {
            let rest = format!("{}(O)", self.class(&words[count..]));
            let wanted = key(&words[..count].concat());
            self.program.rule(&head, &[&rest, &format!("described(O,{})", quoted(&wanted))]);
            let kinds = KINDS.iter().filter_map(|&kind| self.words.properties.get(kind));
            for (giver, value) in kinds.flat_map(|own| &own.givers) {
                // Another value cannot be meant, and so makes no circle.
                if key(value).starts_with(&wanted) {
                    let reads = format!("adjective({},Class,{})", quoted(value), quoted(&wanted));
                    let member = format!("{giver}(O)");
                    self.program.rule(&head, &[&rest, &member, "object(O,_,Class)", &reads]);
                }
            }
            if count == 1 && self.vocabulary.outer_class(words).is_some() {
                let outer = self.named(&format!("{} {}", words[0], words[words.len() - 1]));
                self.program.rule(&head, &[&rest, &format!("{outer}(O)")]);
            }
        }
        predicate
    }
}
