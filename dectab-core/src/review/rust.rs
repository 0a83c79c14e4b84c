//! Finds the calls of `dectab!` in a Rust file.

use proc_macro2::{Group, Span, TokenStream, TokenTree};

use super::Entry;
use crate::finding::{Finding, Mistake};
use crate::source::{File, Place, Token, inline, sections, walk};
use crate::syntax::call::{self, FileCall};
use crate::syntax::{Options, Parser};

/// A call that names a `.dt` file.
pub struct FileUse {
    /// The call, in the Rust file.
    pub place: Place,
    call: FileCall,
}

impl FileUse {
    /// The path as it is written, from the folder of the crate's `Cargo.toml`.
    #[must_use]
    pub fn path(&self) -> &str {
        &self.call.path
    }

    /// Whether the call has options that change what the checks find.
    #[must_use]
    pub fn changes_checks(&self) -> bool {
        self.call.options.given.iter().any(|(name, _)| matches!(*name, "hit" | "order" | "machine"))
    }

    /// Checks the table of `file` that the call names, with the call's options.
    ///
    /// # Errors
    /// If the file has no such table. The finding's place is the call.
    pub fn load(&self, file: &File) -> Result<Entry, Finding> {
        let sections = match sections::find(file.text()) {
            Ok(sections) => sections,
            Err(finding) => return Ok(Entry::broken(finding, file)),
        };
        let written = self.call.table.as_ref().map(|(name, _)| name.clone());
        let section = sections::pick(sections, written, &self.call.path)
            .map_err(|mistake| Finding::new(self.place, mistake))?;
        Ok(Entry::of_section(file, &section, self.call.options.clone()))
    }
}

pub(super) fn calls(file: &File) -> (Vec<Entry>, Vec<FileUse>, Vec<Place>) {
    let mut entries = Vec::new();
    let mut uses = Vec::new();
    let mut templates = Vec::new();
    if !file.text().contains("dectab") {
        return (entries, uses, templates);
    }
    let stream = file.text().parse::<TokenStream>().unwrap_or_else(|error| {
        let mistake = Mistake::NotRust {
            expected: "Rust",
            cause: "a bracket, quote or comment is not matched".to_owned(),
        };
        entries.push(Entry::broken(Finding::new(place(error.span()), mistake), file));
        TokenStream::new()
    });
    for group in bodies(stream) {
        let is_template = |(_, tree): (usize, TokenTree)| matches!(tree, TokenTree::Punct(punct) if punct.as_char() == '$');
        let start = place(group.span_open());
        let mut findings = Vec::new();
        match inline::tokens(group.stream().into_iter()) {
            _ if walk(group.stream()).any(is_template) => templates.push(start),
            Err(finding) => entries.push(Entry::broken(placed(finding), file)),
            Ok(tokens) if call::names_a_file(&tokens) => {
                let call = call::parse(&tokens, &mut findings).filter(|_| findings.is_empty());
                uses.extend(call.map(|call| FileUse { place: place(group.span()), call }));
                entries.extend(
                    findings.into_iter().map(|finding| Entry::broken(placed(finding), file)),
                );
            }
            Ok(tokens) => {
                let in_text = |token: Token| Token { place: place(token.tree.span()), ..token };
                let tokens: Vec<Token> = tokens.into_iter().map(in_text).collect();
                let mut parser = Parser::new(Options::default());
                tokens.split(|token| token.is(';')).for_each(|line| parser.line(line));
                let draft = parser.finish(start, &mut Vec::new(), &mut findings);
                entries.push(Entry::of_draft(draft, findings, group.span_open().start().line));
            }
        }
    }
    (entries, uses, templates)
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

fn place(span: Span) -> Place {
    Place::text(span.byte_range())
}

fn placed(finding: Finding) -> Finding {
    match finding.place {
        Place::Tokens { first, last } => Finding { place: place(first).to(place(last)), ..finding },
        Place::Text { .. } => finding,
    }
}
