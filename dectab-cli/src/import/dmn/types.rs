//! A row needs a Rust type, which a model may declare, declare through aliases, or leave out.
//!
//! `typeRef="integer"` gives `i64`, unless a rule has `2.5`. With no `typeRef`, `"Gold"` gives
//! `&str`.

use dectab_io::xml::{Node, children};

use super::element::TableElement;
use super::terms::{FeelType, Term};

/// Aliases may form a circle.
const MOST_ALIASES: usize = 31;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RustType {
    Bool,
    I64,
    F64,
    Str,
}

/// The type that `node` declares, or else that of the first term. All `terms` must have it.
pub fn feel_type(table: &TableElement, node: Node, terms: &[&Term]) -> Result<FeelType, String> {
    let ty = match declared(table, node).as_deref() {
        Some("boolean") => FeelType::Boolean,
        Some("number" | "integer" | "long" | "double" | "decimal") => FeelType::Number,
        Some("string") => FeelType::String,
        _ => terms.first().map_or(FeelType::String, |term| term.ty),
    };
    if terms.iter().any(|term| term.ty != ty) {
        return Err(table.error_at(node, &format!("not all entries here are of the type {ty:?}")));
    }
    Ok(ty)
}

/// FEEL has no integers, but Camunda's models declare them.
pub fn rust_type(table: &TableElement, node: Node, ty: FeelType, terms: &[&Term]) -> RustType {
    let is_integer = matches!(declared(table, node).as_deref(), Some("integer" | "long" | "int"))
        && terms.iter().all(|term| !term.rust.contains('.'));
    match ty {
        FeelType::Boolean => RustType::Bool,
        FeelType::Number if is_integer => RustType::I64,
        FeelType::Number => RustType::F64,
        FeelType::String => RustType::Str,
    }
}

/// The built-in type behind the `typeRef` of `node`, in lower case.
fn declared(table: &TableElement, node: Node) -> Option<String> {
    let mut name = local_name(node.attribute("typeRef")?);
    for _ in 0..MOST_ALIASES {
        let Some(target) = alias_target(table, name) else { break };
        name = target;
    }
    Some(name.to_lowercase())
}

fn alias_target<'a>(table: &TableElement<'a>, name: &str) -> Option<&'a str> {
    let definition =
        children(table.root, "itemDefinition").find(|item| item.attribute("name") == Some(name))?;
    children(definition, "typeRef").next()?.text().map(local_name)
}

/// DMN 1.1 writes `feel:string`.
fn local_name(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or(name).trim()
}
