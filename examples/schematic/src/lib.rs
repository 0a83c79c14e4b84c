//! Lays out a station as a railway schematic: level tracks, diagonal side legs, and room for each
//! signal and name.
//!
//! The track is split into runs between junctions. Each attempt turns the runs to read from left to
//! right and cuts those that close a loop (`turn`), gives each junction an x (`columns`) and each
//! straight line a level (`levels`). The attempt with the fewest cuts and crossings is drawn
//! (`shapes`), and gets its signals, platforms and names (`furniture`, `labels`).
//! The attempts are seeded, so a station always gets the same picture.
//!
//! **This crate is internal** to the `signalbox` example.
#![forbid(unsafe_code)]

mod columns;
mod furniture;
mod geometry;
mod labels;
mod levels;
mod lineside;
mod room;
mod runs;
mod shapes;
mod sketch;
mod text;
mod turn;

use std::fmt;

use fastrand::Rng;
use index_vec::IndexVec;
use station::{GoalId, Kind, PartId, SignalId, Spot, Station};

pub use geometry::{Path, Pose, Xy};
pub use lineside::Distant;
pub use room::BADGE_WIDTH;
pub use text::text_width;

/// The points, crossings and track ends of the largest station that is drawn.
pub const MOST_JUNCTIONS: usize = 4_000;

/// Where everything goes, in pixels from the top left.
#[derive(Debug, Default)]
pub struct Schematic {
    /// The bottom right corner.
    pub size: Xy,
    /// The track.
    pub parts: IndexVec<PartId, Shape>,
    /// Each signal's joint, and the direction of the trains that it governs.
    pub signals: IndexVec<SignalId, Pose>,
    /// The same for each goal.
    pub goals: IndexVec<GoalId, Pose>,
    /// The distant signals, each with a place like that of a main signal.
    pub distants: Vec<(Distant, Pose)>,
    /// The derailers that were asked for, each with a place like that of a signal.
    pub derailers: Vec<Pose>,
    /// The platforms.
    pub platforms: Vec<Platform>,
    /// The ends of the cuts. The track goes on at the other one of the same number.
    pub continuations: Vec<(Pose, usize)>,
    /// The names.
    pub labels: Vec<Label>,
    /// How often one track passes over another without meeting it.
    pub flyovers: usize,
}

/// One part of the track.
#[derive(Clone, Debug, Default)]
pub struct Shape {
    /// From its centre to each port. The leg of a track end points out of the station.
    pub legs: Vec<Path>,
    /// The middle of a free place for a row of badges.
    pub badges: Xy,
}

impl Shape {
    /// Whether the side leg of a point leads to the left, seen from its stem.
    #[must_use]
    pub fn turns_left(&self) -> bool {
        let [middle, side] = [0.0, 1.0].map(|distance| self.legs[2].at(distance));
        (side.x > middle.x) == (side.y < middle.y)
    }
}

/// A bar beside the track, as high as a name.
#[derive(Clone, Debug)]
pub struct Platform {
    /// Its id.
    pub id: String,
    /// The middle of its left end, and of its right one.
    pub ends: [Xy; 2],
    /// Whether it lies above its track.
    pub is_above: bool,
}

/// A name, in a monospaced font of 12 pixels.
#[derive(Clone, Debug)]
pub struct Label {
    /// What it names.
    pub owner: Owner,
    /// The name, shortened if it is long.
    pub text: String,
    /// Its middle.
    pub at: Xy,
    /// Where it belongs, if it had to move far from there.
    pub moved_from: Option<Xy>,
}

/// What a label names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Owner {
    Part(PartId),
    Signal(SignalId),
    Goal(GoalId),
    /// An index into [`Schematic::distants`].
    Distant(usize),
    /// An index into [`Schematic::derailers`].
    Derailer(usize),
    /// An index into [`Schematic::platforms`].
    Platform(usize),
}

/// The station has more than [`MOST_JUNCTIONS`].
#[derive(Debug)]
pub struct TooLarge;

impl fmt::Display for TooLarge {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "a plan is limited to {MOST_JUNCTIONS} points, crossings and track ends")
    }
}

impl std::error::Error for TooLarge {}

impl Schematic {
    /// Lays out `station`.
    ///
    /// # Errors
    /// If it is too large.
    pub fn of(station: &Station) -> Result<Self, TooLarge> {
        Self::with_derailers(station, &[])
    }

    /// Lays out `station` with these derailers, each an id and the plain track that it lies on.
    ///
    /// # Errors
    /// If it is too large.
    pub fn with_derailers(
        station: &Station,
        derailers: &[(&str, PartId)],
    ) -> Result<Self, TooLarge> {
        if station.parts.iter().filter(|part| part.kind != Kind::Track).count() > MOST_JUNCTIONS {
            return Err(TooLarge);
        }
        let runs = runs::of(station);
        let mut room = room::Room::new(station, derailers);
        let level: Vec<PartId> =
            runs.iter().flat_map(|run| sketch::level_parts(&room, run)).collect();
        room.measure(level.into_iter());
        let attempt = |seed| {
            let mut rng = Rng::with_seed(seed);
            let mut sketch = sketch::Sketch::new(&room, turn::turn(station, &runs, &mut rng));
            columns::place(&mut sketch, &mut rng);
            let rating = levels::place(&mut sketch, &mut rng);
            (rating, sketch)
        };
        let count = (15_000 / runs.len().max(1)).clamp(1, 40 * runs.len().max(1));
        let best = cheapest((0..).take(count).map(attempt));
        let Some((rating, mut sketch)) = best else { return Ok(Self::default()) };
        let refits = (0..)
            .take(count.min(30))
            .filter_map(|seed| columns::refit(&sketch, &mut Rng::with_seed(seed)));
        let rated = refits.map(|own| (levels::rate(&own), own));
        let (rating, sketch) = cheapest(rated.filter(|own| own.0.clashes <= rating.clashes))
            .unwrap_or_else(|| {
                columns::widen(&mut sketch);
                (rating, sketch)
            });
        Ok(Self { flyovers: rating.flyovers, ..shapes::draw(&sketch) })
    }

    /// Where `spot` lies in the picture.
    #[must_use]
    pub fn locate(&self, station: &Station, spot: Spot) -> Xy {
        let part = &station.parts[spot.part];
        let legs = &self.parts[spot.part].legs;
        if part.kind != Kind::Track || part.length <= 0.0 {
            return legs[0].at(0.0);
        }
        let share = 2.0 * spot.offset / part.length - 1.0;
        let leg = &legs[usize::from(share > 0.0)];
        leg.at(share.abs() * leg.length())
    }
}

fn cheapest<T>(rated: impl Iterator<Item = (levels::Rating, T)>) -> Option<(levels::Rating, T)> {
    rated.min_by(|one, other| one.0.cost.total_cmp(&other.0.cost))
}
