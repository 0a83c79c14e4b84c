//! Reads a call that names a file: `file = "tables/switch.dt", table = Position, ...`.

use proc_macro2::Span;

use super::Options;
use super::list::split_list;
use super::options::value;
use super::path::{self, PathPiece};
use crate::finding::{Finding, Mistake};
use crate::source::{Location, Token, Tokens};

const PATH_FORMS: &str =
    r#"`file = "path/from/Cargo.toml.dt"`, or a path made of literals, `concat!` and `env!`"#;

/// The input of a macro.
pub(crate) enum Call {
    Inline(Vec<Token>),
    File(Box<FileCall>),
}

pub(crate) struct FileCall {
    pub path: Vec<PathPiece>,
    /// Where the file's code appears to stand: at the path, seeing the locals that the call sees.
    pub anchor: Span,
    pub table: Option<(String, Location)>,
    pub options: Options,
    /// The mistakes in those options. The table can be read all the same.
    pub findings: Vec<Finding>,
}

/// Whether the input is a list of options, which no row can start like.
fn names_a_file(tokens: &[Token]) -> bool {
    let head = tokens.split(|token| token.is('|') || token.is(';')).next().unwrap_or_default();
    let is_path = |pair: &[Token]| pair[0].is_word("file") && pair[1].is('=');
    head.windows(2).any(is_path)
        || head.len() == tokens.len()
            && tokens.get(1).is_some_and(|token| token.is('='))
            && tokens[0].is_ident()
}

pub(crate) fn parse(tokens: Vec<Token>) -> Result<Call, Vec<Finding>> {
    if !names_a_file(&tokens) {
        return Ok(Call::Inline(tokens));
    }
    let tokens = &tokens[..];
    let mut findings = Vec::new();
    let mut path = None;
    let mut table = None;
    let mut options = Options::default();
    for option in split_list(tokens) {
        let last = &option[option.len() - 1];
        let span = option[0].tree.span().located_at(last.tree.span());
        let mistake = if option[0].is_word("file") {
            match option[1..].strip_operator("=").and_then(path::parse) {
                Some(pieces) => path.replace((pieces, span)).map(|_| Mistake::OptionTwice("file")),
                None => Some(Mistake::OptionForm(PATH_FORMS)),
            }
        } else if option[0].is_word("table") {
            match value::<String>(option).or_else(|| Some(value::<syn::Ident>(option)?.to_string()))
            {
                Some(name) => table.replace((name, span)).map(|_| Mistake::OptionTwice("table")),
                None => Some(Mistake::OptionForm("`table = Name`")),
            }
        } else {
            options.read_one(option, &mut findings);
            None
        };
        let Some(mistake) = mistake else { continue };
        findings.push(Finding::new(option.location(), mistake));
        return Err(findings);
    }
    let Some((path, anchor)) = path else {
        findings.push(Finding::new(tokens.location(), Mistake::NoFile));
        return Err(findings);
    };
    let table = table.map(|(name, span)| (name, Location::of(span)));
    Ok(Call::File(Box::new(FileCall { path, anchor, table, options, findings })))
}
