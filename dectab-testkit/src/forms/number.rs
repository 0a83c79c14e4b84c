//! Ordered values, each as its place among all values of its type.

use fastrand::Rng;

use crate::{chance, pick};

/// Floats that have no place of their own. `prelude.rs` knows them too.
pub const NAN: i128 = i128::MAX;
pub const MINUS_ZERO: i128 = i128::MIN;

pub const CONSTANTS: [&str; 3] = ["LOW", "MID", "HIGH"];
const SURROGATES: i128 = 0xD800;
const SECOND: i128 = 1_000_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scale {
    Unsigned,
    Signed,
    Char,
    Float,
    Duration,
    /// So many bits of a word.
    Field(u32),
}

/// What a cell may name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Point {
    Literal(i128),
    Constant(usize),
}

/// A type of number, and the points that cells name on it, from the lowest.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub scale: Scale,
    pub points: Vec<Point>,
}

fn float(value: f32) -> i128 {
    i128::from(value.abs().to_bits()) * if value < 0.0 { -1 } else { 1 }
}

/// What comparisons go by.
pub fn rank(number: i128) -> Option<i128> {
    match number {
        NAN => None,
        MINUS_ZERO => Some(0),
        _ => Some(number),
    }
}

impl Scale {
    pub fn name(self) -> &'static str {
        match self {
            Self::Unsigned | Self::Field(_) => "u8",
            Self::Signed => "i8",
            Self::Char => "char",
            Self::Float => "f32",
            Self::Duration => "Duration",
        }
    }

    fn ends(self) -> [i128; 2] {
        match self {
            Self::Unsigned => [0, 255],
            Self::Signed => [-128, 127],
            Self::Char => [0, 0x10_FFFF - 0x800],
            Self::Float => [f32::NEG_INFINITY, f32::INFINITY].map(float),
            Self::Duration => [0, (1 << 64) * SECOND - 1],
            Self::Field(width) => [0, (1 << width) - 1],
        }
    }

    /// Values with room on both sides of each.
    fn marks(self) -> Vec<i128> {
        match self {
            Self::Unsigned => vec![3, 9, 128, 200],
            Self::Signed => vec![-100, -1, 7, 100],
            Self::Char => vec![48, 97, SURROGATES - 1, SURROGATES + 9],
            Self::Float => [-1.5, 0.0, 0.1, 80.5].map(float).to_vec(),
            Self::Duration => vec![5, SECOND - 1, 2 * SECOND, 60 * SECOND],
            Self::Field(_) => (0..=self.ends()[1]).collect(),
        }
    }

    /// The marks, the ends, and a neighbour of each.
    fn edges(self) -> Vec<i128> {
        let [least, greatest] = self.ends();
        let marks = self.marks().into_iter().flat_map(|mark| [mark, greatest.min(mark + 1)]);
        marks.chain([least, least + 1, greatest - 1, greatest]).collect()
    }

    pub fn spell(self, number: i128) -> String {
        match (self, number) {
            (Self::Float, NAN) => "f32::NAN".to_owned(),
            (Self::Float, MINUS_ZERO) => "-0.0".to_owned(),
            (Self::Float, _) => {
                let sign = if number < 0 { "-" } else { "" };
                match f32::from_bits(number.abs().try_into().unwrap()) {
                    f32::INFINITY if number < 0 => "f32::NEG_INFINITY".to_owned(),
                    f32::INFINITY => "f32::INFINITY".to_owned(),
                    size => format!("{sign}{size:?}"),
                }
            }
            (Self::Char, ..SURROGATES) => format!("'\\u{{{number:x}}}'"),
            (Self::Char, _) => format!("'\\u{{{:x}}}'", number + 0x800),
            (Self::Duration, _) => {
                format!("Duration::new({}, {})", number / SECOND, number % SECOND)
            }
            (Self::Unsigned, 128) => "0x80".to_owned(),
            _ => number.to_string(),
        }
    }
}

impl Point {
    pub fn value(self, constants: &[i128]) -> i128 {
        match self {
            Self::Literal(number) => number,
            Self::Constant(index) => constants[index],
        }
    }

    pub fn spell(self, scale: Scale) -> String {
        match self {
            Self::Literal(number) => scale.spell(number),
            Self::Constant(index) => CONSTANTS[index].to_owned(),
        }
    }
}

/// At most `count` of `pool`, from the lowest.
fn some_of(rng: &mut Rng, mut pool: Vec<i128>, count: usize) -> Vec<i128> {
    pool.sort_unstable();
    pool.dedup();
    let mut chosen = rng.choose_multiple(pool, count);
    chosen.sort_unstable();
    chosen
}

impl Line {
    pub fn of_literals(rng: &mut Rng, scale: Scale) -> Self {
        let count = if let Scale::Field(_) = scale { 4 } else { rng.usize(1..=2) };
        let points = some_of(rng, scale.edges(), count).into_iter().map(Point::Literal).collect();
        Self { scale, points }
    }

    /// A line, and values for its constants that leave no stretch empty.
    pub fn with_constants(rng: &mut Rng) -> (Self, Vec<i128>) {
        let scales = [Scale::Unsigned, Scale::Signed, Scale::Char, Scale::Float, Scale::Duration];
        let scale = pick(rng, &scales);
        let count = pick(rng, &[1, 2, 2, 3, 3]);
        let has_literal = scale != Scale::Duration && chance(rng, 40);
        let mut values = some_of(rng, scale.marks(), count + usize::from(has_literal));
        let mut points: Vec<Point> = (0..count).map(Point::Constant).collect();
        if has_literal {
            let place = rng.usize(..=count);
            points.insert(place, Point::Literal(values.remove(place)));
        }
        (Self { scale, points }, values)
    }

    /// Whether a literal is the least or the greatest integer of its type.
    pub fn touches_an_end(&self) -> bool {
        matches!(self.scale, Scale::Unsigned | Scale::Signed)
            && self.scale.ends().iter().any(|&end| self.points.contains(&Point::Literal(end)))
    }

    /// Each point and its neighbours, so that every stretch between points has one.
    pub fn samples(&self, constants: &[i128]) -> Vec<i128> {
        let [least, greatest] = self.scale.ends();
        let points = self.points.iter().filter_map(|point| rank(point.value(constants)));
        let near = points.flat_map(|point| [point - 1, point, point + 1]);
        let mut samples: Vec<i128> = near.map(|number| number.clamp(least, greatest)).collect();
        if self.scale == Scale::Float {
            samples.extend([NAN, MINUS_ZERO]);
        }
        samples.sort_unstable();
        samples.dedup();
        samples
    }

    /// Values for `count` constants in every order, with and without equal ones.
    pub fn arrangements(&self, rng: &mut Rng, count: usize) -> Vec<Vec<i128>> {
        let mut arrangements = Vec::new();
        for ranks in crate::product(&vec![(0..count).collect(); count]) {
            let distinct = ranks.iter().max().unwrap() + 1;
            if (0..distinct).all(|rank| ranks.contains(&rank)) {
                // Only rising constants have much chance to build, so they get more tries.
                for _ in 0..if ranks.is_sorted() { 3 } else { 1 } {
                    let values = self.awkward_values(rng, distinct);
                    arrangements.push(ranks.iter().map(|&rank| values[rank]).collect::<Vec<_>>());
                }
            }
        }
        if self.scale == Scale::Float {
            for odd in [NAN, MINUS_ZERO] {
                let mut values = self.awkward_values(rng, count);
                values[rng.usize(..count)] = odd;
                arrangements.push(values);
            }
        }
        arrangements
    }

    fn awkward_values(&self, rng: &mut Rng, count: usize) -> Vec<i128> {
        let [least, greatest] = self.scale.ends();
        let middle = pick(rng, &self.scale.marks());
        let pool = match rng.u8(..3) {
            0 => vec![least, least + 1, greatest - 1, greatest],
            1 => vec![least, middle - 1, middle, middle + 1, greatest],
            _ => self.scale.edges(),
        };
        some_of(rng, pool, count)
    }
}
