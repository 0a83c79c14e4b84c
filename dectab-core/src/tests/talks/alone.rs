//! One machine against its protocols.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::model::{Side, Standing, may_end};
use super::random;
use crate::finding::{Kind, Misconduct, ProtocolFault};
use crate::tests::checked;

impl Side {
    /// The fewest columns to each standing, and to a call that breaks a protocol.
    fn distances(&self) -> (BTreeMap<Standing, usize>, Option<usize>) {
        let mut known = BTreeMap::new();
        let mut broken = Vec::new();
        let mut pending = BTreeSet::from([(0, self.start())]);
        while let Some((distance, here)) = pending.pop_first() {
            if *known.entry(here.clone()).or_insert(distance) < distance {
                continue;
            }
            for offer in self.offers(&here.1) {
                for call in self.calls(here.0, &offer) {
                    let distance = distance + call.columns.len();
                    match self.after(&here, &offer, &call) {
                        Some(next) => drop(pending.insert((distance, next))),
                        None => broken.push(distance),
                    }
                }
            }
        }
        (known, broken.into_iter().min())
    }

    fn cannot_pay(&self, start: &Standing, talk: usize) -> bool {
        if may_end(&start.1[talk]) || !self.allowed(&start.1, talk, true).is_empty() {
            return false;
        }
        let mut seen = BTreeSet::new();
        let mut pending = vec![start.clone()];
        while let Some(here) = pending.pop() {
            for offer in self.offers(&here.1) {
                for call in self.calls(here.0, &offer) {
                    if call.sent.iter().any(|&own| self.talk_of(own) == talk) {
                        return false;
                    }
                    pending.extend(
                        self.after(&here, &offer, &call).filter(|next| seen.insert(next.clone())),
                    );
                }
            }
        }
        true
    }

    /// The length of the shortest run that shows a fault.
    pub fn shortest_fault(&self) -> Option<usize> {
        let (known, broken) = self.distances();
        let is_unpaid =
            |here: &Standing| (0..self.talks.len()).any(|talk| self.cannot_pay(here, talk));
        broken.or_else(|| known.iter().filter(|own| is_unpaid(own.0)).map(|own| *own.1).min())
    }

    /// Whether `columns` can be chosen from `here`, and then end as `misconduct` says.
    fn replays(&self, here: &Standing, columns: &[usize], misconduct: &Misconduct) -> bool {
        let number = |name: &str| name[1..].parse::<usize>().unwrap();
        if columns.is_empty() {
            return matches!(misconduct.fault, ProtocolFault::Unpaid { .. })
                && self.cannot_pay(here, number(&misconduct.protocol));
        }
        self.offers(&here.1).iter().any(|offer| {
            self.calls(here.0, offer).iter().any(|call| {
                let Some(rest) = columns.strip_prefix(&call.columns[..]) else { return false };
                match (self.after(here, offer, call), &misconduct.fault) {
                    (Some(next), _) => self.replays(&next, rest, misconduct),
                    (None, ProtocolFault::Missed { message, .. }) => {
                        rest.is_empty() && call.missed.contains(&number(message))
                    }
                    (None, ProtocolFault::Forbidden { message, .. }) => {
                        rest.is_empty()
                            && call.missed.is_empty()
                            && call.sent.contains(&number(message))
                    }
                    (None, _) => false,
                }
            })
        })
    }
}

#[test]
fn each_verdict_agrees_with_brute_force_and_each_run_is_shortest_and_replays() {
    let mut verdicts = BTreeMap::new();
    for seed in 0..300 {
        for side in random::pair(&mut Rng::with_seed(seed)) {
            let checked = checked(side.text());
            let context = format!("seed {seed}\n{}\n{}", side.text(), checked.messages());
            assert_eq!(checked.mistakes(), [], "{context}");
            let found: Vec<&Misconduct> = checked
                .kinds()
                .filter_map(|kind| if let Kind::Protocol(own) = kind { Some(own) } else { None })
                .collect();
            assert_eq!(
                found.iter().map(|own| own.run.len()).min(),
                side.shortest_fault(),
                "{context}"
            );
            for misconduct in &found {
                let columns =
                    misconduct.run.iter().map(|leg| leg.column.as_ref().unwrap().number - 1);
                assert!(
                    side.replays(&side.start(), &columns.collect::<Vec<_>>(), misconduct),
                    "{context}"
                );
            }
            let verdict = found
                .first()
                .map_or("sound".to_owned(), |own| format!("{:.6}", format!("{:?}", own.fault)));
            *verdicts.entry(verdict).or_insert(0) += 1;
        }
    }
    assert!(verdicts.len() == 4 && verdicts.values().all(|&count| count >= 10), "{verdicts:?}");
}
