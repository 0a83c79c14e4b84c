//! Places and paths in the picture.

use std::fmt;

/// A place. `y` grows downwards.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[expect(missing_docs, reason = "the names say it")]
pub struct Xy {
    pub x: f64,
    pub y: f64,
}

/// A place on a level track, and a direction along it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pose {
    /// The place.
    pub at: Xy,
    /// 1 to the right, and -1 to the left.
    pub heading: f64,
}

/// Straight pieces through these places. It prints as the data of an SVG path.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path(pub Vec<Xy>);

impl Xy {
    /// The place at `x` and `y`.
    #[must_use]
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The place that far to the right and down.
    #[must_use]
    pub fn moved(self, x: f64, y: f64) -> Self {
        Self::new(self.x + x, self.y + y)
    }

    pub(crate) fn distance(self, other: Self) -> f64 {
        (other.x - self.x).hypot(other.y - self.y)
    }
}

impl Pose {
    /// The place that lies `ahead` of it, and `aside` to the right of a train's driver.
    #[must_use]
    pub fn spot(self, ahead: f64, aside: f64) -> Xy {
        self.at.moved(ahead * self.heading, aside * self.heading)
    }
}

impl Path {
    /// In pixels.
    #[must_use]
    pub fn length(&self) -> f64 {
        self.0.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
    }

    /// The place that far along it, or its end.
    #[must_use]
    pub fn at(&self, distance: f64) -> Xy {
        let mut distance = distance.max(0.0);
        for pair in self.0.windows(2) {
            let length = pair[0].distance(pair[1]);
            if distance < length {
                let share = distance / length;
                return pair[0]
                    .moved((pair[1].x - pair[0].x) * share, (pair[1].y - pair[0].y) * share);
            }
            distance -= length;
        }
        self.0.last().copied().unwrap_or_default()
    }

    /// The piece between two distances along it, which runs backwards if `to` is the smaller.
    #[must_use]
    pub fn slice(&self, from: f64, to: f64) -> Self {
        let near = from.min(to);
        let far = from.max(to);
        let mut distance = 0.0;
        let mut places = vec![self.at(near)];
        for pair in self.0.windows(2) {
            distance += pair[0].distance(pair[1]);
            places.extend((near < distance && distance < far).then_some(pair[1]));
        }
        places.push(self.at(far));
        if to < from {
            places.reverse();
        }
        Self(places)
    }

    /// From the end of this path back to its start, and on along `other`.
    #[must_use]
    pub fn back_and_along(&self, other: &Self) -> Self {
        Self(self.0.iter().rev().chain(&other.0).copied().collect())
    }
}

impl fmt::Display for Xy {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rounded = |value: f64| (value * 10.0).round() / 10.0 + 0.0;
        write!(formatter, "{} {}", rounded(self.x), rounded(self.y))
    }
}

impl fmt::Display for Path {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letters = std::iter::once('M').chain(std::iter::repeat('L'));
        self.0.iter().zip(letters).try_for_each(|(at, letter)| write!(formatter, "{letter}{at}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_place_before_the_start_is_the_start_even_after_an_empty_piece() {
        let path = Path(vec![Xy::new(1.0, 2.0), Xy::new(1.0, 2.0), Xy::new(9.0, 2.0)]);
        assert_eq!(path.slice(3.0, -1e-13).to_string(), "M4 2L1 2L1 2");
    }
}
