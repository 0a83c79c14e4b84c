//! Follows a `typeRef` through the model's item definitions, to a built-in type and its allowed values.

use std::collections::HashMap;

use dectab_io::xml::{Node, children};

/// Definitions may form a circle.
const MOST_ALIASES: usize = 31;
/// How many paths into structures are listed with their types.
const MOST_PATHS: usize = 1_000;

#[derive(Clone, Copy, Default)]
pub struct Type<'a> {
    /// The name at the end of all aliases.
    pub name: Option<&'a str>,
    pub allowed: Option<Node<'a, 'a>>,
    /// The definition that has its components.
    structure: Option<Node<'a, 'a>>,
    pub is_collection: bool,
}

pub struct Types<'a> {
    definitions: HashMap<&'a str, Node<'a, 'a>>,
    /// The inputs and decisions of the model, which any table may read.
    globals: Vec<(&'a str, Node<'a, 'a>)>,
}

/// DMN 1.1 writes `feel:string`, and some tools `{namespace}string`.
fn local_name(name: &str) -> &str {
    name.rsplit([':', '}']).next().unwrap_or(name).trim()
}

impl Type<'_> {
    /// `self`, with what it leaves open from `other`. Allowed values of another type do not count.
    pub fn or(self, other: Self) -> Self {
        let is_open = self.structure.is_none()
            && self.name.is_none_or(|name| ["Any", "<Undefined>", ""].contains(&name));
        match self.name {
            _ if is_open => other,
            name if name == other.name => Self { allowed: self.allowed.or(other.allowed), ..self },
            _ => self,
        }
    }
}

impl<'a> Types<'a> {
    pub fn of(root: Node<'a, 'a>) -> Self {
        let named = |node: Node<'a, 'a>| Some((node.attribute("name")?, node));
        let global = |node: Node<'a, 'a>| variable(node).and_then(named).or(named(node));
        Self {
            definitions: children(root, "itemDefinition").filter_map(named).collect(),
            globals: children(root, "inputData")
                .chain(children(root, "decision"))
                .filter_map(global)
                .collect(),
        }
    }

    /// The type of anything that has a `typeRef`, or of a definition.
    pub fn of_node(&self, mut node: Node<'a, 'a>) -> Type<'a> {
        let mut ty = Type::default();
        for _ in 0..MOST_ALIASES {
            let lists = children(node, "allowedValues").chain(children(node, "typeConstraint"));
            ty.allowed = ty.allowed.or(lists.last());
            ty.is_collection |= node.attribute("isCollection") == Some("true");
            ty.structure = children(node, "itemComponent").next().map(|_| node);
            let name =
                node.attribute("typeRef").or_else(|| children(node, "typeRef").next()?.text());
            ty.name = name.map(local_name);
            let Some(&next) = ty.name.and_then(|name| self.definitions.get(name)) else { break };
            node = next;
        }
        ty
    }

    pub fn component(&self, ty: &Type<'a>, name: &str) -> Type<'a> {
        let mut components =
            ty.structure.into_iter().flat_map(|node| children(node, "itemComponent"));
        let component = components.find(|node| node.attribute("name") == Some(name));
        component.map(|node| self.of_node(node)).unwrap_or_default()
    }

    /// The variables that `table` can see, the nearest first.
    fn in_scope(&self, table: Node<'a, 'a>) -> impl Iterator<Item = (&'a str, Node<'a, 'a>)> {
        let inner = table.ancestors().take_while(|node| node.tag_name().name() != "decision");
        let locals = inner.filter(|node| node.parent_element().is_some()).flat_map(|node| {
            let is_entry = |node: &Node| node.tag_name().name() == "contextEntry";
            let earlier = Some(node)
                .filter(is_entry)
                .into_iter()
                .flat_map(|node| node.prev_siblings().skip(1));
            earlier.filter_map(variable).chain(children(node, "formalParameter"))
        });
        locals
            .filter_map(|node| Some((node.attribute("name")?, node)))
            .chain(self.globals.iter().copied())
    }

    /// The type of `Applicant.Age`, or of a plain name.
    pub fn of_path(&self, table: Node<'a, 'a>, path: &str) -> Type<'a> {
        let mut steps = path.split('.');
        let root =
            steps.next().and_then(|root| self.in_scope(table).find(|(name, _)| *name == root));
        let root = root.map(|(_, node)| self.of_node(node)).unwrap_or_default();
        steps.fold(root, |outer, step| {
            let inner = self.component(&outer, step);
            Type { is_collection: outer.is_collection || inner.is_collection, ..inner }
        })
    }

    /// Each name that an entry of `table` may use, with the name of its type. Lists are left out.
    pub fn variables(&self, table: Node<'a, 'a>) -> Vec<(String, Option<String>)> {
        let entries: String = children(table, "rule")
            .chain(children(table, "output"))
            .flat_map(|node| node.descendants())
            .filter(Node::is_text)
            .filter_map(|node| node.text())
            .collect();
        let is_used = |(name, _): &(&str, Node)| {
            name.split_whitespace().next().is_some_and(|word| entries.contains(word))
        };
        let used = self.in_scope(table).filter(is_used);
        let mut paths: Vec<(String, Type)> =
            used.map(|(name, node)| (name.to_owned(), self.of_node(node))).collect();
        paths.retain(|(_, ty)| !ty.is_collection);
        let mut next = 0;
        while next < paths.len() && paths.len() < MOST_PATHS {
            let (path, ty) = paths[next].clone();
            for node in ty.structure.into_iter().flat_map(|node| children(node, "itemComponent")) {
                let name = node.attribute("name").unwrap_or_default();
                paths.push((format!("{path}.{name}"), self.of_node(node)));
            }
            next += 1;
        }
        let name = |ty: Type| match ty {
            Type { is_collection: true, .. } => Some("list".to_owned()),
            Type { structure: Some(_), .. } => Some("context".to_owned()),
            _ => ty.name.map(str::to_owned),
        };
        paths.into_iter().map(|(path, ty)| (path, name(ty))).collect()
    }
}

/// The variable that `node` declares, if it is a decision or an entry of a context.
pub fn variable<'a>(node: Node<'a, 'a>) -> Option<Node<'a, 'a>> {
    children(node, "variable").next()
}
