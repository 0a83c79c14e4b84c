//! What an object is, has, and lies in.

use super::cursor::{Cursor, Parsed};
use super::tokens::Kind;
use crate::sentence::{Condition, Logic, Name};
use crate::value::Sort;

pub const ARTICLES: [&str; 7] = ["a", "an", "the", "every", "each", "all", "any"];
const VERBS: [&str; 7] = ["is", "be", "are", "has", "have", "does", "do"];
const PREPOSITIONS: [&str; 6] = ["in", "on", "inside", "within", "placed", "located"];
const RELATED: [&str; 2] = ["associated", "related"];
const NUMBERS: [&str; 11] =
    ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];

/// The counts that a number allows.
type Counts = fn(usize) -> std::ops::Range<usize>;
type Clause = Parsed<Logic<Condition>>;

impl Cursor<'_> {
    /// A class, perhaps in an area, and perhaps with a condition.
    pub fn selection(&mut self) -> Clause {
        // "Signals and switches" are those that are either.
        let classes = self.class_list()?.atoms().into_iter().cloned().map(Logic::Atom).collect();
        let mut parts = vec![Logic::Any(classes)];
        if self.is_placement() {
            parts.push(self.placement()?);
        }
        parts.extend(self.relative_clause()?);
        Ok(Logic::All(parts))
    }

    fn relative_clause(&mut self) -> Parsed<Option<Logic<Condition>>> {
        if self.take(&["which", "that"]) {
            return self.condition().map(Some);
        }
        self.skip(&["with"]).then(|| self.properties()).transpose()
    }

    pub fn condition(&mut self) -> Clause {
        let goes_on = |own: &Self| {
            VERBS.contains(&own.word(usize::from(matches!(own.word(0), "which" | "that"))))
        };
        self.joined(goes_on, |own| {
            own.skip(&["which", "that"]);
            let follows_modality = matches!(
                own.tokens[own.at - 1].lower.as_str(),
                "must" | "shall" | "should" | "not"
            );
            let [be, have] = if follows_modality {
                [["be", "is", "are"], ["have", "has", "has"]]
            } else {
                [["is", "be", "are"], ["has", "have", "has"]]
            };
            if own.take(&have) {
                return own.properties();
            }
            if matches!(own.word(0), "does" | "do") {
                own.require(&["does not have", "do not have"])?;
                return Ok(own.properties()?.negated_if(true));
            }
            own.require(&be)?;
            let is_negated = own.take(&["not"]);
            own.could_be(0, "`placed in`".to_owned());
            Ok(if own.is_placement() { own.placement() } else { own.classes() }?
                .negated_if(is_negated))
        })
    }

    fn class_list(&mut self) -> Clause {
        let goes_on = |own: &Self| own.is_name(0) || matches!(own.word(0), "a" | "an");
        self.joined(goes_on, |own| {
            own.skip(&["a", "an"]);
            Ok(Logic::Atom(Condition::Is(own.class("a class, such as `main signal`")?)))
        })
    }

    fn classes(&mut self) -> Clause {
        let classes = self.class_list()?;
        Ok(Logic::All([classes].into_iter().chain(self.relative_clause()?).collect()))
    }

    /// "In the same direction" is none.
    fn is_placement(&self) -> bool {
        let is_direction =
            [1, 2].into_iter().any(|ahead| matches!(self.word(ahead), "same" | "opposite"));
        PREPOSITIONS.contains(&self.word(0)) && !is_direction
    }

    fn placement(&mut self) -> Clause {
        if self.skip(&["placed", "located"]) {
            self.require(&PREPOSITIONS[..4])?;
        }
        let goes_on = |own: &Self| {
            let is_quoted = own.peek(0).is_some_and(|token| token.kind == Kind::Quoted);
            is_quoted || own.is_name(0) || own.is_placement() || ARTICLES.contains(&own.word(0))
        };
        self.joined(goes_on, |own| {
            own.skip(&PREPOSITIONS);
            own.skip(&["of"]);
            own.skip(&ARTICLES);
            let is_quoted = own.peek(0).is_some_and(|token| token.kind == Kind::Quoted);
            let name =
                if is_quoted { own.name(1) } else { own.class("an area, such as `a tunnel`")? };
            let properties = own.take(&["which has", "that has", "with"]).then(|| own.properties());
            Ok(Logic::Atom(Condition::Within(name, properties.transpose()?.map(Box::new))))
        })
    }

    fn properties(&mut self) -> Clause {
        let goes_on = |own: &Self| {
            own.is_name(0) || own.is_relation() || matches!(own.word(0), "a" | "an" | "no")
        };
        self.joined(goes_on, |own| {
            if own.is_relation() {
                return own.relation();
            }
            let is_negated = own.skip(&["no"]);
            own.skip(&["a", "an", "the"]);
            let name = own.property()?;
            own.skip(&["of"]);
            let has_verb = own.take(&["which is", "that is"]);
            let restriction = (has_verb || own.is_restriction())
                .then(|| own.restriction(Sort::of(&name.text())))
                .transpose()?;
            if restriction.is_none() {
                own.could_be(0, "a value or a comparison".to_owned());
            }
            Ok(Logic::Atom(Condition::Has(name, restriction)).negated_if(is_negated))
        })
    }

    /// How many words from `ahead` on name a known property, at most.
    pub fn property_length(&self, ahead: usize) -> Option<usize> {
        let words: Vec<&str> = (ahead..ahead + 5)
            .map(|at| self.word(at))
            .take_while(|word| word.starts_with(char::is_alphabetic))
            .collect();
        (1..=words.len())
            .rev()
            .find(|&count| self.vocabulary.has_property(&words[..count].concat()))
    }

    /// A property that a definition brings in is one word.
    fn property(&mut self) -> Parsed<Name> {
        match self.property_length(0).or(self.is_name(0).then_some(1)) {
            Some(count) => Ok(self.name(count)),
            None => self.expecting("a property, such as `height`, or `one or more associated`"),
        }
    }

    fn number_word(&self, ahead: usize) -> Option<usize> {
        let digits = self
            .peek(ahead)
            .filter(|own| own.kind == Kind::Number)
            .and_then(|own| own.text.parse::<u32>().ok());
        digits
            .and_then(|own| own.try_into().ok())
            .or(NUMBERS.iter().position(|&word| word == self.word(ahead)))
    }

    pub fn is_relation(&self) -> bool {
        let counting =
            ["a", "an", "no", "at", "least", "most", "exactly", "more", "fewer", "less", "than"];
        let is_counting = |&ahead: &usize| {
            let is_or = self.word(ahead) == "or"
                && matches!(self.word(ahead + 1), "more" | "fewer" | "less");
            is_or || counting.contains(&self.word(ahead)) || self.number_word(ahead).is_some()
        };
        RELATED.contains(&self.word((0..4).take_while(is_counting).count()))
    }

    fn relation(&mut self) -> Clause {
        let leads: [(&[&str], Counts); 5] = [
            (&["at least"], |count| count..usize::MAX),
            (&["at most", "no more than"], |count| 0..count + 1),
            (&["more than"], |count| count + 1..usize::MAX),
            (&["fewer than", "less than"], |count| 0..count),
            (&["exactly"], |count| count..count + 1),
        ];
        let lead =
            leads.into_iter().find(|(phrases, _)| self.take(phrases)).map(|(_, range)| range);
        let count = self.number_word(0);
        self.at += usize::from(count.is_some());
        let range = match (lead, count) {
            (Some(range), Some(count)) => range(count),
            (Some(_), None) => return self.expecting("a number"),
            (None, Some(count)) if self.take(&["or more"]) => count..usize::MAX,
            (None, Some(count)) if self.take(&["or fewer", "or less"]) => 0..count + 1,
            (None, Some(count)) => count..count + 1,
            (None, None) if self.skip(&["no"]) => 0..1,
            (None, None) => {
                self.skip(&["a", "an"]);
                1..usize::MAX
            }
        };
        self.require(&RELATED)?;
        Ok(Logic::Atom(Condition::Related(self.class("a class, such as `signals`")?, range)))
    }
}
