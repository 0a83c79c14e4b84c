//! Tells the `trace` option of each choice.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::classify::class;
use super::{Expander, local, number};
use crate::source::Place;
use crate::syntax::{Cell, Hit};
use crate::table::Condition;

impl Expander<'_> {
    /// Declares where a lazy table notes the conditions that it evaluates.
    pub(super) fn start_lazy_trace(&self) -> Option<TokenStream> {
        let runtime = &self.context.runtime;
        let classes = local("classes");
        let rows = number(self.table.conditions.len());
        self.table
            .options
            .trace
            .as_ref()
            .map(|_| quote!(let mut #classes = [#runtime::NOT_EVALUATED; #rows];))
    }

    pub(super) fn note_lazily(&self, row: usize) -> Option<TokenStream> {
        let classes = local("classes");
        let index = number(row);
        let class = class(row);
        self.table.options.trace.as_ref().map(|_| quote!(#classes[#index] = #class as usize;))
    }

    pub(super) fn trace(&self) -> Option<TokenStream> {
        let context = self.context;
        let options = &self.table.options;
        let tracer = options.trace.as_ref()?;
        let runtime = &context.runtime;
        let classes = if options.lazy {
            let classes = local("classes");
            quote!(#classes)
        } else {
            let classes = (0..self.table.conditions.len()).map(class);
            quote!([#(#classes as usize),*])
        };
        let description = self.description();
        let column = local("column");
        let matching = local("matching");
        let choice = match options.hit {
            Hit::All => quote!(#description.matched(&#matching, &#classes)),
            Hit::First | Hit::Unique => quote!(#description.chose(#column, &#classes)),
        };
        let code = context.code(tracer);
        let span = context.at(tracer.place);
        let receiver = if tracer.is_closure() {
            quote_spanned!(span=> #runtime::closure(#code))
        } else {
            quote_spanned!(span=> (#code))
        };
        let call = quote_spanned!(span=> { use #runtime::Record as _; #receiver.dectab_record(&#choice); });
        let call = context.on_line(tracer.place, call);
        Some(quote!(#call;))
    }

    fn description(&self) -> TokenStream {
        let table = self.table;
        let runtime = &self.context.runtime;
        let name = table.options.name.as_deref().or(table.name.as_deref());
        let name = name.map_or_else(|| quote!(::core::module_path!()), |name| quote!(#name));
        let place = if let (Some(file), Place::Text { start, .. }) =
            (self.context.file, table.conditions[0].cells[0].place)
        {
            let (file, line) = (file.name(), number(file.line_number(start)));
            quote!(file: #file, line: #line)
        } else {
            quote!(file: ::core::file!(), line: ::core::line!())
        };
        let columns = table.columns.iter().map(|column| column.name.as_deref().unwrap_or_default());
        let conditions = table.conditions.iter().map(|Condition { stub, domain, .. }| {
            let classes = if domain.is_truth() { 0 } else { domain.len() };
            let stub = &stub.text;
            let values = (0..classes).map(|class| domain.outcome(class));
            quote!((#stub, &[#(#values),*]))
        });
        let fingerprint = self.fingerprint();
        quote!(({
            static __DECTAB_TABLE: #runtime::Description = #runtime::Description {
                name: #name, #place, fingerprint: #fingerprint, columns: &[#(#columns),*], conditions: &[#(#conditions),*],
            };
            &__DECTAB_TABLE
        }))
    }

    fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        for column in &self.table.columns {
            (&column.name, column.cube.tests()).hash(&mut hasher);
        }
        self.table.conditions.iter().for_each(|condition| condition.text().hash(&mut hasher));
        for action in &self.table.actions {
            (action.text(), action.cells.iter().map(Cell::text).collect::<Vec<_>>())
                .hash(&mut hasher);
        }
        hasher.finish()
    }
}
