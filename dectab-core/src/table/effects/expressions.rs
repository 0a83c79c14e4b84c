//! Walks over expressions and statements.

use quote::ToTokens;
use syn::{BinOp, Block, Expr, Item, Stmt, UnOp};

use super::deed::{Operand, Verb};
use super::place::{Place, Projection};
use super::summary::{Exit, Mode};
use super::walker::Walker;
use crate::syntax::Value;

impl Walker {
    /// Visits an expression whose value is used in `mode`, and gives what that may refer into.
    pub fn expression(&mut self, tree: &Expr, mode: Mode) -> Vec<Place> {
        let tree = bare(tree);
        if !is_place(tree) {
            return self.derived(|walker| walker.evaluate(tree));
        }
        let places = self.places(tree);
        // To assign or borrow the stub's own variable does nothing to what it refers to.
        let is_rebinding = mode == Mode::Write && self.own_variable(tree).is_some();
        self.record(&places, if is_rebinding { Mode::Read } else { mode });
        places
    }

    /// The places that an expression may name. It visits the indices and calls on the way.
    pub fn places(&mut self, tree: &Expr) -> Vec<Place> {
        let each = |places: Vec<Place>, projection: &Projection| {
            places.into_iter().map(|place| place.then(projection.clone())).collect()
        };
        match bare(tree) {
            Expr::Path(path) => self.path(path),
            Expr::Field(field) => {
                each(self.places(&field.base), &Projection::Field(field.member.clone()))
            }
            Expr::Index(element) => {
                let places = self.places(&element.expr);
                self.expression(&element.index, Mode::Read);
                each(places, &index(&element.index))
            }
            Expr::Unary(syn::ExprUnary { op: UnOp::Deref(_), expr, .. }) => {
                self.places(expr).into_iter().map(Place::dereferenced).collect()
            }
            value => self.derived(|walker| walker.evaluate(value)),
        }
    }

    pub fn own_variable<'a>(&self, tree: &'a Expr) -> Option<&'a syn::Ident> {
        let Expr::Path(path) = bare(tree) else { return None };
        path.path.get_ident().filter(|name| self.is_own_variable(name))
    }

    /// Visits an expression that is no place.
    fn evaluate(&mut self, tree: &Expr) {
        match tree {
            Expr::Lit(_) | Expr::Infer(_) | Expr::Const(_) => {}
            Expr::Call(call) => self.call(call),
            Expr::MethodCall(call) => self.method_call(call),
            Expr::Macro(call) => self.macro_call(&call.mac),
            Expr::Assign(assignment) => self.assignment(&assignment.left, &assignment.right),
            Expr::Binary(binary) => self.binary(binary),
            Expr::Unary(syn::ExprUnary { expr, .. }) => self.read(expr),
            Expr::Cast(syn::ExprCast { expr, .. }) => self.pass(expr),
            Expr::Reference(borrow) => self.borrow(&borrow.expr, borrow.mutability.is_some()),
            Expr::RawAddr(borrow) => {
                self.borrow(
                    &borrow.expr,
                    matches!(borrow.mutability, syn::PointerMutability::Mut(_)),
                );
            }
            Expr::Array(syn::ExprArray { elems, .. })
            | Expr::Tuple(syn::ExprTuple { elems, .. }) => {
                elems.iter().for_each(|element| self.pass(element));
            }
            Expr::Repeat(repeat) => self.pass(&repeat.expr),
            Expr::Struct(value) => {
                let fields = value.fields.iter().map(|field| &field.expr);
                fields.chain(value.rest.as_deref()).for_each(|field| self.pass(field));
            }
            Expr::Range(range) => {
                range.start.iter().chain(&range.end).for_each(|end| self.read(end));
            }
            Expr::Await(future) => {
                self.pass(&future.base);
                self.effects.calls = true;
            }
            Expr::Closure(closure) => self.in_closure(|walker| {
                closure.inputs.iter().for_each(|input| walker.bind(input, &[Self::parameter()]));
                walker.pass(&closure.body);
            }),
            Expr::Async(future) => self.in_closure(|walker| walker.block(&future.block)),
            Expr::Unsafe(block) => {
                // It may read a `static mut`, or memory that changes by itself.
                self.effects.calls = true;
                self.block(&block.block);
            }
            _ => self.control_flow(tree),
        }
    }

    fn control_flow(&mut self, tree: &Expr) {
        match tree {
            Expr::Block(syn::ExprBlock { label: None, block, .. }) => self.block(block),
            Expr::Block(block) => {
                self.breakable(block.label.as_ref(), false, |walker| walker.block(&block.block));
            }
            Expr::Let(test) => {
                let places = self.scrutinee(&test.expr);
                self.bind(&test.pat, &places);
            }
            Expr::If(branch) => {
                self.scoped(|walker| {
                    walker.read(&branch.cond);
                    walker.perhaps(|walker| walker.block(&branch.then_branch));
                });
                if let Some((_, otherwise)) = &branch.else_branch {
                    self.perhaps(|walker| walker.pass(otherwise));
                }
            }
            Expr::Match(choice) => {
                let places = self.scrutinee(&choice.expr);
                for arm in &choice.arms {
                    self.perhaps(|walker| {
                        walker.scoped(|walker| {
                            walker.bind(&arm.pat, &places);
                            walker.pass(&arm.body);
                        });
                    });
                }
            }
            Expr::Loop(repeat) => {
                // It may never end, as a call may not.
                self.effects.calls = true;
                self.breakable(repeat.label.as_ref(), true, |walker| walker.block(&repeat.body));
            }
            Expr::While(repeat) => self.breakable(repeat.label.as_ref(), true, |walker| {
                walker.read(&repeat.cond);
                walker.block(&repeat.body);
            }),
            Expr::ForLoop(repeat) => {
                let items = self.derived(|walker| walker.pass(&repeat.expr));
                self.effects.calls = true;
                self.breakable(repeat.label.as_ref(), true, |walker| {
                    walker.bind(&repeat.pat, &items);
                    walker.block(&repeat.body);
                });
            }
            Expr::Try(attempt) => {
                self.pass(&attempt.expr);
                self.leave(Exit::Maybe);
            }
            Expr::Return(exit) => self.exit("return", exit.expr.as_deref(), true),
            Expr::Break(exit) => {
                let leaves = self.jump(exit.label.as_ref());
                self.exit("break", exit.expr.as_deref(), leaves);
            }
            Expr::Continue(exit) => {
                let leaves = self.jump(exit.label.as_ref());
                self.exit("continue", None, leaves);
            }
            // syn may know more of Rust than we do.
            _ => self.unclear(tree.to_token_stream()),
        }
    }

    fn exit(&mut self, word: &'static str, value: Option<&Expr>, leaves: bool) {
        let operands = value.into_iter().map(|value| self.operand(value, Mode::Pass)).collect();
        if leaves {
            self.deed(Verb::Jump(word), operands);
            self.leave(Exit::Always);
        }
    }

    pub fn read(&mut self, tree: &Expr) {
        self.expression(tree, Mode::Read);
    }

    pub fn pass(&mut self, tree: &Expr) {
        self.expression(tree, Mode::Pass);
    }

    fn borrow(&mut self, tree: &Expr, is_mutable: bool) {
        let mode = match (is_mutable, self.own_variable(tree)) {
            (false, _) => Mode::Read,
            (true, Some(_)) => Mode::Call,
            (true, None) => Mode::Lend,
        };
        self.expression(tree, mode);
    }

    fn binary(&mut self, binary: &syn::ExprBinary) {
        match binary.op {
            BinOp::And(_) | BinOp::Or(_) => {
                self.read(&binary.left);
                self.perhaps(|walker| walker.read(&binary.right));
            }
            BinOp::AddAssign(_)
            | BinOp::SubAssign(_)
            | BinOp::MulAssign(_)
            | BinOp::DivAssign(_)
            | BinOp::RemAssign(_)
            | BinOp::BitXorAssign(_)
            | BinOp::BitAndAssign(_)
            | BinOp::BitOrAssign(_)
            | BinOp::ShlAssign(_)
            | BinOp::ShrAssign(_) => {
                let value = self.operand(&binary.right, Mode::Pass);
                let operator = binary.op.to_token_stream().to_string();
                self.store(&binary.left, &Verb::Update(operator), &value);
            }
            _ => {
                self.read(&binary.left);
                self.read(&binary.right);
            }
        }
    }

    fn assignment(&mut self, left: &Expr, right: &Expr) {
        let first = self.effects.accesses.len();
        let value = self.operand(right, Mode::Pass);
        let handed_on =
            self.effects.accesses[first..].iter().filter(|access| access.mode > Mode::Read);
        let origins: Vec<Place> =
            handed_on.map(|access| access.place.clone().then(Projection::Unknown)).collect();
        self.assign(left, &value, &origins);
    }

    /// The left side may take a value apart, as `(a, Point { x: b, .. })` does.
    pub fn assign(&mut self, left: &Expr, value: &Operand, origins: &[Place]) {
        let parts: Vec<&Expr> = match bare(left) {
            Expr::Infer(_) | Expr::Range(_) => Vec::new(),
            Expr::Tuple(syn::ExprTuple { elems, .. })
            | Expr::Array(syn::ExprArray { elems, .. })
            | Expr::Call(syn::ExprCall { args: elems, .. }) => elems.iter().collect(),
            Expr::Struct(whole) => whole.fields.iter().map(|field| &field.expr).collect(),
            place => {
                if let Some(variable) = self.own_variable(place) {
                    self.redirect(variable, origins);
                }
                return self.store(place, &Verb::Assign, value);
            }
        };
        for part in parts {
            self.assign(part, &Operand::Computed(String::new(), Vec::new()), origins);
        }
    }

    fn store(&mut self, left: &Expr, verb: &Verb, value: &Operand) {
        let places = self.expression(left, Mode::Write);
        if self.own_variable(left).is_none() {
            for place in places {
                self.deed(verb.clone(), vec![Operand::Place(place), value.clone()]);
            }
        }
    }

    pub fn block(&mut self, block: &Block) {
        self.statements(&block.stmts);
    }

    pub fn statements(&mut self, statements: &[Stmt]) {
        self.scoped(|walker| statements.iter().for_each(|statement| walker.statement(statement)));
    }

    fn statement(&mut self, statement: &Stmt) {
        match statement {
            Stmt::Expr(expression, _) => self.pass(expression),
            Stmt::Macro(call) => self.macro_call(&call.mac),
            Stmt::Local(local) => {
                let mut places = Vec::new();
                if let Some(init) = &local.init {
                    places = self.scrutinee(&init.expr);
                    if let Some((_, otherwise)) = &init.diverge {
                        self.perhaps(|walker| walker.pass(otherwise));
                    }
                }
                self.bind(&local.pat, &places);
            }
            // A macro that is defined here sees the table's variables. No other item does.
            Stmt::Item(item @ (Item::Macro(_) | Item::Verbatim(_))) => {
                self.unclear(item.to_token_stream());
            }
            Stmt::Item(_) => {}
        }
    }
}

/// The expression inside any parentheses.
pub(crate) fn bare(mut tree: &Expr) -> &Expr {
    while let Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(syn::ExprGroup { expr, .. }) =
        tree
    {
        tree = expr;
    }
    tree
}

pub(crate) fn is_place(tree: &Expr) -> bool {
    matches!(
        bare(tree),
        Expr::Path(_)
            | Expr::Field(_)
            | Expr::Index(_)
            | Expr::Unary(syn::ExprUnary { op: UnOp::Deref(_), .. })
    )
}

fn index(tree: &Expr) -> Projection {
    match bare(tree) {
        Expr::Lit(literal) => Value::of_literal(&literal.lit)
            .map_or(Projection::Unknown, |value| Projection::Element(value.text())),
        // An element of a part has another number in the whole.
        Expr::Range(_) => Projection::Unknown,
        other => Projection::Index(other.to_token_stream().to_string()),
    }
}
