//! Hands findings to rustc, so that one mistake gives one message.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::Context;
use crate::finding::Finding;
use crate::source::Location;
use crate::syntax::Remnant;
use crate::table::{Condition, Named, Scope, Table};

/// Past this, more messages only bury the first ones.
const MOST_MESSAGES: usize = 200;

/// Statements that report `findings`, the last of which is a value of whatever type is needed.
pub(crate) fn refusal(context: &Context, findings: &[Finding]) -> TokenStream {
    let errors =
        texts(context, findings).map(|(location, text)| compile_error(context, location, &text));
    quote!(#(#errors);*)
}

/// Statements that mention the user's code without running it.
pub(crate) fn remnants(context: &Context, remnants: &[Remnant]) -> TokenStream {
    let mention = |remnant: &Remnant| match remnant {
        Remnant::Expression(code) => {
            let expression = context.code(code);
            context.on_line(code.location, quote!(if false { let _ = #expression; }))
        }
        Remnant::Unbound => quote!({}),
        Remnant::Type(row_type) => {
            let ty = context.ty(row_type);
            context.on_line(row_type.location, quote!(if false { let _: &#ty = loop {}; }))
        }
    };
    let mentions = remnants.iter().map(mention);
    quote!(#[allow(warnings)] let () = { #(#mentions;)* };)
}

/// Reports `findings` from inside a constant, so that rustc goes on to check the code around it.
pub(super) fn beside_expansion(
    context: &Context,
    table: &Table,
    findings: &[Finding],
) -> TokenStream {
    if findings.is_empty() {
        return TokenStream::new();
    }
    let suspects = suspected_misspellings(context, table);
    let report = |(location, text): (Location, String)| {
        if suspects.is_empty() {
            let error = compile_error(context, location, &text);
            return quote!(const _: () = #error;);
        }
        // A misspelt variant counts as one more, and findings follow from that. rustc keeps quiet
        // about a trait bound if the type is in error, so these show only if all names exist.
        let text = text.replace('{', "{{").replace('}', "}}");
        quote_spanned!(context.at(location)=> {
            #[diagnostic::on_unimplemented(message = #text, label = "")]
            trait SoundTable {}
            const fn check<T: SoundTable>(_: &T) {}
            check(&(#(#suspects,)*));
        })
    };
    texts(context, findings).map(report).collect()
}

fn texts(context: &Context, findings: &[Finding]) -> impl Iterator<Item = (Location, String)> {
    let shown = findings
        .iter()
        .take(MOST_MESSAGES)
        .map(|finding| (finding.location, finding.message().render(context.file)));
    let others = findings.get(MOST_MESSAGES).map(|next| {
        (next.location, format!("this table has {} more findings", findings.len() - MOST_MESSAGES))
    });
    shown.chain(others)
}

/// The error's span runs from the macro's path to its parentheses, and so covers all of `location`.
fn compile_error(context: &Context, location: Location, text: &str) -> TokenStream {
    let (first, last) = context.ends(location);
    let mut message = Literal::string(text);
    message.set_span(last);
    let arguments = quote_spanned!(last=> (#message));
    // With the user's span, `::core` would mean something else in the 2015 edition.
    quote_spanned!(first=> compile_error! #arguments)
}

/// The names in value rows that are one slip of the finger away from another name of their row.
fn suspected_misspellings(context: &Context, table: &Table) -> Vec<TokenStream> {
    /// Comparing all pairs is quadratic, and a row of more names was not typed.
    const MOST_NAMES: usize = 64;
    let mut suspects = Vec::new();
    for Condition { domain, ty, .. } in &table.conditions {
        let Some(ty) = ty.as_ref().filter(|_| domain.len() <= MOST_NAMES) else { continue };
        let is_plain = |named: &&Named| named.scope == Scope::Type && named.name.payload.is_none();
        let names = || domain.named().map(|(_, named)| named);
        for named in names().filter(is_plain) {
            if names().any(|other| is_slip(&named.text(), &other.text())) {
                let span: Span = context.span(named.location);
                let name = proc_macro2::Ident::new(named.text().trim_start_matches("r#"), span);
                let referent = context.referent(ty);
                suspects
                    .push(context.on_line(ty.location, quote_spanned!(span=> <#referent>::#name)));
            }
        }
    }
    suspects
}

fn is_slip(name: &str, other: &str) -> bool {
    let letters =
        |name: &str| name.to_lowercase().replace(|character: char| character.is_ascii_digit(), "");
    let differs_in_case = name != other && name.eq_ignore_ascii_case(other);
    let most_edits = match name.len().max(other.len()) {
        ..2 => 0,
        2..8 => 1,
        _ => 2,
    };
    let edits = strsim::osa_distance(&letters(name), &letters(other));
    differs_in_case || !name.starts_with("r#") && (1..=most_edits).contains(&edits)
}
