//! The values that pass a test, and the cell that says so.
//!
//! `not(1, [5..9])` is all but two *pieces*, and has the cell `!(1 | >= 5 && <= 9)`. Pieces stay as
//! they are written, so that people know their rules again.

use std::cmp::Ordering;

use super::feel::{Comparison, Expression, Kind, Literal, Test};

#[derive(Clone, PartialEq)]
pub struct Values {
    is_negated: bool,
    pieces: Vec<Piece>,
    /// What the test says of `null`. `null < 5` is neither true nor false, and so is its negation.
    null: Option<bool>,
}

/// One value, or a range.
#[derive(Clone, PartialEq)]
struct Piece {
    low: Option<End>,
    high: Option<End>,
}

#[derive(Clone, PartialEq)]
struct End {
    value: Literal,
    is_inside: bool,
}

impl End {
    /// The same border, as an end of the values on its other side.
    fn flipped(&self) -> Self {
        Self { value: self.value.clone(), is_inside: !self.is_inside }
    }

    /// Of two ends on one side, the one that lies further `inwards`.
    fn inner(one: Option<&Self>, other: Option<&Self>, inwards: Ordering) -> Option<Self> {
        let (Some(one), Some(other)) = (one, other) else { return one.or(other).cloned() };
        let order = one.value.order(&other.value);
        Some(if order == inwards || order.is_eq() && !one.is_inside { one } else { other }.clone())
    }
}

impl Piece {
    fn and(&self, other: &Self) -> Option<Self> {
        let low = End::inner(self.low.as_ref(), other.low.as_ref(), Ordering::Greater);
        let high = End::inner(self.high.as_ref(), other.high.as_ref(), Ordering::Less);
        let has_values = low.as_ref().zip(high.as_ref()).is_none_or(|(low, high)| {
            let order = low.value.order(&high.value);
            order.is_lt() || order.is_eq() && low.is_inside && high.is_inside
        });
        has_values.then_some(Self { low, high })
    }

    fn without(&self, other: &Self) -> Vec<Self> {
        let below = other.low.as_ref().map(|low| Self { low: None, high: Some(low.flipped()) });
        let above = other.high.as_ref().map(|high| Self { low: Some(high.flipped()), high: None });
        below.iter().chain(&above).filter_map(|outside| self.and(outside)).collect()
    }

    fn only(&self) -> Option<&Literal> {
        self.low.as_ref().filter(|_| self.low == self.high).map(|end| &end.value)
    }

    fn pattern(&self, spell: &dyn Fn(&Literal) -> String) -> String {
        // Each day reaches up to the next, so that no gap is left after the 31st.
        let next = |end: &End| end.value.next_moment();
        let low = self.low.as_ref().map(|end| match next(end) {
            Some(next) if !end.is_inside => format!(">= {}", spell(&next)),
            _ => format!("{} {}", if end.is_inside { ">=" } else { ">" }, spell(&end.value)),
        });
        let high = self.high.as_ref().map(|end| match next(end) {
            Some(next) if end.is_inside => format!("< {}", spell(&next)),
            _ => format!("{} {}", if end.is_inside { "<=" } else { "<" }, spell(&end.value)),
        });
        match self.only().filter(|value| value.next_moment().is_none()) {
            Some(value) => spell(value),
            None => low.into_iter().chain(high).collect::<Vec<_>>().join(" && "),
        }
    }
}

impl Values {
    /// `-`
    pub const ALL: Self = Self { is_negated: true, pieces: Vec::new(), null: Some(true) };

    /// The values that compare so with `value`.
    pub fn of(comparison: Comparison, value: &Literal) -> Self {
        let end = |is_inside| Some(End { value: value.clone(), is_inside });
        let (low, high) = match comparison {
            Comparison::Unequal => return Self::of(Comparison::Equal, value).not(),
            _ if *value == Literal::Null => {
                return Self { is_negated: false, pieces: Vec::new(), null: Some(true) };
            }
            Comparison::Equal => (end(true), end(true)),
            Comparison::Below | Comparison::AtMost => (None, end(comparison == Comparison::AtMost)),
            Comparison::Above | Comparison::AtLeast => {
                (end(comparison == Comparison::AtLeast), None)
            }
        };
        let null = (comparison == Comparison::Equal).then_some(false);
        Self { is_negated: false, pieces: vec![Piece { low, high }], null }
    }

    pub fn not(self) -> Self {
        Self { is_negated: !self.is_negated, null: self.null.map(|holds| !holds), ..self }
    }

    pub fn and(mut self, other: Self) -> Self {
        let null = match (self.null, other.null) {
            (Some(false), _) | (_, Some(false)) => Some(false),
            (one, other) => one.and(other),
        };
        match (self.is_negated, other.is_negated) {
            (true, true) => self.pieces.extend(other.pieces),
            (true, false) => return other.and(self),
            (false, true) => {
                for hole in &other.pieces {
                    self.pieces =
                        self.pieces.iter().flat_map(|piece| piece.without(hole)).collect();
                }
            }
            (false, false) => {
                let mut pieces = Vec::new();
                for piece in &self.pieces {
                    for part in other.pieces.iter().filter_map(|other| piece.and(other)) {
                        if !pieces.contains(&part) {
                            pieces.push(part);
                        }
                    }
                }
                self.pieces = pieces;
            }
        }
        Self { null, ..self }
    }

    pub fn or(self, other: Self) -> Self {
        self.not().and(other.not()).not()
    }

    pub fn is_all(&self) -> bool {
        self.is_negated && self.pieces.is_empty()
    }

    pub fn is_negated(&self) -> bool {
        self.is_negated && !self.is_all()
    }

    pub fn has_null(&self) -> bool {
        self.null == Some(true)
    }

    /// Whether it holds a value of `kind`. `null` is none.
    pub fn has_some(&self, kind: Kind) -> bool {
        if kind == Kind::Truth {
            return self.contains(&Literal::Truth(true)) || self.contains(&Literal::Truth(false));
        }
        let everything = vec![Piece { low: None, high: None }];
        !Self { is_negated: false, pieces: everything, null: None }
            .and(self.clone())
            .pieces
            .is_empty()
    }

    pub fn contains(&self, value: &Literal) -> bool {
        self.position(value).is_some() != self.is_negated
    }

    /// The number of the first piece that holds `value`.
    pub fn position(&self, value: &Literal) -> Option<usize> {
        let own = Self::of(Comparison::Equal, value).pieces.pop()?;
        self.pieces.iter().position(|piece| piece.and(&own).is_some())
    }

    /// The strings, if it is a plain list of those.
    pub fn texts(&self) -> Option<Vec<&str>> {
        let texts = self.pieces.iter().map(|piece| piece.only()?.text());
        texts.collect::<Option<Vec<_>>>().filter(|texts| !self.is_negated && !texts.is_empty())
    }

    /// The first piece that has none of the `allowed` values, as a pattern.
    pub fn stray(&self, allowed: &Self) -> Option<String> {
        let is_stray = |piece: &&Piece| {
            let own = Self { is_negated: false, pieces: vec![(*piece).clone()], null: None };
            own.and(allowed.clone()).pieces.is_empty()
        };
        self.pieces.iter().find(is_stray).map(|piece| piece.pattern(&Literal::pattern))
    }

    /// The cell in a row of `kind`. There must be some value that it matches.
    pub fn cell(
        &self,
        kind: Kind,
        is_optional: bool,
        spell: &dyn Fn(&Literal) -> String,
    ) -> String {
        let truths = [true, false].map(|truth| self.contains(&Literal::Truth(truth)));
        let patterns: Vec<String> = self.pieces.iter().map(|piece| piece.pattern(spell)).collect();
        let is_token = |pattern: &str| !pattern.starts_with(['<', '>', '-']);
        let negation = if self.is_negated { "!" } else { "" };
        let cell = match (kind, truths, &patterns[..]) {
            (Kind::Truth, [true, false], _) => if is_optional { "true" } else { "y" }.to_owned(),
            (Kind::Truth, [false, true], _) => if is_optional { "false" } else { "n" }.to_owned(),
            (Kind::Truth, ..) | (_, _, []) => "-".to_owned(),
            (_, _, [only]) if is_token(only) => format!("{negation}{only}"),
            _ => format!("{negation}({})", patterns.join(" | ")),
        };
        if !is_optional {
            return cell;
        }
        let inner = cell.strip_prefix('(').and_then(|cell| cell.strip_suffix(')')).unwrap_or(&cell);
        match (inner, self.has_null()) {
            _ if !self.has_some(kind) => "None".to_owned(),
            ("-", true) => cell,
            ("-", false) => "(Some(_))".to_owned(),
            (_, true) => format!("(Some({inner}) | None)"),
            (_, false) => format!("(Some({inner}))"),
        }
    }
}

/// The values that pass `test`, all of whose comparisons have one subject and then a literal.
pub fn values_of(test: &Test) -> Result<Values, String> {
    fold(test, &mut |_, comparison, right| {
        let literal = right.literal().unwrap_or(&Literal::Null);
        ordered(comparison, literal.kind())?;
        Ok(Values::of(comparison, literal))
    })
}

type Leaf<'a> = dyn FnMut(&Expression, Comparison, &Expression) -> Result<Values, String> + 'a;

pub fn fold(test: &Test, leaf: &mut Leaf) -> Result<Values, String> {
    match test {
        Test::Compare(left, comparison, right) => leaf(left, *comparison, right),
        Test::Not(inner) => Ok(fold(inner, leaf)?.not()),
        Test::All(parts) => {
            parts.iter().try_fold(Values::ALL, |all, part| Ok(all.and(fold(part, leaf)?)))
        }
        Test::Any(parts) => {
            parts.iter().try_fold(Values::ALL.not(), |any, part| Ok(any.or(fold(part, leaf)?)))
        }
    }
}

/// Refuses a comparison that values of `kind` have no order for.
pub fn ordered(comparison: Comparison, kind: Option<Kind>) -> Result<(), String> {
    let what = match kind {
        _ if !comparison.is_order() => return Ok(()),
        Some(kind @ (Kind::Text | Kind::Truth)) => format!("a range of {}", kind.plural()),
        None => "a range that ends in `null`".to_owned(),
        Some(Kind::Integer | Kind::Decimal | Kind::Date | Kind::DateTime) => return Ok(()),
    };
    Err(format!("it holds {what}, which a table's cell cannot say"))
}
