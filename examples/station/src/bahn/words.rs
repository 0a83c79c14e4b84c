//! Cuts the text into words and signs, without its comments.

#[derive(Clone, Copy, Debug)]
pub(super) struct Word<'a> {
    pub text: &'a str,
    pub line: usize,
}

impl Word<'_> {
    pub fn is(self, keyword: &str) -> bool {
        self.text.eq_ignore_ascii_case(keyword)
    }

    pub fn is_name(self) -> bool {
        self.text.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && !self.is("end")
    }
}

pub(super) fn split(text: &str) -> Vec<Word<'_>> {
    let mut words = Vec::new();
    let mut rest = text;
    let mut line = 1;
    while let Some(first) = rest.chars().next() {
        let run =
            |is_part: &dyn Fn(char) -> bool| rest.find(|next| !is_part(next)).unwrap_or(rest.len());
        let (length, is_word) = match first {
            '#' | '/' if first == '#' || rest.starts_with("//") => {
                (run(&|next| next != '\n'), false)
            }
            '/' if rest.starts_with("/*") => {
                (rest.find("*/").map_or(rest.len(), |end| end + 2), false)
            }
            _ if first.is_whitespace() || matches!(first, ',' | '\u{200B}' | '\u{FEFF}') => {
                (first.len_utf8(), false)
            }
            '-' if rest.starts_with("--") || rest.starts_with("->") => (2, true),
            '0'..='9' => (run(&|next| next.is_alphanumeric() || "./".contains(next)), true),
            _ if first.is_alphabetic() || first == '_' => (
                run(&|next| {
                    next.is_alphanumeric() || next == '_' || ('\u{300}'..='\u{36F}').contains(&next)
                }),
                true,
            ),
            _ => (first.len_utf8(), true),
        };
        let (piece, after) = rest.split_at(length);
        words.extend(is_word.then_some(Word { text: piece, line }));
        (rest, line) = (after, line + piece.matches('\n').count());
    }
    words
}
