//! Tells what kind of junction some ends of net elements form, from the ways between them.
//!
//! Three ends with the ways 0–1 and 0–2 are a switch whose stem is 0. Four with 0–3 and 1–2 are a
//! crossing.

/// Two ends, by their indices, the smaller first.
pub type Way = [usize; 2];

pub fn way(one: usize, other: usize) -> Way {
    [one.min(other), one.max(other)]
}

pub enum Shape {
    /// Plain track, if there is a way. The other ends are track ends.
    Joint(Option<Way>),
    /// An ordinary or three-way switch.
    Switch { stem: usize, legs: Vec<usize> },
    /// The ends in the order of their ports, and how many curves join the two straight ways.
    Crossing { ends: [usize; 4], curves: usize },
}

/// The shape of `count` ends with these distinct `ways`. Of the readings of a crossing, it is the one
/// with the highest `score`.
pub fn of(count: usize, ways: &[Way], score: impl Fn([usize; 4]) -> f64) -> Option<Shape> {
    if ways.len() < 2 {
        return Some(Shape::Joint(ways.first().copied()));
    }
    let is_stem = |end: &usize| ways.len() + 1 == count && ways.iter().all(|own| own.contains(end));
    if let Some(stem) = (0..count).find(is_stem) {
        return Some(Shape::Switch { stem, legs: (0..count).filter(|&end| end != stem).collect() });
    }
    let has = |one, other| ways.contains(&way(one, other));
    let fits = |&[a, b, c, d]: &[usize; 4]| {
        count == 4 && has(a, d) && has(b, c) && !has(a, b) && !has(c, d)
    };
    let readings =
        [[0, 1, 2, 3], [0, 1, 3, 2], [0, 2, 1, 3], [0, 2, 3, 1], [0, 3, 1, 2], [0, 3, 2, 1]];
    let ends = readings
        .into_iter()
        .filter(fits)
        .max_by(|one, other| score(*one).total_cmp(&score(*other)))?;
    Some(Shape::Crossing { ends, curves: ways.len() - 2 })
}
