//! The overlap and the flank protection of a route, as `signalbox routes` lists them.

use interlocking::{Element, Need, RoutePlan};
use serde_json::{Value, json};
use station::{PartId, PointId, Position, Route, Step};

use crate::Site;

/// `None` for a route that cannot be set.
fn plan_of<'a>(site: &'a Site, route: &Route) -> Option<&'a RoutePlan> {
    let ports = |steps: &[Step]| steps.iter().map(|step| step.port()).collect::<Vec<_>>();
    let mut plans = site.plan.routes_from(route.start).iter().map(|&id| &site.plan.routes[id]);
    plans.find(|plan| plan.goal == route.goal && ports(&plan.steps) == ports(&route.steps))
}

/// Lines for people.
pub(crate) fn text(site: &Site, route: &Route) -> Vec<String> {
    let Some(plan) = plan_of(site, route) else { return vec!["it cannot be set".to_owned()] };
    if plan.is_shunting {
        return vec!["a shunting route, with no overlap or flank protection".to_owned()];
    }
    let point =
        |(id, position)| format!("{} {}", site.label(Element::Point(id)), site.lie(id, position));
    let mut lines = Vec::new();
    for (index, overlap) in plan.overlaps.iter().enumerate() {
        let sections = overlap.sections.iter().map(|&id| site.label(Element::Section(id)));
        let mut words: Vec<String> =
            sections.chain(overlap.points.iter().copied().map(point)).collect();
        let length = format!("{} m", (overlap.length * 1e4).round() / 1e4);
        words.push(if words.is_empty() { "none".to_owned() } else { length });
        words.extend(overlap.is_cut.then(|| "cut short by the route itself".to_owned()));
        lines.push(format!(
            "{:11}{}",
            if index == 0 { "overlap:" } else { "     or:" },
            words.join(", ")
        ));
    }
    let guards = plan.flank.guards.iter().filter_map(|guard| match guard.need {
        Need::Point(id, position) => Some(point((id, position))),
        Need::Signal(id) => Some(format!("{} at stop", site.label(Element::Signal(id)))),
        Need::Free(id) => Some(format!("{} free", site.label(Element::Section(id)))),
        Need::Seat(_) => None,
    });
    let guards = guards.collect::<Vec<_>>().join(", ");
    lines.push(format!("flank:     {}", if guards.is_empty() { "none" } else { &guards }));
    for &(at, from) in &plan.flank.unprotected {
        let [at, from] = [at, from].map(|part| site.station.label(&site.station.parts[part].name));
        lines.push(format!("unprotected: at {at}, from {from}"));
    }
    lines
}

/// Fields for scripts, with ids. JSON is YAML too.
pub(crate) fn fields(site: &Site, route: &Route) -> Vec<(&'static str, Value)> {
    let Some(plan) = plan_of(site, route) else { return Vec::new() };
    let point = |(id, position): (PointId, Position)| json!({ "id": site.name(Element::Point(id)), "position": site.lie(id, position) });
    let overlaps = plan.overlaps.iter().map(|overlap| {
        let sections = overlap.sections.iter().map(|&id| site.name(Element::Section(id)));
        let points: Value = overlap.points.iter().copied().map(point).collect();
        json!({ "sections": sections.collect::<Value>(), "points": points, "metres": overlap.length })
    });
    let named = |element: fn(Need) -> Option<Element>| -> Value {
        plan.flank.guards.iter().filter_map(|guard| Some(site.name(element(guard.need)?))).collect()
    };
    let part = |id: PartId| &site.station.parts[id].name;
    let unprotected = plan.flank.unprotected.iter();
    let flank = json!({
        "points": plan.flank.points().map(point).collect::<Value>(),
        "signals": named(|need| if let Need::Signal(id) = need { Some(Element::Signal(id)) } else { None }),
        "free": named(|need| if let Need::Free(id) = need { Some(Element::Section(id)) } else { None }),
        "unprotected": unprotected.map(|&(at, from)| json!({ "at": part(at), "from": part(from) })).collect::<Value>(),
    });
    vec![("shunting", plan.is_shunting.into()), ("overlaps", overlaps.collect()), ("flank", flank)]
}
