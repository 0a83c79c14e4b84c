//! What the page shows of a selected symbol: its menu, and the tables behind it.

use dectab::trace::Choice;
use interlocking::{Element, Inputs, Observer};
use serde_json::{Value, json};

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
    subjects: Vec<(Element, String)>,
}

impl Observer for Onlooker<'_> {
    fn choice(&mut self, subject: Option<Element>, choice: &Choice<'_>) {
        for (element, html) in self.subjects.iter_mut().filter(|own| Some(own.0) == subject) {
            let cause =
                self.frame.causes.get(element).filter(|(own, _)| own.table() == choice.table());
            let title = self.inspector.site().caption(*element);
            html.insert_str(0, &self.inspector.tables.html(choice, &title, cause.copied()));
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

        // A cycle on a copy shows the machines' live inputs, and costs the real one nothing.
        let route = Status::route(owner, site, &frame.world.core).map(Element::Route);
        let subjects =
            elements.iter().copied().chain(route).map(|own| (own, String::new())).collect();
        let mut onlooker = Onlooker { inspector: self, frame, subjects };
        let inputs = Inputs { now: frame.world.now, ..Inputs::default() };
        frame.world.core.clone().cycle(&site.plan, inputs, &mut onlooker);
        let state: String = onlooker.subjects.into_iter().map(|(_, html)| html).collect();

        let mut symbol = String::new();
        let mut tracer = |choice: &Choice| symbol += &self.tables.html(choice, "symbol", None);
        self.drawing.look(owner, &frame.world.core, &mut tracer);
        for train in trains {
            self.drawing.train(train, &mut tracer);
        }
        Some(json!({ "menus": menus, "why": state + &symbol }))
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
        let orders: Vec<Value> =
            orders.iter().map(|(label, code)| json!([label, format!("{code} {name}")])).collect();
        let mut field = Vec::new();
        match element {
            Element::Signal(_) => field.push(json!(["Start train", format!("train {name}")])),
            Element::Section(id) => {
                let trains =
                    frame.world.field.trains.iter().filter(|own| own.sections.contains(&id));
                field.extend(
                    trains.map(|train| json!(["Remove train", format!("remove {}", train.number)])),
                );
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
