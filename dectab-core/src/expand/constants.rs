//! Makes rustc prove what depends on the value of a constant, which a macro cannot see.
//!
//! After `(..32)`, a column for `ESC` is dead if `ESC` is below 32. So the expansion asserts, at
//! compile time, that it is not. A failed assertion is an error even in a dependency.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

use super::context::respan;
use super::expander::{Expander, ValueRow, number};

use crate::ids::ClassId;
use crate::location::Location;
use crate::report;
use crate::source::{Token, Tokens};
use crate::syntax::{Name, RowType, Value};
use crate::table::{Claim, Class, Scale, Scope};

/// A class in doubt, of a row or of one field in it.
#[derive(Clone, Copy)]
pub(super) struct Uncertain<'a> {
    pub row: ValueRow<'a>,
    pub class: ClassId,
}

/// Whether a constant's path may start with a generic parameter, which an item cannot name.
pub(super) fn is_local(path: &[Token]) -> bool {
    let first = path.first().map(|first| first.tree.to_string()).unwrap_or_default();
    first.starts_with(char::is_uppercase)
        && (first.len() == 1 || path.len() > 1)
        && first != "Duration"
}

impl Expander<'_> {
    /// A constant expression for the class that a constant has, if that depends on its value.
    pub(super) fn class_of_constant(
        &self,
        row: ValueRow,
        constant: ClassId,
    ) -> Option<TokenStream> {
        let own: Vec<_> = row.domain.insides().filter(|&(_, own, _)| own == constant).collect();
        let named = row.domain.classes[constant].named().filter(|_| !own.is_empty())?;
        let inside = |interval| {
            own.iter().find(|&&(_, _, host)| host == interval).map_or(constant, |&(id, ..)| id)
        };
        let value = self.constant(row, named);
        let arms = self.interval_arms(row, inside);
        let outside = number(constant);
        let outside = self.last_arm(&quote!(#outside));
        Some(quote!(match &#value { #arms #outside }))
    }

    /// A constant expression for whether a class has any value, unless that is about variants.
    pub(super) fn is_inhabited(&self, doubt: Uncertain) -> Option<TokenStream> {
        let row = doubt.row;
        let has = |constant: ClassId, class: ClassId| {
            let own = self.class_of_constant(row, constant)?;
            let class = number(class);
            Some(quote!((#class == #own)))
        };
        match &row.domain.classes[doubt.class] {
            Class::Named(_) => has(doubt.class, doubt.class),
            Class::Inside { constant, .. } => has(*constant, doubt.class),
            Class::Interval(interval) => {
                let inside = row.domain.insides().filter(|&(_, _, host)| host == doubt.class);
                let inside = inside.filter_map(|(class, constant, _)| has(constant, class));
                let runtime = &self.context.runtime;
                let last = proc_macro2::Literal::u128_unsuffixed(interval.end() - interval.start());
                Some(quote!((#runtime::count!(#(#inside),*) <= #last)))
            }
            Class::Truth(_)
            | Class::Text(_)
            | Class::Bytes(_)
            | Class::Between(_)
            | Class::Shape(_)
            | Class::Rest => None,
        }
    }

    /// Fails the build at `location` unless `condition`, which is about `doubts`, holds.
    pub(super) fn assert(
        &self,
        condition: &TokenStream,
        doubts: &[Uncertain],
        location: Location,
        message: &str,
    ) -> TokenStream {
        let has_local = |doubt: &Uncertain| {
            doubt.row.domain.named().any(|(_, named)| is_local(&named.name.path))
        };
        self.assertion(condition, doubts.iter().any(has_local), location, message)
    }

    pub(super) fn assertion(
        &self,
        condition: &TokenStream,
        is_local: bool,
        location: Location,
        message: &str,
    ) -> TokenStream {
        let message = self.context.prefix(location) + message;
        let failure = quote_spanned!(self.context.at(location)=> ::core::panic!("{}", #message));
        Self::at_compile_time(&quote!({ if !(#condition) { #failure } }), is_local)
    }

    /// `cargo check` evaluates an item. What `is_local` to a generic function waits for the build.
    pub(super) fn at_compile_time(block: &TokenStream, is_local: bool) -> TokenStream {
        if is_local { quote!(let () = const #block;) } else { quote!(const _: () = #block;) }
    }

    /// `MAX` is taken for the type's. That must not hide a constant of the user's.
    pub(super) fn prove_unambiguous(&self) -> TokenStream {
        let table = self.table;
        let mut names: Vec<(&Name, &RowType)> = Vec::new();
        for row in table.conditions.indices().filter_map(|row| self.value_row(row)) {
            let fields = row
                .domain
                .nest
                .iter()
                .flat_map(|nest| nest.positions.indices())
                .map(|position| row.at(position));
            for row in fields.chain([row]) {
                names.extend(row.domain.shadowable.iter().map(|name| (name, row.ty)));
            }
        }
        for property in &table.properties {
            if let Claim::Has(_, values) = &property.claim {
                names.extend(values.domain.shadowable.iter().map(|name| (name, &values.ty)));
            }
        }
        for (action, ty) in table.actions.iter().filter_map(|action| Some((action, action.ty()?))) {
            for output in action.outputs.iter().filter(|output| output.scope == Scope::Type) {
                if let Some(Value::Name(name)) = output.constant() {
                    names.extend(name.may_be_shadowed().then_some((name, ty)));
                }
            }
        }
        let mut seen = std::collections::HashSet::new();
        names.retain(|(name, ty)| seen.insert((name.last_segment(), &ty.text)));
        names.into_iter().map(|(name, ty)| self.prove_no_other(name, ty)).collect()
    }

    /// As a pattern, the name is the user's constant if there is one, and else matches everything.
    fn prove_no_other(&self, name: &Name, ty: &RowType) -> TokenStream {
        let location = name.path.location();
        let word =
            respan(name.path.stream(), Span::mixed_site().located_at(self.context.span(location)));
        let referent = self.context.referent(ty);
        let condition = quote!(match <#referent>::#word { #word => true, _ => false });
        let message = report::ambiguous_constant(&name.last_segment(), &ty.name);
        self.assertion(&condition, Scale::of_primitive(&ty.name).is_none(), location, &message)
    }
}
