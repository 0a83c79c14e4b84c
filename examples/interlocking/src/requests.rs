//! Decides whether a route may be set, and which way its overlap takes.

use dectab::dectab;
use station::{GoalId, PointId, Position, RouteId, SectionId, SignalId};

use crate::claims::Kind;
use crate::cycle::{Cycle, about};
use crate::orders::{Checked, unless};
use crate::plan::facing;
use crate::replies::Request;
use crate::{Direction, Element, Need, Observer, Overlap, Point, Reason, RoutePhase};

fn is_locked_wrongly(point: &Point, needed: Position) -> bool {
    point.is_locked && point.wanted != needed
}

fn is_kept_wrongly(point: &Point, needed: Position) -> bool {
    point.kept == Some(needed.opposite())
}

impl<O: Observer> Cycle<'_, O> {
    pub fn set_route(&mut self, number: u32, start: SignalId, goal: GoalId, way: usize) -> Checked {
        let plan = self.plan;
        let is_it = |&id: &RouteId| (plan.routes[id].goal, plan.routes[id].way) == (goal, way);
        let id = plan.routes_from(start).iter().copied().find(is_it);
        let interdicted = id.and_then(|id| self.find_interdiction(id));
        let locked = id.and_then(|id| {
            self.find_point(plan.routes[id].points.iter().copied(), is_locked_wrongly)
        });
        let used = id.and_then(|id| self.find_refused_section(id));
        let is_defined = id.is_some();
        let is_goal_locked = self.state.locked_goals[goal];
        let [has_interdiction, has_point_locked_wrongly, has_section_in_use] =
            [interdicted, locked, used].map(|found| found.is_some());
        let reason = dectab!(
            file = "../../tables/interlocking/route_request.dt",
            trace = about(None, self.observer)
        );
        let culprit = match reason {
            Reason::Interdicted => interdicted,
            Reason::LockedWrongly => locked,
            Reason::InUse => used,
            _ => Some(Element::Goal(goal)),
        };
        let id = id.ok_or((reason, culprit))?;
        let checked = unless(reason, culprit).and_then(|()| {
            if plan.protection.is_full() {
                self.state.routes[id].overlap.way = self.check_protection(id)?;
            }
            Ok(())
        });
        self.request_route(id, &Request { number: Some(number), refusal: checked.err() });
        Ok(())
    }

    /// A route may take up what an emergency release has left it, unless a train may be there.
    fn find_refused_section(&self, id: RouteId) -> Option<Element> {
        let plan = &self.plan.routes[id];
        let may_renew =
            self.state.routes[id].phase == RoutePhase::Remnant && self.rearmost_train(id).is_none();
        let is_refused = |&(index, &section): &(usize, &SectionId)| {
            !(may_renew && self.holds(id, section)
                || self.state.sections[section].grants(plan.kind_of_claim(index)))
        };
        plan.sections.iter().enumerate().find(is_refused).map(|(_, &id)| Element::Section(id))
    }

    /// Gives the index of the overlap to take.
    fn check_protection(&mut self, id: RouteId) -> Checked<usize> {
        let plan = &self.plan.routes[id];
        let opposed = self.find_opposed(id);
        let is_signal_kept = self.state.signals[plan.start].keepers > 0;
        let overlapped = self.find_section(plan.sections.iter().copied(), |section| {
            section.overlap.is_some_and(|other| !self.plan.follows(id, other))
        });
        let kept = self.find_point(plan.points.iter().copied(), is_kept_wrongly);
        let unguarded =
            plan.flank.guards.iter().find_map(|guard| self.refusal_of_guard(guard.need));
        let overlap = self.choose_overlap(id);
        let [is_opposed, is_in_overlap, has_point_kept_wrongly, lacks_flank, lacks_overlap] =
            [opposed, overlapped, kept, unguarded, overlap.err()].map(|found| found.is_some());
        let reason = dectab!(
            file = "../../tables/interlocking/protection_request.dt",
            trace = about(None, self.observer)
        );
        let culprit = match reason {
            Reason::Opposed => opposed,
            Reason::InOverlap => overlapped,
            Reason::KeptWrongly => kept,
            Reason::NoFlank => unguarded,
            Reason::NoOverlap => overlap.err(),
            _ => Some(Element::Signal(plan.start)),
        };
        unless(reason, culprit).map(|()| overlap.unwrap_or_default())
    }

    /// A signal that faces the route's goal on a single line, and to which a train is sent.
    fn find_opposed(&self, id: RouteId) -> Option<Element> {
        let mut facing = facing(&self.plan.signals, self.plan.routes[id].locks_direction?);
        facing.find(|&id| self.state.signals[id].direction != Direction::Open).map(Element::Signal)
    }

    fn refusal_of_point(&self, point: (PointId, Position)) -> Option<Element> {
        self.find_point([point], |own, needed| {
            is_kept_wrongly(own, needed) || is_locked_wrongly(own, needed)
        })
    }

    fn refusal_of_guard(&self, need: Need) -> Option<Element> {
        match need {
            Need::Point(point, position) => self.refusal_of_point((point, position)),
            Need::Signal(signal) => {
                let is_set = |&id: &RouteId| self.holds(id, self.plan.routes[id].sections[0]);
                self.plan.routes_from(signal).iter().any(is_set).then_some(Element::Signal(signal))
            }
            Need::Free(section) | Need::Seat(section) => {
                self.find_section([section], |section| !section.grants(Kind::Flank))
            }
        }
    }

    /// Of those that can be had, the one for which the fewest points must move.
    fn choose_overlap(&self, id: RouteId) -> Result<usize, Element> {
        let refusal = |overlap: &Overlap| {
            let taken = self.find_section(overlap.sections.iter().copied(), |section| {
                section.overlap.is_some()
                    || section.holder.is_some_and(|holder| !self.plan.follows(holder.route, id))
            });
            taken.or_else(|| overlap.points.iter().find_map(|&point| self.refusal_of_point(point)))
        };
        let throws = |overlap: &Overlap| {
            overlap
                .points
                .iter()
                .filter(|&&(id, needed)| self.state.points[id].wanted != needed)
                .count()
        };
        if let Some(&section) = self.held_overlap(id).and_then(|held| held.sections.first()) {
            return Err(Element::Section(section));
        }
        let overlaps = self.plan.routes[id].overlaps.iter().enumerate();
        let best =
            overlaps.min_by_key(|(_, overlap)| (refusal(overlap).is_some(), throws(overlap)));
        best.map_or(Ok(0), |(way, overlap)| refusal(overlap).map_or(Ok(way), Err))
    }
}
