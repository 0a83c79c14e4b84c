//! Checks tables against each other. Two that have a protocol of one name are partners.

use std::collections::{BTreeMap, BTreeSet, HashSet, VecDeque};

use super::deadlock::{Group, Member, Tie};
use super::{Remark, RemarkKind, Reviewed};
use crate::check::{Mover, Search};
use crate::finding::{Finding, Kind, Leg, Misconduct, ProtocolFault};
use crate::ids::{JunctureId, ProtocolId};
use crate::report::{self, Message, say};
use crate::table::Protocol;

/// A table that may have partners.
pub struct Party<'a> {
    /// What people call it.
    pub title: &'a str,
    /// Its meaning.
    pub table: &'a Reviewed,
    /// Whether it has passed its own checks.
    pub is_sound: bool,
}

/// What there is to say of partners, each with the index of the party that it points into.
#[derive(Default)]
pub struct Partnerships {
    /// What is wrong.
    pub findings: Vec<(usize, Finding)>,
    /// What is left unproved.
    pub remarks: Vec<(usize, Remark)>,
}

/// A party's index, and one of its protocols.
type Role = (usize, ProtocolId);

impl Reviewed {
    /// Whether it can have a partner.
    #[must_use]
    pub fn has_protocols(&self) -> bool {
        !self.table.protocols.is_empty()
    }
}

struct Matchmaker<'a> {
    parties: &'a [Party<'a>],
    said: Partnerships,
}

impl Partnerships {
    /// Finds the partners among `parties`, and checks them.
    #[must_use]
    pub fn of(parties: &[Party]) -> Self {
        let mut maker = Matchmaker { parties, said: Self::default() };
        let ties = maker.ties();
        let pairs: BTreeSet<_> = ties.iter().map(|&[one, other]| [one.0, other.0]).collect();
        for pair in pairs {
            maker.explore(&pair, &ties);
        }
        // Three may wait in a ring, though each two of them get on.
        if maker.said.findings.is_empty() {
            for group in connected(&ties).iter().filter(|group| group.len() > 2) {
                maker.explore(group, &ties);
            }
        }
        maker.said
    }
}

/// The sets of parties that `ties` join.
fn connected(ties: &[Tie]) -> Vec<Vec<usize>> {
    let mut groups: Vec<BTreeSet<usize>> = Vec::new();
    for &[(one, _), (other, _)] in ties {
        let joined = groups.extract_if(.., |group| group.contains(&one) || group.contains(&other));
        let group = joined.flatten().chain([one, other]).collect();
        groups.push(group);
    }
    groups.into_iter().map(Vec::from_iter).collect()
}

impl<'a> Matchmaker<'a> {
    fn protocol(&self, (party, id): Role) -> &'a Protocol {
        &self.parties[party].table.table.protocols[id]
    }

    fn title(&self, party: usize) -> String {
        self.parties[party].title.to_owned()
    }

    fn finding(&self, end: Role, fault: ProtocolFault, run: Vec<Leg>) -> Finding {
        let protocol = self.protocol(end);
        let misconduct = Misconduct { protocol: protocol.name.clone(), fault, run };
        Finding::new(protocol.location, Kind::Protocol(misconduct))
    }

    /// The protocols on which two sound tables agree.
    fn ties(&mut self) -> Vec<Tie> {
        let mut by_name: BTreeMap<&str, Vec<Role>> = BTreeMap::new();
        for (party, Party { table, .. }) in self.parties.iter().enumerate() {
            for (id, protocol) in table.table.protocols.iter_enumerated() {
                by_name.entry(&protocol.name).or_default().push((party, id));
            }
        }
        let mut ties = Vec::new();
        for (name, ends) in by_name {
            let last = ends[ends.len() - 1];
            let fault = match ends[..] {
                [_] => {
                    let message = say(format!(
                        "no partner for the protocol `{name}` is among these files, so only this side is checked"
                    ));
                    let remark =
                        Remark::new(RemarkKind::NoPartner, self.protocol(last).location, message);
                    self.said.remarks.push((last.0, remark));
                    continue;
                }
                [first, _] => {
                    self.disagreement(last, first).or_else(|| self.same_side(last, first))
                }
                _ => Some(ProtocolFault::Crowd(ends.iter().map(|end| self.title(end.0)).collect())),
            };
            match fault {
                Some(fault) => {
                    self.said.findings.push((last.0, self.finding(last, fault, Vec::new())));
                }
                None if ends.iter().all(|end| self.parties[end.0].is_sound) => {
                    ties.push([ends[0], last]);
                }
                None => {}
            }
        }
        ties
    }

    /// The fewest messages that tell the two apart. They may be spelt differently, and still agree.
    fn disagreement(&self, ours: Role, theirs: Role) -> Option<ProtocolFault> {
        let protocols = [ours, theirs].map(|end| self.protocol(end));
        let mut seen = HashSet::new();
        let mut pending = VecDeque::from([([JunctureId::default(); 2], Vec::new())]);
        while let Some((at, mut messages)) = pending.pop_front() {
            let [our_next, their_next] = [0, 1].map(|side| -> BTreeMap<&String, JunctureId> {
                let next = protocols[side].junctures[at[side]].next.iter();
                next.map(|(&id, &to)| (&protocols[side].messages[id].label, to)).collect()
            });
            let [we_may_end, they_may_end] =
                [0, 1].map(|side| protocols[side].junctures[at[side]].may_end);
            let partner = self.title(theirs.0);
            if we_may_end != they_may_end {
                let is_ours = we_may_end;
                return Some(ProtocolFault::Disagreement {
                    partner,
                    messages,
                    is_ours,
                    is_about_end: true,
                });
            }
            let is_odd =
                |label: &&&String| our_next.contains_key(*label) != their_next.contains_key(*label);
            if let Some(&label) = our_next.keys().chain(their_next.keys()).find(is_odd) {
                messages.push(label.clone());
                let is_ours = our_next.contains_key(label);
                return Some(ProtocolFault::Disagreement {
                    partner,
                    messages,
                    is_ours,
                    is_about_end: false,
                });
            }
            for (label, to) in our_next {
                let next = [to, their_next[label]];
                if seen.insert(next) {
                    pending.push_back((next, messages.iter().chain([label]).cloned().collect()));
                }
            }
        }
        None
    }

    fn same_side(&self, ours: Role, theirs: Role) -> Option<ProtocolFault> {
        self.protocol(ours).messages.iter().find_map(|own| {
            let is_sent = own.taker.is_none();
            let other =
                self.protocol(theirs).messages.iter().find(|other| other.label == own.label)?;
            (other.taker.is_none() == is_sent).then(|| ProtocolFault::SameSide {
                partner: self.title(theirs.0),
                message: own.label.clone(),
                is_sent,
            })
        })
    }

    fn explore(&mut self, group: &[usize], ties: &[Tie]) {
        let renumbered =
            |(party, id): Role| Some((group.iter().position(|&own| own == party)?, id));
        let inside = |&[one, other]: &Tie| Some((other, [renumbered(one)?, renumbered(other)?]));
        let (ends, ties): (Vec<Role>, Vec<Tie>) = ties.iter().filter_map(inside).unzip();
        let searches: Vec<Search> =
            group.iter().map(|&party| Search::new(&self.parties[party].table.table)).collect();
        let members = group.iter().zip(&searches).filter_map(|(party, search)| {
            let Party { title, table, .. } = self.parties[*party];
            let mover =
                Mover::new(&table.table, table.table.machine.as_ref()?, search, &table.deferred);
            Some(Member { title, mover })
        });
        let is_pair = group.len() == 2;
        let Ok(prognosis) = (Group { members: members.collect(), ties }).prognosis() else {
            let titles = group.iter().map(|&party| self.title(party)).collect();
            let finding = self.finding(ends[0], ProtocolFault::TooManyStates(titles), Vec::new());
            if is_pair {
                self.said.findings.push((ends[0].0, finding));
            } else {
                self.advise(ends[0], finding.message());
            }
            return;
        };
        if let Some((tie, run, waiters)) = prognosis.deadlock {
            let finding = self.finding(ends[tie], ProtocolFault::Deadlock(waiters), run);
            self.said.findings.push((ends[tie].0, finding));
        }
        if let Some((tie, run)) = prognosis.crossing.filter(|_| is_pair) {
            self.advise(ends[tie], report::crossing(&self.protocol(ends[tie]).name, &run));
        }
    }

    fn advise(&mut self, role: Role, message: Message) {
        let remark = Remark::new(RemarkKind::Unproved, self.protocol(role).location, message);
        self.said.remarks.push((role.0, remark));
    }
}
