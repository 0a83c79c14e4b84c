//! Moves each name to the nearest place where it covers no track, symbol or other name.
//!
//! Level track has room for its names, so most stay where they are. What no edge can foresee is the
//! diagonal of another, which may pass right through that room.

use std::collections::HashMap;

use crate::{Label, Path, Xy, text_width};

/// Half the height of a name.
pub const HALF_LINE: f64 = 7.0;
/// From the middle of a track to a name, upright and sideways. The thickest rail is 12 wide.
const CLEARANCE: Xy = Xy::new(9.0, 8.0);
/// A name that has moved further than this gets a line back to its place.
const NEAR: f64 = 20.0;
/// The side of a square of the index.
const CELL: f64 = 512.0;

/// All that lies within `reach` of a straight piece, sideways and upright.
#[derive(Clone, Copy)]
struct Obstacle {
    ends: [Xy; 2],
    reach: Xy,
}

/// What is drawn already, by the squares that it touches.
#[derive(Default)]
pub struct Taken(HashMap<(i64, i64), Vec<Obstacle>>);

impl Obstacle {
    /// Whether it reaches into the box around `middle`.
    fn meets(self, middle: Xy, half: Xy) -> bool {
        let [from, to] = self.ends;
        let axes = [
            (from.x - middle.x, to.x - from.x, half.x + self.reach.x),
            (from.y - middle.y, to.y - from.y, half.y + self.reach.y),
        ];
        // The share of the piece that is in reach on both axes.
        let mut shared = 0.0..1.0_f64;
        for (start, way, reach) in axes {
            if way.abs() > 1e-6 {
                let [one, other] = [-reach, reach].map(|edge| (edge - start) / way);
                shared = one.min(other).max(shared.start)..one.max(other).min(shared.end);
            } else if start.abs() >= reach - 1e-6 {
                return false;
            }
        }
        !shared.is_empty()
    }
}

fn cells([one, other]: [Xy; 2], reach: Xy) -> impl Iterator<Item = (i64, i64)> {
    #[expect(clippy::cast_possible_truncation, reason = "it is whole, and no plan is that large")]
    let cell = |value: f64| (value / CELL).floor() as i64;
    let span =
        |one: f64, other: f64, reach| cell(one.min(other) - reach)..=cell(one.max(other) + reach);
    let rows = span(one.y, other.y, reach.y);
    span(one.x, other.x, reach.x).flat_map(move |x| rows.clone().map(move |y| (x, y)))
}

fn half(label: &Label) -> Xy {
    Xy::new(text_width(&label.text) / 2.0 + 1.0, HALF_LINE)
}

impl Taken {
    /// Takes all within `reach` of the piece between `ends`.
    pub fn add(&mut self, ends: [Xy; 2], reach: Xy) {
        for cell in cells(ends, reach) {
            self.0.entry(cell).or_default().push(Obstacle { ends, reach });
        }
    }

    pub fn add_track(&mut self, path: &Path) {
        for pair in path.0.windows(2) {
            // In short pieces, since the box around a long diagonal is mostly empty.
            let piece = Path(pair.to_vec());
            let starts = (0..).map(|step| f64::from(step) * CELL);
            for start in starts.take_while(|&start| start < piece.length()) {
                self.add([piece.at(start), piece.at(start + CELL)], CLEARANCE);
            }
        }
    }

    fn is_free(&self, at: Xy, half: Xy) -> bool {
        let mut near = cells([at; 2], half).filter_map(|cell| self.0.get(&cell)).flatten();
        at.x >= half.x && at.y >= half.y && !near.any(|own| own.meets(at, half))
    }

    fn claim(&mut self, at: Xy, half: Xy) -> bool {
        let is_free = self.is_free(at, half);
        if is_free {
            self.add([at; 2], half);
        }
        is_free
    }

    /// Those whose place is free keep it, and then the others move.
    pub fn place<'a>(&mut self, labels: impl Iterator<Item = &'a mut Label>) {
        let displaced: Vec<_> = labels.filter(|label| !self.claim(label.at, half(label))).collect();
        let around = (-30..=30).flat_map(|x| (-12..=12).map(move |y| (4 * x, 4 * y)));
        let mut moves: Vec<(i32, i32)> = around.collect();
        // A name that stays in its row is still read with its track.
        moves.sort_by_key(|&(x, y)| x.abs() + 2 * y.abs());
        for label in displaced {
            let home = label.at;
            let further = (4..).map(|step| (32 * step, 0));
            let places = moves.iter().copied().chain(further);
            let mut places = places.map(|(x, y)| home.moved(x.into(), y.into()));
            let half = half(label);
            label.at = places.find(|&at| self.claim(at, half)).unwrap_or(home);
            label.moved_from = (home.distance(label.at) > NEAR).then_some(home);
        }
    }
}
