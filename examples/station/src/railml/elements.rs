//! Ids, numbers and references, with a fault for each that is wrong.

use std::collections::HashMap;

use dectab_io::xml::{Lines, Node};

use crate::fault::Faults;

/// In metres. It keeps sums of lengths exact to a millimetre.
const FURTHEST: f64 = 1e9;

pub struct Source<'a, 'i> {
    pub faults: Faults,
    ids: HashMap<&'a str, Node<'a, 'i>>,
    lines: Lines,
}

pub fn tag<'a>(node: Node<'a, '_>) -> &'a str {
    node.tag_name().name()
}

/// A value that is not blank.
pub fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attribute(name).map(str::trim).filter(|value| !value.is_empty())
}

pub fn is(node: Node, name: &str, value: &str) -> bool {
    attribute(node, name).is_some_and(|own| own.eq_ignore_ascii_case(value))
}

pub fn id<'a>(node: Node<'a, '_>) -> &'a str {
    attribute(node, "id").unwrap_or_default()
}

impl<'a, 'i> Source<'a, 'i> {
    /// Only the infrastructure must be sound, but it may refer to anything in the file.
    pub fn new(root: Node<'a, 'i>, infrastructure: Node<'a, 'i>, lines: Lines) -> Self {
        let mut source = Self { faults: Faults::default(), ids: HashMap::new(), lines };
        let has_id = |node: &Node| !id(*node).is_empty();
        for node in infrastructure.descendants().filter(has_id) {
            let own = id(node);
            if own.contains(|sign: char| {
                sign.is_whitespace() || sign.is_control() || "#;/".contains(sign)
            }) {
                let own = own.escape_debug();
                source.fault(
                    node,
                    format!("the id `{own}` holds a blank, `#`, `;` or `/`, which no XML id may"),
                );
            }
            if let Some(first) = source.ids.insert(own, node) {
                let line = source.lines.line(first);
                source.fault(node, format!("the id `{own}` is used in line {line} already"));
            }
        }
        for node in root.descendants().filter(has_id) {
            source.ids.entry(id(node)).or_insert(node);
        }
        source
    }

    pub fn fault(&mut self, node: Node, message: String) {
        self.faults.add(self.lines.line(node), message);
    }

    pub fn note(&mut self, node: Node, message: String) {
        self.faults.note(self.lines.line(node), message);
    }

    pub fn find(&self, id: &str) -> Option<Node<'a, 'i>> {
        self.ids.get(id).copied()
    }

    pub fn required(&mut self, node: Node<'a, 'i>, name: &str) -> Option<&'a str> {
        let value = attribute(node, name);
        if value.is_none() {
            self.fault(node, format!("this `{}` has no `{name}`", tag(node)));
        }
        value
    }

    pub fn number(&mut self, node: Node<'a, 'i>, name: &str) -> Option<f64> {
        let text = self.required(node, name)?;
        let number = text.parse().ok().filter(|number: &f64| number.abs() <= FURTHEST);
        if number.is_none() {
            let text = text.escape_debug();
            self.fault(node, format!("`{name}` is `{text}`, and must be metres with a decimal point, up to {FURTHEST}"));
        }
        number
    }

    /// The element that the attribute `ref` of `node` names, which must be a `wanted`.
    pub fn target(&mut self, node: Node<'a, 'i>, wanted: &str) -> Option<Node<'a, 'i>> {
        let name = self.required(node, "ref")?;
        let found = self.find(name).filter(|&other| tag(other) == wanted);
        if found.is_none() {
            let name = name.escape_debug();
            self.fault(
                node,
                format!(
                    "this `{}` refers to `{name}`, and there is no {wanted} of that id",
                    tag(node)
                ),
            );
        }
        found
    }
}
