//! The track past a route's goal signal, into which a train may slide.

use station::{PointId, Position, SectionId, Step};

use super::Layout;
use super::ways::{Way, ways};
use crate::RoutePlan;

/// One way that an overlap can take.
#[derive(Debug)]
pub struct Overlap {
    /// From the signal on.
    pub sections: Vec<SectionId>,
    /// With the positions that it needs.
    pub points: Vec<(PointId, Position)>,
    /// The track that it passes.
    pub steps: Vec<Step>,
    /// In metres. It is short if it meets the next main signal or the end of the track.
    pub length: f64,
    /// Whether it is short since it comes back to what the route itself needs.
    pub is_cut: bool,
}

impl Layout<'_> {
    /// One for each way through the facing points. `approach` is where the route's train waits.
    pub fn overlaps(&self, route: &RoutePlan, approach: &[SectionId], length: f64) -> Vec<Overlap> {
        let station = self.station;
        let may_take = |step: Step| {
            let section = station.parts[step.part].section;
            let is_contrary = |(point, position): (PointId, Position)| {
                route.flank.points().any(|guard| guard == (point, position.opposite()))
            };
            !route.sections.contains(&section)
                && !approach.contains(&section)
                && !self.needs(step).any(is_contrary)
        };
        let mut ways = ways(station, station.goals[route.goal].at, length, may_take);
        if ways.iter().any(|way| !way.is_cut) {
            ways.retain(|way| !way.is_cut);
        }
        let overlap = |Way { steps, length, is_cut, .. }| {
            let mut sections = Vec::new();
            for section in steps.iter().map(|step| station.parts[step.part].section) {
                sections.extend((!sections.contains(&section)).then_some(section));
            }
            let points = steps.iter().flat_map(|&step| self.needs(step)).collect();
            Overlap { sections, points, steps, length, is_cut }
        };
        ways.into_iter().map(overlap).collect()
    }
}
