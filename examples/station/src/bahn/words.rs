//! Cuts the text into words and signs, without its comments.

#[derive(Clone, Copy, Debug)]
pub(super) struct Word<'a> {
    pub text: &'a str,
    pub line: usize,
    case: Case,
}

/// How keywords are told from names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Case {
    /// `End` is the keyword.
    Any,
    /// `End` is a name, as in the language's own grammar.
    Exact,
}

impl Word<'_> {
    pub fn is(self, keyword: &str) -> bool {
        self.text == keyword || self.case == Case::Any && self.text.eq_ignore_ascii_case(keyword)
    }

    pub fn is_name(self) -> bool {
        self.text.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && !self.is("end")
    }
}

pub(super) fn split(text: &str, case: Case) -> Vec<Word<'_>> {
    let mut words = Vec::new();
    let mut rest = text;
    let mut line = 1;
    while let Some(first) = rest.chars().next() {
        let run =
            |is_part: &dyn Fn(char) -> bool| rest.find(|next| !is_part(next)).unwrap_or(rest.len());
        let (length, is_word) = match first {
            '#' | '/' if first == '#' || rest.starts_with("//") => {
                (run(&|next| !matches!(next, '\n' | '\r')), false)
            }
            '/' if rest.starts_with("/*") => {
                (rest.find("*/").map_or(rest.len(), |end| end + 2), false)
            }
            _ if first.is_whitespace() || matches!(first, ',' | '\u{200B}' | '\u{FEFF}') => {
                (first.len_utf8(), false)
            }
            '-' if rest.starts_with("--") || rest.starts_with("->") => (2, true),
            '"' => (string_length(rest), true),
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
        words.extend(is_word.then_some(Word { text: piece, line, case }));
        let ends_line =
            |&(at, sign): &(usize, &str)| sign == "\n" || !rest[at..].starts_with("\r\n");
        line += piece.match_indices(['\n', '\r']).filter(ends_line).count();
        rest = after;
    }
    words
}

/// The bytes of the string at the start of `text`. One that is not closed ends with its line.
fn string_length(text: &str) -> usize {
    let mut is_escaped = false;
    for (at, sign) in text.char_indices().skip(1) {
        match sign {
            '\n' | '\r' => return at,
            '"' if !is_escaped => return at + 1,
            _ => is_escaped = sign == '\\' && !is_escaped,
        }
    }
    text.len()
}
