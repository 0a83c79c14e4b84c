//! Where something was written: in Rust source, or in the text of a file.

use std::ops::Range;

use proc_macro2::Span;

/// Where something was written.
#[derive(Clone, Copy, Debug)]
pub enum Location {
    /// In Rust source. Stable Rust cannot join spans, so both ends are kept.
    Tokens {
        /// The first token.
        first: Span,
        /// The last token.
        last: Span,
    },
    /// In the decoded text of a file.
    Text {
        /// The offset of the first byte.
        start: u32,
        /// The offset after the last byte.
        end: u32,
    },
}

impl Location {
    pub(crate) fn of(span: Span) -> Self {
        Self::Tokens { first: span, last: span }
    }

    pub(crate) fn text(bytes: Range<usize>) -> Self {
        // The limit on a file's size keeps every offset far below this bound.
        let narrow = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Self::Text { start: narrow(bytes.start), end: narrow(bytes.end) }
    }

    /// Whether `next` is known to follow with no space. That may refuse a table, but never gives
    /// it a meaning, since editors and other macros do not keep positions.
    pub(crate) fn touches(self, next: Self) -> bool {
        match (self, next) {
            (Self::Text { end, .. }, Self::Text { start, .. }) => end == start,
            (Self::Tokens { last, .. }, Self::Tokens { first, .. })
                if proc_macro::is_available() =>
            {
                let position = |span: proc_macro::Span| (span.line(), span.column());
                let last = last.unwrap();
                let first = first.unwrap();
                position(last.start()) != position(last.end())
                    && position(last.end()) == position(first.start())
            }
            _ => false,
        }
    }

    /// The location from the start of `self` to the end of `other`.
    pub(crate) fn to(self, other: Self) -> Self {
        match (self, other) {
            (Self::Tokens { first, .. }, Self::Tokens { last, .. }) => Self::Tokens { first, last },
            (Self::Text { start, .. }, Self::Text { end, .. }) => Self::Text { start, end },
            _ => self,
        }
    }
}
