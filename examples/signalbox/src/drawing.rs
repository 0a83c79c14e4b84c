//! A station's track plan as SVG.

use std::collections::HashMap;
use std::fmt::Write;

use dectab::trace::Tracer;
use dectab_io::escape;
use interlocking::{Element, Interlocking};
use schematic::{Owner, Schematic, Xy};
use station::Spot;

use crate::Site;
use crate::symbols::{Look, Place, Status, document};
use crate::world::World;

/// The symbols of a station, each at its place.
pub struct Drawing<'a> {
    pub(crate) site: &'a Site,
    schematic: Schematic,
    /// In the order in which they are painted. A symbol's number is its index here.
    pub(crate) symbols: Vec<Owner>,
}

impl<'a> Drawing<'a> {
    /// Lays out the station.
    pub fn new(site: &'a Site) -> Result<Self, String> {
        let station = &site.station;
        let schematic = Schematic::of(station).map_err(|error| error.to_string())?;
        let parts = station.parts.indices().map(Owner::Part);
        let lineside = station
            .goals
            .indices()
            .map(Owner::Goal)
            .chain(station.signals.indices().map(Owner::Signal));
        Ok(Self { site, schematic, symbols: parts.chain(lineside).collect() })
    }

    /// The element that orders about a symbol go to.
    pub(crate) fn element(&self, owner: Owner) -> Element {
        match owner {
            Owner::Part(id) => {
                let part = &self.site.station.parts[id];
                part.kind.point().map_or(Element::Section(part.section), Element::Point)
            }
            Owner::Signal(id) => Element::Signal(id),
            Owner::Goal(id) => Element::Goal(id),
        }
    }

    pub(crate) fn look(&self, owner: Owner, core: &Interlocking, tracer: &mut impl Tracer) -> Look {
        Look::of(Status::of(owner, (self.site, &self.schematic), core, tracer), tracer)
    }

    pub(crate) fn paint(&self, owner: Owner, look: Look) -> String {
        look.paint(match owner {
            Owner::Part(id) => Place::Part(&self.schematic.parts[id]),
            Owner::Signal(id) => Place::Joint(self.schematic.signals[id]),
            Owner::Goal(id) => Place::Joint(self.schematic.goals[id]),
        })
    }

    /// Where `spot` lies in the picture.
    #[must_use]
    pub fn locate(&self, spot: Spot) -> Xy {
        self.schematic.locate(&self.site.station, spot)
    }

    /// The plan of a station in which nothing happens, with the markup `overlay` on top.
    #[must_use]
    pub fn at_rest(&self, overlay: &str) -> String {
        let mut world = World::new(self.site);
        world.cycle(self.site, &[], &mut ());
        self.showing(&world.core, overlay)
    }

    pub(crate) fn showing(&self, core: &Interlocking, overlay: &str) -> String {
        let mut body = format!("<title>{}</title>\n", escape(&self.site.station.name));
        for (number, &owner) in self.symbols.iter().enumerate() {
            let title = escape(&self.site.title(self.element(owner)));
            let look = self.look(owner, core, &mut ());
            let _ = writeln!(
                body,
                r#"<g id="s{number}" data-symbol="{number}" aria-label="{title}"{}><title>{title}</title><g class="look">{}</g></g>"#,
                self.routing(owner),
                self.paint(owner, look)
            );
        }
        let numbers: HashMap<Owner, usize> = self.symbols.iter().copied().zip(0..).collect();
        for label in &self.schematic.labels {
            let is_section = matches!(self.element(label.owner), Element::Section(_));
            let _ = writeln!(
                body,
                r#"<text class="label" data-symbol="{}" transform="translate({})" y="4"{}>{}</text>"#,
                numbers[&label.owner],
                label.at,
                if is_section { r##" fill="#8793a1""## } else { "" },
                escape(&label.text)
            );
        }
        for (pose, number) in &self.schematic.continuations {
            let _ = writeln!(
                body,
                r##"<g transform="translate({})" fill="#79c0ff"><title>goes on at the other {number}</title><circle r="11" fill="none" stroke="#79c0ff" stroke-width="2"/><text y="4" font-weight="bold">{number}</text></g>"##,
                pose.spot(13.0, 0.0)
            );
        }
        document(self.schematic.size, &(body + overlay))
    }

    /// The attributes with which the page makes a route order of two clicks.
    fn routing(&self, owner: Owner) -> String {
        let station = &self.site.station;
        let plan = &self.site.plan;
        let goal = |id| format!(r#" data-goal="{}""#, escape(station.goal_name(id)));
        match owner {
            Owner::Part(_) => String::new(),
            Owner::Goal(id) => goal(id),
            Owner::Signal(id) => {
                let goals = plan
                    .routes_from(id)
                    .iter()
                    .map(|&route| station.goal_name(plan.routes[route].goal));
                let goals = escape(&goals.collect::<Vec<_>>().join(" "));
                format!(r#"{} data-reaches="{goals}""#, goal(station.signals[id].goal))
            }
        }
    }
}
