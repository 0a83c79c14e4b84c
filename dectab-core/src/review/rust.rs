//! Finds the calls of `dectab!` in a Rust file.

use std::path::{Path, PathBuf};

use proc_macro2::{Group, Span, TokenStream, TokenTree};

use super::Listing;
use crate::finding::{Finding, Mistake};
use crate::load::{self, Loaded};
use crate::source::{File, Location, Token, inline, walk};
use crate::syntax::OptionName;
use crate::syntax::call::{self, Call, FileCall};

/// A call that names a `.dt` file.
pub struct FileUse {
    call: Box<FileCall>,
}

impl FileUse {
    /// Whether the call has options that change what the checks find.
    #[must_use]
    pub fn changes_checks(&self) -> bool {
        self.call.options.given.iter().any(|(name, _)| match name {
            OptionName::Hit
            | OptionName::Order
            | OptionName::Machine
            | OptionName::Sealed
            | OptionName::Lazy => true,
            OptionName::Optimize | OptionName::Trace | OptionName::Name => false,
        })
    }

    /// Checks the table that the call names from the folder `root`, with the call's options. A
    /// finding at [`Location::Tokens`] is about the call: see [`Self::in_caller`].
    ///
    /// # Errors
    /// If there is no such file or table. The finding's location is in the Rust file.
    pub fn load(&self, root: &Path) -> Result<(PathBuf, File, Listing), Finding> {
        let (opened, section) = load::open(&self.call, root);
        match (opened, section) {
            (Some(opened), Ok(section)) => {
                let line = section.line(&opened.file);
                let listing =
                    Listing::new(load::called(&self.call, Some(&opened.file), Ok(section)), line);
                Ok((opened.path, opened.file, listing))
            }
            (Some(opened), Err(finding)) if matches!(finding.location, Location::Text { .. }) => {
                let listing = Listing::broken(finding, &opened.file);
                Ok((opened.path, opened.file, listing))
            }
            (_, Err(finding)) => Err(in_caller(finding)),
            (None, Ok(_)) => Err(Finding::new(location(self.call.anchor), Mistake::NoFile)),
        }
    }

    /// The file that it names from the folder `root`.
    #[must_use]
    pub fn path(&self, root: &Path) -> Option<PathBuf> {
        load::file_name(&self.call, root).ok().map(|(name, _)| root.join(name))
    }

    /// Checks its table in `file`, which stands for the one that it names.
    #[must_use]
    pub fn check(&self, file: &File) -> Option<Listing> {
        let section = load::section_of(&self.call, file).ok()?;
        let line = section.line(file);
        let body = section.body.clone();
        Some(Listing {
            body,
            ..Listing::new(load::called(&self.call, Some(file), Ok(section)), line)
        })
    }

    /// Where the tokens of a call stand in the text of the Rust file.
    #[must_use]
    pub fn in_caller(tokens: Location) -> Location {
        match tokens {
            Location::Tokens { first, last } => location(first).to(location(last)),
            Location::Text { .. } => tokens,
        }
    }
}

/// The lexer stops at a closing bracket of the wrong kind. This is the open one before it.
fn unclosed(text: &str, stop: Span) -> Option<Location> {
    const MOST_TRIES: usize = 200;
    let (before, after) = text.split_at_checked(stop.byte_range().start)?;
    let brackets = before.rmatch_indices(['(', '[', '{']).take(MOST_TRIES).map(|(at, _)| at);
    let mut brackets = brackets.filter(|_| after.starts_with([')', ']', '}']));
    let at = brackets.find(|&at| before[at + 1..].parse::<TokenStream>().is_ok())?;
    // With a closing bracket too many, the open one is the macro's own, and is not to blame.
    (!before[at..].starts_with('{')).then(|| Location::text(at..at + 1))
}

pub(super) fn calls(
    file: &File,
    reads_tables: bool,
) -> (Vec<Listing>, Vec<FileUse>, Vec<Location>) {
    let mut listings = Vec::new();
    let mut uses = Vec::new();
    let mut templates = Vec::new();
    if !file.text().contains("dectab") {
        return (listings, uses, templates);
    }
    let stream = file.text().parse::<TokenStream>().unwrap_or_else(|error| {
        let mistake = Mistake::NotRust {
            expected: "Rust",
            cause: "a bracket, quote or comment is not matched".to_owned(),
        };
        let place = unclosed(file.text(), error.span()).unwrap_or(location(error.span()));
        listings.push(Listing::broken(Finding::new(place, mistake), file));
        TokenStream::new()
    });
    let broken = |finding| Listing::broken(in_caller(finding), file);
    for group in bodies(stream) {
        let is_template = |(_, tree): (usize, TokenTree)| matches!(tree, TokenTree::Punct(punct) if punct.as_char() == '$');
        let start = location(group.span_open());
        match inline::tokens(group.stream().into_iter())
            .map_err(|finding| vec![finding])
            .and_then(call::parse)
        {
            _ if walk(group.stream()).any(is_template) => templates.push(start),
            Err(findings) => listings.extend(findings.into_iter().map(broken)),
            Ok(Call::File(call)) if call.findings.is_empty() => uses.push(FileUse { call }),
            Ok(Call::File(call)) => listings.extend(call.findings.into_iter().map(broken)),
            Ok(Call::Inline(_)) if !reads_tables => {}
            Ok(Call::Inline(tokens)) => {
                let in_text =
                    |token: Token| Token { location: location(token.tree.span()), ..token };
                let tokens: Vec<Token> = tokens.into_iter().map(in_text).collect();
                let line = group.span_open().start().line;
                let body =
                    group.span_open().byte_range().end..group.span_close().byte_range().start;
                listings
                    .push(Listing { body, ..Listing::new(Loaded::inline(&tokens, start), line) });
            }
        }
    }
    (listings, uses, templates)
}

/// The group after each `dectab!`, in reading order.
fn bodies(stream: TokenStream) -> Vec<Group> {
    let mut groups = Vec::new();
    let mut after_name = false;
    let mut after_bang = false;
    for (_, tree) in walk(stream) {
        if let (TokenTree::Group(group), true) = (&tree, after_bang) {
            groups.push(group.clone());
        }
        after_bang =
            after_name && matches!(&tree, TokenTree::Punct(punct) if punct.as_char() == '!');
        after_name = matches!(&tree, TokenTree::Ident(name) if name == "dectab");
    }
    groups
}

fn in_caller(finding: Finding) -> Finding {
    Finding { location: FileUse::in_caller(finding.location), ..finding }
}

fn location(span: Span) -> Location {
    Location::text(span.byte_range())
}
