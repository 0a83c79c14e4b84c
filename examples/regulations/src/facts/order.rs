//! The order of the definitions. `which is not a tall signal` must wait until all tall signals are
//! known, wherever in the file they are defined.

use std::collections::BTreeMap;

use super::{Vocabulary, class_key, is_kind, key};
use crate::circles::circles;
use crate::sentence::{Assertion, Condition, Logic, Sentence};

/// What a definition gives or asks about, by its key.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Word {
    Class(String),
    Property(String),
    /// A value that may stand before a class.
    Kind(String),
}

/// Groups that rest on one another, each after those that it rests on.
pub fn in_order<'a>(
    definitions: &[&'a Sentence],
    vocabulary: &Vocabulary,
) -> Vec<Vec<&'a Sentence>> {
    let mut givers = BTreeMap::<Word, Vec<usize>>::new();
    let mut needs = vec![Vec::new(); definitions.len()];
    for (index, definition) in definitions.iter().enumerate() {
        for assertion in definition.assertions() {
            let word = match assertion {
                Assertion::Class(name) => Word::Class(class_key(&name.text())),
                Assertion::Property(name, value) => {
                    let word = Word::Property(key(&name.text()));
                    if is_kind(&name.text()) {
                        givers.entry(Word::Kind(key(value))).or_default().push(index);
                    } else {
                        // Of two values, the one that comes first in the file stays.
                        needs[index].extend(givers.get(&word).and_then(|own| own.last()));
                    }
                    word
                }
            };
            givers.entry(word).or_default().push(index);
        }
    }
    for (definition, needs) in definitions.iter().zip(&mut needs) {
        let mut words = Vec::new();
        asked(
            &definition.subject.condition,
            false,
            definition.assertions(),
            vocabulary,
            &mut words,
        );
        words.sort();
        words.dedup();
        for word in &words {
            // `mainTrack` makes a "main track".
            let is_meant = |given: &Word| match (given, word) {
                (Word::Kind(given), Word::Kind(wanted)) => given.starts_with(wanted),
                _ => given == word,
            };
            needs.extend(
                givers.range(word..).take_while(|own| is_meant(own.0)).flat_map(|own| own.1),
            );
        }
        needs.sort_unstable();
        needs.dedup();
    }
    let sentences = |circle: Vec<usize>| circle.into_iter().map(|own| definitions[own]).collect();
    circles(&needs).into_iter().map(sentences).collect()
}

/// Adds what `logic` asks about. The lack of a value that it `gives` waits for no later one.
fn asked(
    logic: &Logic<Condition>,
    is_negated: bool,
    gives: &[Assertion],
    vocabulary: &Vocabulary,
    words: &mut Vec<Word>,
) {
    match logic {
        Logic::Not(inner) => asked(inner, !is_negated, gives, vocabulary, words),
        Logic::All(parts) | Logic::Any(parts) => {
            for part in parts {
                asked(part, is_negated, gives, vocabulary, words);
            }
        }
        Logic::Atom(Condition::Has(name, _)) => {
            let name = key(&name.text());
            let is_given = |own: &Assertion| matches!(own, Assertion::Property(own, _) if key(&own.text()) == name);
            if !is_negated || is_kind(&name) || !gives.iter().any(is_given) {
                words.push(Word::Property(name));
            }
        }
        Logic::Atom(Condition::Is(name) | Condition::Related(name, _)) => {
            of_class(&name.words, vocabulary, words);
        }
        Logic::Atom(Condition::Within(name, inner)) => {
            of_class(&name.words, vocabulary, words);
            words.extend(["id", "name", "code"].map(|own| Word::Property(own.to_owned())));
            if let Some(inner) = inner {
                asked(inner, false, &[], vocabulary, words);
            }
        }
    }
}

fn of_class(class: &[String], vocabulary: &Vocabulary, words: &mut Vec<Word>) {
    words.push(Word::Class(class_key(&class.concat())));
    for count in (1..class.len()).filter(|&count| vocabulary.has_class(&class[count..])) {
        words.push(Word::Kind(key(&class[..count].concat())));
        words.extend(vocabulary.outer_class(class).filter(|_| count == 1).map(Word::Class));
        of_class(&class[count..], vocabulary, words);
    }
}
