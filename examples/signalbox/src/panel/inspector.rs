//! What the page shows of a selected symbol: its menu, and the tables behind it.

use std::collections::HashSet;

use dectab::trace::Choice;
use dectab_io::escape;
use interlocking::{Claims, Element, Inputs, Interlocking, Observer, RoutePhase};
use schematic::Owner;
use serde_json::{Value, json};
use station::RouteId;

use super::claims::Trial;
use super::engine::Frame;
use super::why::Tables;
use crate::Site;
use crate::drawing::{Drawing, Name};
use crate::script::Fault;
use crate::symbols::Status;

pub struct Inspector {
    drawing: &'static Drawing<'static>,
    tables: Tables,
}

/// Writes down the tables that a cycle evaluates for some elements.
struct Onlooker<'a> {
    inspector: &'a Inspector,
    frame: &'a Frame,
    /// Each with the name and the HTML of its tables.
    subjects: Vec<(Element, Vec<(&'static str, String)>)>,
    /// The index of a distant signal that is asked about. They are set in their order.
    distant: Option<usize>,
    distants_seen: usize,
    distant_table: String,
}

impl Observer for Onlooker<'_> {
    fn choice(&mut self, subject: Option<Element>, choice: &Choice<'_>) {
        let name = choice.table().name();
        if name == "distant" {
            if self.distant == Some(self.distants_seen) {
                self.distant_table = self.inspector.tables.html(choice, "distant signal", None);
            }
            self.distants_seen += 1;
        }
        for (element, tables) in self.subjects.iter_mut().filter(|own| Some(own.0) == subject) {
            let cause =
                self.frame.causes.get(element).filter(|(own, _)| own.table() == choice.table());
            let title = self.inspector.drawing.name(*element).caption();
            // Several routes may run a table for one element.
            if tables.iter().all(|own| own.0 != name) {
                // The element's own machine comes first.
                let is_own = matches!(name, "section" | "point" | "signal" | "route");
                let html = self.inspector.tables.html(choice, &title, cause.copied());
                tables.insert(if is_own { 0 } else { tables.len() }, (name, html));
            }
        }
    }
}

impl Inspector {
    pub fn new(drawing: &'static Drawing<'static>) -> Self {
        Self { drawing, tables: Tables::new() }
    }

    pub fn site(&self) -> &Site {
        self.drawing.site
    }

    pub fn inspect(&self, number: usize, frame: &Frame) -> Option<Value> {
        let site = self.site();
        let &owner = self.drawing.symbols.get(number)?;
        let elements = self.drawing.elements(owner);
        let mut menus: Vec<Value> =
            elements.iter().map(|&element| self.menu(element, frame)).collect();
        if elements.is_empty() {
            menus.extend(self.drawing.names(owner).iter().map(|name| menu(name, &[], &[])));
        }
        let trains = frame.world.field.trains.iter().filter(|train| {
            train.sections.iter().any(|&own| elements.contains(&Element::Section(own)))
        });

        let core = &frame.world.core;
        let (routes, notes) = self.routes(owner, core);

        // A cycle on a copy shows the machines' live inputs, and costs the real one nothing.
        let subjects = elements.iter().copied().chain(routes.into_iter().map(Element::Route));
        let mut onlooker = Onlooker {
            inspector: self,
            frame,
            subjects: subjects.map(|own| (own, Vec::new())).collect(),
            distant: if let Owner::Distant(index) = owner {
                self.drawing.lookup.driven[index]
            } else {
                None
            },
            distants_seen: 0,
            distant_table: String::new(),
        };
        let inputs = Inputs { now: frame.world.now, ..Inputs::default() };
        core.clone().cycle(&site.plan, inputs, &mut onlooker);
        let notes = notes.iter().map(|note| format!(r#"<p class="note">{}</p>"#, escape(note)));
        let tables = onlooker.subjects.into_iter().flat_map(|own| own.1).map(|(_, html)| html);
        let claims = elements.iter().map(|&element| self.claims(element, core));
        let state: String =
            notes.chain([onlooker.distant_table]).chain(tables).chain(claims).collect();

        let mut symbol = String::new();
        let mut tracer = |choice: &Choice| symbol += &self.tables.html(choice, "symbol", None);
        self.drawing.look(owner, &frame.world.core, &mut tracer);
        for train in trains {
            self.drawing.train(train, &mut tracer);
        }
        Some(json!({ "menus": menus, "why": state + &symbol }))
    }

    /// The routes that have to do with a symbol, and sentences on what they hold it and wait for.
    fn routes(&self, owner: Owner, core: &Interlocking) -> (Vec<RouteId>, Vec<String>) {
        let site = self.site();
        let caption = |element| self.drawing.name(element).caption();
        let mut routes: Vec<RouteId> = Status::route(owner, site, core).into_iter().collect();
        let mut notes = Vec::new();
        for element in self.drawing.elements(owner) {
            let mut overlap = None;
            match element {
                Element::Section(id) => overlap = core.sections[id].overlap,
                Element::Signal(id) => {
                    let own = site.plan.routes_from(id).iter();
                    routes.extend(own.filter(|&&own| core.routes[own].phase != RoutePhase::Idle));
                }
                _ => {}
            }
            let overlap = overlap.map(|route| (route, "lies in the overlap of"));
            let flanks = self.drawing.lookup.protected(element, core);
            for (route, duty) in flanks.map(|route| (route, "protects the flank of")).chain(overlap)
            {
                notes.push(format!(
                    "{} {duty} {}",
                    caption(element),
                    caption(Element::Route(route))
                ));
                routes.push(route);
            }
        }
        let mut seen = HashSet::new();
        routes.retain(|&route| seen.insert(route));
        let waits = routes.iter().filter_map(|&route| {
            let (reason, element) = core.routes[route].waits_for?;
            Some(format!(
                "{} waits: {reason}: {}",
                caption(Element::Route(route)),
                caption(element)
            ))
        });
        let notes = waits.chain(notes).collect();
        (routes, notes)
    }

    /// The claims table of a section that is claimed.
    fn claims(&self, element: Element, core: &Interlocking) -> String {
        let mut html = String::new();
        if let Element::Section(id) = element
            && core.sections[id].claims != Claims::Unclaimed
        {
            let title = self.site().caption(element) + ", if an unrelated route asked to pass it";
            let mut tracer = |choice: &Choice| html = self.tables.html(choice, &title, None);
            Trial { claims: core.sections[id].claims }.grants_path(&mut tracer);
        }
        html
    }

    fn menu(&self, element: Element, frame: &Frame) -> Value {
        let name = self.site().name(element);
        let orders: &[(&str, &str)] = match element {
            Element::Signal(_) => &[
                ("Halt", "H"),
                ("Clear", "C"),
                ("Cancel route", "X"),
                ("Lock", "L"),
                ("Unlock", "U"),
                ("Call on", "K"),
                ("Emergency release", "E"),
                ("Confirm release", "Y"),
            ],
            Element::Point(_) => &[
                ("Throw", "T"),
                ("Lock", "L"),
                ("Unlock", "U"),
                ("Interdict", "I"),
                ("Permit", "P"),
            ],
            Element::Section(_) => &[("Interdict", "I"), ("Permit", "P")],
            Element::Goal(_) | Element::Route(_) => &[("Lock", "L"), ("Unlock", "U")],
        };
        let is_full = self.site().plan.protection.is_full();
        let orders = orders.iter().filter(|&&(_, code)| is_full || code != "K");
        let orders: Vec<Value> =
            orders.map(|(label, code)| json!([label, format!("{code} {name}")])).collect();
        if frame.is_wired {
            return menu(&self.drawing.name(element), &orders, &[]);
        }
        let mut field = Vec::new();
        match element {
            Element::Signal(_) => field.push(json!(["Start train", format!("train {name}")])),
            Element::Section(id) => {
                let trains =
                    frame.world.field.trains.iter().filter(|own| own.sections.contains(&id));
                let numbers: Vec<u32> = trains.map(|train| train.number).collect();
                for number in &numbers {
                    // After shunting, a section may hold several.
                    let which =
                        if numbers.len() > 1 { format!(" {number}") } else { String::new() };
                    field.push(json!([format!("Remove train{which}"), format!("remove {number}")]));
                    field.push(json!([
                        format!("Reverse train{which}"),
                        format!("reverse {number}")
                    ]));
                }
            }
            _ => {}
        }
        let faults = Fault::of(element);
        field.extend(
            faults
                .iter()
                .map(|(kind, _)| json!([format!("Fault: {kind}"), format!("fault {name} {kind}")])),
        );
        field.extend((!faults.is_empty()).then(|| json!(["Repair", format!("repair {name}")])));
        menu(&self.drawing.name(element), &orders, &field)
    }
}

fn menu(name: &Name, orders: &[Value], field: &[Value]) -> Value {
    let title = format!("{} {}", name.kind, name.id);
    json!({ "title": title, "caption": name.caption(), "orders": orders, "field": field })
}
