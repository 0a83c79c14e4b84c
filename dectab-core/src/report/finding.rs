//! Picks the words for a finding.

use super::{Message, checks, mistakes, proofs, protocols};
use crate::finding::{Finding, Kind};

impl Finding {
    /// The finding in words.
    #[must_use]
    pub fn message(&self) -> Message {
        let mut message = match &*self.kind {
            Kind::Mistake(mistake) => mistakes::mistake(mistake),
            Kind::Limit(limit) => mistakes::limit(limit),
            Kind::Gap(gap) => checks::gap(gap),
            Kind::Dead(dead) => checks::dead(dead),
            Kind::Overlap(overlap) => checks::overlap(overlap),
            Kind::Order(order) => checks::order(order),
            Kind::Broken(broken) => proofs::broken(broken),
            Kind::Vacuous => proofs::vacuous(),
            Kind::Machine(fault) => proofs::machine(fault),
            Kind::Protocol(misconduct) => protocols::misconduct(misconduct),
        };
        message.location = self.location;
        message
    }
}
