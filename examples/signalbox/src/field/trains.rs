//! Trains, which move from section to section and go wherever the blades lead them.

use std::hash::{Hash, Hasher};

use interlocking::{Interlocking, SignalPhase};
use station::{Kind, PartId, Port, Position, Role, SectionId, SignalId, Station};

use super::{Blades, Field, Outputs};
use crate::Site;

/// The cycles from one step of a train to the next.
const STEP_CYCLES: u8 = 6;
/// The cycles for which a driver who has seen a clear signal may be unable to stop at it.
const BRAKING_CYCLES: u8 = 133;
/// The cycles after its last step for which a train that runs at speed may still slide.
const SLIDING_CYCLES: u8 = 66;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Train {
    pub number: u32,
    /// From its tail to its head.
    pub sections: Vec<SectionId>,
    /// Where its head will leave its section.
    pub head: Port,
    pub authority: Authority,
    /// In how many sections it stands when at rest.
    length: u8,
    rest: u8,
    braking: u8,
    sliding: u8,
    /// Whether it has drawn up to other vehicles, which must go first.
    is_behind: bool,
    pub is_wrecked: bool,
}

/// By what a driver moves. The field tells these apart only where it has hazards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Authority {
    Unnoted,
    MainSignal,
    CallOn,
    Shunting,
    /// After reversing, up to the first signal.
    DrawingUp,
}

/// What a train has just done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TrainNews {
    /// It has appeared.
    Placed(SectionId),
    /// Its head has moved on.
    Enters(SectionId),
    /// Its head is now in this section, at its other end.
    Reverses(SectionId),
    /// It has left the station, or was taken away.
    Gone,
    /// It has met blades that were not set for it.
    Derails(PartId),
}

impl Authority {
    /// Whether the driver can stop short of anything.
    pub fn is_at_sight(self) -> bool {
        matches!(self, Self::CallOn | Self::Shunting | Self::DrawingUp)
    }

    /// Whether it runs on a train's route.
    pub fn is_train(self) -> bool {
        matches!(self, Self::MainSignal | Self::CallOn)
    }
}

/// Without its number. See the same for [`Field`].
impl Hash for Train {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let Self {
            number: _,
            sections,
            head,
            authority,
            length,
            rest,
            braking,
            sliding,
            is_behind,
            is_wrecked,
        } = self;
        (sections, head, authority, length, rest, braking, sliding, is_behind, is_wrecked)
            .hash(state);
    }
}

impl Train {
    pub fn may_slide(&self) -> bool {
        self.sliding > 0
    }

    /// The signal that it must obey before it leaves a part by `port`.
    pub fn signal_at(&self, station: &Station, port: Port) -> Option<SignalId> {
        let is_passed = |id: SignalId| station.signals[id].role == Role::ShuntingOnly;
        station.signal_at(port).filter(|&id| !(self.authority.is_train() && is_passed(id)))
    }
}

impl Field {
    /// The error says why not.
    pub fn place_train(
        &mut self,
        signal: SignalId,
        length: u8,
        site: &Site,
        outputs: &impl Outputs,
    ) -> Result<(u32, TrainNews), &'static str> {
        let head = site.station.signals[signal].at;
        let section = site.station.parts[head.part].section;
        if !self.is_unused(section, site, outputs) {
            return Err("the section before that signal is occupied or in use");
        }
        let at = self
            .trains
            .iter()
            .zip(1..)
            .take_while(|(train, number)| train.number == *number)
            .count();
        let number = at.checked_sub(1).map_or(1, |before| self.trains[before].number + 1);
        self.trains.insert(
            at,
            Train {
                number,
                sections: vec![section],
                head,
                authority: Authority::Unnoted,
                length,
                rest: 0,
                braking: 0,
                sliding: 0,
                is_behind: false,
                is_wrecked: false,
            },
        );
        self.occupants[section] += 1;
        Ok((number, TrainNews::Placed(section)))
    }

    /// Whether a train may come there without a route.
    fn is_unused(&self, id: SectionId, site: &Site, outputs: &impl Outputs) -> bool {
        self.occupants[id] == 0 && !outputs.reserves(id, site)
    }

    pub fn train(&self, number: u32) -> Result<usize, &'static str> {
        self.trains
            .iter()
            .position(|train| train.number == number)
            .ok_or("there is no train of that number")
    }

    pub fn remove_train(&mut self, index: usize) {
        for section in self.trains.remove(index).sections {
            self.occupants[section] -= 1;
        }
    }

    pub fn stop_all_trains(&mut self) {
        for train in &mut self.trains {
            train.braking = 0;
            train.sliding = 0;
        }
    }

    /// The port by which a vehicle leaves the part that it enters, unless the blades wreck it.
    pub fn exit(&self, station: &Station, entry: Port) -> Option<Port> {
        let kind = station.parts[entry.part].kind;
        match kind.point().map_or(Blades::At(Position::Normal), |point| self.points[point].1) {
            Blades::At(position) => Some(Port::new(entry.part, kind.exit(entry.index, position)?)),
            Blades::Between(_) => None,
        }
    }

    /// The same for a train, which needs each derailer off.
    pub fn passage(&self, site: &Site, entry: Port) -> Option<Port> {
        let mut derailers = site.plan.derailers_on(entry.part).iter();
        let are_off = derailers.all(|&id| self.points[id].1 == Blades::At(Position::Reverse));
        self.exit(&site.station, entry).filter(|_| are_off)
    }

    /// `head`, and the ports after it, as the blades lie.
    pub fn onward(&self, station: &Station, head: Port) -> impl Iterator<Item = Port> {
        let next = |port: &Port| self.exit(station, station.across(*port)?);
        std::iter::successors(Some(head), next).take(2 * station.parts.len())
    }

    pub fn move_trains(
        &mut self,
        site: &Site,
        outputs: &Interlocking,
        mut tell: impl FnMut(u32, TrainNews),
    ) {
        self.spent.retain(|&id| {
            matches!(outputs.signals[id].phase, SignalPhase::CallOn | SignalPhase::Shunt)
        });
        for index in (0..self.trains.len()).rev() {
            let train = &self.trains[index];
            let seen = self
                .onward(&site.station, train.head)
                .find_map(|port| train.signal_at(&site.station, port))
                .map(|signal| outputs.signals[signal].phase);
            let train = &mut self.trains[index];
            if matches!(seen, Some(SignalPhase::Clear | SignalPhase::Caution))
                && !train.authority.is_at_sight()
                && !train.is_behind
            {
                train.braking = BRAKING_CYCLES;
            }
            if self.is_manual {
                continue;
            }
            train.braking = train.braking.saturating_sub(1);
            train.sliding = train.sliding.saturating_sub(1);
            train.rest = (train.rest + 1) % STEP_CYCLES;
            let number = train.number;
            if let Some(news) =
                (train.rest == 0).then(|| self.advance(index, site, outputs)).flatten()
            {
                tell(number, news);
            }
        }
    }

    /// The tail leaves a section, or else the head enters one.
    pub fn advance(
        &mut self,
        index: usize,
        site: &Site,
        outputs: &impl Outputs,
    ) -> Option<TrainNews> {
        let station = &site.station;
        let train = Some(&mut self.trains[index]).filter(|train| !train.is_wrecked)?;
        let ahead = &station.parts[station.across(train.head)?.part];
        train.is_behind &= self.occupants[station.parts[train.head.part].section] > 1;
        if train.sections.len() > usize::from(train.length)
            || !train.is_behind && matches!(ahead.kind, Kind::End { is_open: true, .. })
        {
            self.occupants[train.sections.remove(0)] -= 1;
            return train.sections.is_empty().then(|| {
                self.trains.remove(index);
                TrainNews::Gone
            });
        }
        let signal = train.signal_at(station, train.head);
        let shown = |id| {
            if self.spent.contains(&id) { SignalPhase::Stop } else { outputs.phase(id) }
        };
        let aspect = signal.map(shown);
        let must_stop = aspect.is_some_and(|aspect| !aspect.is_proceed()) && train.braking == 0;
        if must_stop || train.is_behind || matches!(ahead.kind, Kind::End { .. }) {
            return None;
        }
        let authority = match aspect {
            None => train.authority,
            Some(SignalPhase::CallOn) => Authority::CallOn,
            Some(SignalPhase::Shunt) => Authority::Shunting,
            Some(_) if self.has_hazards => Authority::MainSignal,
            Some(_) => Authority::Unnoted,
        };
        let has_room = match authority {
            Authority::DrawingUp => self.is_unused(ahead.section, site, outputs),
            _ => !authority.is_at_sight() || self.occupants[ahead.section] < 2,
        };
        if !has_room {
            return None;
        }
        self.spent.extend(signal.filter(|_| authority.is_at_sight()));
        let train = &mut self.trains[index];
        let is_at_speed =
            authority == Authority::MainSignal && (aspect.is_some() || train.may_slide());
        train.sliding = if is_at_speed { SLIDING_CYCLES } else { 0 };
        train.braking = if aspect.is_some() { 0 } else { train.braking };
        train.authority = authority;
        train.is_behind = authority.is_at_sight() && self.occupants[ahead.section] > 0;
        train.sections.push(ahead.section);
        self.occupants[ahead.section] += 1;
        Some(self.run_through(index, ahead.section, site))
    }

    /// Takes a train's head to the end of the section that it has entered.
    fn run_through(&mut self, index: usize, section: SectionId, site: &Site) -> TrainNews {
        let station = &site.station;
        for step in 0..station.parts.len() {
            let head = self.trains[index].head;
            let Some(entry) = station.across(head) else { break };
            let next = &station.parts[entry.part];
            let has_signal = step > 0 && station.signal_at(head).is_some();
            if next.section != section || matches!(next.kind, Kind::End { .. }) || has_signal {
                break;
            }
            let Some(exit) = self.passage(site, entry) else {
                self.trains[index].is_wrecked = true;
                return TrainNews::Derails(entry.part);
            };
            self.trains[index].head = exit;
        }
        TrainNews::Enters(section)
    }

    /// The driver changes ends, and will draw up to the first signal. The error says why not.
    pub fn reverse(
        &mut self,
        index: usize,
        site: &Site,
        outputs: &Interlocking,
    ) -> Result<TrainNews, &'static str> {
        let station = &site.station;
        let train = &self.trains[index];
        let is_held = train.sections.iter().any(|&id| outputs.sections[id].holder.is_some());
        let is_crowded = self.trains.iter().any(|other| {
            other.braking > 0 && other.sections.iter().any(|id| train.sections.contains(id))
        });
        if train.is_wrecked || train.braking > 0 || train.may_slide() || is_held || is_crowded {
            return Err("a train reverses only when it stands outside any route");
        }
        let section_of = |port: Port| station.parts[port.part].section;
        let tail = train.sections[0];
        let is_its_end = |port: &Port| {
            let beyond = station.across(*port).filter(|&beyond| section_of(beyond) == tail);
            let is_end = |beyond: Port| matches!(station.parts[beyond.part].kind, Kind::End { .. });
            section_of(*port) == tail && beyond.is_none_or(is_end)
        };
        let back =
            self.exit(station, train.head).into_iter().flat_map(|port| self.onward(station, port));
        let head =
            back.take_while(|&port| train.sections.contains(&section_of(port))).find(is_its_end);
        let is_plain = |port: &Port| {
            station.parts[port.part].kind == Kind::Track
                && site.plan.derailers_on(port.part).is_empty()
        };
        let head = head.filter(|&head| {
            let ahead = self.onward(station, head).skip(1).take_while(is_plain);
            ahead.chain([head]).any(|port| station.signal_at(port).is_some())
        });
        let head = head.ok_or("no plain track leads from its tail to a signal")?;
        // One that has drawn up to others now faces away from them, and is in front.
        let is_in_front =
            self.occupants[tail] == 1 || train.is_behind && section_of(train.head) == tail;
        for other in self.trains.iter_mut().filter(|other| other.head == head) {
            other.is_behind |= is_in_front;
        }
        let train = &mut self.trains[index];
        train.head = head;
        train.sections.reverse();
        train.authority = Authority::DrawingUp;
        train.is_behind = !is_in_front;
        Ok(TrainNews::Reverses(tail))
    }
}
