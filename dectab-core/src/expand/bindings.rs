//! Gives a column's actions the names that its cells bind.
//!
//! The selector only looks at a value. The chosen column then matches on it again, and that
//! `match` moves or borrows just as one written by hand would:
//!
//! ```text
//! 2 => match event { Event::Text { body, .. } => { log.push(body); } _ => changed("event") }
//! ```

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;

use super::expander::{Expander, local, numbered};
use crate::check::Hold;
use crate::ids::{ColumnId, RowId};
use crate::syntax::{Binding, Borrow, Compound, Field, Item, Pattern, RowType, Value};
use crate::table::{Binder, Site, Step, resolve};

/// How much of a pattern rustc gets to see.
#[derive(Clone, Copy, PartialEq)]
enum Detail {
    /// Its variants and fields, for rustc to check.
    Outline,
    /// Those, and its bindings.
    Bindings,
    /// All, since rustc must pick among alternatives that bind.
    Exact,
}

/// What keeps a place from changing while a column's binding is in use.
pub(super) enum Keeper<'a> {
    /// The code does not name the place, and so cannot reach it.
    Nothing,
    /// The borrow of this `ref mut` binding.
    Binding(&'a Binding),
    Seal,
}

impl Expander<'_> {
    fn binders_of(&self, row: RowId) -> impl Iterator<Item = &Binder> {
        self.table
            .columns
            .iter()
            .flat_map(|column| &column.binders)
            .filter(move |binder| binder.row == row)
    }

    /// The variable that keeps the value of `row`, if a column binds it and the stub cannot be read again.
    pub(super) fn kept_value(&self, row: RowId) -> Option<Ident> {
        let is_kept =
            self.binders_of(row).next().is_some() && !self.table.conditions[row].is_place();
        is_kept.then(|| numbered("kept_value", row))
    }

    /// A statement that evaluates the stub into [`Self::kept_value`], and an expression for the value.
    pub(super) fn keep_value(&self, row: RowId, kept: &Ident) -> (TokenStream, TokenStream) {
        let runtime = &self.context.runtime;
        let condition = &self.table.conditions[row];
        let stub =
            self.context.on_line(condition.stub.location, self.context.code(&condition.stub));
        let mut bindings = self.binders_of(row).flat_map(|binder| binder.pattern.bindings());
        let mutable =
            bindings.any(|binding| binding.borrow == Borrow::Mutable).then(|| quote!(mut));
        let (value, star) = if condition.is_found_place() {
            let stub = self.context.code(&condition.stub);
            (quote!(&#mutable (#stub)), Some(quote!(*)))
        } else {
            (stub, None)
        };
        if !self.table.options.lazy {
            return (quote!(let #mutable #kept = #value;), quote!(#star #kept));
        }
        let inner = local("value");
        let found = quote!(*#star match &#kept { #runtime::Some(#inner) => #inner, #runtime::None => #runtime::impossible() });
        (quote!(#kept = #runtime::Some(#value);), found)
    }

    /// The block `body`, inside a `match` for each cell of `column` that binds.
    pub(super) fn with_bindings(&self, column: ColumnId, body: TokenStream) -> TokenStream {
        let runtime = &self.context.runtime;
        let wrap = |body: TokenStream, Binder { row, pattern }: &Binder| {
            let condition = &self.table.conditions[*row];
            let Some(ty) = &condition.ty else { return body };
            let mut pattern = self.rust_pattern(pattern, ty, false, Detail::Bindings);
            let star = condition.is_found_place().then(|| quote!(*));
            let subject = match (self.kept_value(*row), self.table.options.lazy) {
                (None, _) => self.context.code(&condition.stub),
                (Some(kept), false) => quote!(#star #kept),
                (Some(kept), true) if star.is_some() => {
                    let inner = local("value");
                    quote!(*match #kept { #runtime::Some(#inner) => #inner, #runtime::None => #runtime::impossible() })
                }
                (Some(kept), true) => {
                    pattern = quote!(#runtime::Some(#pattern));
                    quote!(#kept)
                }
            };
            let message = crate::report::changed_before_binding(&condition.stub.text);
            let other = self.last_arm(&quote!(::core::panic!("{}", #message)));
            quote_spanned!(self.context.at(condition.stub.location)=> { match (#subject) { #pattern => #body, #other } })
        };
        self.table.columns[column].binders.iter().rev().fold(body, wrap)
    }

    /// Has rustc check the variants and fields of each cell, of which the selector needs only some.
    pub(super) fn prove_patterns(&self, row: RowId) -> Option<TokenStream> {
        let condition = &self.table.conditions[row];
        let ty = condition.ty.as_ref().filter(|_| !condition.compounds.is_empty())?;
        let value = local("value");
        let other = self.last_arm(&quote!({}));
        let checks = condition.compounds.iter().map(|pattern| {
            let pattern = self.alternatives(pattern, ty, false, Detail::Outline);
            quote!(#(match #value { #pattern => {} #other })*)
        });
        let parameter =
            self.context.reference(ty, &self.context.referent(ty), proc_macro2::Span::call_site());
        let closure = self
            .context
            .on_line(condition.stub.location, quote!(|#value: #parameter| { #(#checks)* }));
        Some(quote!(let _ = #closure;))
    }

    fn rust_pattern(
        &self,
        pattern: &Pattern,
        ty: &RowType,
        is_field: bool,
        detail: Detail,
    ) -> TokenStream {
        let binds_inside = pattern.bindings().len() > pattern.binding.iter().len();
        let alternatives = match detail {
            // In one `match`, rustc would call an alternative unreachable that lost its literals.
            Detail::Outline => {
                self.alternatives(pattern, ty, is_field, detail).into_iter().take(1).collect()
            }
            Detail::Bindings if !binds_inside => vec![quote!(_)],
            Detail::Bindings if pattern.items.len() == 1 => {
                self.alternatives(pattern, ty, is_field, detail)
            }
            Detail::Bindings | Detail::Exact => {
                self.alternatives(pattern, ty, is_field, Detail::Exact)
            }
        };
        let inner = quote!(#(#alternatives)|*);
        match pattern.binding.as_ref().filter(|_| detail != Detail::Outline) {
            None => inner,
            Some(binding) => {
                let name = self.context.tokens(&binding.tokens);
                if inner.to_string() == "_" { name } else { quote!(#name @ (#inner)) }
            }
        }
    }

    fn alternatives(
        &self,
        pattern: &Pattern,
        ty: &RowType,
        is_field: bool,
        detail: Detail,
    ) -> Vec<TokenStream> {
        let alternative = |(index, item): (usize, &Item)| match item {
            Item::Compound(compound) => self.compound(compound, ty, is_field, detail),
            Item::Is(Value::Name(name))
                if name.payload.is_some()
                    || !name.is_shouted() && name.last_segment().len() > 1 =>
            {
                self.variant_pattern(ty, &resolve(name, ty, is_field))
            }
            Item::Is(_) | Item::Range(..) if detail == Detail::Exact => {
                self.context.tokens(&pattern.written[index])
            }
            Item::Any | Item::Is(_) | Item::Range(..) => {
                quote_spanned!(self.context.at(pattern.location)=> _)
            }
        };
        pattern.items.iter().enumerate().map(alternative).collect()
    }

    fn compound(
        &self,
        compound: &Compound,
        ty: &RowType,
        is_field: bool,
        detail: Detail,
    ) -> TokenStream {
        let named = compound.name.as_ref().map(|name| resolve(name, ty, is_field));
        let path = named.as_ref().map(|named| self.variant_path(ty, named));
        let mut fields = Vec::new();
        for (field, pattern) in &compound.fields {
            let inner = self.rust_pattern(pattern, &compound.type_of(field, ty), true, detail);
            // rustc would warn of `x: x`.
            let is_short = |name: &Ident| {
                let is_plain = !inner.to_string().contains('@') && inner.to_string() != "_";
                is_plain && pattern.binding.as_ref().is_some_and(|own| name.unraw() == own.name)
            };
            fields.push(match field {
                Field::Named(name) if !is_short(name) => {
                    let name = self.context.located(quote!(#name), pattern.location);
                    quote!(#name: #inner)
                }
                Field::Index(index) if compound.is_braced => {
                    let index = super::expander::number(*index);
                    quote!(#index: #inner)
                }
                Field::Named(_) | Field::Index(_) | Field::FromEnd(_) => inner,
            });
        }
        if compound.is_open {
            let before =
                compound.fields.iter().take_while(|(field, _)| !matches!(field, Field::FromEnd(_)));
            fields.insert(before.count(), quote!(..));
        }
        let span = self.context.at(named.map_or(ty.location, |named| named.location));
        if compound.is_braced {
            quote_spanned!(span=> #path { #(#fields),* })
        } else {
            quote_spanned!(span=> #path(#(#fields,)*))
        }
    }

    /// A seal is a shared borrow, which a binding that moves or borrows mutably would forbid.
    pub(super) fn keeper(&self, site: Site, hold: &Hold) -> Keeper<'_> {
        let Some((column, place)) = self.binding_column.zip(hold.target.as_ref()) else {
            return Keeper::Seal;
        };
        let steps = self.table.script(column, None).steps;
        let pieces =
            steps.into_iter().filter(|step| step.action().is_some()).flat_map(Step::pieces);
        let later: Vec<_> = pieces.skip_while(|piece| piece.site != site).collect();
        let is_bound = |binder: &&Binder| {
            self.table.conditions[binder.row].place().is_some_and(|own| own.is(place))
        };
        let (Some(binder), Some(piece)) =
            (self.table.columns[column].binders.iter().find(is_bound), later.first())
        else {
            return Keeper::Seal;
        };
        if !piece.effects.may_use(place.root()) {
            return Keeper::Nothing;
        }
        let is_in_use = |binding: &&Binding| {
            binding.borrow == Borrow::Mutable
                && later.iter().any(|piece| piece.effects.names(&binding.name))
        };
        binder.pattern.bindings().into_iter().find(is_in_use).map_or(Keeper::Seal, Keeper::Binding)
    }
}
