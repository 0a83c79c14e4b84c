//! Walks over calls. What a function does stays unseen, but for the few of std's that exist to write.

use proc_macro2::TokenTree;
use quote::ToTokens;
use syn::{Expr, ExprPath, UnOp};

use super::deed::{Deed, Operand, Verb};
use super::expressions::{bare, is_place};
use super::place::Place;
use super::summary::Mode;
use super::walker::Walker;
use crate::source::walk;
use crate::syntax::Value;

/// Functions that write through their arguments, whether or not `&mut` stands before those.
const SWAPPERS: [&str; 5] = ["swap", "replace", "take", "write", "clone_from"];
const THEIR_MODULES: [&str; 3] = ["mem", "ptr", "Clone"];

/// Methods that change their receiver, or answer differently each time, wherever std has them.
/// The list only makes for better messages: any other method is left for rustc to judge.
const MUTATORS: [&str; 22] = [
    "as_deref_mut",
    "as_mut",
    "borrow_mut",
    "drain",
    "get_mut",
    "get_or_insert",
    "get_or_insert_default",
    "get_or_insert_with",
    "insert",
    "iter_mut",
    "next",
    "next_back",
    "next_if",
    "pop",
    "pop_back",
    "pop_front",
    "recv",
    "replace",
    "swap",
    "take",
    "take_if",
    "try_recv",
];

impl Walker {
    /// The places that a path may name. A variant names none, and neither does a function's path.
    pub fn path(&mut self, path: &ExprPath) -> Vec<Place> {
        let Some(last) = path.path.segments.last() else { return Vec::new() };
        let place = Place::of(&last.ident);
        if place.is_global() {
            return vec![place];
        }
        if place.root().starts_with(char::is_uppercase) {
            return Vec::new();
        }
        if path.qself.is_none() && path.path.segments.len() == 1 {
            return self.resolve(&last.ident);
        }
        self.effects.deeds.push(Deed { verb: Verb::Call(segments(path)), operands: None });
        vec![place]
    }

    pub fn call(&mut self, call: &syn::ExprCall) {
        let path = match bare(&call.func) {
            Expr::Path(path) if self.own_variable(&call.func).is_none() => segments(path),
            callee => {
                self.expression(callee, Mode::Call);
                vec![text(callee)]
            }
        };
        let is_constructor = path.last().is_some_and(|name| name.starts_with(char::is_uppercase));
        let swaps = match &path[..] {
            [name] => SWAPPERS[..3].contains(&name.as_str()),
            [.., module, name] => {
                THEIR_MODULES.contains(&module.as_str()) && SWAPPERS.contains(&name.as_str())
            }
            [] => false,
        };
        // With nothing to go by, it can only be a closure that answers from its own state.
        if call.args.is_empty()
            && !is_constructor
            && matches!(bare(&call.func), Expr::Path(name) if name.path.get_ident().is_some())
        {
            self.expression(&call.func, Mode::Call);
        }
        let mut operands = Vec::new();
        for (index, argument) in call.args.iter().enumerate() {
            let is_written = swaps && (index == 0 || path.ends_with(&["swap".to_owned()]));
            let is_method_of_std =
                index == 0 && path.len() > 1 && MUTATORS.contains(&path[path.len() - 1].as_str());
            if is_written && is_place(argument) {
                let places = self.expression(argument, Mode::Pass);
                self.record(
                    &places.iter().cloned().map(Place::dereferenced).collect::<Vec<_>>(),
                    Mode::Lend,
                );
            }
            operands.push(
                self.operand(argument, if is_method_of_std { Mode::Mutate } else { Mode::Pass }),
            );
        }
        if !is_constructor {
            self.effects.calls = true;
            self.deed(Verb::Call(path), operands);
        }
    }

    pub fn method_call(&mut self, call: &syn::ExprMethodCall) {
        let name = call.method.to_string();
        let mode = match name.as_str() {
            "clone_from" => Mode::Lend,
            name if MUTATORS.contains(&name) || name.starts_with("fetch_") => Mode::Mutate,
            _ => Mode::Call,
        };
        let mut operands = vec![self.operand(&call.receiver, mode)];
        operands.extend(call.args.iter().map(|argument| self.operand(argument, Mode::Pass)));
        self.effects.calls = true;
        self.deed(Verb::Method(name), operands);
    }

    /// Visits an expression whose value is used in `mode`, and describes it.
    pub fn operand(&mut self, tree: &Expr, mode: Mode) -> Operand {
        let mut origins = self.expression(tree, mode);
        let mut referent = bare(tree);
        while let Expr::Reference(borrow) = referent {
            referent = bare(&borrow.expr);
            origins = self.unvisited_places(referent);
        }
        match (spelt_out(referent), &origins[..]) {
            (Some(value), _) => value,
            (None, [place]) if is_place(referent) => Operand::Place(place.clone()),
            (None, _) => Operand::Computed(text(referent), origins),
        }
    }

    /// The places that `tree` may name, for one that has been visited already.
    fn unvisited_places(&self, tree: &Expr) -> Vec<Place> {
        match bare(tree) {
            Expr::Path(path) => {
                path.path.segments.last().map_or(Vec::new(), |last| self.resolve(&last.ident))
            }
            Expr::Field(field) => {
                let projection = super::place::Projection::Field(field.member.clone());
                self.unvisited_places(&field.base)
                    .into_iter()
                    .map(|place| place.then(projection.clone()))
                    .collect()
            }
            Expr::Index(syn::ExprIndex { expr, .. })
            | Expr::Unary(syn::ExprUnary { expr, .. })
            | Expr::MethodCall(syn::ExprMethodCall { receiver: expr, .. }) => {
                self.unvisited_places(expr)
            }
            _ => Vec::new(),
        }
    }
}

/// The value, if the expression is a literal, a constant or a variant.
fn spelt_out(tree: &Expr) -> Option<Operand> {
    let capitalised = |path: &syn::Path| {
        Some(path.segments.last()?.ident.to_string())
            .filter(|name| name.starts_with(char::is_uppercase))
    };
    let field =
        |tree: &Expr| spelt_out(tree).unwrap_or_else(|| Operand::Computed(text(tree), Vec::new()));
    match bare(tree) {
        Expr::Lit(literal) => Value::of_literal(&literal.lit).as_ref().map(Operand::of_value),
        Expr::Unary(syn::ExprUnary { op: UnOp::Neg(_), expr, .. }) => match spelt_out(expr)? {
            Operand::Literal(digits) => Some(Operand::Literal(format!("-{digits}"))),
            _ => None,
        },
        Expr::Path(path) => capitalised(&path.path).map(Operand::of_name),
        Expr::Tuple(tuple) => {
            Some(Operand::Built(String::new(), tuple.elems.iter().map(field).collect()))
        }
        Expr::Call(call) => {
            let Expr::Path(path) = bare(&call.func) else { return None };
            Some(Operand::Built(capitalised(&path.path)?, call.args.iter().map(field).collect()))
        }
        Expr::Struct(value) if value.rest.is_none() => {
            let mut fields: Vec<_> = value.fields.iter().collect();
            let name = |field: &syn::FieldValue| field.member.to_token_stream().to_string();
            let names: Vec<String> = value.fields.iter().map(name).collect();
            crate::sorting::sort_by_number(&mut fields, |field| {
                let own = name(field);
                names.iter().filter(|&other| *other < own).count()
            });
            Some(Operand::Built(
                capitalised(&value.path)?,
                fields.iter().map(|own| field(&own.expr)).collect(),
            ))
        }
        _ => None,
    }
}

/// The names in a path, but for those that only say where to start.
fn segments(path: &ExprPath) -> Vec<String> {
    let names = path
        .path
        .segments
        .iter()
        .map(|segment| syn::ext::IdentExt::unraw(&segment.ident).to_string());
    let mut names: Vec<String> =
        names.skip_while(|name| matches!(name.as_str(), "crate" | "self" | "super")).collect();
    if path.qself.is_some() && names.len() == 1 {
        names.insert(0, "Self".to_owned());
    }
    names
}

/// The words and signs of an expression, without what stands before any `::`.
fn text(tree: &Expr) -> String {
    let mut words: Vec<String> = Vec::new();
    for (_, token) in walk(tree.to_token_stream()) {
        match token {
            TokenTree::Group(_) => {}
            TokenTree::Punct(sign)
                if sign.as_char() == ':' && words.last().is_some_and(|last| last == ":") =>
            {
                words.truncate(words.len().saturating_sub(2));
            }
            other => words.push(other.to_string()),
        }
    }
    words.join(" ")
}
