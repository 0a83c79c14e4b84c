//! Reads what starts with `get`, `set`, `grant` or `is`.
//!
//! An operand of these has no operators: `get state a == "stop"` compares the state of `a`.

use super::{Parsed, Parser};
use crate::library::Builtin;
use crate::schema::SCHEMA;
use crate::tree::{Expression, Form};
use crate::{Field, State};

const QUESTIONS: [(&str, Builtin); 5] = [
    ("available", Builtin::IsAvailable),
    ("occupied", Builtin::IsOccupied),
    ("a_segment", Builtin::Has(Field::SegmentId)),
    ("a_signal", Builtin::Has(Field::SignalId)),
    ("a_point", Builtin::Has(Field::PointId)),
];

impl<'a> Parser<'a, '_> {
    /// What the next word stands for. The fault lists the words after its `opening`.
    pub(super) fn one_of<T: Copy>(&mut self, choices: &[(&str, T)], opening: &str) -> Parsed<T> {
        if let Some(&(_, choice)) = choices.iter().find(|(word, _)| self.peek().is(word)) {
            self.at += 1;
            return Ok(choice);
        }
        let words: Vec<String> = choices.iter().map(|(word, _)| format!("`{word}`")).collect();
        Err(self.lacks(&format!("one of the words that {opening} ({})", words.join(", "))))
    }

    pub(super) fn phrase(&mut self) -> Parsed<Form<'a>> {
        if self.eat("get") {
            self.getter()
        } else if self.eat("set") {
            self.setter()
        } else if self.eat("grant") {
            self.two(Builtin::Grant, "to")
        } else {
            self.expect("is")?;
            let subject = self.operand()?;
            let place = subject.place;
            let is_negated = self.eat("not");
            let form = Form::Builtin(self.one_of(&QUESTIONS, "`is` can ask")?, vec![subject]);
            Ok(if is_negated { Form::Not(Box::new(Expression { form, place })) } else { form })
        }
    }

    fn getter(&mut self) -> Parsed<Form<'a>> {
        let builtin = if self.eat("state") {
            Builtin::State
        } else if self.eat("speed") {
            Builtin::Speed
        } else if self.eat("config") {
            Builtin::Config(self.field()?)
        } else if self.eat("position") {
            return self.two(Builtin::Position, "in");
        } else if self.eat("routes") {
            return self.expect("from").and_then(|()| self.two(Builtin::Routes, "to"));
        } else {
            return Err(self.lacks("`state`, `speed`, `config`, `position` or `routes`"));
        };
        Ok(Form::Builtin(builtin, vec![self.operand()?]))
    }

    fn setter(&mut self) -> Parsed<Form<'a>> {
        if self.eat("state") {
            let subject = self.operand()?;
            self.expect("to")?;
            let states = State::ALL.map(|state| (state.keyword(), state));
            Ok(Form::Builtin(
                Builtin::SetState(self.one_of(&states, "name a state")?),
                vec![subject],
            ))
        } else if self.eat("speed") {
            self.two(Builtin::SetSpeed, "to")
        } else if !self.eat("config") {
            Err(self.lacks("`state`, `speed` or `config`"))
        } else if self.field()? == Field::RouteTrain {
            self.two(Builtin::Grant, "to")
        } else {
            Err(self.fault(self.last_place(), "only `route.train` can be set".to_owned()))
        }
    }

    fn two(&mut self, builtin: Builtin, between: &str) -> Parsed<Form<'a>> {
        let first = self.operand()?;
        self.expect(between)?;
        Ok(Form::Builtin(builtin, vec![first, self.operand()?]))
    }

    fn field(&mut self) -> Parsed<Field> {
        let element = self.peek().shown();
        let fields = self.one_of(SCHEMA, "name a kind of element")?;
        self.expect(".")?;
        self.one_of(fields, &format!("name a field of {element}"))
    }
}
