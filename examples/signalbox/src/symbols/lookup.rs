//! The plan tells what each route needs. A symbol asks the other way round: who needs me?

use std::collections::HashMap;

use interlocking::{Claims, Element, Interlocking, Need, Plan};
use schematic::Schematic;
use station::{RouteId, SectionId};

pub struct Lookup {
    /// The routes whose flank an element can protect, each with the section until which it does.
    guards: HashMap<Element, Vec<(RouteId, SectionId)>>,
    /// For each distant signal in the picture, its index among those that the interlocking drives.
    pub driven: Vec<Option<usize>>,
}

impl Lookup {
    pub fn new(plan: &Plan, schematic: &Schematic) -> Self {
        let mut guards: HashMap<Element, Vec<_>> = HashMap::new();
        for (id, route) in plan.routes.iter_enumerated() {
            for guard in &route.flank.guards {
                let element = match guard.need {
                    Need::Point(point, _) => Element::Point(point),
                    Need::Signal(signal) => Element::Signal(signal),
                    Need::Free(section) => Element::Section(section),
                    // Trains may pass it, so only its point is marked.
                    Need::Seat(_) => continue,
                };
                guards.entry(element).or_default().push((id, guard.until));
            }
        }
        let indexes: HashMap<&String, usize> =
            plan.distants.iter().map(|distant| &distant.name).zip(0..).collect();
        let driven = schematic.distants.iter().map(|(own, _)| indexes.get(&own.id).copied());
        Self { guards, driven: driven.collect() }
    }

    /// The routes whose flank `element` protects now.
    pub fn protected(
        &self,
        element: Element,
        core: &Interlocking,
    ) -> impl Iterator<Item = RouteId> {
        // Most elements are held by no route, which spares the search.
        let is_held = match element {
            Element::Section(id) => core.sections[id].claims != Claims::Unclaimed,
            Element::Point(id) => core.points[id].kept.is_some(),
            Element::Signal(id) => core.signals[id].keepers > 0,
            Element::Goal(_) | Element::Route(_) => false,
        };
        let guards = is_held.then(|| self.guards.get(&element)).flatten().into_iter().flatten();
        guards.filter_map(|&(route, until)| {
            core.sections[until].holder.map(|holder| holder.route).filter(|&own| own == route)
        })
    }

    pub fn is_guard(&self, element: Element, core: &Interlocking) -> bool {
        self.protected(element, core).next().is_some()
    }
}
