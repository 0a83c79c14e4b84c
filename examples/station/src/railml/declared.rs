//! The routes that a file declares: those of railML 3, and of the Norwegian extension of 2.4.

use dectab_io::xml::children;

use super::elements::{Node, all, attribute, child, tag};
use super::layout::Layout;
use crate::{DeclaredRoute, Kind, Port};

/// Reads the routes inside `holder`.
pub fn read<'a>(holder: Node<'a>, layout: &mut Layout<'a>) {
    for node in all(holder, "routes").flat_map(|list| children(list, "route")) {
        let ends = [("entryRef", "routeEntry"), ("exitRef", "routeExit")];
        let [entry, exit] = ends.map(|(in_two, in_three)| {
            let id =
                attribute(node, in_two).or_else(|| reference(child(node, in_three)?, "refersTo"));
            id.map(|id| end_name(id, layout))
        });
        let named = |name, own| attribute(child(node, name)?, own);
        let name = attribute(node, "name")
            .or_else(|| {
                ["objectName", "assetName", "name"].into_iter().find_map(|own| named(own, "name"))
            })
            .or_else(|| named("designator", "entry"));
        let mut route = DeclaredRoute {
            id: layout.source.name(node),
            name: name.map(str::to_owned),
            entry,
            exit,
            points: Vec::new(),
            unknown_points: Vec::new(),
        };
        for own in node.children() {
            let (switch, course) = match tag(own) {
                "switchAndPosition" => {
                    (attribute(own, "switchRef"), attribute(own, "switchPosition"))
                }
                "facingSwitchInPosition" | "trailingSwitchInPosition" => {
                    (reference(own, "refersToSwitch"), attribute(own, "inPosition"))
                }
                _ => continue,
            };
            let [switch, course] = [switch, course].map(|own| own.unwrap_or("?"));
            match on_track(switch, layout).and_then(|node| layout.setting(node, course)) {
                Some(setting) => route.points.extend(setting),
                None => route.unknown_points.push(format!("{switch} {course}")),
            }
        }
        layout.station.declared_routes.push(route);
    }
}

pub fn reference<'a>(node: Node<'a>, name: &'static str) -> Option<&'a str> {
    attribute(child(node, name)?, "ref")
}

/// The element of that `id`, or the one on the track that it stands for in the interlocking.
fn on_track<'a>(id: &str, layout: &Layout<'a>) -> Option<Node<'a>> {
    let node = layout.source.find(id)?;
    reference(node, "refersTo").map_or(Some(node), |own| layout.source.find(own))
}

/// What derived routes call the signal or track end of that `id`.
fn end_name(id: &str, layout: &mut Layout) -> String {
    let Some(node) = on_track(id, layout) else { return id.to_owned() };
    let station = &layout.station;
    let end = layout
        .junctions
        .get(&node)
        .filter(|&&part| matches!(station.parts[part].kind, Kind::End { .. }));
    match end.and_then(|&part| station.goal_at(station.across(Port::new(part, 0))?)) {
        Some(goal) => station.goal_name(goal).to_owned(),
        None => layout.source.name(layout.stand_ins.get(&node).copied().unwrap_or(node)),
    }
}
