//! What one call of a machine can do, if it is offered certain messages. That is a *move*: one
//! column, or several through transient states.
//!
//! ```text
//! Idle      Deciding | self.phase: Phase       In `Idle`, the offer "ask" has one move. It takes
//! y         -        | is_asked as "ask"       "ask" in column 1, sends "yes" in column 2, and
//! ===================|==================       ends in `Busy`.
//! Deciding  Busy     | self.phase: Phase
//! -         x        | agree() as "yes"
//! ```

use std::collections::{HashMap, HashSet, VecDeque};
use std::rc::Rc;

use super::budget::OutOfSteps;
use super::columns::ColumnSet;
use super::search::{Answer, Query, Search};
use super::trust::Trust;
use super::{Deferred, Doubt};
use crate::finding::Leg;
use crate::ids::{ClassId, ColumnId, IndexVec, MessageId, ProtocolId, StateId};
use crate::table::{Case, ClassSet, Cube, Ending, Exit, Machine, Piece, Said, Site, Step};
use crate::table::{Formula, Sender, Store, Table, Work};

/// For each protocol, the message that waits to be taken.
pub(crate) type Offer = IndexVec<ProtocolId, Option<MessageId>>;

/// The messages of `offer`, each with its protocol.
pub(crate) fn offered(offer: &Offer) -> impl Iterator<Item = Said> {
    offer.iter_enumerated().filter_map(|(id, message)| Some((id, (*message)?)))
}

/// Every offer that has, for each protocol, none or one of its `choices`.
pub(crate) fn offers(
    choices: impl Iterator<Item = Vec<MessageId>>,
    search: &Search,
) -> Result<Vec<Offer>, OutOfSteps> {
    let mut offers = vec![Offer::new()];
    for messages in choices {
        search.budget.spend(STEPS_OF_A_MOVE * offers.len() * (1 + messages.len()))?;
        let choices = [None].into_iter().chain(messages.into_iter().map(Some));
        let longer = |choice| offers.iter().map(move |own| own.iter().copied().chain([choice]));
        offers = choices.flat_map(longer).map(Iterator::collect).collect();
    }
    Ok(offers)
}

/// What it costs to follow one move. That bounds the memory too.
pub(crate) const STEPS_OF_A_MOVE: usize = 64;

#[derive(Clone)]
pub(crate) struct Move {
    pub evaluations: Vec<Evaluation>,
    pub sent: Vec<Said>,
    pub to: StateId,
    /// The messages on offer that it has not taken.
    pub missed: Vec<Said>,
    /// False for what may happen but cannot be counted on: an early exit, or a deed of other code.
    pub is_reliable: bool,
}

#[derive(Clone)]
pub(crate) struct Evaluation {
    from: StateId,
    to: StateId,
    pub choice: Option<Rc<Selection>>,
    taken: Vec<Said>,
    sent: Vec<Said>,
    exit: Option<String>,
}

/// That a column is chosen, in a state and with an offer.
pub(crate) struct Selection {
    pub column: ColumnId,
    pub query: Query,
    pub case: Case,
    /// Unless this is empty, it happens only if every class of one of these sets has a value.
    pub doubts: Vec<Vec<Doubt>>,
}

impl Move {
    pub fn choices(&self) -> impl DoubleEndedIterator<Item = &Rc<Selection>> {
        self.evaluations.iter().filter_map(|evaluation| evaluation.choice.as_ref())
    }

    fn is_in_doubt(&self) -> bool {
        self.choices().any(|choice| !choice.doubts.is_empty())
    }

    pub fn is_sure(&self) -> bool {
        self.is_reliable && !self.is_in_doubt()
    }

    fn then(&self, evaluation: Evaluation) -> Self {
        let mut longer = self.clone();
        longer.sent.extend(&evaluation.sent);
        longer.missed.retain(|said| !evaluation.taken.contains(said));
        longer.to = evaluation.to;
        longer.is_reliable &= evaluation.exit.is_none();
        longer.evaluations.push(evaluation);
        longer
    }
}

pub(crate) struct Mover<'a> {
    pub table: &'a Table,
    pub machine: &'a Machine,
    pub search: &'a Search<'a>,
    /// It finds the cases in which the `else` of an assumption runs, if there is any.
    unassuming: Option<Search<'a>>,
    /// The sets that rustc proves to have an empty class.
    empty: Vec<Vec<Doubt>>,
    /// The lists of sets of which rustc proves that one has values.
    inhabited: Vec<Vec<Vec<Doubt>>>,
    known: HashMap<(StateId, Offer), Rc<[Move]>>,
}

fn is_within(inner: &[Doubt], outer: &[Doubt]) -> bool {
    inner.iter().all(|doubt| outer.contains(doubt))
}

impl<'a> Mover<'a> {
    pub fn new(
        table: &'a Table,
        machine: &'a Machine,
        search: &'a Search<'a>,
        deferred: &Deferred,
    ) -> Self {
        let empty = deferred.empty.keys().cloned().collect();
        let inhabited = deferred.reachable.iter().map(|own| own.if_inhabited.clone()).collect();
        let unassuming = table.refusals().next().map(|_| Search::new(table).without_assumptions());
        Self { table, machine, search, unassuming, empty, inhabited, known: HashMap::new() }
    }

    pub fn state_name(&self, state: StateId) -> String {
        let class = &self.table.domain(self.machine.row).outer().classes[state.class()];
        class.named().map(crate::table::Named::text).unwrap_or_default()
    }

    pub fn label(&self, (protocol, message): Said) -> String {
        self.table.protocols[protocol].messages[message].label.clone()
    }

    pub fn legs(&self, step: &Move) -> Vec<Leg> {
        let labels = |all: &[Said]| all.iter().map(|&said| self.label(said)).collect();
        let leg = |evaluation: &Evaluation| Leg {
            table: None,
            from: self.state_name(evaluation.from),
            column: evaluation.choice.as_ref().map(|choice| self.table.column_ref(choice.column)),
            taken: labels(&evaluation.taken),
            dropped: Vec::new(),
            sent: labels(&evaluation.sent),
            exit: evaluation.exit.clone(),
            to: self.state_name(evaluation.to),
        };
        let mut legs: Vec<Leg> = step.evaluations.iter().map(leg).collect();
        if let Some(last) = legs.last_mut() {
            last.dropped = labels(&step.missed);
        }
        legs
    }

    /// Of moves that do the same, only the shortest.
    pub fn moves(&mut self, from: StateId, offer: &Offer) -> Result<Rc<[Move]>, OutOfSteps> {
        let key = (from, offer.clone());
        if let Some(moves) = self.known.get(&key) {
            return Ok(Rc::clone(moves));
        }
        let start = Move {
            evaluations: Vec::new(),
            sent: Vec::new(),
            to: from,
            missed: offered(offer).collect(),
            is_reliable: true,
        };
        let mut moves = Vec::new();
        let mut seen = HashSet::new();
        let mut unfinished = VecDeque::from([start.clone()]);
        while let Some(so_far) = unfinished.pop_front() {
            for (evaluation, goes_on) in self.evaluations(&so_far, offer)? {
                let step = so_far.then(evaluation);
                self.search.budget.spend(STEPS_OF_A_MOVE * step.evaluations.len())?;
                let marks = (goes_on, step.is_reliable, step.is_in_doubt());
                if seen.insert((step.to, step.sent.clone(), step.missed.clone(), marks)) {
                    if goes_on { unfinished.push_back(step) } else { moves.push(step) }
                }
            }
        }
        if start.missed.is_empty() {
            let external = &self.machine.external;
            let states = self.machine.classes.indices().filter(|&to| to != from);
            for to in states.filter(|to| external.contains(to) || external.contains(&from)) {
                moves.push(Move { is_reliable: false, ..start.then(Evaluation::idle(from, to)) });
            }
        }
        Ok(Rc::clone(self.known.entry(key).or_insert(moves.into())))
    }

    /// Each way in which the next evaluation can go, and whether another follows it.
    fn evaluations(
        &self,
        so_far: &Move,
        offer: &Offer,
    ) -> Result<Vec<(Evaluation, bool)>, OutOfSteps> {
        let table = self.table;
        let from = so_far.to;
        let trust = Trust::new(table);
        let mut all = Vec::new();
        let cases = self.cases(so_far, offer);
        if let Some(code) = self.exit_before_choice(&cases)? {
            all.push((Evaluation { exit: Some(code), ..Evaluation::idle(from, from) }, false));
        }
        for column in self.search.rivals(&cases, &ColumnSet::all(table))? {
            let Some(choice) = self.select(column, &cases)? else { continue };
            let is_taken = |&(protocol, message): &Said| {
                let row = self.table.protocols[protocol].messages[message].taker;
                row.is_some_and(|row| table.cube(column).get(row).is_some())
            };
            let taken = so_far.missed.iter().copied().filter(is_taken).collect();
            let mut done =
                Evaluation { choice: Some(choice), taken, ..Evaluation::idle(from, from) };
            let script = table.script(column, Some(from));
            let mut results = Vec::new();
            for &step in &script.steps {
                let sent = self.sent_by(step);
                if let Some(piece) = may_leave_early(step, &trust) {
                    let mut left =
                        Evaluation { exit: Some(piece.code.text.clone()), ..done.clone() };
                    all.push((left.clone(), false));
                    // If `link.send(reply)?` fails, it has not sent. Longer code may have.
                    let is_long = matches!(step.work, Work::Run(_)) && !piece.effects.is_one_deed;
                    if let Some(said) = sent.filter(|_| is_long) {
                        left.sent.push(said);
                        all.push((left, false));
                    }
                }
                if matches!(step.work, Work::Give(..)) { &mut results } else { &mut done.sent }
                    .extend(sent);
                if step.site == Site::Stub(self.machine.action) {
                    done.to = table.transition(column, Some(from)).unwrap_or(from);
                }
            }
            done.sent.extend(results.into_iter().filter(|_| script.ending == Ending::Finishes));
            let is_lost =
                |said: &Said| !done.taken.contains(said) && !self.stays(*said, &script.steps);
            let goes_on =
                matches!(script.ending, Ending::Continues(_)) && !so_far.missed.iter().any(is_lost);
            all.push((done, goes_on));
        }
        Ok(all)
    }

    /// The code at which the table may be left with no column chosen.
    fn exit_before_choice(&self, cases: &Cube) -> Result<Option<String>, OutOfSteps> {
        let table = self.table;
        let trust = Trust::new(table);
        if let Some(piece) = table.prelude().find(|&piece| trust.exit(piece) != Exit::Never) {
            return Ok(Some(piece.code.text.clone()));
        }
        let Some(search) = &self.unassuming else { return Ok(None) };
        let mut passed = Formula::TRUE;
        for assumption in &table.assumptions {
            let broken = passed.clone().and(table.not(assumption.holds.clone()));
            let query = Query::new(cases, ColumnSet::none(table)).requiring(broken);
            if let Some(otherwise) = &assumption.otherwise
                && search.any_case(&query)?.is_some()
            {
                return Ok(Some(otherwise.code.text.clone()));
            }
            passed = passed.and(assumption.holds.clone());
        }
        Ok(None)
    }

    /// A message that was taken may or may not still show in its row.
    fn cases(&self, so_far: &Move, offer: &Offer) -> Cube {
        let mut tests = vec![(self.machine.row, self.machine.classes[so_far.to].clone())];
        for (id, protocol) in self.table.protocols.iter_enumerated() {
            for (message, utterance) in protocol.messages.iter_enumerated() {
                let is_there = so_far.missed.contains(&(id, message));
                if let Some(row) =
                    utterance.taker.filter(|_| is_there || offer[id] != Some(message))
                {
                    tests.push((row, ClassSet::single(ClassId::of_truth(is_there))));
                }
            }
        }
        tests.into_iter().collect()
    }

    fn select(&self, column: ColumnId, cases: &Cube) -> Result<Option<Rc<Selection>>, OutOfSteps> {
        let Some(within) = self.table.cube(column).intersection(cases) else { return Ok(None) };
        let query = Query::new(&within, ColumnSet::before(self.table, column));
        let (case, mut doubts) = match self.search.answer(&query)? {
            Answer::Yes(case) => (Some(case), Vec::new()),
            Answer::IfInhabited(mut sets) => {
                sets.retain(|set| !self.empty.iter().any(|empty| is_within(empty, set)));
                (self.search.any_case(&query)?.filter(|_| !sets.is_empty()), sets)
            }
            Answer::No => (None, Vec::new()),
        };
        let suffices = |known: &Vec<Doubt>| doubts.iter().any(|set| is_within(set, known));
        if self.inhabited.iter().any(|sets| sets.iter().all(suffices)) {
            doubts.clear();
        }
        Ok(case.map(|case| Rc::new(Selection { column, query, case, doubts })))
    }

    fn sent_by(&self, step: Step) -> Option<Said> {
        let sender = match (step.site, step.work) {
            (_, Work::Assign(Store { value, .. }) | Work::Give(value, _)) if value.is_silent() => {
                return None;
            }
            (Site::Hook(hook), _) => Sender::Hook(hook),
            _ => Sender::Row(step.action()?),
        };
        self.table.protocols.iter_enumerated().find_map(|(id, protocol)| {
            Some((id, protocol.messages.position(|message| message.senders.contains(&sender))?))
        })
    }

    /// Whether a message that is not taken is sure to show again after `steps`.
    fn stays(&self, (protocol, message): Said, steps: &[Step]) -> bool {
        let trust = Trust::new(self.table);
        let mut pieces = self.table.prelude().chain(steps.iter().copied().flat_map(Step::pieces));
        self.table.protocols[protocol].messages[message].taker.is_some_and(|row| {
            !self.table.conditions[row].effects.calls
                && !pieces.any(|piece| trust.disturbs(piece, row))
        })
    }
}

/// The code of `step` that may leave the table before the step is done.
fn may_leave_early<'a>(step: Step<'a>, trust: &Trust) -> Option<Piece<'a>> {
    step.pieces().find(|&piece| match trust.exit(piece) {
        Exit::Never => false,
        Exit::Maybe => true,
        Exit::Always => piece.effects.may_leave_first,
    })
}

impl Evaluation {
    fn idle(from: StateId, to: StateId) -> Self {
        Self { from, to, choice: None, taken: Vec::new(), sent: Vec::new(), exit: None }
    }
}
