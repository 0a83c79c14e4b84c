//! Splits the left side of a row into cells.

use proc_macro2::{Delimiter, Ident, Span, TokenTree};

use crate::finding::{Finding, Mistake};
use crate::source::{Location, Token, Tokens, print, walk};

#[derive(Clone)]
pub(crate) struct Cell {
    pub form: Form,
    pub location: Location,
}

#[derive(Clone)]
pub(crate) enum Form {
    /// `-` or `_`
    Dash,
    /// `?`, which holds a location until someone decides.
    Undecided,
    /// Kept apart from other names because large tables hold little else.
    Letter(char),
    Other(Box<Written>),
}

/// The tokens of a cell.
#[derive(Clone)]
pub(crate) struct Written {
    /// Whether a `!` stands before it.
    pub negated: bool,
    /// Whether parentheses stand around `tokens`.
    pub grouped: bool,
    pub tokens: Vec<Token>,
}

impl Written {
    /// The pattern that it spells, if any. It has at least one token.
    #[cfg(feature = "review")]
    pub fn pattern(&self) -> Option<super::Pattern> {
        super::Pattern::parse(self, self.tokens.location()).ok()
    }

    pub fn text(&self) -> String {
        let negation = if self.negated { "!" } else { "" };
        let inner = print::expression(&self.tokens);
        if self.grouped { format!("{negation}({inner})") } else { format!("{negation}{inner}") }
    }
}

impl Cell {
    /// The tokens of any cell but `-` and `?`.
    pub fn written(&self) -> Option<Written> {
        match &self.form {
            Form::Dash | Form::Undecided => None,
            Form::Other(written) => Some((**written).clone()),
            Form::Letter(letter) => {
                let span = match self.location {
                    Location::Tokens { first, .. } => first,
                    Location::Text { .. } => Span::call_site(),
                };
                let tree = Ident::new(&letter.to_string(), span).into();
                let tokens = vec![Token { tree, location: self.location }];
                Some(Written { negated: false, grouped: false, tokens })
            }
        }
    }

    pub fn text(&self) -> String {
        match self.written() {
            Some(written) => written.text(),
            None if matches!(self.form, Form::Dash) => "-".to_owned(),
            None => "?".to_owned(),
        }
    }

    /// The meaning of `y`, `n` and their other spellings.
    pub fn truth(&self) -> Option<bool> {
        match &self.form {
            Form::Letter('y' | 'Y' | 't' | 'T') => Some(true),
            Form::Letter('n' | 'N' | 'f' | 'F') => Some(false),
            Form::Other(written) => written.text().parse().ok(),
            Form::Dash | Form::Undecided | Form::Letter(_) => None,
        }
    }

    /// The names in inner brackets that may be bindings.
    pub(super) fn lower_case_names(&self) -> Vec<String> {
        let Form::Other(written) = &self.form else { return Vec::new() };
        let binds_outside = written.tokens.iter().any(|token| token.is(',') || token.is('@'));
        let name = |(depth, tree): (usize, TokenTree)| match tree {
            TokenTree::Ident(name) if depth > 0 || binds_outside => Some(name.to_string()),
            _ => None,
        };
        let binds = |name: &String| {
            name.starts_with(char::is_lowercase) && !["true", "false", "mut"].contains(&&**name)
        };
        walk(written.tokens.stream()).filter_map(name).filter(binds).collect()
    }

    pub fn is_dash(&self) -> bool {
        matches!(self.form, Form::Dash)
    }

    pub fn is_mark(&self) -> bool {
        matches!(self.form, Form::Letter('x' | 'X'))
    }
}

/// Reads all of `tokens` as cells.
pub(crate) fn split(tokens: &[Token]) -> Result<Vec<Cell>, Finding> {
    let mut cells: Vec<Cell> = Vec::with_capacity(tokens.len());
    let mut rest = tokens;
    while !rest.is_empty() {
        let Some((cell, length)) = first(rest) else {
            let length = print::long_operator(rest).map_or(1, str::len);
            let found = print::expression(&rest[..length]);
            return Err(Finding::new(rest[..length].location(), Mistake::NotACell(found)));
        };
        if let Some(dash) =
            cells.last().filter(|last| last.is_dash() && last.location.touches(cell.location))
            && matches!(rest[0].tree, TokenTree::Literal(_))
        {
            return Err(Finding::new(
                dash.location.to(cell.location),
                Mistake::BareNegative(cell.text()),
            ));
        }
        // In a file, `1-2` or `Some(_)` looks like one cell, so it must not count as several.
        if let (Some(Location::Text { end, .. }), Location::Text { start, .. }) =
            (cells.last().map(|last| last.location), cell.location)
            && start < end
        {
            return Err(Finding::new(cell.location, Mistake::CellsTouch));
        }
        cells.push(cell);
        rest = &rest[length..];
    }
    Ok(cells)
}

/// The cell that starts `tokens`, and the number of tokens in it.
pub(super) fn first(tokens: &[Token]) -> Option<(Cell, usize)> {
    let token = tokens.first()?;
    let short = |form| Some((Cell { form, location: token.location }, 1));
    match &token.tree {
        TokenTree::Punct(punct) => match punct.as_char() {
            '-' => return short(Form::Dash),
            '?' => return short(Form::Undecided),
            _ => {}
        },
        TokenTree::Ident(ident) if !tokens.get(1).is_some_and(|next| next.is(':')) => {
            match *ident.to_string().as_bytes() {
                [b'_'] => return short(Form::Dash),
                [letter @ (b'a'..=b'z' | b'A'..=b'Z')] => {
                    return short(Form::Letter(letter.into()));
                }
                _ => {}
            }
        }
        TokenTree::Group(_) => {
            // A `macro_rules!` fragment that is a cell by itself means that cell.
            if let Some(inner) = token.inside(Delimiter::None)
                && let Some((cell, length)) = first(&inner)
                && length == inner.len()
            {
                return Some((cell, 1));
            }
        }
        _ => {}
    }
    let negated = token.is('!');
    let body = &tokens[usize::from(negated)..];
    let head = body.first()?;
    let inner = head.inside(Delimiter::Parenthesis).or_else(|| head.inside(Delimiter::None));
    let length = match (&inner, &head.tree) {
        (Some(_), _) | (None, TokenTree::Literal(_)) => 1,
        (None, _) => body.path_length()?,
    };
    let grouped = inner.is_some();
    let written = Written { negated, grouped, tokens: inner.unwrap_or(body[..length].to_vec()) };
    let length = length + usize::from(negated);
    Some((
        Cell { form: Form::Other(Box::new(written)), location: tokens[..length].location() },
        length,
    ))
}
