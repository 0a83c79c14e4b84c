//! Nothing says on which side the stubs stand, so each side is tried and scored.
//!
//! With the true side, a strip has a word for its stub and fields that look alike, as in
//! `Member?,yes,no`. With a wrong one, it is something like `yes,x,5`.

use dectab_core::review::{StubKind, stub_kind};

use super::grid::Record;
use super::labels;
use super::look::{Look, is_letter};
use super::outline::{Outline, Strip};
use crate::import::hints::Side;

/// Reads `body` in the way that is `given`, or else in the one way that makes the most sense.
pub fn best_outline(body: &[Record], given: Option<Side>) -> Result<Outline, String> {
    if let Some(side) = given {
        return Ok(Outline::with_stubs_on(side, body));
    }
    let mut scored = Vec::new();
    for side in [Side::Left, Side::Right, Side::Top] {
        let outline = Outline::with_stubs_on(side, body);
        if let Some(score) = outline_score(&outline) {
            scored.push((score, outline));
        }
    }
    scored.sort_by_key(|&(score, _)| score);
    if let Some((best, outline)) = scored.pop()
        && scored.iter().all(|&(score, _)| score < best)
    {
        return Ok(outline);
    }
    let corner = body.iter().flatten().find(|field| !field.is_empty());
    let corner = corner.ok_or("the sheet holds no table")?;
    Err(corner.error("it is unclear where the stubs of this table stand; settle it with `--stubs left`, `--stubs right` or `--stubs top`"))
}

/// How much sense the outline makes, if it makes any.
fn outline_score(outline: &Outline) -> Option<isize> {
    let strips = &outline.strips;
    if strips.iter().all(|strip| strip.fields.is_empty()) {
        return None;
    }
    let of_strips = strips.iter().map(strip_score).sum::<Option<isize>>()?;
    let headings = strips.iter().filter(|strip| strip.starts.is_some()).count()
        + usize::from(outline.ends_with_heading);
    let of_names = isize::from(outline.names.is_some());
    Some(of_strips + 4 * headings.cast_signed() + of_names - repeated_stubs(strips).cast_signed())
}

fn repeated_stubs(strips: &[Strip]) -> usize {
    let mut stubs: Vec<&str> = strips.iter().map(|strip| strip.stub.text.as_str()).collect();
    stubs.sort_unstable();
    stubs.windows(2).filter(|pair| pair[0] == pair[1]).count()
}

/// `None` if the stub cannot be one.
fn strip_score(strip: &Strip) -> Option<isize> {
    let stub = strip.stub.text.as_str();
    let is_word = Look::of(stub) == Look::Word;
    if !is_word && !is_letter(stub) {
        None
    } else if matches!(stub_kind(stub), Some(StubKind::Typed(_) | StubKind::Result(_))) {
        Some(3)
    } else if labels::is_numbering(stub) && stub.starts_with('R') {
        // `R2` names a rule, and no condition.
        Some(-3)
    } else if is_word {
        Some(fields_score(strip))
    } else {
        Some(-1)
    }
}

fn fields_score(strip: &Strip) -> isize {
    #[derive(Clone, Copy, PartialEq)]
    enum Family {
        Truths,
        Ticks,
        Numbers,
        Words,
    }
    let mut families = strip.looks().filter_map(|look| match look {
        Look::Dash => None,
        Look::Truth(_) => Some(Family::Truths),
        Look::Tick => Some(Family::Ticks),
        Look::Number | Look::Range => Some(Family::Numbers),
        Look::Word => Some(Family::Words),
    });
    let Some(first) = families.next() else { return 0 };
    if families.any(|family| family != first) {
        return -3;
    }
    match first {
        Family::Truths | Family::Ticks => 2,
        Family::Numbers => 1,
        Family::Words => 0,
    }
}
