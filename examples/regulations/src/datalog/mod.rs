//! Writes a station and its rules as Datalog with stratified negation, in clingo's syntax.
//!
//! The program is also a check of the checker, so it takes only words and sentences from it. All
//! else is derived by its own rules: `track.lp` for the station, and `rules.lp` for paths.

mod conditions;
mod program;
mod station;
mod terms;
mod words;

use std::cmp::Ordering;
use std::collections::HashMap;
use std::fmt::Write;

use ::station::{Kind, Station};

use crate::facts::Vocabulary;
use crate::sentence::{
    Approach, Assertion, Condition, Demand, Goal, Logic, Sentence, Statement, Subject,
};
use crate::value::Test;
use crate::verdict::{self, Modality, Severity};
use conditions::Tested;
use program::Program;
use station::LONGEST_TRACK;
use terms::{LARGEST, quoted};
use words::Words;

struct Writer<'a> {
    program: Program,
    vocabulary: &'a Vocabulary,
    words: Words<'a>,
    /// For each property that the present definition gives, the values without its own.
    own_properties: HashMap<String, String>,
    /// The most areas that one rule names.
    most_areas: usize,
    /// How often a shortest path may come to one place: once for each state of what it has passed.
    rounds: usize,
    /// The line of a number that clingo cannot hold.
    too_large: Option<usize>,
}

/// `sentences` start with the built-in terms.
pub fn program(
    station: &Station,
    vocabulary: &Vocabulary,
    sentences: &[Sentence],
) -> Result<String, String> {
    if station.parts.iter().map(|part| part.length).sum::<f64>() > LONGEST_TRACK {
        return Err(format!("the track is longer than the limit of {} km", LONGEST_TRACK / 1e3));
    }
    let mut writer = Writer {
        program: Program::default(),
        vocabulary,
        words: Words::of(station),
        own_properties: HashMap::new(),
        most_areas: 0,
        rounds: 0,
        too_large: None,
    };
    writer.program.comment("A station and its regulations. clingo shows the violations.");
    writer.program.text.push('\n');
    let definitions: Vec<&Sentence> =
        sentences.iter().filter(|own| !own.assertions().is_empty()).collect();
    writer.definitions(&definitions);
    writer.program.text += "\n% ---- Rules ----\n";
    let rules = sentences.iter().filter_map(|own| match &own.statement {
        Statement::Rule(modality, demand) => Some((own, *modality, demand)),
        Statement::Definition(_) => None,
    });
    for ((sentence, modality, demand), rule) in rules.zip(1..) {
        writer.rule(rule, sentence, modality, demand);
    }
    writer.program.text.extend(["\n", include_str!("track.lp"), include_str!("rules.lp")]);
    writer.violations();
    writer.walks(station);
    station::write(&mut writer.program, station);
    let given = sentences.iter().flat_map(Sentence::assertions).filter_map(|own| match own {
        Assertion::Property(name, value) => Some((name.text(), value.as_str())),
        Assertion::Class(_) => None,
    });
    station::write_readings(&mut writer.program, station, &given.collect::<Vec<_>>());
    writer.finish()
}

/// How a path must meet an object, in the words of `track.lp`.
fn how(subject: &Subject, otherwise: &'static str) -> &'static str {
    match subject.approach {
        Some(Approach::Facing | Approach::Same) => "with",
        Some(Approach::Trailing | Approach::Opposite) => "against",
        None => otherwise,
    }
}

impl Writer<'_> {
    fn finish(self) -> Result<String, String> {
        if let Some(line) = self.too_large {
            return Err(format!("line {line} has a number beyond the limit of {LARGEST}"));
        }
        if let Some(line) = self.program.unstratified() {
            return Err(format!(
                "the definition in line {line} rests on itself through a negation, a count or \
                 an earlier value, so it is not stratified"
            ));
        }
        match self.program.text.lines().find(|line| line.contains('\0')) {
            Some(line) => Err(format!("clingo's text cannot hold NUL: `{}`", line.escape_debug())),
            None => Ok(self.program.text),
        }
    }

    fn introduce(&mut self, sentence: &Sentence) {
        self.program.line = sentence.line;
        self.program.text.push('\n');
        self.program.comment(&format!("[{}] {}", sentence.id, sentence.text));
        if let Some(wording) = &sentence.wording {
            self.program.comment(&format!("original: {wording}"));
        }
    }

    fn rule(&mut self, rule: usize, sentence: &Sentence, modality: Modality, demand: &Demand) {
        self.introduce(sentence);
        let (severity, forbids) =
            verdict::force(modality, matches!(demand, Demand::Paths { is_all: false, .. }));
        let severity = if severity == Severity::Error { "error" } else { "warning" };
        self.program.fact(&format!("rule({rule},{},{severity})", quoted(&sentence.id)));
        let subject = &sentence.subject;
        match demand {
            Demand::Condition(condition) => self.single(rule, subject, condition, forbids),
            Demand::Distance(goal, tests) => self.distance(rule, subject, goal, tests, forbids),
            Demand::Paths { goal, passed, .. } => {
                self.rounds = 3;
                self.search(rule, (subject, "ahead"), goal, LARGEST);
                self.role("via", rule, passed, "any");
                let asks = if forbids { "avoid" } else { "pass" };
                self.program.fact(&format!("asks({rule},{asks})"));
            }
        }
    }

    fn single(&mut self, rule: usize, subject: &Subject, asked: &Logic<Condition>, forbids: bool) {
        let subjects = self.select(&subject.condition);
        let written = self.condition(asked);
        let breaks = format!("breaks({rule},O)");
        let wrong = format!("{}{}(O)", if forbids { "" } else { "not " }, written.predicate);
        self.program.rule(&breaks, &[&format!("{subjects}(O)"), &wrong]);
        self.most_areas = self.most_areas.max(written.areas.len());
        for (blame, count) in written.areas.iter().zip(1..) {
            let first = format!("(_,A) = #min {{ (K,X) : overlaps(O,K,X), {}(X) }}", blame.area);
            let head = format!("blames({rule},O,{count},A)");
            self.program.rule(&head, &[&breaks, &blame.literals.join(", "), &first]);
        }
    }

    fn distance(
        &mut self,
        rule: usize,
        subject: &Subject,
        goal: &Goal,
        tests: &Logic<Test>,
        forbids: bool,
    ) {
        self.rounds = self.rounds.max(1);
        // Where all long distances are right, there is no need to follow the track far.
        let passes_far = tests.holds(
            &mut |test| matches!(test, Test::Number(ways, _) if ways.contains(&Ordering::Greater)),
        );
        let largest = tests.atoms().into_iter().filter_map(Test::bound).fold(0.0, f64::max);
        let horizon = if passes_far == forbids { LARGEST } else { largest.ceil().min(LARGEST) };
        let is_one_way = goal.is_first || goal.subject.approach.is_some();
        self.search(rule, (subject, if is_one_way { "ahead" } else { "any" }), goal, horizon);
        self.program.fact(&format!("asks({rule},distance)"));
        let accepted = self.tests(tests, Tested::Distance(rule));
        let wrong = format!("{}{accepted}(D)", if forbids { "" } else { "not " });
        let distance = format!("distance({rule},S,G,D)");
        self.program.rule(&format!("wrong_distance({rule},S,G)"), &[&distance, &wrong]);
    }

    fn search(&mut self, rule: usize, from: (&Subject, &'static str), goal: &Goal, horizon: f64) {
        self.role("from", rule, from.0, from.1);
        self.role("to", rule, &goal.subject, "any");
        if goal.is_first {
            self.program.fact(&format!("first({rule})"));
        }
        self.program.fact(&format!("horizon({rule},{})", horizon.abs()));
    }

    fn role(&mut self, predicate: &str, rule: usize, subject: &Subject, otherwise: &'static str) {
        let members = self.select(&subject.condition);
        let head = format!("{predicate}({rule},O,{})", how(subject, otherwise));
        self.program.rule(&head, &[&format!("{members}(O)")]);
    }

    /// One rule for each number of areas that a violation can name.
    fn violations(&mut self) {
        let mut ids = String::new();
        let mut areas = String::new();
        for count in 0..=self.most_areas {
            if count > 0 {
                let _ = write!(ids, ",A{count}");
                let _ = write!(areas, ", nth_area(R,O,{count},A{count})");
            }
            let body = format!("areas(R,O,{count}), rule(R,Rule,_), object(O,Id,_){areas}");
            self.program.rule(&format!("violation(Rule,Id{ids})"), &[&body]);
        }
        for arity in 2..=(self.most_areas + 2).max(4) {
            self.program.fact(&format!("#show violation/{arity}"));
        }
    }

    /// A least value cannot rest on itself in stratified Datalog, so each hop gets a stratum. A
    /// shortest path hops once at each place where tracks merge, and once round a plain ring.
    fn walks(&mut self, station: &Station) {
        let merges = station.parts.iter().map(|part| match part.kind {
            Kind::Point(_) => 1,
            Kind::DoubleSlip(_) => 4,
            Kind::Track | Kind::Crossing | Kind::End { .. } => 0,
        });
        self.program.text += "\n% ---- The shortest ways, hop by hop ----\n\n";
        for hops in 1..=self.rounds * (merges.sum::<usize>() + 1) {
            let before = hops - 1;
            let _ = writeln!(
                self.program.text,
                "try{hops}(R,S,Y,(M+K+(U+V)/one,(U+V)\\one)) :- \
                 walk{before}(R,S,X,(M,U)), hop(R,S,X,Y,(K,V)), horizon(R,H), M+K <= H.\n\
                 longer{hops}(R,S,Y,D) :- try{hops}(R,S,Y,D), try{hops}(R,S,Y,E), E < D.\n\
                 walk{hops}(R,S,Y,D) :- try{hops}(R,S,Y,D), not longer{hops}(R,S,Y,D).\n\
                 walk(R,S,Y,D) :- walk{hops}(R,S,Y,D)."
            );
        }
        self.program.text.push('\n');
    }
}
