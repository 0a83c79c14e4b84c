//! Plain track from one junction or end to the next, however many tracks the file makes of it.
//!
//! A signal 2 m before the end of one track and a detector 1 m into the next are 3 m apart on their
//! chain.

use index_vec::{IndexVec, index_vec};

use crate::{Kind, PartId, Port, Spot, Station};

pub struct Chain {
    /// The port by which the chain enters each part, with the metres before it.
    entries: Vec<(Port, f64)>,
    pub length: f64,
}

pub struct Chains {
    pub all: Vec<Chain>,
    /// The chain of each plain part, and its index in that.
    places: IndexVec<PartId, Option<(usize, usize)>>,
}

fn far_end(port: Port) -> Port {
    Port::new(port.part, 1 - port.index)
}

impl Chain {
    /// The ports that lead out of it, at its start and at its end.
    pub fn ports(&self) -> [Port; 2] {
        [self.entries[0].0, far_end(self.entries[self.entries.len() - 1].0)]
    }

    /// The place so many metres `along` it.
    pub fn spot(&self, along: f64, station: &Station) -> Spot {
        let after = self.entries.partition_point(|&(_, start)| start <= along);
        let (entry, start) = self.entries[after.saturating_sub(1)];
        let length = station.parts[entry.part].length;
        let within = (along - start).min(length);
        let offset = if entry.index == 0 { within } else { length - within };
        Spot { part: entry.part, offset, faces_up: None }
    }
}

impl Chains {
    pub fn of(station: &Station) -> Self {
        let mut chains = Self { all: Vec::new(), places: index_vec![None; station.parts.len()] };
        let is_plain = |port: &Port| station.parts[port.part].kind == Kind::Track;
        for part in station.parts.indices() {
            let own = Port::new(part, 0);
            if !is_plain(&own) || chains.places[part].is_some() {
                continue;
            }
            // A ring has no start, and is opened where it is met.
            let before = |entry: &Port| {
                station
                    .across(*entry)
                    .filter(is_plain)
                    .filter(|port| port.part != part)
                    .map(far_end)
            };
            let mut next =
                std::iter::successors(Some(own), before).take(station.parts.len()).last();
            let mut chain = Chain { entries: Vec::new(), length: 0.0 };
            while let Some(entry) = next.filter(|entry| chains.places[entry.part].is_none()) {
                chains.places[entry.part] = Some((chains.all.len(), chain.entries.len()));
                chain.entries.push((entry, chain.length));
                chain.length += station.parts[entry.part].length;
                next = station.across(far_end(entry)).filter(is_plain);
            }
            chains.all.extend((!chain.entries.is_empty()).then_some(chain));
        }
        chains
    }

    /// The chain of `spot`, the metres along that, and whether its part runs against it.
    pub fn locate(&self, spot: Spot, station: &Station) -> Option<(usize, f64, bool)> {
        let (chain, index) = self.places[spot.part]?;
        let (entry, start) = self.all[chain].entries[index];
        let is_against = entry.index == 1;
        let length = station.parts[spot.part].length;
        Some((
            chain,
            start + if is_against { length - spot.offset } else { spot.offset },
            is_against,
        ))
    }
}
