//! Reads the infrastructure of railML 2.x.

mod elements;
mod features;
mod joints;
mod track;

use dectab_io::xml::{self, Lines, Node};

use crate::{Fault, Read, Station};
use elements::Source;

pub(crate) fn read(text: &str, name: &str) -> Result<Read, Vec<Fault>> {
    let document =
        xml::parse(text).map_err(|xml::Error { line, message }| vec![Fault { line, message }])?;
    let root = document.root_element();
    let lines = Lines::of(text);
    let refusal = |message: String| vec![Fault { line: lines.line(root), message }];
    let infrastructure = infrastructure(root).map_err(refusal)?;
    let mut source = Source::new(root, infrastructure, lines);
    let mut station = Station { name: name.to_owned(), ..Station::default() };

    let lists = xml::children(infrastructure, "tracks");
    let nodes: Vec<Node> = lists.flat_map(|list| xml::children(list, "track")).collect();
    if nodes.is_empty() {
        source.fault(infrastructure, "the infrastructure has no track".to_owned());
    }
    let mut joints = joints::Joints::default();
    let tracks: Vec<_> = nodes
        .into_iter()
        .filter_map(|node| track::build(node, &mut source, &mut station, &mut joints))
        .collect();
    joints.connect(&mut source, &mut station);
    features::add(infrastructure, &tracks, &joints, &mut source, &mut station);
    source.faults.finish(station)
}

/// The version is in an attribute, or else in the namespace, which has a year until 2.5.
fn infrastructure<'a, 'i>(root: Node<'a, 'i>) -> Result<Node<'a, 'i>, String> {
    let tag = root.tag_name();
    let found = match tag.name() {
        "infrastructure" => Some(root),
        name if name.eq_ignore_ascii_case("railml") => xml::children(root, "infrastructure").next(),
        name => return Err(format!("this is not railML: the root element is `{name}`")),
    };
    let in_namespace =
        tag.namespace().and_then(|uri| uri.rsplit('/').next()).filter(|own| own.contains('.'));
    let version = root.attribute("version").or(in_namespace).map(str::trim);
    let is_third = found.is_some_and(|own| xml::children(own, "topology").next().is_some());
    match version.or(is_third.then_some("3")) {
        Some(version) if version.split('.').next() != Some("2") => {
            Err(format!("this is railML {version}, and only railML 2.x is read"))
        }
        _ => found.ok_or("the file has no `infrastructure`".to_owned()),
    }
}
