//! Reads sentences. Each function of the cursor is one rule of the grammar.

mod conditions;
mod cursor;
mod tokens;
mod values;

use std::collections::HashMap;

use cursor::{Cursor, Parsed};
use tokens::Kind;

use crate::Mistake;
use crate::facts::Vocabulary;
use crate::sentence::{
    Approach, Assertion, Condition, Demand, Goal, Logic, Sentence, Statement, Subject,
};
use crate::value::{Sort, Test};
use crate::verdict::Modality;

const MOST_TOKENS: usize = 400;
const MOST_SENTENCES: usize = 2_000;

/// The sentences that can be read, and a mistake for each other.
pub fn sentences(text: &str, vocabulary: &Vocabulary) -> (Vec<Sentence>, Vec<Mistake>) {
    let tokens = match tokens::tokens(text) {
        Ok(tokens) => tokens,
        Err(mistake) => return (Vec::new(), vec![mistake]),
    };
    let mut cursor = Cursor::new(&tokens, vocabulary);
    let mut sentences = Vec::new();
    let mut mistakes = Vec::new();
    let mut line = 1;
    let mut counted = 0;
    let mut ids = HashMap::new();
    while let Some(first) = tokens.get(cursor.at) {
        let start = cursor.at;
        let place = first.place.clone();
        let mistake = |message| Mistake { place: place.clone(), message, expected: Vec::new() };
        if sentences.len() + mistakes.len() >= MOST_SENTENCES {
            mistakes.push(mistake(format!("a file is limited to {MOST_SENTENCES} sentences")));
            break;
        }
        line +=
            text[std::mem::replace(&mut counted, place.start)..place.start].matches('\n').count();
        cursor.start_sentence(start + MOST_TOKENS);
        match cursor.sentence(text, line) {
            Ok(sentence) => {
                if let Some(earlier) =
                    ids.insert(sentence.id.clone(), line).filter(|_| first.kind == Kind::Label)
                {
                    mistakes.push(mistake(format!(
                        "the identifier `{}` is used in line {earlier} already",
                        sentence.id
                    )));
                }
                sentences.push(sentence);
            }
            Err(found) => {
                let is_too_long = cursor.at >= start + MOST_TOKENS;
                mistakes.push(if is_too_long {
                    mistake(format!("a sentence is limited to {MOST_TOKENS} words"))
                } else {
                    found
                });
                let mut rest = cursor.at.max(start + 1)..tokens.len();
                let is_next = |&at: &usize| {
                    tokens[at].kind == Kind::Label
                        || tokens[at - 1].kind == Kind::Stop
                            && (at < 2 || tokens[at - 2].lower != "dir")
                };
                cursor.at = rest.find(is_next).unwrap_or(tokens.len());
            }
        }
    }
    (sentences, mistakes)
}

fn on_one_line(text: &str) -> String {
    let words = text.split(|sign: char| sign.is_whitespace() || sign.is_control());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

impl Cursor<'_> {
    fn sentence(&mut self, text: &str, line: usize) -> Parsed<Sentence> {
        let id = self
            .take_kind(Kind::Label)
            .map(|label| on_one_line(label.text))
            .filter(|id| !id.is_empty());
        self.skip(&[":"]);
        let wording = self.take_kind(Kind::Quoted).map(|own| on_one_line(own.text));
        let start = self.at;
        let (subject, statement) = self.statement()?;
        let is_next = |own: &tokens::Token| {
            own.starts_line && (own.kind != Kind::Word || starts_sentence(&own.lower))
        };
        if self.take_kind(Kind::Stop).is_none() && !self.tokens.get(self.at).is_none_or(is_next) {
            return self.expecting("`.`");
        }
        let mut written = String::new();
        for (index, token) in self.tokens[start..self.at].iter().enumerate() {
            let is_apart =
                index > 0 && self.tokens[start + index - 1].place.end < token.place.start;
            written.extend([
                if is_apart { " " } else { "" },
                &on_one_line(&text[token.place.clone()]),
            ]);
        }
        let id = id.unwrap_or_else(|| format!("line {line}"));
        Ok(Sentence {
            id,
            line,
            text: written,
            wording,
            place: self.since(start),
            subject,
            statement,
        })
    }

    fn statement(&mut self) -> Parsed<(Subject, Statement)> {
        if self.take(&["the distance", "distance"]) {
            return self.distance();
        }
        if self.take(&["all paths", "every path", "each path"]) {
            return self.paths(true);
        }
        if self.take(&["no paths", "no path"]) {
            return self.paths(false);
        }
        let is_negated = self.skip(&["no"]);
        if !is_negated && !self.is_name(0) {
            self.require(&conditions::ARTICLES)?;
        }
        let subject = Subject { condition: self.selection()?, approach: None };
        let statement = match self.modality() {
            Some(modality) => Statement::Rule(
                modality,
                Demand::Condition(self.condition()?.negated_if(is_negated)),
            ),
            None if is_negated => return Err(self.stuck()),
            None => self.definition()?,
        };
        Ok((subject, statement))
    }

    fn modality(&mut self) -> Option<Modality> {
        let modalities = [
            (&["must"][..], Modality::Must, Modality::MustNot),
            (&["shall"], Modality::Must, Modality::MustNot),
            (&["should"], Modality::Should, Modality::ShouldNot),
        ];
        let (_, plain, negated) = modalities.into_iter().find(|(words, ..)| self.take(words))?;
        Some(if self.take(&["not", "never"]) { negated } else { plain })
    }

    fn definition(&mut self) -> Parsed<Statement> {
        let start = self.at;
        let condition = self.condition()?;
        let mut assertions = Vec::new();
        if asserted(&condition, &mut assertions).is_none() {
            return Err(Mistake {
                place: self.since(start),
                message: "a definition can only give classes and values, joined by `and`; a rule needs a modality".to_owned(),
                expected: ["`must`", "`shall not`", "`should`", "`should not`"].map(str::to_owned).into(),
            });
        }
        Ok(Statement::Definition(assertions))
    }

    fn distance(&mut self) -> Parsed<(Subject, Statement)> {
        self.require(&["from"])?;
        let (subject, goal, modality) = self.between()?;
        self.require(&["be"])?;
        let restriction = self.restriction(Sort::Distance)?;
        Ok((subject, Statement::Rule(modality, Demand::Distance(goal, restriction))))
    }

    fn paths(&mut self, is_all: bool) -> Parsed<(Subject, Statement)> {
        self.require(&["from"])?;
        let (subject, goal, modality) = self.between()?;
        self.require(&["pass"])?;
        let passed = self.directional(Some(&subject))?;
        Ok((subject, Statement::Rule(modality, Demand::Paths { is_all, goal, passed })))
    }

    fn between(&mut self) -> Parsed<(Subject, Goal, Modality)> {
        let subject = self.directional(None)?;
        self.require(&["to"])?;
        let is_first = self.take(&["the first", "first", "the next"]);
        let goal = Goal { subject: self.directional(Some(&subject))?, is_first };
        Ok((subject, goal, self.modality().ok_or_else(|| self.stuck())?))
    }

    /// An object on a path from `source`, or the source itself.
    fn directional(&mut self, source: Option<&Subject>) -> Parsed<Subject> {
        let another = source.filter(|_| self.take(&["another", "other"]));
        self.take(&conditions::ARTICLES);
        let turns = [("facing", Approach::Facing), ("trailing", Approach::Trailing)];
        let turn = turns.into_iter().find(|(word, _)| self.take(&[word])).map(|(_, own)| own);
        let mut direction = source.filter(|_| turn.is_none()).and_then(|_| self.direction());
        let condition = match another {
            Some(source) if !self.is_name(0) => source.condition.clone(),
            _ => self.selection()?,
        };
        if source.is_some() && turn.or(direction).is_none() {
            direction = self.direction();
        }
        Ok(Subject { condition, approach: turn.or(direction) })
    }

    fn direction(&mut self) -> Option<Approach> {
        let ways = [("same", Approach::Same), ("opposite", Approach::Opposite)];
        let (_, approach) = ways.into_iter().find(|(way, _)| {
            let forms = ["in the ", "in ", ""]
                .map(|lead| ["direction", "dir"].map(|tail| format!("{lead}{way} {tail}")));
            self.take(&forms.as_flattened().iter().map(String::as_str).collect::<Vec<_>>())
        })?;
        // The dot of "dir." may end the sentence too.
        let goes_on = matches!(self.word(1), "must" | "shall" | "should")
            || self.peek(1).is_some_and(|own| own.kind == Kind::Stop);
        if self.tokens[self.at - 1].lower == "dir" && goes_on {
            self.take_kind(Kind::Stop);
        }
        Some(approach)
    }
}

fn starts_sentence(word: &str) -> bool {
    conditions::ARTICLES.contains(&word) || matches!(word, "no" | "distance")
}

fn asserted(condition: &Logic<Condition>, assertions: &mut Vec<Assertion>) -> Option<()> {
    let assertion = match condition {
        Logic::All(parts) => return parts.iter().try_for_each(|part| asserted(part, assertions)),
        Logic::Atom(Condition::Is(name)) => Assertion::Class(name.clone()),
        Logic::Atom(Condition::Has(name, Some(Logic::Atom(test)))) => {
            Assertion::Property(name.clone(), Test::only_value(test)?)
        }
        _ => return None,
    };
    assertions.push(assertion);
    Some(())
}
