//! Turns a piece of code into its effects.

use syn::Expr;

use super::expressions::{bare, is_place};
use super::walker::Walker;
use super::{Effects, Mode, Operand, Place};
use crate::syntax::Code;

/// What the table does with the value of a piece of code.
#[derive(Clone, Copy)]
pub(crate) enum Usage {
    /// It looks at it, as at a condition.
    Tested,
    /// It stores it, gives it or drops it.
    Taken,
    /// It calls a method of it, as of a tracer.
    Called,
    /// It assigns to it.
    Assigned,
}

pub(crate) fn lower(code: &Code, usage: Usage) -> Effects {
    let mode = match usage {
        Usage::Tested => Mode::Read,
        Usage::Taken => Mode::Pass,
        Usage::Called => Mode::Call,
        Usage::Assigned => {
            let value = Operand::Computed(String::new(), Vec::new());
            return walk(code, |walker, tree| walker.assign(tree, &value, &[]));
        }
    };
    let mut effects = walk(code, |walker, tree| drop(walker.expression(tree, mode)));
    effects.calls |= mode == Mode::Call;
    effects.is_one_deed = code.tree.as_deref().is_some_and(is_one_deed);
    effects.receiver = code.tree.as_deref().and_then(receiver);
    effects
}

fn receiver(tree: &Expr) -> Option<Place> {
    match bare(tree) {
        Expr::MethodCall(call) if is_place(&call.receiver) => {
            Walker::default().places(&call.receiver).pop()
        }
        Expr::MethodCall(syn::ExprMethodCall { receiver: inner, .. })
        | Expr::Try(syn::ExprTry { expr: inner, .. })
        | Expr::Await(syn::ExprAwait { base: inner, .. }) => receiver(inner),
        _ => None,
    }
    .filter(Place::is_exact)
}

/// The place that `code` names, if it is one, and the effects of finding it.
pub(crate) fn lower_target(code: &Code) -> (Option<Place>, Effects) {
    let mut places = Vec::new();
    let effects = walk(code, |walker, tree| {
        if is_place(tree) {
            places = walker.places(tree);
        }
    });
    (places.pop().filter(|_| places.is_empty()), effects)
}

fn walk(code: &Code, visit: impl FnOnce(&mut Walker, &Expr)) -> Effects {
    let mut walker = Walker::default();
    match code.tree.as_deref() {
        // An attribute such as `#[cfg(..)]` may take any part of it away.
        Some(tree) if code.text.contains("#[") => walker.perhaps(|walker| visit(walker, tree)),
        Some(tree) => visit(&mut walker, tree),
        None => walker.unclear(code.stream()),
    }
    walker.finish()
}

fn is_one_deed(tree: &Expr) -> bool {
    match tree {
        Expr::Call(_)
        | Expr::MethodCall(_)
        | Expr::Macro(_)
        | Expr::Assign(_)
        | Expr::Binary(_)
        | Expr::Return(_)
        | Expr::Break(_)
        | Expr::Continue(_) => true,
        Expr::Try(syn::ExprTry { expr, .. })
        | Expr::Await(syn::ExprAwait { base: expr, .. })
        | Expr::Paren(syn::ExprParen { expr, .. })
        | Expr::Group(syn::ExprGroup { expr, .. }) => is_one_deed(expr),
        Expr::Block(syn::ExprBlock { block, .. }) | Expr::Unsafe(syn::ExprUnsafe { block, .. }) => {
            matches!(&block.stmts[..], [syn::Stmt::Expr(only, _)] if is_one_deed(only))
        }
        _ => false,
    }
}
