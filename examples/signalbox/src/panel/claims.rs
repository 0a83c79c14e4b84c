//! The claims table runs only when a route takes a section or gives it up, so no cycle shows it.
//! "Why?" asks it, on a copy of the state, what another route would be told now.

use dectab::dectab;
use dectab::trace::Tracer;
use interlocking::Claims;

#[derive(Clone, Copy)]
#[expect(dead_code, reason = "the table names them all, and only a path is asked for")]
enum Kind {
    Path,
    Goal,
    Overlap,
    Flank,
}

pub struct Trial {
    pub claims: Claims,
}

impl Trial {
    pub fn grants_path(mut self, tracer: &mut impl Tracer) -> bool {
        self.request(true, Kind::Path, tracer)
    }

    fn request(&mut self, is_claim: bool, kind: Kind, tracer: &mut impl Tracer) -> bool {
        dectab!(file = "../../tables/machines/section_claims.dt", trace = tracer)
    }
}
