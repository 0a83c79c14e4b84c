//! Ids, names, numbers and references, with a note or a fault for each that is wrong.

use std::collections::{HashMap, HashSet};

use dectab_io::xml::{self, Lines, children};

use crate::fault::Faults;

pub type Node<'a> = xml::Node<'a, 'a>;

/// In metres. It keeps sums of lengths exact to a millimetre.
const FURTHEST: f64 = 1e9;
/// Of the elements of one tag that share an id, so many are enough to tell that it is in doubt.
const MOST_NAMESAKES: usize = 8;

pub struct Source<'a> {
    pub faults: Faults,
    ids: HashMap<&'a str, Node<'a>>,
    /// By tag and id.
    namesakes: HashMap<(&'a str, &'a str), Vec<Node<'a>>>,
    names: HashMap<Node<'a>, String>,
    taken: HashSet<String>,
    /// The last number that was put behind each stem.
    numbers: HashMap<String, usize>,
    lines: Lines,
}

pub fn tag(node: Node<'_>) -> &str {
    node.tag_name().name()
}

/// A value that is not blank.
pub fn attribute<'a>(node: Node<'a>, name: &str) -> Option<&'a str> {
    node.attribute(name).map(str::trim).filter(|value| !value.is_empty())
}

pub fn is(node: Node, name: &str, value: &str) -> bool {
    attribute(node, name).is_some_and(|own| own.eq_ignore_ascii_case(value))
}

/// An `xs:boolean`.
pub fn flag(node: Node, name: &str) -> Option<bool> {
    either(node, name, ["true", "false"]).or(either(node, name, ["1", "0"]))
}

/// Whether the attribute has the first of two `values`, if it has one of them.
pub fn either(node: Node, name: &str, values: [&str; 2]) -> Option<bool> {
    values.iter().position(|value| is(node, name, value)).map(|index| index == 0)
}

pub fn id(node: Node<'_>) -> &str {
    attribute(node, "id").unwrap_or_default()
}

pub fn child<'a>(node: Node<'a>, name: &'static str) -> Option<Node<'a>> {
    children(node, name).next()
}

/// The elements of that name at any depth.
pub fn all<'a>(node: Node<'a>, name: &'static str) -> impl Iterator<Item = Node<'a>> {
    node.descendants().filter(move |&own| tag(own) == name)
}

/// A number that the file may leave out or get wrong.
pub fn decimal(node: Node, name: &str) -> Option<f64> {
    attribute(node, name)?.parse().ok().filter(|number: &f64| number.abs() <= FURTHEST)
}

/// Whether the attribute `name` of a state says that no train may run.
pub fn is_out_of_use(state: Node, name: &str) -> bool {
    ["closed", "disabled", "dismantled", "withdrawn"].iter().any(|value| is(state, name, value))
}

impl<'a> Source<'a> {
    /// Only the infrastructure must be sound, but it may refer to anything in the file.
    pub fn new(root: Node<'a>, infrastructure: Node<'a>, lines: Lines) -> Self {
        let mut source = Self {
            faults: Faults::default(),
            ids: HashMap::new(),
            namesakes: HashMap::new(),
            names: HashMap::new(),
            taken: HashSet::new(),
            numbers: HashMap::new(),
            lines,
        };
        let has_id = |node: &Node| !id(*node).is_empty();
        for node in infrastructure.descendants().filter(has_id) {
            let first = *source.ids.entry(id(node)).or_insert(node);
            if first != node {
                let own = id(node).escape_debug();
                let line = source.line(first);
                source.note(node, format!("the id `{own}` is used in line {line} already"));
            }
            let namesakes = source.namesakes.entry((tag(node), id(node))).or_default();
            namesakes.extend((namesakes.len() < MOST_NAMESAKES).then_some(node));
        }
        for node in root.descendants().filter(has_id) {
            source.ids.entry(id(node)).or_insert(node);
        }
        source
    }

    pub fn line(&self, node: Node) -> usize {
        self.lines.line(node)
    }

    pub fn fault(&mut self, node: Node, message: String) {
        self.faults.add(self.line(node), message);
    }

    pub fn note(&mut self, node: Node, message: String) {
        self.faults.note(self.line(node), message);
    }

    pub fn is_sound(&self) -> bool {
        self.faults.faults.is_empty()
    }

    pub fn find(&self, id: &str) -> Option<Node<'a>> {
        self.ids.get(id).copied()
    }

    /// The elements of the infrastructure with that tag and id.
    pub fn find_all(&self, tag: &'a str, id: &'a str) -> &[Node<'a>] {
        self.namesakes.get(&(tag, id)).map_or(&[], Vec::as_slice)
    }

    /// What orders and reports call an element: its id, unless that is missing, taken or no word.
    pub fn name(&mut self, node: Node<'a>) -> String {
        if let Some(name) = self.names.get(&node) {
            return name.clone();
        }
        let own = id(node);
        let is_barred =
            |sign: char| sign.is_whitespace() || sign.is_control() || "#;/".contains(sign);
        let word = own.replace(is_barred, "_");
        let is_free = !self.taken.contains(&word) && (word == own || self.find(&word).is_none());
        let (name, defect) = if own.is_empty() {
            (self.new_name(tag(node), 1), Some("has no id"))
        } else if word != own {
            let name = if is_free { word } else { self.new_name(&word, 2) };
            (name, Some("has a blank, `#`, `;` or `/` in its id"))
        } else if is_free {
            (word, None)
        } else {
            (self.new_name(own, 2), Some("has the id of another element"))
        };
        if let Some(defect) = defect {
            self.note(node, format!("this `{}` {defect}, and is called `{name}`", tag(node)));
        }
        self.taken.insert(name.clone());
        self.names.insert(node, name.clone());
        name
    }

    /// `stem`, a dot and a number from `first`, which nothing else is called.
    pub fn new_name(&mut self, stem: &str, first: usize) -> String {
        let number = self.numbers.entry(stem.to_owned()).or_insert(first - 1);
        loop {
            *number += 1;
            let name = format!("{stem}.{number}");
            if !self.ids.contains_key(name.as_str()) && self.taken.insert(name.clone()) {
                return name;
            }
        }
    }

    pub fn required(&mut self, node: Node<'a>, name: &str) -> Option<&'a str> {
        let value = attribute(node, name);
        if value.is_none() {
            self.fault(node, format!("this `{}` has no `{name}`", tag(node)));
        }
        value
    }

    pub fn number(&mut self, node: Node<'a>, name: &str) -> Option<f64> {
        let text = self.required(node, name)?.escape_debug();
        let number = decimal(node, name);
        if number.is_none() {
            let unit = if name.starts_with("intrinsic") { "a number" } else { "metres" };
            let wanted = format!("{unit} with a decimal point, up to {FURTHEST}");
            self.fault(node, format!("`{name}` is `{text}`, and must be {wanted}"));
        }
        number
    }

    /// The one `wanted` that the attribute `name` of `node` refers to. The topology hangs on it.
    pub fn target(&mut self, node: Node<'a>, name: &str, wanted: &'a str) -> Option<Node<'a>> {
        let other = self.required(node, name)?;
        let count = match self.find_all(wanted, other) {
            [found] => return Some(*found),
            [] => "no",
            _ => "more than one",
        };
        let start = format!("this `{}` refers to `{}`", tag(node), other.escape_debug());
        self.fault(node, format!("{start}, and there is {count} {wanted} of that id"));
        None
    }
}
