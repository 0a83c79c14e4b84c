//! Trains, which move from section to section and go wherever the blades lead them.

use interlocking::{Interlocking, PointPhase, SignalPhase};
use station::{Kind, PartId, Port, Position, SectionId, SignalId, Station};

use super::{Blades, Field};

/// The cycles from one step of a train to the next.
const STEP_CYCLES: u8 = 6;
/// The cycles for which a driver who has seen a clear signal may be unable to stop at it.
const BRAKING_CYCLES: u8 = 133;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Train {
    pub number: u32,
    /// From its tail to its head.
    pub sections: Vec<SectionId>,
    /// Where its head will leave its section.
    pub head: Port,
    /// In how many sections it stands when at rest.
    length: u8,
    rest: u8,
    braking: u8,
    pub is_wrecked: bool,
}

/// What a train has just done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TrainNews {
    /// It has appeared.
    Placed(SectionId),
    /// Its head has moved on.
    Enters(SectionId),
    /// It has left the station, or was taken away.
    Gone,
    /// It has met blades that were not set for it.
    Derails(PartId),
}

impl Field {
    /// The error says why not.
    pub fn place_train(
        &mut self,
        signal: SignalId,
        length: u8,
        station: &Station,
        outputs: &Interlocking,
    ) -> Result<(u32, TrainNews), &'static str> {
        let head = station.signals[signal].at;
        let section = station.parts[head.part].section;
        let is_thrown = |(id, point): (_, &interlocking::Point)| {
            matches!(point.phase, PointPhase::Moving | PointPhase::Waiting)
                && station.point_part(id).section == section
        };
        if self.occupants[section] > 0
            || outputs.sections[section].holder.is_some()
            || outputs.points.iter_enumerated().any(is_thrown)
        {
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
                length,
                rest: 0,
                braking: 0,
                is_wrecked: false,
            },
        );
        self.occupants[section] += 1;
        Ok((number, TrainNews::Placed(section)))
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
        }
    }

    pub fn move_trains(
        &mut self,
        station: &Station,
        outputs: &Interlocking,
        mut tell: impl FnMut(u32, TrainNews),
    ) {
        for index in (0..self.trains.len()).rev() {
            let train = &mut self.trains[index];
            if next_signal(station, train.head)
                .is_some_and(|signal| outputs.signals[signal].phase == SignalPhase::Clear)
            {
                train.braking = BRAKING_CYCLES;
            }
            if self.is_manual {
                continue;
            }
            (train.braking, train.rest) =
                (train.braking.saturating_sub(1), (train.rest + 1) % STEP_CYCLES);
            let number = train.number;
            if let Some(news) =
                (train.rest == 0).then(|| self.advance(index, station, outputs)).flatten()
            {
                tell(number, news);
            }
        }
    }

    /// The tail leaves a section, or else the head enters one.
    pub fn advance(
        &mut self,
        index: usize,
        station: &Station,
        outputs: &Interlocking,
    ) -> Option<TrainNews> {
        let train = Some(&mut self.trains[index]).filter(|train| !train.is_wrecked)?;
        let mut entry = station.across(train.head)?;
        let section = station.parts[entry.part].section;
        let ahead = station.parts[entry.part].kind;
        if train.sections.len() > usize::from(train.length)
            || matches!(ahead, Kind::End { is_open: true, .. })
        {
            self.occupants[train.sections.remove(0)] -= 1;
            return train.sections.is_empty().then(|| {
                self.trains.remove(index);
                TrainNews::Gone
            });
        }
        let signal = station.signal_at(train.head);
        let must_stop = signal
            .is_some_and(|signal| outputs.signals[signal].phase != SignalPhase::Clear)
            && train.braking == 0;
        if must_stop || matches!(ahead, Kind::End { .. }) {
            return None;
        }
        train.braking = if signal.is_some() { 0 } else { train.braking };
        train.sections.push(section);
        self.occupants[section] += 1;
        for _ in &station.parts {
            let kind = station.parts[entry.part].kind;
            let blades =
                kind.point().map_or(Blades::At(Position::Normal), |point| self.points[point].1);
            let Some(exit) = (if let Blades::At(position) = blades {
                kind.exit(entry.index, position)
            } else {
                None
            }) else {
                train.is_wrecked = true;
                return Some(TrainNews::Derails(entry.part));
            };
            train.head = Port::new(entry.part, exit);
            entry = station.across(train.head)?;
            let next = &station.parts[entry.part];
            if next.section != section
                || matches!(next.kind, Kind::End { .. })
                || station.signal_at(train.head).is_some()
            {
                break;
            }
        }
        Some(TrainNews::Enters(section))
    }
}

/// The signal that a driver on plain track sees.
fn next_signal(station: &Station, head: Port) -> Option<SignalId> {
    let onward =
        |port: &Port| station.across(*port).map(|entry| Port::new(entry.part, entry.index ^ 1));
    let plain = std::iter::successors(Some(head), onward)
        .take_while(|port| station.parts[port.part].kind == Kind::Track);
    plain.take(station.parts.len()).find_map(|port| station.signal_at(port))
}
