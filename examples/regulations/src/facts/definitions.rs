//! Applies the definitions, each after those that it rests on.

use super::vocabulary::{class_key, key};
use super::{Facts, MOST_STEPS};
use crate::network::{Search, Target};
use crate::sentence::{Approach, Assertion, Condition, Name, Sentence, Statement};
use crate::value::Sort;
use crate::{Mistake, read};

const TERMS: &str = include_str!("../../rules/terms.rules");

fn assertions(sentence: &Sentence) -> &[Assertion] {
    if let Statement::Definition(assertions) = &sentence.statement { assertions } else { &[] }
}

/// The keys of the classes and properties that a sentence asks about.
fn needs(sentence: &Sentence) -> Vec<String> {
    let classes = |name: &Name| {
        (0..name.words.len()).map(|from| class_key(&name.words[from..].concat())).collect()
    };
    let keys = |condition: &Condition| match condition {
        Condition::Has(name, _) => vec![key(&name.text())],
        Condition::Is(name) | Condition::Related(name, _) | Condition::Within(name, _) => {
            classes(name)
        }
    };
    sentence.conditions().into_iter().flat_map(keys).collect()
}

/// The definitions, each after those that give what it asks about, as far as no circle forbids.
fn in_order<'a>(definitions: &[&'a Sentence]) -> Vec<&'a Sentence> {
    let mut givers = std::collections::HashMap::<String, Vec<usize>>::new();
    for (index, &sentence) in definitions.iter().enumerate() {
        for assertion in assertions(sentence) {
            let given = match assertion {
                Assertion::Class(name) => class_key(&name.text()),
                Assertion::Property(name, _) => key(&name.text()),
            };
            givers.entry(given).or_default().push(index);
        }
    }
    let mut order = Vec::new();
    let mut is_seen = vec![false; definitions.len()];
    let mut pending: Vec<(usize, bool)> =
        (0..definitions.len()).rev().map(|index| (index, false)).collect();
    while let Some((index, is_ready)) = pending.pop() {
        if is_ready {
            order.push(definitions[index]);
        } else if !std::mem::replace(&mut is_seen[index], true) {
            pending.push((index, true));
            let earlier = needs(definitions[index])
                .into_iter()
                .filter_map(|need| givers.get(&need))
                .flatten();
            pending.extend(earlier.filter(|&&own| !is_seen[own]).map(|&own| (own, false)));
        }
    }
    order
}

impl Facts<'_> {
    /// The built-in terms hold for the station as it is, and again for what users define.
    fn terms(&self) -> Vec<Sentence> {
        read::sentences(TERMS, &self.vocabulary).0
    }

    /// A distant signal is related to the main signals that it announces, which no file says.
    pub(super) fn define_terms(&mut self) {
        self.define(&[]);
        let [distant, main] =
            ["distant", "main"].map(|word| self.class(&[word.to_owned(), "signal".to_owned()]));
        let goal = Target { set: main, approach: Some(Approach::Same) };
        let mut search = Search::new(&self.network);
        let mut pairs = Vec::new();
        for signal in (0..distant.len()).filter(|&object| distant[object]) {
            let starts = self.network.starts(signal, None, true);
            pairs.extend(
                search
                    .from(self, signal, &starts, &goal, true, f64::INFINITY)
                    .into_iter()
                    .map(|hit| (signal, hit.goal)),
            );
        }
        for (signal, announced) in pairs {
            self.relate(signal, announced);
        }
    }

    /// Gives a mistake for each word of `sentences` that is unknown even then.
    pub fn define(&mut self, sentences: &[Sentence]) -> Vec<Mistake> {
        let terms = self.terms();
        let definitions: Vec<&Sentence> =
            terms.iter().chain(sentences).filter(|own| !assertions(own).is_empty()).collect();
        for assertion in definitions.iter().flat_map(|own| assertions(own)) {
            match assertion {
                Assertion::Class(name) => self.vocabulary.add_class(&name.text()),
                Assertion::Property(name, _) => self.vocabulary.add_property(&name.text()),
            }
        }
        let check = |condition: &Condition| match condition {
            Condition::Is(name) | Condition::Related(name, _) => self.vocabulary.check_class(name),
            Condition::Has(name, _) => self.vocabulary.check_property(name),
            Condition::Within(name, _) => self.vocabulary.check_area(name),
        };
        let mistakes: Vec<Mistake> = sentences
            .iter()
            .filter_map(|own| own.conditions().into_iter().find_map(check))
            .collect();
        let order = in_order(&definitions);
        while mistakes.is_empty()
            && order.iter().fold(false, |is_new, own| self.apply(own) | is_new)
        {}
        match sentences.first().filter(|_| !self.spend(0)) {
            Some(first) => vec![Self::too_much(first)],
            None => mistakes,
        }
    }

    pub fn too_much(sentence: &Sentence) -> Mistake {
        let message =
            format!("on this station, the rules take more than the limit of {MOST_STEPS} steps");
        Mistake { place: sentence.place.clone(), message, expected: Vec::new() }
    }

    /// Tells whether it added anything.
    fn apply(&mut self, definition: &Sentence) -> bool {
        let subjects = self.select(&definition.subject.condition);
        let mut is_new = false;
        let members = || (0..subjects.len()).filter(|&object| subjects[object]);
        for assertion in assertions(definition) {
            match assertion {
                Assertion::Class(name) => {
                    let class = self.classes.entry(class_key(&name.text())).or_default();
                    members().for_each(|object| is_new |= class.insert(object));
                }
                Assertion::Property(name, value) => {
                    // An object can be of several kinds, but it keeps the height that it has.
                    let is_kind = Sort::of(&name.text()) == Sort::Kind;
                    members().for_each(|object| {
                        is_new |= (is_kind || self.values(object, name).is_empty())
                            && self.add_value(object, &name.text(), value);
                    });
                }
            }
            self.spend(10 * members().count());
        }
        is_new
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_built_in_terms_can_be_read() {
        let station = station::Station::default();
        let mut facts = Facts::of(&station);
        let (terms, mistakes) = read::sentences(TERMS, &facts.vocabulary);
        assert_eq!((terms.len(), mistakes), (TERMS.lines().count() - 1, Vec::new()));
        assert_eq!(facts.define(&terms), []);
    }
}
