//! A predicate for each part of a condition, since Datalog negates only whole predicates.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::ops::Range;

use super::Writer;
use super::station::unit;
use super::terms::{LARGEST, number, quoted};
use crate::facts::key;
use crate::sentence::{Condition, Logic, Name};
use crate::value::{Dimension, Quantity, TOLERANCE, Test};

/// A condition, as the predicate that holds where it does.
pub struct Written {
    pub predicate: String,
    pub areas: Vec<Blame>,
}

/// An area that a condition names, and when lying in it is a reason for the condition's value.
pub struct Blame {
    /// The predicate of the areas.
    pub area: String,
    /// What must hold of the parts around it.
    pub literals: Vec<String>,
    /// The value that it gives to the condition.
    holds: bool,
}

impl From<String> for Written {
    fn from(predicate: String) -> Self {
        Self { predicate, areas: Vec::new() }
    }
}

/// How a test finds the thing `O` that it is about.
#[derive(Clone, Copy)]
pub enum Tested<'t> {
    /// A value of this property.
    Value(&'t str),
    /// A distance of the rule with this number.
    Distance(usize),
}

type Atom<'w, 'a, T> = &'w dyn Fn(&mut Writer<'a>, &T, bool) -> Written;

impl<'a> Writer<'a> {
    /// `domain` holds for each `O`. `atom` learns whether it stands under a negation.
    fn logic<T>(
        &mut self,
        logic: &Logic<T>,
        is_negated: bool,
        domain: &str,
        atom: Atom<'_, 'a, T>,
    ) -> Written {
        let (parts, is_all) = match logic {
            Logic::Atom(own) => return atom(self, own, is_negated),
            Logic::Not(inner) => {
                let Written { predicate: inner, mut areas } =
                    self.logic(inner, !is_negated, domain, atom);
                let predicate = self.program.helper();
                let head = format!("{predicate}(O)");
                self.program.rule(&head, &[domain, &format!("not {inner}(O)")]);
                for blame in &mut areas {
                    blame.holds = !blame.holds;
                }
                return Written { predicate, areas };
            }
            Logic::All(parts) => (parts, true),
            Logic::Any(parts) => (parts, false),
        };
        if let [only] = &parts[..] {
            return self.logic(only, is_negated, domain, atom);
        }
        let parts: Vec<Written> =
            parts.iter().map(|part| self.logic(part, is_negated, domain, atom)).collect();
        let predicate = self.program.helper();
        let head = format!("{predicate}(O)");
        let literals: Vec<String> =
            parts.iter().map(|own| format!("{}(O)", own.predicate)).collect();
        let literals: Vec<&str> = literals.iter().map(String::as_str).collect();
        for body in literals.chunks(if is_all { literals.len() } else { 1 }) {
            self.program.rule(&head, body);
        }
        let mut areas: Vec<Blame> = parts.into_iter().flat_map(|own| own.areas).collect();
        for blame in &mut areas {
            blame.literals.push(format!("{}{head}", if blame.holds { "" } else { "not " }));
        }
        Written { predicate, areas }
    }

    pub fn select(&mut self, condition: &Logic<Condition>) -> String {
        self.condition(condition).predicate
    }

    pub fn condition(&mut self, condition: &Logic<Condition>) -> Written {
        self.logic(condition, false, "object(O,_,_)", &|own, atom, is_negated| match atom {
            Condition::Is(name) => own.class(&name.words).into(),
            Condition::Has(name, tests) => own.has(&name.text(), tests.as_ref(), is_negated).into(),
            Condition::Related(name, counts) => own.related(name, counts).into(),
            Condition::Within(name, inner) => own.within(name, inner.as_deref()),
        })
    }

    fn has(&mut self, name: &str, tests: Option<&Logic<Test>>, is_negated: bool) -> String {
        let without = self.own_properties.get(&key(name)).filter(|_| is_negated).cloned();
        let property = without.unwrap_or_else(|| self.property(name));
        let accepted = tests.map(|tests| self.tests(tests, Tested::Value(name)));
        let predicate = self.program.helper();
        let head = format!("{predicate}(O)");
        match accepted {
            Some(own) => {
                self.program.rule(&head, &[&format!("{property}(O,V)"), &format!("{own}(V)")]);
            }
            None => self.program.rule(&head, &[&format!("{property}(O,_)")]),
        }
        predicate
    }

    fn related(&mut self, name: &Name, counts: &Range<usize>) -> String {
        let member = format!("{}(X)", self.class(&name.words));
        let predicate = self.program.helper();
        let head = format!("{predicate}(O)");
        if *counts == (1..usize::MAX) {
            // This needs no count, and so a definition may rest on itself through it.
            self.program.rule(&head, &["associated(O,X)", &member]);
        } else {
            // No station has more objects than clingo can count.
            let [least, end] = [counts.start, counts.end].map(|own| own.min(0x7FFF_FFFF));
            let count = format!("{least} <= #count {{ X : associated(O,X), {member} }} < {end}");
            self.program.rule(&head, &["object(O,_,_)", &count]);
            self.program.needs_all_of(&head, &member);
        }
        predicate
    }

    fn within(&mut self, name: &Name, condition: Option<&Logic<Condition>>) -> Written {
        let class = self.class(&name.words);
        let mut area = self.program.helper();
        let head = format!("{area}(O)");
        self.program.rule(&head, &[&format!("{class}(O)")]);
        let is_called_so = format!("text(V,_,{})", quoted(&key(&name.text())));
        for property in ["id", "name", "code"] {
            let value = format!("{}(O,V)", self.property(property));
            self.program.rule(&head, &[&value, &is_called_so]);
        }
        if let Some(condition) = condition {
            // This is about another object than the definition's subject.
            let own_properties = std::mem::take(&mut self.own_properties);
            let meets = self.select(condition);
            self.own_properties = own_properties;
            area = self.program.helper();
            self.program.rule(&format!("{area}(O)"), &[&head, &format!("{meets}(O)")]);
        }
        let predicate = self.program.helper();
        let head = format!("{predicate}(O)");
        self.program.rule(&head, &["lies_in(O,A)", &format!("{area}(A)")]);
        Written { predicate, areas: vec![Blame { area, literals: vec![head], holds: true }] }
    }

    /// The predicate of the values or distances that pass.
    pub fn tests(&mut self, tests: &Logic<Test>, tested: Tested) -> String {
        let domain = match tested {
            Tested::Value(_) => "text(O,_,_)".to_owned(),
            Tested::Distance(rule) => format!("distance({rule},_,_,O)"),
        };
        self.logic(tests, false, &domain, &|own, test, _| own.test(test, tested, &domain).into())
            .predicate
    }

    fn test(&mut self, test: &Test, tested: Tested, domain: &str) -> String {
        let predicate = self.program.helper();
        let head = format!("{predicate}(O)");
        match (test, tested) {
            (Test::Number(ways, bound), Tested::Distance(_)) => {
                for comparison in self.comparisons("O", ways, bound) {
                    self.program.rule(&head, &[domain, &comparison]);
                }
            }
            (Test::Number(ways, bound), Tested::Value(_)) => {
                let value = bound.dimension.map_or("number(O,N,_)".to_owned(), |own| {
                    let other =
                        if own == Dimension::Length { Dimension::Speed } else { Dimension::Length };
                    format!("number(O,N,Unit), Unit != {}", unit(Some(other)))
                });
                for comparison in self.comparisons("N", ways, bound) {
                    self.program.rule(&head, &[&value, &comparison]);
                }
            }
            (Test::Word { text, is_equal }, _) => {
                let is = if *is_equal { "=" } else { "!=" };
                let mut comparisons = vec![format!("Lower {is} {}", quoted(text))];
                // XML also writes its truth values as digits.
                let digit = ["false", "true"].iter().position(|own| own == text);
                comparisons.extend(digit.map(|digit| format!("Lower {is} \"{digit}\"")));
                for body in comparisons.chunks(if *is_equal { 1 } else { 2 }) {
                    self.program.rule(&head, &["text(O,Lower,_)", &body.join(", ")]);
                }
            }
            (Test::Pattern(pattern), Tested::Value(property)) => {
                let written = quoted(pattern.as_str());
                for value in self.words.values(property).filter(|own| pattern.is_match(own)) {
                    self.program.fact(&format!("matches({written},{})", quoted(value)));
                }
                self.program.rule(&head, &[&format!("matches({written},O)")]);
            }
            (Test::Pattern(_), Tested::Distance(_)) => {
                self.program.rule(&head, &[domain, "#false"]);
            }
        }
        predicate
    }

    /// One of them must hold. Numbers that differ by less than a millionth are equal.
    fn comparisons(
        &mut self,
        of: &str,
        ways: &[std::cmp::Ordering],
        bound: &Quantity,
    ) -> Vec<String> {
        if bound.number.abs() > LARGEST {
            self.too_large.get_or_insert(self.program.line);
        }
        let [low, high] = [-TOLERANCE, TOLERANCE].map(|own| number(bound.number + own));
        match [Less, Equal, Greater].map(|way| ways.contains(&way)) {
            [true, true, _] => vec![format!("{of} < {high}")],
            [_, true, true] => vec![format!("{of} > {low}")],
            [_, true, _] => vec![format!("{low} < {of}, {of} < {high}")],
            [less, _, greater] => {
                let less = less.then(|| format!("{of} <= {low}"));
                less.into_iter().chain(greater.then(|| format!("{of} >= {high}"))).collect()
            }
        }
    }
}
