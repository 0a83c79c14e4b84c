//! What the interlocking of railML 3 adds to the track: the types of signals, and the sections.

use std::collections::{HashMap, HashSet};

use dectab_io::xml::children;

use super::features::names;
use crate::railml::declared::reference;
use crate::railml::elements::{Node, all, attribute, child, flag, is, tag};
use crate::railml::layout::Layout;
use crate::railml::sections::Declared;

#[derive(Default)]
pub struct Interlocking<'a> {
    /// For an element on the track, the one that stands for it in the interlocking.
    pub twins: HashMap<Node<'a>, Node<'a>>,
    /// Each with its limits.
    sections: Vec<(Node<'a>, Vec<Node<'a>>)>,
    limits: HashSet<Node<'a>>,
    /// As railML 2 has them. A board has none.
    types: HashMap<Node<'a>, &'static str>,
}

impl<'a> Interlocking<'a> {
    pub fn read(root: Node<'a>, objects: &[Node<'a>], layout: &mut Layout<'a>) -> Self {
        let mut own = Self::default();
        for node in children(root, "interlocking").flat_map(|own| own.descendants()) {
            match tag(node) {
                "signalIL" | "switchIL" => own.add_twin(node, layout),
                "tvdSection" => {
                    let limits =
                        node.children().filter(|&own| tag(own).starts_with("hasDemarcating"));
                    let limits: Vec<_> = limits
                        .filter_map(|own| layout.source.find(attribute(own, "ref")?))
                        .collect();
                    own.limits.extend(&limits);
                    own.sections.push((node, limits));
                }
                "overlaps" | "dangerPoints" | "routeRelations" | "conflictingRoutes"
                    if node.first_element_child().is_some() =>
                {
                    let message = format!(
                        "the `{}` of the file are not read: the signal box goes by the track",
                        tag(node)
                    );
                    layout.source.note(node, message);
                }
                _ => {}
            }
        }
        own.find_types(objects, layout);
        own
    }

    fn add_twin(&mut self, node: Node<'a>, layout: &mut Layout<'a>) {
        let Some(twin) = reference(node, "refersTo").and_then(|id| layout.source.find(id)) else {
            layout.source.note(
                node,
                format!("this `{}` refers to nothing on the track, and is left out", tag(node)),
            );
            return;
        };
        self.twins.insert(twin, node);
        layout.start_in(twin, attribute(node, "preferredPosition"));
        if flag(node, "isKeyLocked") == Some(true) {
            let name = layout.source.name(twin);
            layout.source.note(
                node,
                format!("the key lock of `{name}` is not controlled: routes move its points"),
            );
        }
    }

    /// The heads of one signal are signals of their own, which belong to it.
    fn find_types(&mut self, objects: &[Node<'a>], layout: &mut Layout<'a>) {
        let signals = objects.iter().copied().filter(|&own| tag(own) == "signalIS");
        let parent = |own| attribute(own, "belongsToParent");
        let parents: HashSet<&str> = signals.clone().filter_map(parent).collect();
        for node in signals.clone() {
            let twin = self.twins.get(&node).copied();
            let movement = child(node, "isTrainMovementSignal");
            let told = movement
                .and_then(|own| attribute(own, "type"))
                .or_else(|| attribute(twin?, "function"));
            let is_known_board =
                node.children().map(tag).any(|own| own.starts_with("is") && own != "isValid");
            let is_marker = child(node, "isEtcsSignal").is_some();
            let kind = if let Some(told) = told {
                let others = ["distant", "repeater", "shunting", "barrage", "combined"];
                others.into_iter().find(|own| own.eq_ignore_ascii_case(told)).unwrap_or("main")
            } else if movement.is_some() || twin.is_some() && (is_marker || !is_known_board) {
                "main"
            } else if is_known_board && !is_marker
                || attribute(node, "id").is_some_and(|id| parents.contains(id))
            {
                continue;
            } else {
                let is_board = flag(node, "isSwitchable") == Some(false)
                    || all(node, "signalConstruction").any(|own| is(own, "type", "board"));
                layout.note_untyped(node, is_board);
                if is_board {
                    continue;
                }
                "main"
            };
            self.types.insert(node, kind);
        }
        let mast = |own| parent(own).or(attribute(own, "id"));
        let announcing: HashSet<&str> = signals
            .filter(|own| self.types.get(own) == Some(&"distant"))
            .filter_map(parent)
            .collect();
        for (&node, kind) in &mut self.types {
            if *kind == "main" && mast(node).is_some_and(|own| announcing.contains(own)) {
                *kind = "combined";
            }
        }
    }

    pub fn signal_type(&self, node: Node<'a>) -> Option<&'static str> {
        self.types.get(&node).copied()
    }

    pub fn limits_a_section(&self, node: Node<'a>) -> bool {
        self.limits.contains(&node)
    }

    pub fn sections(&self, layout: &mut Layout<'a>) -> Vec<Declared<'a>> {
        let declare = |(node, limits): &(Node<'a>, Vec<Node<'a>>)| {
            let mut feature = layout.feature(*node, "section");
            feature.properties.extend(names(*node));
            Declared { node: *node, limits: limits.clone(), feature }
        };
        self.sections.iter().map(declare).collect()
    }
}
