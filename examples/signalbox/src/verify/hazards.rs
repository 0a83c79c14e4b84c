//! What full protection is for: a train that slides past its signal, a wagon that rolls, and two
//! trains nose to nose. Each follows the blades as they lie, and knows nothing of the tables.

use interlocking::{Element, Interlocking, Protection, RoutePhase};
use station::{Kind, PointId, Port, Position, RouteId, SectionId};

use crate::Site;
use crate::field::{Blades, Field, Train};
use crate::site::USUAL_OVERLAP;

/// A hazard that `verify` can try.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Hazard {
    /// A train slides past a stop signal by less than the overlap
    Overrun,
    /// A wagon rolls away
    Roll,
    /// Two trains are sent nose to nose
    Deadlock,
}

/// The field and the outputs at one moment.
pub(crate) struct Scene<'a> {
    pub site: &'a Site,
    pub core: &'a Interlocking,
    pub field: &'a Field,
}

impl Scene<'_> {
    /// The route in a section, if a train may be on its way through.
    fn live_route(&self, section: SectionId) -> Option<RouteId> {
        let route = self.core.sections[section].holder?.route;
        let phase = self.core.routes[route].phase;
        (!matches!(phase, RoutePhase::Setting | RoutePhase::Stopped | RoutePhase::Remnant))
            .then_some(route)
    }

    /// What a train would hit, if it slid on. The error says why it cannot.
    pub fn overrun(&self, train: &Train) -> Result<Option<String>, &'static str> {
        let Site { station, plan, .. } = self.site;
        let signal = train
            .signal_at(station, train.head)
            .filter(|&signal| train.may_slide() && !self.core.signals[signal].phase.is_proceed());
        let signal = signal.ok_or("that train is not running up to a stop signal at speed")?;
        // `routes` names each overlap that is cut short.
        let routes = plan.routes.iter().filter(|route| route.goal == station.signals[signal].goal);
        let cut = routes.flat_map(|route| &route.overlaps).filter(|overlap| overlap.is_cut);
        let full = if let Protection::Full { overlap } = plan.protection {
            overlap
        } else {
            USUAL_OVERLAP
        };
        let mut left = cut.map(|overlap| overlap.length).fold(full, f64::min);
        let mut head = train.head;
        let harm =
            |what: String| Ok(Some(format!("train {} overruns its signal {what}", train.number)));
        for _ in &station.parts {
            let Some(entry) = station.across(head).filter(|_| left > 0.0) else { break };
            let part = &station.parts[entry.part];
            if matches!(part.kind, Kind::End { .. }) {
                break;
            }
            if self.field.occupants[part.section] > u8::from(train.sections.contains(&part.section))
            {
                return harm(format!(
                    "and collides in {}",
                    self.site.title(Element::Section(part.section))
                ));
            }
            if let Some(route) =
                self.live_route(part.section).filter(|&id| plan.routes[id].start != signal)
            {
                return harm(format!("into {}", self.site.title(Element::Route(route))));
            }
            let Some(exit) = self.field.passage(self.site, entry) else {
                return harm(format!("and derails on {}", part.name));
            };
            head = exit;
            left = if train.signal_at(station, head).is_some() { 0.0 } else { left - part.length };
        }
        Ok(None)
    }

    /// Whether a wagon from anywhere in `section` would run into the side of a train's route, over
    /// a point or a derailer that could have kept it out.
    pub fn roll(&self, section: SectionId) -> Option<String> {
        let parts = self.site.station.parts.iter_enumerated();
        let plain = parts.filter(|(_, part)| part.section == section && part.kind == Kind::Track);
        let (route, guard) = plain
            .flat_map(|(part, _)| [Port::new(part, 0), Port::new(part, 1)])
            .find_map(|entry| self.roll_from(entry))?;
        let [section, guard, route] =
            [Element::Section(section), Element::Point(guard), Element::Route(route)]
                .map(|element| self.site.title(element));
        Some(format!("a wagon rolls from {section} over {guard} into the side of {route}"))
    }

    fn roll_from(&self, mut entry: Port) -> Option<(RouteId, PointId)> {
        let Site { station, plan, .. } = self.site;
        // A signal stops no wagon, but it is all the protection that is promised from behind it.
        let mut since_signal: Vec<PointId> = Vec::new();
        for _ in 0..2 * station.parts.len() {
            let part = &station.parts[entry.part];
            if let Some(id) = self.live_route(part.section)
                && let route = &plan.routes[id]
                && let Some(step) = route.steps.iter().find(|step| step.part == entry.part)
            {
                let ends = [Some(step.exit), part.kind.exit(step.exit, step.position)];
                let is_from_side = !route.is_shunting && !ends.contains(&Some(entry.index));
                let guard = since_signal.iter().rfind(|point| !route.flank.torn.contains(point));
                return guard.filter(|_| is_from_side).map(|&guard| (id, guard));
            }
            let derailers = plan.derailers_on(entry.part);
            if derailers.iter().any(|&id| self.field.points[id].1 == Blades::At(Position::Normal)) {
                return None;
            }
            since_signal.extend(derailers);
            let exit = match part.kind {
                // It forces the blades of a trailing point.
                Kind::Point(_) if entry.index > 0 => Port::new(entry.part, 0),
                Kind::Point(point) => {
                    since_signal.push(point);
                    self.field.exit(station, entry)?
                }
                _ => self.field.exit(station, entry)?,
            };
            if station.signal_at(exit).is_some() {
                since_signal.clear();
            }
            entry = station.across(exit)?;
        }
        None
    }

    /// Whether `train` and another were sent to signals that face each other, with no point between.
    pub fn deadlock(&self, train: &Train) -> Option<String> {
        let station = &self.site.station;
        let is_sent =
            |own: &Train| own.authority.is_train() && own.signal_at(station, own.head).is_some();
        let has_no_blades = |port: &Port| station.parts[port.part].kind.point().is_none();
        let mut line = self.field.onward(station, train.head).take_while(has_no_blades);
        let facing = |port: Port| {
            let towards = station.across(port)?;
            self.field.trains.iter().find(|other| other.head == towards && is_sent(other))
        };
        let other = is_sent(train).then(|| line.find_map(facing)).flatten()?;
        Some(format!(
            "trains {} and {} stand nose to nose, and block each other",
            train.number, other.number
        ))
    }
}
