//! A text as the editor has it. The checker counts bytes, and the editor lines and columns.

use std::ops::Range;

use serde_json::{Value, json};

use super::client::Encoding;

pub struct Text {
    /// As the checker reads it: with `\n` at the end of each line.
    pub plain: String,
    line_starts: Vec<usize>,
    line_end: &'static str,
    encoding: Encoding,
}

impl Text {
    pub fn new(text: &str, encoding: Encoding) -> Self {
        // The checker would drop a byte-order mark, and take zeros for UTF-16. Both would shift columns.
        let plain = text.replace("\r\n", "\n").replace('\r', "\n").replace('\0', "\u{1}");
        let plain = match (plain.strip_prefix('\u{FEFF}'), encoding) {
            (Some(rest), Encoding::Utf8) => format!("   {rest}"),
            (Some(rest), Encoding::Utf16 | Encoding::Utf32) => format!(" {rest}"),
            (None, _) => plain,
        };
        let later_starts = plain.match_indices('\n').map(|(end, _)| end + 1);
        let line_starts = std::iter::once(0).chain(later_starts).collect();
        Self {
            plain,
            line_starts,
            line_end: if text.contains("\r\n") { "\r\n" } else { "\n" },
            encoding,
        }
    }

    /// After one of the `contentChanges` of `didChange`.
    pub fn changed(&self, change: &Value) -> Option<Self> {
        let new = change["text"].as_str()?;
        let Some(range) = self.offsets(&change["range"]) else {
            return Some(Self::new(new, self.encoding));
        };
        let text = [&self.plain[..range.start], new, &self.plain[range.end..]].concat();
        Some(Self { line_end: self.line_end, ..Self::new(&text, self.encoding) })
    }

    /// A position past the end of its line, or of the text, is that end.
    pub fn offset(&self, position: &Value) -> Option<usize> {
        let number = |name: &str| usize::try_from(position[name].as_u64()?).ok();
        let Some(&start) = self.line_starts.get(number("line")?) else {
            return Some(self.plain.len());
        };
        let mut left = number("character")?;
        let mut is_beyond = |character: char| {
            let units = self.encoding.units(character);
            let is_beyond = character == '\n' || left < units;
            left = left.saturating_sub(units);
            is_beyond
        };
        Some(
            self.plain[start..]
                .find(&mut is_beyond)
                .map_or(self.plain.len(), |length| start + length),
        )
    }

    pub fn offsets(&self, range: &Value) -> Option<Range<usize>> {
        let start = self.offset(&range["start"])?;
        Some(start..self.offset(&range["end"])?.max(start))
    }

    fn position(&self, offset: usize) -> Value {
        let offset = offset.min(self.plain.len());
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let start = self.line_starts[line];
        let before = self.plain[start..].char_indices().take_while(|(at, _)| start + at < offset);
        let character: usize = before.map(|(_, character)| self.encoding.units(character)).sum();
        json!({ "line": line, "character": character })
    }

    pub fn range(&self, offsets: &Range<usize>) -> Value {
        json!({ "start": self.position(offsets.start), "end": self.position(offsets.end) })
    }

    pub fn edit(&self, offsets: &Range<usize>, new: &str) -> Value {
        json!({ "range": self.range(offsets), "newText": new.replace('\n', self.line_end) })
    }

    /// The edits that make it `new`. They are small, so that the cursor and marks stay where they are.
    pub fn edits_to(&self, new: &str) -> Vec<Value> {
        let edit = |start: usize, old: &str, new: &str| {
            let head = shared(old.chars(), new.chars());
            let tail = shared(old[head..].chars().rev(), new[head..].chars().rev());
            (old != new).then(|| {
                self.edit(&(start + head..start + old.len() - tail), &new[head..new.len() - tail])
            })
        };
        if new.split('\n').count() != self.line_starts.len() {
            return edit(0, &self.plain, new).into_iter().collect();
        }
        let lines = self.line_starts.iter().zip(self.plain.split('\n')).zip(new.split('\n'));
        lines.filter_map(|((&start, old), new)| edit(start, old, new)).collect()
    }
}

/// How many bytes the two start with alike.
fn shared(one: impl Iterator<Item = char>, other: impl Iterator<Item = char>) -> usize {
    one.zip(other).take_while(|(one, other)| one == other).map(|(one, _)| one.len_utf8()).sum()
}
