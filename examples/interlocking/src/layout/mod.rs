//! Derives from the track what full protection needs: overlaps, flanks, single lines and distants.

mod distants;
mod flank;
mod lines;
mod overlap;
mod ways;

use std::collections::HashMap;

use station::{Feature, Kind, PartId, PointId, Position, SectionId, Station};

pub use distants::Distant;
pub(crate) use distants::distants;
pub use flank::{Flank, Guard, Need};
pub(crate) use lines::Ahead;
pub use overlap::Overlap;

/// How much a signal box protects its routes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Protection {
    /// A route locks its own sections and points.
    Basic,
    /// It also has an overlap, flank protection and its direction.
    Full {
        /// The length of an overlap, in metres.
        overlap: f64,
    },
}

impl Protection {
    /// Whether it is more than basic.
    #[must_use]
    pub fn is_full(self) -> bool {
        self != Self::Basic
    }
}

/// A derailer is driven as a point is. It is on when it lies normal.
#[derive(Debug)]
pub struct Derailer {
    /// Its name.
    pub name: String,
    /// The plain track that it lies on.
    pub part: PartId,
}

/// A station with the derailers that are controlled. Their ids follow those of its points.
pub(crate) struct Layout<'a> {
    pub station: &'a Station,
    pub derailers: Vec<Derailer>,
    pub derailers_by_part: HashMap<PartId, Vec<PointId>>,
}

impl<'a> Layout<'a> {
    pub fn new(station: &'a Station, protection: Protection) -> Self {
        let derailer = |feature: &Feature| {
            let part = feature.spot.filter(|_| feature.class == "derailer")?.part;
            let is_controlled = protection.is_full() && station.parts[part].kind == Kind::Track;
            is_controlled.then(|| Derailer { name: feature.id.clone(), part })
        };
        let derailers: Vec<Derailer> = station.features.iter().filter_map(derailer).collect();
        let mut derailers_by_part: HashMap<PartId, Vec<PointId>> = HashMap::new();
        for (index, derailer) in derailers.iter().enumerate() {
            let id = PointId::new(station.points.len() + index);
            derailers_by_part.entry(derailer.part).or_default().push(id);
        }
        Self { station, derailers, derailers_by_part }
    }

    fn derailers_on(&self, part: PartId) -> impl Iterator<Item = PointId> {
        self.derailers_by_part.get(&part).into_iter().flatten().copied()
    }

    /// The section of a point or derailer.
    pub fn section_of(&self, point: PointId) -> SectionId {
        let derailer = point.index().checked_sub(self.station.points.len());
        let part =
            derailer.map_or_else(|| self.station.points[point].part, |at| self.derailers[at].part);
        self.station.parts[part].section
    }

    /// How the point and the derailers of a part must lie for a train to take that `step`.
    pub fn needs(&self, step: station::Step) -> impl Iterator<Item = (PointId, Position)> {
        let point = self.station.parts[step.part].kind.point().map(|point| (point, step.position));
        point.into_iter().chain(self.derailers_on(step.part).map(|id| (id, Position::Reverse)))
    }
}
