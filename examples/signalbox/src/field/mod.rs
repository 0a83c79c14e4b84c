//! The simulated railway: blades that take time, trains that obey signals, and faults.

mod trains;

use std::hash::{Hash, Hasher};

use index_vec::{IndexVec, index_vec};
use interlocking::{
    Detection, Element, Interlocking, Lamp, Occupancy, PointPhase, Reading, Report, SignalPhase,
};
use station::{PointId, Position, SectionId, SignalId};

use crate::Site;
use crate::script::Fault;

pub use trains::{Authority, Train, TrainNews};

/// The cycles for which a motor runs.
const THROW_CYCLES: u8 = 14;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    pub sections: IndexVec<SectionId, Equipment>,
    pub signals: IndexVec<SignalId, Equipment>,
    pub points: IndexVec<PointId, (Equipment, Blades)>,
    /// By their numbers.
    pub trains: Vec<Train>,
    /// How many trains are in each section.
    pub occupants: IndexVec<SectionId, u8>,
    /// Signals that still let a train in at sight, though one has passed. No second driver follows.
    spent: Vec<SignalId>,
    pub is_manual: bool,
    /// Whether trains may overrun their signals, and must not be sent nose to nose.
    pub has_hazards: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Equipment {
    faults: u8,
    /// Its last report. It sends another only when that would differ.
    pub sent: Option<Reading>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Blades {
    At(Position),
    /// For how many cycles the motor has run.
    Between(u8),
}

/// What trains need to know of whatever controls the field.
pub trait Outputs {
    fn phase(&self, signal: SignalId) -> SignalPhase;

    /// Whether a train without a route must keep out of `section`.
    fn reserves(&self, section: SectionId, site: &Site) -> bool;
}

impl Outputs for Interlocking {
    fn phase(&self, signal: SignalId) -> SignalPhase {
        self.signals[signal].phase
    }

    fn reserves(&self, id: SectionId, site: &Site) -> bool {
        let section = &self.sections[id];
        let mut points = self.points.iter_enumerated();
        section.holder.is_some()
            || section.overlap.is_some()
            || points.any(|(own, point)| point.is_on_its_way() && site.plan.section_of(own) == id)
    }
}

impl Equipment {
    pub fn has(self, fault: Fault) -> bool {
        self.faults >> fault as u8 & 1 == 1
    }

    pub fn is_sound(self) -> bool {
        self.faults == 0
    }

    fn send<'a>(&mut self, name: &'a str, reading: Reading, reports: &mut Vec<Report<'a>>) {
        if self.sent.replace(reading) != Some(reading) {
            reports.push(Report { name, reading });
        }
    }
}

/// The explorer knows a state by its hash. Two that differ only in their trains' numbers are one.
impl Hash for Field {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let Self { sections, signals, points, trains, occupants, spent, is_manual, has_hazards } =
            self;
        let mut trains: Vec<&Train> = trains.iter().collect();
        trains.sort_by_key(|train| train.head);
        (sections, signals, points, trains, occupants, spent, is_manual, has_hazards).hash(state);
    }
}

impl Field {
    pub fn new(Site { station, plan, .. }: &Site) -> Self {
        let derailers = plan.derailers.iter().map(|_| Position::Normal);
        let lies = station.points.iter().map(|point| point.initial).chain(derailers);
        Self {
            sections: index_vec![Equipment::default(); station.sections.len()],
            signals: index_vec![Equipment::default(); station.signals.len()],
            points: lies.map(|lie| (Equipment::default(), Blades::At(lie))).collect(),
            trains: Vec::new(),
            occupants: index_vec![0; station.sections.len()],
            spent: Vec::new(),
            is_manual: false,
            has_hazards: plan.protection.is_full(),
        }
    }

    /// Adds a fault, or with `None` ends all.
    pub fn set_fault(&mut self, element: Element, fault: Option<Fault>) {
        let equipment = match element {
            Element::Section(id) => &mut self.sections[id],
            Element::Signal(id) => &mut self.signals[id],
            Element::Point(id) => &mut self.points[id].0,
            Element::Goal(_) | Element::Route(_) => return,
        };
        equipment.faults = fault.map_or(0, |fault| equipment.faults | 1 << fault as u8);
    }

    /// Runs the motors that the signal box has switched on.
    pub fn move_blades(&mut self, outputs: &Interlocking) {
        for id in self.points.indices().filter(|&id| outputs.points[id].phase == PointPhase::Moving)
        {
            let (equipment, blades) = &mut self.points[id];
            equipment.faults &= !(1 << Fault::Forced as u8);
            match *blades {
                Blades::At(position) if position == outputs.points[id].wanted => {}
                Blades::At(_) => *blades = Blades::Between(0),
                Blades::Between(THROW_CYCLES..) => self.arrive(id, outputs),
                Blades::Between(cycles) => {
                    *blades = Blades::Between(cycles + u8::from(!self.is_manual));
                }
            }
        }
    }

    pub fn arrive(&mut self, id: PointId, outputs: &Interlocking) {
        let (equipment, blades) = &mut self.points[id];
        if outputs.points[id].phase == PointPhase::Moving && !equipment.has(Fault::Jammed) {
            *blades = Blades::At(outputs.points[id].wanted);
        }
    }

    /// The state messages of all that has changed.
    pub fn reports<'a>(&mut self, site: &'a Site) -> Vec<Report<'a>> {
        let station = &site.station;
        let mut reports = Vec::new();
        for (id, equipment) in self.sections.iter_mut_enumerated() {
            let occupancy = match (
                equipment.has(Fault::Silent),
                equipment.has(Fault::Occupied) || self.occupants[id] > 0,
            ) {
                (true, _) => Occupancy::Unknown,
                (_, true) => Occupancy::Occupied,
                (_, false) => Occupancy::Free,
            };
            equipment.send(&station.sections[id].name, Reading::Track(occupancy), &mut reports);
        }
        for (id, (equipment, blades)) in self.points.iter_mut_enumerated() {
            let detection = match blades {
                _ if equipment.has(Fault::Forced) => Detection::Forced,
                Blades::At(Position::Normal) if !equipment.has(Fault::Undetected) => {
                    Detection::Normal
                }
                Blades::At(Position::Reverse) if !equipment.has(Fault::Undetected) => {
                    Detection::Reverse
                }
                _ => Detection::None,
            };
            let reading = Reading::Point {
                detection,
                is_faulty: equipment.has(Fault::Faulty),
                occupancy: None,
            };
            equipment.send(site.point_name(id), reading, &mut reports);
        }
        for (id, equipment) in self.signals.iter_mut_enumerated() {
            let lamp = match (equipment.has(Fault::Silent), equipment.has(Fault::Faulty)) {
                (true, _) => Lamp::Unknown,
                (_, true) => Lamp::Faulty,
                (_, false) => Lamp::Sound,
            };
            equipment.send(&station.signals[id].name, Reading::Signal(lamp), &mut reports);
        }
        reports
    }
}
