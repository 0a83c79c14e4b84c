//! Rows in which a constant ends a range, and what rustc asserts of such constants.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::constants::is_local;
use super::expander::{Expander, ValueRow, number};
use super::ranges::count_reached;
use crate::check::{Inhabited, Waiting};
use crate::ids::ClassId;
use crate::report;
use crate::source::{Token, Tokens};
use crate::syntax::{Axiom, Value};
use crate::table::{Class, Cut, Named, Point};

fn constants(row: ValueRow<'_>) -> impl Iterator<Item = &Named> {
    row.domain
        .cuts()
        .filter_map(|cut| if let Point::Constant(named) = &cut.point { Some(named) } else { None })
}

fn has_local(row: ValueRow) -> bool {
    constants(row).any(|named| is_local(&named.name.path))
}

impl Expander<'_> {
    /// Counts the cuts below the value, and asserts that they lie in the order that the checks took.
    pub(super) fn stretch_of(&self, row: ValueRow, subject: &TokenStream) -> TokenStream {
        let runtime = &self.context.runtime;
        let is_passed = |cut: &Cut| {
            let point = self.point(row, &cut.point);
            if cut.is_after { quote!(#subject > #point) } else { quote!(#subject >= #point) }
        };
        let passed =
            count_reached(runtime, &row.domain.cuts().map(is_passed).collect::<Vec<_>>(), 0);
        let nan = row.domain.rest().map(number).into_iter();
        let order = self.prove_order(row);
        quote!({ #order #passed #(+ #runtime::count!((#subject).is_nan()) * #nan)* })
    }

    fn point(&self, row: ValueRow, point: &Point) -> TokenStream {
        match (point, row.domain.scale) {
            (Point::Constant(named), _) => {
                let path = self.context.tokens(&named.name.path);
                quote_spanned!(self.context.at(named.location)=> const { #path })
            }
            (Point::Literal(ordinal), scale) => {
                scale.map(|scale| self.ordinal(row, scale, *ordinal)).unwrap_or_default()
            }
        }
    }

    /// The line of the row's values. A constant gives it its type, which a field does not name.
    fn line(&self, row: ValueRow) -> Option<TokenStream> {
        Some(self.line_of(&constants(row).next()?.name.path))
    }

    fn line_of(&self, constant: &[Token]) -> TokenStream {
        let span = self.context.at(constant.location());
        let runtime = super::context::relocated(self.context.runtime.clone(), span);
        let path = self.context.tokens(constant);
        quote_spanned!(span=> #runtime::line(#path))
    }

    fn cut(&self, row: ValueRow, cut: &Cut) -> TokenStream {
        let line = self.line(row);
        let point = self.point(row, &cut.point);
        if cut.is_after { quote!(#line.after(#point)) } else { quote!(#line.before(#point)) }
    }

    fn prove_order(&self, row: ValueRow) -> TokenStream {
        let mut proofs = TokenStream::new();
        let (Some(line), Some(first)) = (self.line(row), constants(row).next()) else {
            return proofs;
        };
        // This also refuses a constant that is NaN.
        let is_float = row.domain.rest().is_some();
        let constant = self.context.tokens(&first.name.path);
        let is_as_taken = quote!(#line.has_nan(#constant) == #is_float);
        let message = report::other_kind_of_number(&first.text(), is_float);
        proofs.extend(self.assertion(&is_as_taken, has_local(row), first.location, &message));
        for (low, high) in row.domain.cuts().zip(row.domain.cuts().skip(1)) {
            let constant = |cut: &Cut| {
                if let Point::Constant(named) = &cut.point { Some(named.location) } else { None }
            };
            let Some(location) = constant(high).or(constant(low)) else { continue };
            let texts =
                [low, high].map(|cut| cut.point.text(row.domain.scale, row.domain.is_hexadecimal));
            let message = report::out_of_order(&texts, low.is_after && !high.is_after);
            let [low, high] = [low, high].map(|cut| self.cut(row, cut));
            proofs.extend(self.assertion(
                &self.unless_an_axiom_fails(&quote!(!#high.is_below(#low))),
                has_local(row),
                location,
                &message,
            ));
        }
        proofs
    }

    /// A constant expression for whether a stretch has a value. `None` for any other class.
    fn has_value(&self, row: ValueRow, class: ClassId) -> Option<TokenStream> {
        let Class::Between(ends) = &row.domain.classes[class] else { return None };
        let line = self.line(row)?;
        let limits = match row.domain.scale.filter(|_| row.ty.field_bits.is_some()) {
            Some(scale) => [(scale.min, false), (scale.max, true)].map(|(ordinal, is_after)| {
                self.cut(row, &Cut { point: Point::Literal(ordinal), is_after })
            }),
            None => [quote!(#line.start()), quote!(#line.end())],
        };
        let [low, high] = [0, 1]
            .map(|side| ends[side].as_ref().map_or(limits[side].clone(), |cut| self.cut(row, cut)));
        let [start, end] = limits;
        // Ends in the wrong order have a message of their own.
        let is_reversed = ends.iter().all(Option::is_some).then(|| quote!(|| #high.is_below(#low)));
        Some(
            quote!((#low.is_below(#high) && #low.is_below(#end) && #start.is_below(#high) #is_reversed)),
        )
    }

    pub(super) fn prove_inhabited(&self, Inhabited { what, chances }: &Inhabited) -> TokenStream {
        let mut is_local = false;
        let mut facts = Vec::new();
        let mut tests = Vec::new();
        for chance in chances {
            let mut rows = Vec::new();
            for (row, classes) in
                chance.tests().iter().filter_map(|(row, set)| Some((self.value_row(*row)?, set)))
            {
                let has_value = |class| {
                    let parts = row.parts_of(class);
                    is_local |= parts.iter().any(|&(row, _)| has_local(row));
                    let tests =
                        parts.into_iter().filter_map(|(row, class)| self.has_value(row, class));
                    quote!(true #(&& #tests)*)
                };
                let classes: Vec<TokenStream> = classes.iter().map(has_value).collect();
                rows.push(quote!((#(#classes)||*)));
            }
            tests.push(quote!(#(#rows)&&*));
            let fact = |(row, set): &(_, _)| report::has_value(&self.table.domain(*row).cell(set));
            facts.push(chance.tests().iter().map(fact).collect());
        }
        let message = self.unreached_by_constants(*what, &facts);
        let condition = self.unless_an_axiom_fails(&quote!(false #(|| #tests)*));
        self.assertion(&condition, is_local, self.location_of(*what), &message)
    }

    pub(super) fn unreached_by_constants(&self, what: Waiting, facts: &[Vec<String>]) -> String {
        match what {
            Waiting::Column(column) => {
                report::dead_by_constants(&self.table.column_ref(column), facts)
            }
            Waiting::Transition(column) => {
                report::untaken_by_constants(&self.table.column_ref(column), facts)
            }
            Waiting::Premise(_) => report::vacuous_by_constants(facts),
            Waiting::Assumption(_) => report::excluded_by_constants(facts),
        }
    }

    pub(super) fn prove_axiom(&self, axiom: &Axiom) -> TokenStream {
        let (condition, is_local) = self.axiom_holds(axiom);
        self.assertion(
            &condition,
            is_local,
            axiom.code.location,
            &report::false_assumption(&axiom.code.text),
        )
    }

    /// A false `@assume` has its own message, and what follows from it needs none.
    fn unless_an_axiom_fails(&self, condition: &TokenStream) -> TokenStream {
        let orders = self.table.axioms.iter().filter(|axiom| axiom.order().is_some());
        let tests = orders
            .map(|axiom| self.axiom_holds(axiom))
            .filter(|(_, is_local)| !is_local)
            .map(|(test, _)| test);
        quote!(#condition #(|| !(#tests))*)
    }

    /// A constant expression, and whether it may name a generic parameter.
    fn axiom_holds(&self, Axiom { code, comparison }: &Axiom) -> (TokenStream, bool) {
        let mut condition = self.context.code(code);
        // Operators do not compare a `Duration` at compile time.
        if let Some((sides, operator)) = comparison
            && let Some((constant, _)) =
                sides.iter().find(|(_, value)| matches!(value, Value::Name(_)))
            && !sides.iter().any(|(_, value)| matches!(value, Value::Truth(_)))
        {
            let line = self.line_of(&constant.tokens);
            let [left, right] = sides.each_ref().map(|(code, _)| self.context.code(code));
            let operator: TokenStream = operator.parse().unwrap_or_default();
            condition = quote!(#line.before(#left).compare(#line.before(#right)) #operator 0);
        }
        let tokens = code.tokens.flatten();
        let starts_a_path =
            |at: usize| tokens[at..].path_length().map(|length| &tokens[at..at + length]);
        let is_local =
            (0..tokens.len()).filter_map(starts_a_path).any(|path: &[Token]| is_local(path));
        (condition, is_local)
    }
}
