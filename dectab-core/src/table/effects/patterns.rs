//! Follows the variables of a pattern back to the places that they come from.

use quote::ToTokens;
use syn::{Expr, Pat};

use super::expressions::bare;
use super::place::{Place, Projection};
use super::summary::Mode;
use super::walker::Walker;

impl Walker {
    /// Visits what a pattern is matched against, and gives the places that it may be.
    pub fn scrutinee(&mut self, tree: &Expr) -> Vec<Place> {
        match bare(tree) {
            // Its parts are shared references, through which nothing is written.
            Expr::Reference(borrow) if borrow.mutability.is_none() => {
                self.read(&borrow.expr);
                Vec::new()
            }
            other => self.expression(other, Mode::Read),
        }
    }

    /// Declares the variables of `pattern`, which is matched against one of `places`.
    pub fn bind(&mut self, pattern: &Pat, places: &[Place]) {
        self.bind_part(pattern, places, &[]);
    }

    /// `pattern` is matched against what lies at `path` in one of `places`.
    fn bind_part(&mut self, pattern: &Pat, places: &[Place], path: &[Projection]) {
        let longer = |projection| [path, &[projection]].concat();
        match pattern {
            Pat::Ident(binding) => {
                let part = |place: Place| path.iter().cloned().fold(place, Place::then);
                let parts: Vec<Place> = places.iter().cloned().map(part).collect();
                let bound = places.iter().map(|place| part(place.clone().then(Projection::Bound)));
                match (&binding.by_ref, &binding.mutability) {
                    (Some(_), Some(_)) => self.record(&parts, Mode::Lend),
                    (Some(_), None) => return self.declare(&binding.ident, Vec::new()),
                    (None, _) => {}
                }
                self.declare(&binding.ident, bound.collect());
                if let Some((_, inner)) = &binding.subpat {
                    self.bind_part(inner, places, path);
                }
            }
            Pat::Struct(whole) => {
                for field in &whole.fields {
                    self.bind_part(
                        &field.pat,
                        places,
                        &longer(Projection::Field(field.member.clone())),
                    );
                }
            }
            Pat::Tuple(syn::PatTuple { elems, .. })
            | Pat::TupleStruct(syn::PatTupleStruct { elems, .. }) => {
                let is_counted = !elems.iter().any(|element| matches!(element, Pat::Rest(_)));
                for (index, element) in elems.iter().enumerate() {
                    let projection = if is_counted {
                        Projection::Field(index.into())
                    } else {
                        Projection::Unknown
                    };
                    self.bind_part(element, places, &longer(projection));
                }
            }
            Pat::Slice(slice) => {
                for element in &slice.elems {
                    self.bind_part(element, places, &longer(Projection::Unknown));
                }
            }
            // The alternatives bind the same names, to parts that may differ.
            Pat::Or(alternatives) => {
                for case in &alternatives.cases {
                    self.bind_part(case, places, &longer(Projection::Unknown));
                }
            }
            Pat::Paren(syn::PatParen { pat, .. })
            | Pat::Reference(syn::PatReference { pat, .. })
            | Pat::Type(syn::PatType { pat, .. }) => self.bind_part(pat, places, path),
            Pat::Guard(guarded) => {
                self.bind_part(&guarded.pat, places, path);
                self.read(&guarded.guard);
            }
            Pat::Const(_)
            | Pat::Lit(_)
            | Pat::Path(_)
            | Pat::Range(_)
            | Pat::Rest(_)
            | Pat::Wild(_) => {}
            other => {
                self.record(places, Mode::Lend);
                self.unclear(other.to_token_stream());
            }
        }
    }
}
