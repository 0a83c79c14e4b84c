//! Finds the `decisionTable` elements of a model, and says where in one a fault is.
//!
//! A message starts like "line 12, in `Fee`:", with the name of the nearest element that has one.

use dectab_io::xml::{Lines, Node, children};
use index_vec::{IndexVec, define_index_type};

define_index_type! { #[doc = "An index into [`TableElement::inputs`]."] pub struct InputId = usize; }
define_index_type! { #[doc = "An index into [`TableElement::outputs`]."] pub struct OutputId = usize; }

pub struct TableElement<'a> {
    /// The model's `definitions`.
    pub root: Node<'a, 'a>,
    pub node: Node<'a, 'a>,
    pub title: &'a str,
    pub inputs: IndexVec<InputId, Node<'a, 'a>>,
    pub outputs: IndexVec<OutputId, Node<'a, 'a>>,
    lines: &'a Lines,
}

impl<'a> TableElement<'a> {
    /// There is at least one.
    pub fn all(root: Node<'a, 'a>, lines: &'a Lines) -> Result<Vec<Self>, String> {
        let tag = root.tag_name().name();
        if tag != "definitions" {
            return Err(format!("expected the `definitions` of a DMN model, found `{tag}`"));
        }
        let nodes = root.descendants().filter(|node| node.tag_name().name() == "decisionTable");
        let tables: Vec<Self> = nodes.map(|node| Self::new(root, node, lines)).collect();
        if tables.is_empty() {
            return Err("the model has no decision table".to_owned());
        }
        Ok(tables)
    }

    fn new(root: Node<'a, 'a>, node: Node<'a, 'a>, lines: &'a Lines) -> Self {
        Self {
            root,
            node,
            title: node.ancestors().find_map(|node| node.attribute("name")).unwrap_or("Table"),
            inputs: children(node, "input").collect(),
            outputs: children(node, "output").collect(),
            lines,
        }
    }

    /// A message about the whole table.
    pub fn error(&self, text: &str) -> String {
        self.error_at(self.node, text)
    }

    pub fn error_at(&self, node: Node, text: &str) -> String {
        format!("line {}, in `{}`: {text}", self.lines.line(node), self.title)
    }

    /// Parses the FEEL of `node`.
    pub fn parse<T>(&self, node: Node, parse: fn(&str) -> Result<T, String>) -> Result<T, String> {
        parse(&feel_text(node)).map_err(|error| self.error_at(node, &error))
    }
}

/// What is in the `text` element of `node`.
pub fn feel_text(node: Node) -> String {
    children(node, "text")
        .flat_map(|text| text.children())
        .filter(Node::is_text)
        .filter_map(|piece| piece.text())
        .collect()
}
