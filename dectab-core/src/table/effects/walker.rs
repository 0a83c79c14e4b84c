//! What a walk over a stub's tree keeps track of: its variables, loops and branches.
//!
//! After `let lamp = post.lamp_mut();`, the variable `lamp` stands for "somewhere in `post`". So
//! `lamp.is_on = true` is a write to `post`, while `lamp = other` is none.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};

use super::deed::{Deed, Operand, Verb};
use super::place::{Place, Projection};
use super::summary::{Access, Effects, Exit, Mode};
use crate::source::walk;

#[derive(Default)]
pub(super) struct Walker {
    pub effects: Effects,
    /// The stub's own variables, the innermost last, each with the places that it may refer into.
    variables: Vec<(String, Vec<Place>)>,
    /// The stub's own labels and loops. `None` is a loop, which a `break` with no label ends.
    labels: Vec<Option<String>>,
    /// How many branches lie around the present code.
    branches: usize,
    /// How many closures and `async` blocks do. Nothing in those can leave the table.
    closures: usize,
}

/// The root that stands for whatever a closure is called with.
const PARAMETER: &str = "__dectab_parameter";

impl Walker {
    pub fn finish(mut self) -> Effects {
        let accesses = std::mem::take(&mut self.effects.accesses);
        let (through_parameters, mut accesses): (Vec<Access>, Vec<Access>) =
            accesses.into_iter().partition(|access| access.place.root() == PARAMETER);
        // A closure may be called with any part of anything that the stub hands to a call.
        let is_handed_on = |access: &&Access| (Mode::Pass..=Mode::Lend).contains(&access.mode);
        let starts: Vec<Place> =
            accesses.iter().filter(is_handed_on).map(|access| access.place.clone()).collect();
        for Access { place, mode } in through_parameters {
            accesses.extend(starts.iter().filter_map(|start| {
                let place = match mode {
                    Mode::Read | Mode::Pass => return None,
                    Mode::Call | Mode::Mutate => place.rooted_at(start),
                    Mode::Lend | Mode::Write => start.clone().then(Projection::Unknown),
                };
                Some(Access { place, mode })
            }));
        }
        Effects { accesses, ..self.effects }
    }

    pub fn parameter() -> Place {
        Place::of(&Ident::new(PARAMETER, Span::call_site()))
    }

    pub fn record(&mut self, places: &[Place], mode: Mode) {
        self.effects
            .accesses
            .extend(places.iter().map(|place| Access { place: place.clone(), mode }));
    }

    pub fn deed(&mut self, verb: Verb, operands: Vec<Operand>) {
        self.effects.may_leave_first = self.effects.exit != Exit::Never;
        self.effects.deeds.push(Deed { verb, operands: Some(operands) });
    }

    /// The places that the variable `name` stands for: itself, unless the stub has bound it.
    pub fn resolve(&self, name: &Ident) -> Vec<Place> {
        let place = Place::of(name);
        match self.variables.iter().rfind(|(variable, _)| variable == place.root()) {
            Some((_, origins)) => origins.clone(),
            None => vec![place],
        }
    }

    pub fn is_own_variable(&self, name: &Ident) -> bool {
        let place = Place::of(name);
        self.variables.iter().any(|(variable, _)| variable == place.root())
    }

    pub fn declare(&mut self, name: &Ident, origins: Vec<Place>) {
        self.variables.push((Place::of(name).root().to_owned(), origins));
    }

    /// From here on, the stub's variable `name` may also refer into `origins`.
    pub fn redirect(&mut self, name: &Ident, origins: &[Place]) {
        let place = Place::of(name);
        if let Some(variable) = self.variables.iter_mut().rfind(|(own, _)| own == place.root()) {
            variable.1.extend_from_slice(origins);
            keep_few(&mut variable.1);
        }
    }

    /// Runs `visit`, and gives the places that a value which it makes may refer into.
    pub fn derived(&mut self, visit: impl FnOnce(&mut Self)) -> Vec<Place> {
        let first = self.effects.accesses.len();
        visit(self);
        let handed_on = self.effects.accesses[first..]
            .iter()
            .filter(|access| (Mode::Pass..=Mode::Lend).contains(&access.mode));
        let mut origins =
            handed_on.map(|access| access.place.clone().then(Projection::Unknown)).collect();
        keep_few(&mut origins);
        origins
    }

    /// Runs `visit`, and forgets the variables that it declares.
    pub fn scoped<T>(&mut self, visit: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.variables.len();
        let result = visit(self);
        self.variables.truncate(outer);
        result
    }

    /// Runs `visit` on code that may not run.
    pub fn perhaps<T>(&mut self, visit: impl FnOnce(&mut Self) -> T) -> T {
        self.branches += 1;
        let result = visit(self);
        self.branches -= 1;
        result
    }

    pub fn in_closure(&mut self, visit: impl FnOnce(&mut Self)) {
        self.closures += 1;
        self.scoped(visit);
        self.closures -= 1;
    }

    /// Runs `visit` inside a loop or a labelled block.
    pub fn breakable(
        &mut self,
        label: Option<&syn::Label>,
        is_loop: bool,
        visit: impl FnOnce(&mut Self),
    ) {
        let outer = self.labels.len();
        self.labels.extend(label.map(|label| Some(label.name.ident.to_string())));
        self.labels.extend(is_loop.then_some(None));
        self.perhaps(|walker| walker.scoped(visit));
        self.labels.truncate(outer);
    }

    pub fn leave(&mut self, exit: Exit) {
        if self.closures == 0 {
            let exit = if self.branches == 0 { exit } else { Exit::Maybe };
            self.effects.exit = self.effects.exit.max(exit);
        }
    }

    /// A panic in a branch is like one in a call, of which a proof does not speak.
    pub fn panic(&mut self) {
        if self.branches == 0 {
            self.leave(Exit::Always);
        }
    }

    /// Notes a `break` or `continue`, and tells whether it leaves the stub.
    pub fn jump(&mut self, label: Option<&syn::Lifetime>) -> bool {
        let leaves = self.closures == 0
            && !self.labels.contains(&label.map(|label| label.ident.to_string()));
        self.effects.jumps |= leaves;
        leaves
    }

    /// Assumes the worst of tokens that are not understood.
    pub fn unclear(&mut self, tokens: TokenStream) {
        self.effects.is_unclear = true;
        self.effects.calls = true;
        for (_, tree) in walk(tokens) {
            match &tree {
                TokenTree::Ident(word) if word == "break" || word == "continue" => {
                    self.effects.jumps = true;
                    self.leave(Exit::Maybe);
                }
                TokenTree::Ident(word) if word == "return" => self.leave(Exit::Maybe),
                TokenTree::Ident(word) => self.record(&self.resolve(word), Mode::Lend),
                TokenTree::Punct(sign) if sign.as_char() == '?' => self.leave(Exit::Maybe),
                TokenTree::Punct(sign) => self.effects.has_unknown_macro |= sign.as_char() == '!',
                TokenTree::Group(_) | TokenTree::Literal(_) => {}
            }
        }
    }
}

/// Variables made of variables could double their origins with each `let`.
fn keep_few(origins: &mut Vec<Place>) {
    const MOST_EXACT_ORIGINS: usize = 16;
    if origins.len() > MOST_EXACT_ORIGINS {
        let mut roots = std::collections::HashSet::new();
        origins.retain(|origin| roots.insert(origin.root().to_owned()));
        for origin in origins {
            *origin = origin.anywhere_in_root();
        }
    }
}
