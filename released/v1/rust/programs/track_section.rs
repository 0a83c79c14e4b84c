//! A machine of 13 states, whose table may take only the transitions that it declares.

use dectab::dectab;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Claims {
    Unclaimed,
    Overlap,
    Flank,
    Path,
    Goal,
    OverlapFlank,
    TwoFlanks,
    PathFlank,
    GoalOverlap,
    GoalFlank,
    OverlapTwoFlanks,
    PathTwoFlanks,
    GoalTwoFlanks,
}

/// What a route wants a section for.
#[derive(Clone, Copy, Debug)]
enum Kind {
    Path,
    Goal,
    Overlap,
    Flank,
}

struct Section {
    claims: Claims,
}

impl Section {
    /// Takes a claim or gives it up, and tells whether that was possible.
    fn request(&mut self, is_claim: bool, kind: Kind) -> bool {
        dectab!(file = "tables/machines/section_claims.dt")
    }
}

fn main() {
    let mut section = Section { claims: Claims::Unclaimed };
    for (is_claim, kind) in [
        (true, Kind::Flank),
        (true, Kind::Path),
        (true, Kind::Overlap),
        (true, Kind::Flank),
        (false, Kind::Path),
        (false, Kind::Flank),
        (false, Kind::Flank),
        (true, Kind::Goal),
        (true, Kind::Overlap),
    ] {
        let request = format!("{} {kind:?}", if is_claim { "claim" } else { "release" });
        let answer = if section.request(is_claim, kind) { "granted" } else { "refused" };
        println!("{request:14} {answer}, now {:?}", section.claims);
    }
}
