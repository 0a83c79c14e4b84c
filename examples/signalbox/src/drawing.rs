//! A station's track plan as SVG.

use std::collections::HashMap;
use std::fmt::Write;

use dectab::trace::Tracer;
use dectab_io::escape;
use interlocking::{Element, Interlocking};
use schematic::{Label, Owner, Pose, Schematic, Xy, text_width};
use serde_json::{Value, json};
use station::{Kind, PointId, Spot};

use crate::Site;
use crate::field::Train;
use crate::symbols::{Look, Lookup, Place, Status, document};
use crate::world::World;

/// The symbols of a station, each at its place.
pub struct Drawing<'a> {
    pub(crate) site: &'a Site,
    pub(crate) schematic: Schematic,
    pub(crate) lookup: Lookup,
    /// A symbol's number is its index here.
    pub(crate) symbols: Vec<Owner>,
}

/// What something in the plan is called.
pub(crate) struct Name {
    pub kind: &'static str,
    pub id: String,
    pub label: String,
}

impl Name {
    /// Such as `point W1`.
    pub fn caption(&self) -> String {
        format!("{} {}", self.kind, self.label)
    }
}

impl<'a> Drawing<'a> {
    /// Lays out the station.
    pub fn new(site: &'a Site) -> Result<Self, String> {
        let station = &site.station;
        let derailers: Vec<_> =
            site.plan.derailers.iter().map(|own| (&*own.name, own.part)).collect();
        let schematic =
            Schematic::with_derailers(station, &derailers).map_err(|error| error.to_string())?;
        let parts = station.parts.indices().map(Owner::Part);
        let lineside = station
            .goals
            .indices()
            .map(Owner::Goal)
            .chain(station.signals.indices().map(Owner::Signal))
            .chain((0..schematic.distants.len()).map(Owner::Distant))
            .chain((0..schematic.platforms.len()).map(Owner::Platform))
            .chain((0..derailers.len()).map(Owner::Derailer));
        let lookup = Lookup::new(&site.plan, &schematic);
        Ok(Self { site, schematic, lookup, symbols: parts.chain(lineside).collect() })
    }

    /// The interlocking drives a derailer as a point, whose id follows those of the station.
    pub(crate) fn derailer(&self, index: usize) -> PointId {
        PointId::new(self.site.station.points.len() + index)
    }

    /// The elements that orders about a symbol go to.
    pub(crate) fn elements(&self, owner: Owner) -> Vec<Element> {
        match owner {
            Owner::Part(id) => {
                let part = &self.site.station.parts[id];
                let point = part.kind.point().map(Element::Point);
                point.into_iter().chain([Element::Section(part.section)]).collect()
            }
            Owner::Signal(id) => vec![Element::Signal(id)],
            Owner::Goal(id) => vec![Element::Goal(id)],
            Owner::Derailer(index) => vec![Element::Point(self.derailer(index))],
            Owner::Distant(_) | Owner::Platform(_) => Vec::new(),
        }
    }

    pub(crate) fn name(&self, element: Element) -> Name {
        let station = &self.site.station;
        // A goal at a signal has no label of its own.
        let borrowed = match element {
            Element::Goal(id) => station.labels.get(station.goal_name(id)).cloned(),
            _ => None,
        };
        Name {
            kind: self.site.kind(element),
            id: self.site.name(element),
            label: borrowed.unwrap_or_else(|| self.site.label(element)),
        }
    }

    /// All that a symbol stands for, itself first.
    pub(crate) fn names(&self, owner: Owner) -> Vec<Name> {
        let station = &self.site.station;
        let own = match owner {
            Owner::Distant(index) => Some(("distant signal", &self.schematic.distants[index].0.id)),
            Owner::Platform(index) => Some(("platform", &self.schematic.platforms[index].id)),
            Owner::Part(id) if station.parts[id].kind == Kind::Crossing => {
                Some(("crossing", &station.parts[id].name))
            }
            Owner::Part(_) | Owner::Signal(_) | Owner::Goal(_) | Owner::Derailer(_) => None,
        };
        let own = own.map(|(kind, id)| Name {
            kind,
            id: id.clone(),
            label: station.label(id).to_owned(),
        });
        own.into_iter().chain(self.elements(owner).into_iter().map(|own| self.name(own))).collect()
    }

    pub(crate) fn look(&self, owner: Owner, core: &Interlocking, tracer: &mut impl Tracer) -> Look {
        Look::of(Status::of(owner, self, core, tracer), tracer)
    }

    pub(crate) fn paint(&self, owner: Owner, look: Look) -> String {
        look.paint(match owner {
            Owner::Part(id) => Place::Part(&self.schematic.parts[id]),
            Owner::Signal(id) => Place::Joint(self.schematic.signals[id]),
            Owner::Goal(id) => Place::Joint(self.schematic.goals[id]),
            Owner::Distant(index) => Place::Joint(self.schematic.distants[index].1),
            Owner::Derailer(index) => Place::Joint(self.schematic.derailers[index]),
            Owner::Platform(index) => Place::Platform(&self.schematic.platforms[index]),
        })
    }

    /// A train's number, on the track at its head. It leaves a goal and the heart of a point in sight.
    pub(crate) fn train(&self, train: &Train, tracer: &mut impl Tracer) -> String {
        let legs = &self.schematic.parts[train.head.part].legs;
        let exit = usize::from(train.head.index);
        let leg = &legs[exit];
        let at = if legs.len() == 2 {
            let way = leg.back_and_along(&legs[1 - exit]);
            way.at(42.0_f64.min(way.length() - 10.0))
        } else {
            leg.at(leg.length() - 8.0)
        };
        let heading = (leg.at(leg.length()).x - leg.at(0.0).x).signum();
        let status = Status::Train { number: train.number, is_derailed: train.is_wrecked };
        Look::of(status, tracer).paint(Place::Joint(Pose { at, heading }))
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
        let mut symbols: Vec<(Owner, usize)> = self.symbols.iter().copied().zip(0..).collect();
        // Platforms lie beneath all else.
        symbols.sort_by_key(|(owner, _)| !matches!(owner, Owner::Platform(_)));
        for &(owner, number) in &symbols {
            let names = self.names(owner);
            let caption = escape(&names[0].caption());
            let id = Some(&names[0].id).filter(|&id| *id != names[0].label);
            let id = id.map(|id| format!(" ({})", escape(id))).unwrap_or_default();
            let names: Value =
                names.iter().map(|own| json!([own.kind, own.label, own.id])).collect();
            let _ = writeln!(
                body,
                r#"<g id="s{number}" data-symbol="{number}" aria-label="{caption}" data-names="{}"{}><title>{caption}{id}</title><g class="look">{}</g></g>"#,
                escape(&names.to_string()),
                self.routing(owner),
                self.paint(owner, self.look(owner, core, &mut ()))
            );
        }
        let numbers: HashMap<Owner, usize> = symbols.into_iter().collect();
        for label in &self.schematic.labels {
            body += &self.label(label, numbers[&label.owner]);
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

    fn label(&self, label: &Label, number: usize) -> String {
        let half = text_width(&label.text) / 2.0;
        let leader = label.moved_from.map(|home| {
            let x = (home.x - label.at.x).clamp(-half - 2.0, half + 2.0);
            let start = label.at.moved(x, (home.y - label.at.y).clamp(-7.0, 7.0));
            format!(r##"<path d="M{start}L{home}" stroke="#8793a1" stroke-dasharray="2 2"/>"##)
        });
        let ink = match label.owner {
            Owner::Part(id) if self.site.station.parts[id].kind == Kind::Track => {
                r##" fill="#8793a1""##
            }
            Owner::Platform(_) => r##" fill="#c3d7f0""##,
            _ => "",
        };
        // Other letters may come from a font of another width.
        let length = (!label.text.is_ascii())
            .then(|| format!(r#" textLength="{:.1}" lengthAdjust="spacingAndGlyphs""#, 2.0 * half));
        format!(
            "{}<text class=\"label\" data-symbol=\"{number}\" transform=\"translate({})\" y=\"4\"{ink}{}>{}</text>\n",
            leader.unwrap_or_default(),
            label.at,
            length.unwrap_or_default(),
            escape(&label.text)
        )
    }

    /// The attributes with which the page makes a route order of two clicks.
    fn routing(&self, owner: Owner) -> String {
        let station = &self.site.station;
        let plan = &self.site.plan;
        let goal = |id| format!(r#" data-goal="{}""#, escape(station.goal_name(id)));
        match owner {
            Owner::Part(_) | Owner::Derailer(_) | Owner::Distant(_) | Owner::Platform(_) => {
                String::new()
            }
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
