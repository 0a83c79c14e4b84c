//! Tells the `trace` option of each choice.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::expander::{Expander, class, local, number};
use crate::ids::{ClassId, RowId};
use crate::source::Location;
use crate::syntax::Cell;
use crate::table::{Condition, Site};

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

    pub(super) fn note_lazily(&self, row: RowId) -> Option<TokenStream> {
        let classes = local("classes");
        let index = number(row);
        let class = class(row);
        self.table.options.trace.as_ref().map(|_| quote!(#classes[#index] = #class as usize;))
    }

    pub(super) fn trace(&self) -> TokenStream {
        let context = self.context;
        let options = &self.table.options;
        let Some(tracer) = &options.trace else { return TokenStream::new() };
        let runtime = &context.runtime;
        let classes = if options.lazy {
            let classes = local("classes");
            quote!(#classes)
        } else {
            let classes = self.table.conditions.indices().map(class);
            quote!([#(#classes as usize),*])
        };
        let description = self.description();
        let column = local("column");
        let matching = local("matching");
        let choice = if self.table.hits_all() {
            quote!(#description.matched(&#matching, &#classes))
        } else {
            quote!(#description.chose(#column, &#classes))
        };
        let code = context.code(tracer);
        let span = context.at(tracer.location);
        let receiver = if tracer.is_closure() {
            quote_spanned!(span=> #runtime::closure(#code))
        } else {
            quote_spanned!(span=> (#code))
        };
        let call = quote_spanned!(span=> { use #runtime::Record as _; #receiver.dectab_record(&#choice); });
        let call = context.on_line(tracer.location, call);
        self.sealed(Site::Tracer, quote!(#call;))
    }

    fn description(&self) -> TokenStream {
        let table = self.table;
        let runtime = &self.context.runtime;
        let name = table
            .options
            .name
            .as_deref()
            .or(table.name.as_deref())
            .or(self.context.file.map(crate::source::File::stem));
        let name = name.map_or_else(|| quote!(::core::module_path!()), |name| quote!(#name));
        let location = if let (Some(file), Location::Text { start, .. }) =
            (self.context.file, table.conditions.raw[0].cells[0].location)
        {
            let line = number(file.line_number(start));
            let file = file.name();
            quote!(file: #file, line: #line)
        } else {
            quote!(file: ::core::file!(), line: ::core::line!())
        };
        let columns = table.columns.iter().map(|column| column.name.as_deref().unwrap_or_default());
        let conditions =
            table.conditions.iter().map(|Condition { stub, label, domain, .. }| {
                let classes = if domain.is_truth() { 0 } else { domain.len() };
                let stub = &stub.text;
                let values = ClassId::first(classes).map(|class| domain.label(class));
                let label = label.as_deref().unwrap_or_default();
                quote!((#stub, #label, &[#(#values),*]))
            });
        let fingerprint = self.fingerprint();
        quote!(({
            static __DECTAB_TABLE: #runtime::Description = #runtime::Description {
                name: #name, #location, fingerprint: #fingerprint, columns: &[#(#columns),*], conditions: &[#(#conditions),*],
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
