//! Places, and when two spellings may be one.
//!
//! `(*self).lamps[i].is_on` is the root `self` and the path `lamps`, `[i]`, `is_on`. It lies inside
//! `self.lamps`, may be `self.lamps[0].is_on`, and is not `self.lamps[i].is_lit`.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

#[derive(Clone, Debug)]
pub(crate) struct Place {
    /// A variable, or the last segment of the path of a static.
    root: Ident,
    name: String,
    path: Vec<Projection>,
    /// How many `*` are applied last. Any other is one that Rust would put in by itself.
    derefs: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Projection {
    Field(syn::Member),
    /// An index that is a literal.
    Element(String),
    /// Any other index, by its text.
    Index(String),
    /// Somewhere inside, as with the reference that a call gives.
    Unknown,
    /// A variable was bound to what comes before. It leads on only if that was a reference.
    Bound,
}

/// How a place lies to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    /// They have different roots.
    Foreign,
    /// They are different parts of one root.
    Beside,
    /// It is a struct that holds the other.
    Around,
    /// It is an array that holds the other, or the reference that the other lies behind.
    Before,
    /// It may be the other, or a part of it.
    Within,
}

impl Place {
    pub(super) fn of(root: &Ident) -> Self {
        let name = syn::ext::IdentExt::unraw(root).to_string();
        Self { root: root.clone(), name, path: Vec::new(), derefs: 0 }
    }

    pub(super) fn then(mut self, projection: Projection) -> Self {
        if projection != Projection::Bound {
            self.derefs = 0;
        }
        self.path.push(projection);
        self
    }

    pub(super) fn dereferenced(mut self) -> Self {
        self.derefs += 1;
        self
    }

    /// Some part of it, or all of it.
    pub fn somewhere_inside(self) -> Self {
        self.then(Projection::Unknown)
    }

    pub(super) fn anywhere_in_root(&self) -> Self {
        Self { path: vec![Projection::Unknown], derefs: 0, ..self.clone() }
    }

    /// The same path from another start.
    pub(super) fn rooted_at(&self, start: &Self) -> Self {
        let moved = self.path.iter().cloned().fold(start.clone(), Self::then);
        Self { derefs: moved.derefs + self.derefs, ..moved }
    }

    pub fn root(&self) -> &str {
        &self.name
    }

    /// Whether its root is a static or a constant, which any function can reach.
    pub fn is_global(&self) -> bool {
        !self.name.contains(char::is_lowercase) && self.name.contains(char::is_uppercase)
    }

    pub fn is_variable(&self) -> bool {
        self.path.is_empty() && self.derefs == 0
    }

    /// Whether it is reached with no call and no binding.
    pub fn is_exact(&self) -> bool {
        !self.path.iter().any(|step| matches!(step, Projection::Unknown | Projection::Bound))
    }

    /// Whether it is a variable with fields and stars, and nothing else.
    pub fn is_plain(&self) -> bool {
        self.path.iter().all(|step| matches!(step, Projection::Field(_)))
    }

    /// The struct whose field it is.
    pub fn parent(&self) -> Option<Self> {
        let (Projection::Field(_), path) = self.path.split_last()? else { return None };
        (self.derefs == 0).then(|| Self { path: path.to_vec(), ..self.clone() })
    }

    /// Whether a pattern took it out of something, so that it may be a reference.
    pub(super) fn is_destructured(&self) -> bool {
        self.path.iter().rev().skip(1).any(|step| *step == Projection::Bound)
    }

    /// Whether both are sure to be the same, as long as their indices stay as they are.
    pub fn is(&self, other: &Self) -> bool {
        self.is_exact()
            && self.name == other.name
            && self.path == other.path
            && self.derefs == other.derefs
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        !matches!(self.relation_to(other), Relation::Foreign | Relation::Beside)
    }

    /// Whether it is a struct that holds `other`.
    pub fn is_around(&self, other: &Self) -> bool {
        self.relation_to(other) == Relation::Around
    }

    pub(super) fn relation_to(&self, other: &Self) -> Relation {
        if self.name != other.name {
            return Relation::Foreign;
        }
        let mut theirs = other.path.iter().filter(|step| **step != Projection::Bound).peekable();
        for ours in &self.path {
            if *ours == Projection::Bound {
                // What a property speaks of is a plain value, so a variable bound to it is a copy.
                if theirs.peek().is_none() && other.derefs == 0 {
                    return Relation::Beside;
                }
                continue;
            }
            match (ours, theirs.next()) {
                (Projection::Field(ours), Some(Projection::Field(theirs)))
                    if !same_field(ours, theirs) =>
                {
                    return Relation::Beside;
                }
                (Projection::Element(ours), Some(Projection::Element(theirs)))
                    if ours != theirs =>
                {
                    return Relation::Beside;
                }
                (Projection::Field(_), Some(Projection::Field(_)))
                | (
                    Projection::Element(_) | Projection::Index(_),
                    Some(Projection::Element(_) | Projection::Index(_)),
                ) => {}
                _ => return Relation::Within,
            }
        }
        match theirs.next() {
            None if self.derefs < other.derefs => Relation::Before,
            None => Relation::Within,
            Some(Projection::Field(_)) => Relation::Around,
            Some(_) => Relation::Before,
        }
    }

    /// Rust for the place, or for what holds it where an index or a call follows.
    pub fn holder(&self) -> TokenStream {
        let fields = self.path.iter().map_while(|step| match step {
            Projection::Field(member) => Some(member),
            Projection::Element(_)
            | Projection::Index(_)
            | Projection::Unknown
            | Projection::Bound => None,
        });
        let root = &self.root;
        quote!(#root #(.#fields)*)
    }
}

fn same_field(one: &syn::Member, other: &syn::Member) -> bool {
    use syn::ext::IdentExt;
    match (one, other) {
        (syn::Member::Named(one), syn::Member::Named(other)) => one.unraw() == other.unraw(),
        _ => one == other,
    }
}
