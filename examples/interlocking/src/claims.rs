//! What a route takes hold of, and gives up again: sections, the lie of points, and signals.

use dectab::dectab;
use station::{PointId, Position, RouteId, SectionId};

use crate::cycle::Cycle;
use crate::elements::{SectionEvent, states};
use crate::{Holder, Need, Observer, Section, SectionPhase};

states! {
    #[doc = dectab::markdown!(file = "../../tables/machines/section_claims.dt")]
    Claims {
        Unclaimed, Overlap, Flank, Path, Goal, OverlapFlank, TwoFlanks, PathFlank, GoalOverlap,
        GoalFlank, OverlapTwoFlanks, PathTwoFlanks, GoalTwoFlanks
    }
}

/// What a route wants a section for.
#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Path,
    Goal,
    Overlap,
    Flank,
}

impl Section {
    /// Takes a claim or gives it up, and tells whether that was possible.
    fn request(&mut self, is_claim: bool, kind: Kind) -> bool {
        dectab!(file = "../../tables/machines/section_claims.dt", sealed)
    }

    /// An overlap makes way for a path or a goal, and comes back after it. Whether the route is one
    /// that may take it over is decided before.
    fn change(&mut self, is_claim: bool, kind: Kind) -> bool {
        let moves_overlap = self.overlap.is_some() && matches!(kind, Kind::Path | Kind::Goal);
        if moves_overlap && is_claim {
            self.request(false, Kind::Overlap);
        }
        let is_granted = self.request(is_claim, kind);
        if moves_overlap && !is_claim {
            self.request(true, Kind::Overlap);
        }
        if self.claims == Claims::Unclaimed {
            self.forget_doubt();
        }
        is_granted
    }

    /// Another route may still be waiting for a section that is shared.
    pub(crate) fn forget_doubt_unless_shared(&mut self) {
        let has_one_claim =
            matches!(self.claims, Claims::Path | Claims::Goal | Claims::Overlap | Claims::Flank);
        if has_one_claim && (self.holder.is_none() || self.overlap.is_none()) {
            self.forget_doubt();
        }
    }

    pub(crate) fn grants(&self, kind: Kind) -> bool {
        self.clone().change(true, kind)
    }

    fn set_overlap(&mut self, route: Option<RouteId>) {
        self.overlap = route;
        if self.holder.is_none() {
            self.change(route.is_some(), Kind::Overlap);
        }
    }
}

/// Counts a route in or out.
fn count(keepers: &mut u32, is_claim: bool) {
    *keepers = if is_claim { *keepers + 1 } else { *keepers - 1 };
}

impl<O: Observer> Cycle<'_, O> {
    /// A route that an emergency release has left with some sections starts afresh.
    pub fn claim_route(&mut self, id: RouteId) {
        self.release_route(id);
        self.state.routes[id].released = 0;
        for (index, &section) in self.plan.routes[id].sections.iter().enumerate() {
            let holder = Holder { route: id, index };
            self.state.sections[section].holder = Some(holder);
            self.change_hold(section, holder, true);
            self.step_section(section, SectionEvent::Claim);
        }
    }

    pub fn release_route(&mut self, id: RouteId) {
        for &section in &self.plan.routes[id].sections {
            if self.holds(id, section) {
                self.step_section(section, SectionEvent::Release);
            }
        }
    }

    pub fn holds(&self, route: RouteId, section: SectionId) -> bool {
        self.state.sections[section].holder.is_some_and(|holder| holder.route == route)
    }

    /// Call this once a section's machine has changed its state.
    pub fn give_up_if_unclaimed(&mut self, id: SectionId) {
        let section = &mut self.state.sections[id];
        if let Some(holder) = section.holder.take_if(|_| section.phase == SectionPhase::Unclaimed) {
            self.state.routes[holder.route].released += 1;
            self.change_hold(id, holder, false);
        }
    }

    /// A section goes with its points, and with the flank protection that lasts until it.
    fn change_hold(&mut self, id: SectionId, holder: Holder, is_claim: bool) {
        let plan = &self.plan.routes[holder.route];
        self.state.sections[id].change(is_claim, plan.kind_of_claim(holder.index));
        for &(point, position) in &plan.points {
            if self.plan.point_sections[point] == id {
                self.keep_point(point, position, is_claim);
            }
        }
        for guard in plan.flank.guards.iter().filter(|guard| guard.until == id) {
            match guard.need {
                Need::Point(point, position) => self.keep_point(point, position, is_claim),
                Need::Signal(signal) => count(&mut self.state.signals[signal].keepers, is_claim),
                Need::Free(section) | Need::Seat(section) => {
                    self.state.sections[section].change(is_claim, Kind::Flank);
                }
            }
        }
    }

    pub fn change_overlap(&mut self, id: RouteId, is_claim: bool) {
        let overlap = &self.plan.routes[id].overlaps[self.state.routes[id].overlap.way];
        for &section in &overlap.sections {
            self.state.sections[section].set_overlap(is_claim.then_some(id));
        }
        for &(point, position) in &overlap.points {
            self.keep_point(point, position, is_claim);
        }
    }

    fn keep_point(&mut self, id: PointId, position: Position, is_claim: bool) {
        let point = &mut self.state.points[id];
        count(&mut point.keepers, is_claim);
        point.kept = (point.keepers > 0).then_some(position);
    }
}
