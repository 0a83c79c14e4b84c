//! Applies the definitions, each after those that it rests on.

use super::order::in_order;
use super::{Facts, MOST_STEPS, class_key, is_kind, key};
use crate::network::{Search, Target};
use crate::sentence::{Approach, Assertion, Condition, Sentence};
use crate::{Mistake, read};

const TERMS: &str = include_str!("../../rules/terms.rules");

impl Facts<'_> {
    pub fn terms(&self) -> Vec<Sentence> {
        read::sentences(TERMS, &self.vocabulary).0
    }

    /// A distant signal is related to the main signals that it announces, which no file says.
    pub(super) fn announcements(&mut self) -> Vec<(usize, usize)> {
        let classes = self.classes.clone();
        self.define(&[]);
        let [distant, main] =
            ["distant", "main"].map(|word| self.class(&[word.to_owned(), "signal".to_owned()]));
        // A user's definition may yet give what a term asks an object to lack.
        self.classes = classes;
        let goal = Target { set: main, approach: Some(Approach::Same) };
        let mut search = None;
        let mut pairs = Vec::new();
        for signal in (0..distant.len()).filter(|&object| distant[object]) {
            let search = search.get_or_insert_with(|| Search::new(&self.network));
            let starts: Vec<usize> = self.network.starts(signal, None, true).collect();
            pairs.extend(
                search
                    .from(self, signal, &starts, &goal, true, f64::INFINITY)
                    .into_iter()
                    .map(|hit| (signal, hit.goal)),
            );
        }
        pairs
    }

    /// Gives a mistake for each word of `sentences` that is unknown even then.
    pub fn define(&mut self, sentences: &[Sentence]) -> Vec<Mistake> {
        let terms = self.terms();
        let definitions: Vec<&Sentence> =
            terms.iter().chain(sentences).filter(|own| !own.assertions().is_empty()).collect();
        for assertion in definitions.iter().flat_map(|own| own.assertions()) {
            match assertion {
                Assertion::Class(name) => self.vocabulary.add_class(&name.text()),
                Assertion::Property(name, _) => self.vocabulary.add_property(&name.text()),
            }
        }
        let check = |condition: &Condition| match condition {
            Condition::Is(name) | Condition::Related(name, _) => self.vocabulary.check_class(name),
            Condition::Has(name, _) => self.vocabulary.check_property(name),
            Condition::Within(name, _) => self.vocabulary.check_area(name, self.station),
        };
        let mistakes: Vec<Mistake> = sentences
            .iter()
            .filter_map(|own| own.conditions().into_iter().find_map(check))
            .collect();
        if mistakes.is_empty() {
            for circle in in_order(&definitions, &self.vocabulary) {
                while circle.iter().fold(false, |is_new, own| self.apply(own) | is_new) {}
            }
        }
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
        for assertion in definition.assertions() {
            match assertion {
                Assertion::Class(name) => {
                    let class = self.classes.entry(class_key(&name.text())).or_default();
                    let new: Vec<usize> =
                        members().filter(|own| class.binary_search(own).is_err()).collect();
                    is_new |= !new.is_empty();
                    class.extend(new);
                    class.sort_unstable();
                }
                Assertion::Property(name, value) => {
                    // An object can be of several kinds, but it keeps the height that it has.
                    let is_kind = is_kind(&name.text());
                    let lacks =
                        |&own: &usize| self.values(own, name).all(|own| is_kind && own != value);
                    let new: Vec<usize> = members().filter(lacks).collect();
                    is_new |= !new.is_empty();
                    let values = self.properties.entry(key(&name.text())).or_default();
                    values.extend(new.into_iter().map(|object| (object, value.clone().into())));
                    values.sort_by_key(|own| own.0);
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
