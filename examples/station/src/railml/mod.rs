//! Reads railML 2.x and 3.x.
//!
//! The two differ in how they spell the track, and share all else. Each lays its tracks and
//! junctions in a [`Layout`], and marks its detectors and main signals on them. [`borders`] then
//! cuts the track at these, and [`sections`] names what lies between the cuts.

mod borders;
mod chains;
mod declared;
mod elements;
mod features;
mod layout;
mod sections;
mod three;
mod two;

use dectab_io::xml::{self, Lines};

use crate::{Fault, Read};
use elements::{Node, Source};
use layout::Layout;

enum Version {
    Two,
    Three,
}

pub(crate) fn read(text: &str, name: &str) -> Result<Read, Vec<Fault>> {
    let document =
        xml::parse(text).map_err(|xml::Error { line, message }| vec![Fault { line, message }])?;
    let root = document.root_element();
    let lines = Lines::of(text);
    let refusal = |message: String| vec![Fault { line: lines.line(root), message }];
    let (infrastructure, version) = infrastructure(root).map_err(refusal)?;
    let mut layout = Layout::new(Source::new(root, infrastructure, lines), name);
    match version {
        Version::Two => two::read(infrastructure, &mut layout),
        Version::Three => three::read(root, infrastructure, &mut layout),
    }
    layout.source.faults.finish(layout.station)
}

/// The version is in an attribute, or else in the namespace, which has a year until 2.5. Exports
/// get it wrong, so the shape of the infrastructure tells 2 from 3.
fn infrastructure(root: Node<'_>) -> Result<(Node<'_>, Version), String> {
    let tag = root.tag_name();
    let found = match tag.name() {
        "infrastructure" => Some(root),
        name if name.eq_ignore_ascii_case("railml") => xml::children(root, "infrastructure").next(),
        name => return Err(format!("this is not railML: the root element is `{name}`")),
    };
    let in_namespace =
        tag.namespace().and_then(|uri| uri.rsplit('/').next()).filter(|own| own.contains('.'));
    let version = root.attribute("version").or(in_namespace).map(str::trim);
    let major = version.and_then(|own| own.split('.').next());
    if let (Some(version), false) = (version, matches!(major, Some("2" | "3"))) {
        return Err(format!("this is railML {version}, and only railML 2.x and 3.x are read"));
    }
    let found = found.ok_or("the file has no `infrastructure`")?;
    let has = |name| xml::children(found, name).next().is_some();
    let is_third = has("topology") || major == Some("3") && !has("tracks");
    Ok((found, if is_third { Version::Three } else { Version::Two }))
}
