//! Nothing says on which side the stubs stand, so each side is tried.
//!
//! With the true side, a strip has a word for its stub and fields that look alike, as in
//! `Member?,yes,no`. With a wrong one, it is something like `yes,x,5`. If two sides make sense, and
//! no heading or type speaks for one, the sheet is refused.

use dectab_core::review::{StubKind, stub_kind};

use super::content::are_codes;
use super::grid::Record;
use super::labels;
use super::look::{Look, is_letter};
use super::outline::Outline;
use super::strip::Strip;
use crate::import::hints::Side;

/// What speaks for one side.
struct Case {
    outline: Outline,
    /// From what is there to tell the layout: headings, types and the names of rules.
    marks: isize,
    /// From how alike the fields of each strip look.
    likeness: isize,
    is_mixed: bool,
    /// Whether hardly any table has this shape.
    is_odd: bool,
}

/// Reads `body` in the way that is `given`, or else in the one way that makes sense.
pub fn best_outline(body: &[Record], given: Option<Side>) -> Result<Outline, String> {
    if let Some(side) = given {
        return Ok(Outline::with_stubs_on(side, body));
    }
    let sides = [Side::Left, Side::Right, Side::Top];
    let mut cases: Vec<Case> = sides.into_iter().filter_map(|side| Case::of(side, body)).collect();
    let wins = |at: &usize| {
        cases.iter().enumerate().all(|(other, rival)| other == *at || cases[*at].beats(rival))
    };
    if let Some(best) = (0..cases.len()).find(wins) {
        return Ok(cases.swap_remove(best).outline);
    }
    let corner = body.iter().flatten().find(|field| !field.is_empty());
    let corner = corner.ok_or("the sheet holds no table")?;
    Err(corner.error("it is unclear where the stubs of this table stand; settle it with `--stubs left`, `--stubs right` or `--stubs top`"))
}

impl Case {
    /// `None` if something that cannot be a stub would be one.
    fn of(side: Side, body: &[Record]) -> Option<Self> {
        let outline = Outline::with_stubs_on(side, body);
        let strips = &outline.strips;
        let last = strips.last().filter(|last| !last.fields.is_empty())?;
        let headings = strips.iter().filter(|strip| strip.starts.is_some()).count()
            + usize::from(outline.ends_with_heading);
        let marks = strips.iter().map(stub_marks).sum::<Option<isize>>()?
            + 4 * headings.cast_signed()
            + isize::from(outline.names.is_some())
            - repeated_stubs(strips).cast_signed();
        let likenesses: Vec<isize> = strips.iter().map(likeness).collect();
        let is_odd = strips.len() == 1
            || last.fields.len() == 1
            || last.looks().any(|look| look == Look::Range)
            || side == Side::Right && !strips.iter().any(Strip::has_only_ticks);
        Some(Self {
            marks,
            likeness: likenesses.iter().sum(),
            is_mixed: likenesses.iter().any(|&own| own < 0),
            is_odd,
            outline,
        })
    }

    fn beats(&self, rival: &Self) -> bool {
        let lead = self.marks - rival.marks;
        // One odd field must not turn a table on its side, so a mixed rival must lose on points.
        let is_ahead = lead + self.likeness > rival.likeness;
        match (self.is_odd, rival.is_odd) {
            _ if lead.abs() > 2 => lead > 0,
            (false, true) => true,
            (true, false) => false,
            _ if self.is_mixed || rival.is_mixed => is_ahead,
            _ => lead > 0,
        }
    }
}

fn repeated_stubs(strips: &[Strip]) -> usize {
    let mut stubs: Vec<&str> = strips.iter().map(|strip| strip.stub.text.as_str()).collect();
    stubs.sort_unstable();
    stubs.windows(2).filter(|pair| pair[0] == pair[1]).count()
}

fn is_typed(strip: &Strip) -> bool {
    matches!(stub_kind(&strip.stub.text), Some(StubKind::Typed(_) | StubKind::Result(_)))
}

/// `None` if the stub cannot be one.
fn stub_marks(strip: &Strip) -> Option<isize> {
    let stub = strip.stub.text.as_str();
    let look = Look::of(stub);
    // `Over 65` may be a stub.
    let is_worded = look == Look::Range && stub.starts_with(char::is_uppercase);
    if is_worded || look == Look::Wild || look != Look::Word && is_letter(stub) {
        Some(-1)
    } else if look != Look::Word {
        None
    } else if is_typed(strip) {
        Some(3)
    } else if labels::is_numbering(stub) && stub.starts_with('R') {
        // `R2` names a rule, and no condition.
        Some(-3)
    } else {
        Some(isize::from(stub.ends_with('?')))
    }
}

/// Below zero if the fields are of several families.
fn likeness(strip: &Strip) -> isize {
    #[derive(Clone, Copy, PartialEq)]
    enum Family {
        Truths,
        Ticks,
        Numbers,
        Words,
    }
    let mut families = strip.looks().filter_map(|look| match look {
        Look::Dash | Look::Wild => None,
        Look::Truth(_) => Some(Family::Truths),
        Look::Tick => Some(Family::Ticks),
        Look::Number | Look::Range => Some(Family::Numbers),
        Look::Word => Some(Family::Words),
    });
    match families.next() {
        _ if is_typed(strip) || are_codes(strip) => 0,
        Some(first) if families.any(|family| family != first) => -3,
        Some(Family::Truths | Family::Ticks) => 2,
        Some(Family::Numbers) => 1,
        Some(Family::Words) | None => 0,
    }
}
