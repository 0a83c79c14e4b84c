//! Checks each rule, and words what breaks it.

use std::collections::{HashMap, HashSet};
use std::ptr;

use crate::facts::Facts;
use crate::lists::Lists;
use crate::network::{Breach, Breaches, Search, Target};
use crate::sentence::{Condition, Demand, Goal, Logic, Sentence, Statement, Subject};
use crate::value::{Quantity, Sort, Test, metres};
use crate::{Checked, MOST_VIOLATIONS, Mistake, Violation, verdict};

pub fn rules(facts: &Facts, sentences: Vec<Sentence>) -> Result<Vec<Checked>, Mistake> {
    let mut checked = Vec::new();
    for sentence in sentences {
        let Statement::Rule(modality, demand) = &sentence.statement else { continue };
        let (severity, forbids) =
            verdict::force(*modality, matches!(demand, Demand::Paths { is_all: false, .. }));
        let members = facts.select(&sentence.subject.condition);
        let subjects = (0..members.len()).filter(|&object| members[object]).collect();
        let mut rule =
            Rule { facts, subject: &sentence.subject, subjects, forbids, violations: Vec::new() };
        let has_objects = match demand {
            Demand::Condition(condition) => rule.condition(condition),
            Demand::Distance(goal, tests) => rule.distance(goal, tests),
            Demand::Paths { goal, passed, .. } => rule.paths(goal, passed),
        };
        if !facts.spend(0) {
            return Err(Facts::too_much(&sentence));
        }
        let is_cut_short = rule.is_full();
        let mut violations = rule.violations;
        violations.truncate(MOST_VIOLATIONS);
        let outcome = verdict::outcome(has_objects, !violations.is_empty(), severity);
        let Sentence { id, line, text, wording, .. } = sentence;
        checked.push(Checked {
            id,
            line,
            sentence: text,
            wording,
            severity,
            outcome,
            violations,
            is_cut_short,
        });
    }
    Ok(checked)
}

/// Each check tells whether the rule applies to anything.
struct Rule<'a> {
    facts: &'a Facts<'a>,
    subject: &'a Subject,
    subjects: Vec<usize>,
    forbids: bool,
    violations: Vec<Violation>,
}

/// What an object has to show for one condition, and another object that this is about.
type Evidence<'a> = Box<dyn Fn(usize) -> (String, Option<usize>) + 'a>;

impl<'a> Rule<'a> {
    fn is_full(&self) -> bool {
        self.violations.len() > MOST_VIOLATIONS
    }

    fn add(
        &mut self,
        objects: &[usize],
        message: String,
        distance: Option<f64>,
        path: Vec<String>,
    ) {
        self.facts.spend(2_000);
        let spots = objects.iter().filter_map(|&object| self.facts.spot(object)).collect();
        let objects = objects.iter().map(|&object| self.facts.feature(object).id.clone()).collect();
        self.violations.push(Violation { objects, spots, message, distance, path });
    }

    fn evidence(&self, condition: &'a Condition) -> Evidence<'a> {
        let facts = self.facts;
        match condition {
            Condition::Is(name) => {
                let class = facts.class(&name.words);
                Box::new(move |object| {
                    (
                        format!(
                            "is {} {}",
                            if class[object] { "of the class" } else { "no" },
                            name.text()
                        ),
                        None,
                    )
                })
            }
            Condition::Has(name, _) => Box::new(move |object| {
                let values: Vec<&str> = facts.values(object, name).collect();
                if values.is_empty() {
                    return (format!("has no {}", name.text()), None);
                }
                let is_bare = values.iter().all(|value| value.parse::<f64>().is_ok());
                let unit =
                    if is_bare && Sort::of(&name.text()) == Sort::Length { " m" } else { "" };
                (format!("has {} {}{unit}", name.text(), values.join(", ").escape_debug()), None)
            }),
            Condition::Related(name, _) => {
                let class = facts.class(&name.words);
                Box::new(move |object| {
                    let related = facts.related(object, &class);
                    let ids: Vec<&str> =
                        related.iter().take(8).map(|&own| facts.label(own)).collect();
                    let list = if ids.is_empty() {
                        String::new()
                    } else {
                        format!(" ({})", ids.join(", "))
                    };
                    (format!("has {} associated {}{list}", related.len(), name.text()), None)
                })
            }
            Condition::Within(name, inner) => {
                let areas = facts.areas(name, inner.as_deref());
                let such = if inner.is_some() { "such " } else { "" };
                Box::new(move |object| match areas[object] {
                    Some(area) => (format!("lies in {}", facts.title(area)), Some(area)),
                    None => (format!("lies in no {such}{}", name.text()), None),
                })
            }
        }
    }

    fn condition(&mut self, condition: &'a Logic<Condition>) -> bool {
        let known = |atom: &'a Condition| {
            (
                ptr::from_ref(atom),
                (self.facts.select(&Logic::Atom(atom.clone())), self.evidence(atom)),
            )
        };
        let atoms: HashMap<_, _> = condition.atoms().into_iter().map(known).collect();
        let truth = |subject: usize| {
            let atoms = &atoms;
            move |atom: &Condition| atoms[&ptr::from_ref(atom)].0[subject]
        };
        let breaking = self
            .subjects
            .iter()
            .copied()
            .filter(|&subject| condition.holds(&mut truth(subject)) == self.forbids);
        for subject in breaking.take(MOST_VIOLATIONS + 1).collect::<Vec<_>>() {
            let mut findings = Vec::new();
            let mut objects = vec![subject];
            for atom in condition.reasons(&mut truth(subject)) {
                let (finding, other) = atoms[&ptr::from_ref(atom)].1(subject);
                objects.extend(other.filter(|own| !objects.contains(own)));
                findings.extend((!findings.contains(&finding)).then_some(finding));
            }
            self.add(
                &objects,
                format!("{} {}", self.facts.title(subject), findings.join(" and ")),
                None,
                Vec::new(),
            );
        }
        !self.subjects.is_empty()
    }

    fn target(&self, subject: &Subject) -> Target {
        Target { set: self.facts.select(&subject.condition), approach: subject.approach }
    }

    /// For each subject, the nodes where its paths start.
    fn starts(&self, only_ahead: bool) -> Lists<usize> {
        let mut starts = Lists::new();
        for &subject in &self.subjects {
            starts.push(self.facts.network.starts(subject, self.subject.approach, only_ahead));
        }
        starts
    }

    fn joins(&self, starts: &Lists<usize>, goal: &Target) -> bool {
        self.facts.spend(100 * self.facts.station.parts.len());
        let pairs =
            self.subjects.iter().enumerate().flat_map(|(index, &subject)| {
                starts[index].iter().map(move |&node| (subject, node))
            });
        self.facts.network.joins(pairs, goal)
    }

    fn distance(&mut self, goal: &Goal, tests: &Logic<Test>) -> bool {
        let facts = self.facts;
        let target = self.target(&goal.subject);
        let forbids = self.forbids;
        let is_wrong = |number| {
            tests.holds(&mut |test| test.accepts_quantity(Quantity { number, dimension: None }))
                == forbids
        };
        // Past its largest length, a rule says the same of every distance.
        let largest = tests.atoms().into_iter().filter_map(Test::bound).fold(0.0, f64::max) + 0.001;
        let horizon = if is_wrong(2.0 * largest) { f64::INFINITY } else { largest };
        let starts = self.starts(goal.is_first || target.approach.is_some());
        let mut search = Search::new(&facts.network);
        let mut pairs = HashSet::new();
        for index in 0..starts.len() {
            let subject = self.subjects[index];
            for hit in search.from(facts, subject, &starts[index], &target, goal.is_first, horizon)
            {
                if is_wrong(hit.distance)
                    && !self.is_full()
                    && pairs.insert((hit.goal.min(subject), hit.goal.max(subject)))
                {
                    let [from, to] = [subject, hit.goal].map(|own| facts.title(own));
                    let message =
                        format!("the distance from {from} to {to} is {} m", metres(hit.distance));
                    self.add(
                        &[subject, hit.goal],
                        message,
                        Some(metres(hit.distance)),
                        search.path(facts, &hit),
                    );
                }
            }
            if self.is_full() {
                break;
            }
        }
        self.joins(&starts, &target)
    }

    fn paths(&mut self, goal: &Goal, passed: &Subject) -> bool {
        let facts = self.facts;
        let target = self.target(&goal.subject);
        let third = self.target(passed);
        if !facts.spend(500 * facts.station.parts.len()) {
            return false;
        }
        let starts = self.starts(true);
        let breaches =
            Breaches::new(&facts.network, (&target, goal.is_first), &third, self.forbids);
        let class =
            passed.condition.atoms().into_iter().find_map(|own| {
                if let Condition::Is(name) = own { Some(name.text()) } else { None }
            });
        let class = class.unwrap_or_default();
        let is_plain = passed.approach.is_none() && passed.condition.atoms().len() == 1;
        for index in 0..starts.len() {
            let subject = self.subjects[index];
            for breach in breaches.from(subject, &starts[index]) {
                let Breach { goal, distance, .. } = breach;
                let what = match breach.passed {
                    Some(object) => facts.title(object),
                    None => format!("no {}{class}", if is_plain { "" } else { "such " }),
                };
                let [from, to] = [subject, goal].map(|own| facts.title(own));
                let message =
                    format!("a path of {} m from {from} to {to} passes {what}", metres(distance));
                let objects: Vec<usize> =
                    [subject, goal].into_iter().chain(breach.passed).collect();
                self.add(&objects, message, Some(metres(distance)), breach.path);
            }
            if self.is_full() {
                break;
            }
        }
        self.joins(&starts, &target)
    }
}
