//! What a table tells the `trace` option, and a recorder of the columns that fired.

mod choice;
mod coverage;
mod table;

pub use choice::{Choice, Outcome};
pub use coverage::Coverage;
pub use table::{Column, Table};

pub(crate) use choice::Fired;

/// Something that a table can tell of its choices.
///
/// Closures that take a `&Choice` are tracers. So are `()`, which costs nothing, an `Option` of a
/// tracer, and a pair of tracers.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be told of a table's choices",
    note = "`trace` takes a `dectab::trace::Tracer`, such as a `Coverage` or a closure over `&Choice`"
)]
pub trait Tracer {
    /// Called once for each evaluation, after the conditions and before any action.
    fn record(&mut self, choice: &Choice<'_>);
}

impl<F: FnMut(&Choice<'_>)> Tracer for F {
    #[inline]
    fn record(&mut self, choice: &Choice<'_>) {
        self(choice);
    }
}

impl Tracer for () {
    #[inline]
    fn record(&mut self, _: &Choice<'_>) {}
}

impl<T: Tracer> Tracer for Option<T> {
    #[inline]
    fn record(&mut self, choice: &Choice<'_>) {
        if let Some(tracer) = self {
            tracer.record(choice);
        }
    }
}

impl<A: Tracer, B: Tracer> Tracer for (A, B) {
    #[inline]
    fn record(&mut self, choice: &Choice<'_>) {
        self.0.record(choice);
        self.1.record(choice);
    }
}
