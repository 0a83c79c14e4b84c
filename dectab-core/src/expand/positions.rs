//! Reaches the fields that a row's patterns test, and finds its shape from their classes.
//!
//! ```text
//! let position_0 = match *value { Coin(_) => 0, _ => 1 };
//! let position_1 = match value { Coin(field, ..) => (*field >= 50) as usize, _ => 0 };
//! match position_0 { 0 => match position_1 { 0 => 0, _ => 1 }, _ => 2 }
//! ```

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

use super::expander::{Expander, ValueRow, local, number, numbered};
use crate::ids::{ClassId, RowId};
use crate::syntax::Field;
use crate::table::{Class, Nest};

impl ValueRow<'_> {
    /// One position of a row with a nest, as a row of its own.
    pub fn at(self, position: RowId) -> Self {
        let Some(nest) = &self.domain.nest else { return self };
        let own = &nest.positions[position];
        Self { position, domain: &own.domain, ty: &own.ty, ..self }
    }

    /// The classes of positions that make up `class`. Without a nest, that is `class` itself.
    pub fn parts_of(self, class: ClassId) -> Vec<(Self, ClassId)> {
        match self.domain.classes[class].shape() {
            [] => vec![(self, class)],
            shape => shape.iter().map(|&(position, class)| (self.at(position), class)).collect(),
        }
    }
}

impl Expander<'_> {
    pub(super) fn shape_of(
        &self,
        row: ValueRow,
        nest: &Nest,
        subject: &TokenStream,
        span: Span,
    ) -> TokenStream {
        let runtime = &self.context.runtime;
        let field = local("field");
        let class = |position: RowId| {
            let own = row.at(position);
            let class = if position == 0 {
                self.class_of_subject(own, subject, own.domain.len(), span)
            } else {
                let class = self.class_of(own, &quote!(*#field), own.domain.len(), span);
                let class =
                    if own.domain.is_truth() { quote!(#runtime::count!(#class)) } else { class };
                let path = self.path_to(row, position, quote!(#field));
                let other = self.last_arm(&quote!(0));
                quote!(match &#subject { #path => #class, #other })
            };
            let name = numbered("position", position);
            quote!(let #name: usize = #class;)
        };
        let classes = nest.positions.indices().map(class);
        let shapes: Vec<(ClassId, &Class)> = row.domain.classes.iter_enumerated().collect();
        let shape = decision(&shapes, 0);
        quote!({ #(#classes)* #shape })
    }

    /// A pattern for the whole row's value that has `inner` at `position`.
    pub(super) fn path_to(
        &self,
        row: ValueRow,
        position: RowId,
        inner: TokenStream,
    ) -> TokenStream {
        let Some(slot) =
            row.domain.nest.as_ref().and_then(|nest| nest.positions[position].slot.as_ref())
        else {
            return inner;
        };
        let parent = row.at(slot.parent);
        let named = slot.variant.and_then(|class| parent.domain.classes[class].named());
        let variant = named.map(|named| self.variant_path(parent.ty, named));
        let skipped = |count: usize| (0..count).map(|_| quote!(_));
        let span = named.map_or(Span::call_site(), |named| self.context.at(named.location));
        let pattern = match &slot.field {
            Field::Named(name) => {
                let name = self.context.located(quote!(#name), row.ty.location);
                quote_spanned!(span=> #variant { #name: #inner, .. })
            }
            Field::Index(index) => {
                let skipped = skipped(*index);
                quote_spanned!(span=> #variant(#(#skipped,)* #inner, ..))
            }
            Field::FromEnd(index) => {
                let skipped = skipped(*index);
                quote_spanned!(span=> #variant(.., #inner #(, #skipped)*))
            }
        };
        self.path_to(row, slot.parent, pattern)
    }
}

/// Tells apart `shapes`, which agree on their first `depth` steps.
fn decision(shapes: &[(ClassId, &Class)], depth: usize) -> TokenStream {
    let Some(&(position, _)) = shapes[0].1.shape().get(depth) else {
        let class = number(shapes[0].0);
        return quote!(#class);
    };
    let groups = shapes.chunk_by(|one, other| one.1.shape()[depth] == other.1.shape()[depth]);
    let mut branches: Vec<TokenStream> = groups.map(|alike| decision(alike, depth + 1)).collect();
    let last = branches.pop();
    let classes = (0..branches.len()).map(number);
    let name = numbered("position", position);
    quote!(match #name { #(#classes => #branches,)* _ => #last })
}
