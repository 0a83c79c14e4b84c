//! What the tokens of an action show of its effects. What a called function does stays unseen.

use proc_macro2::{Delimiter, TokenTree};

use super::Code;
use crate::source::{Token, Tokens, print, walk};

/// A chain of fields such as `self.timer`, and what is done to it.
#[expect(clippy::struct_excessive_bools, reason = "one access can be several of these")]
struct Access {
    fields: Vec<String>,
    is_assigned: bool,
    is_borrowed_mutably: bool,
    has_method_call: bool,
    /// Whether it stands by itself, with no `*` or `&` before it.
    is_bare: bool,
}

impl Access {
    /// Whether one place is the other or a part of it.
    fn overlaps(&self, other: &Self) -> bool {
        self.fields.iter().zip(&other.fields).all(|(ours, theirs)| ours == theirs)
    }
}

impl Code {
    /// The two sides, if this is `place = value`.
    pub fn assignment(&self) -> Option<(&[Token], &[Token])> {
        let at = (1..self.tokens.len()).find(|&at| self.tokens[at].is('='))?;
        let is_part_of_operator =
            matches!(self.tokens[at - 1].tree, TokenTree::Punct(_)) && !self.tokens[at - 1].is('?');
        (!is_part_of_operator && self.tokens.has_single(at, '='))
            .then(|| (&self.tokens[..at], &self.tokens[at + 1..]))
    }

    /// Whether it may leave the table before the later actions have run.
    pub fn may_escape(&self) -> bool {
        let is_try = |(_, tree): (usize, TokenTree)| matches!(tree, TokenTree::Punct(punct) if punct.as_char() == '?');
        self.mentions(&["return", "break", "continue"]) || walk(self.stream()).any(is_try)
    }

    /// Whether it plainly never comes back.
    pub fn diverges(&self) -> bool {
        match &self.tokens.flatten()[..] {
            [word, ..] if ["return", "break", "continue"].iter().any(|jump| word.is_word(jump)) => {
                true
            }
            [word, bang, _] => {
                bang.is('!')
                    && ["panic", "unreachable", "todo", "unimplemented"]
                        .iter()
                        .any(|name| word.is_word(name))
            }
            _ => false,
        }
    }

    /// Whether both are places, and this one may be `place`, a part of it or an index in it.
    pub fn overlaps(&self, place: &Self) -> bool {
        let ours = self.accesses();
        let theirs = place.accesses();
        ours.first().is_some_and(|ours| theirs.iter().any(|theirs| ours.overlaps(theirs)))
    }

    /// Whether `other` stands anywhere inside it.
    pub fn contains(&self, other: &str) -> bool {
        let is_joined = |character: char| character.is_alphanumeric() || "_.:".contains(character);
        self.text.match_indices(other).any(|(at, _)| !self.text[..at].ends_with(is_joined))
    }

    /// Whether it assigns `place`, a part of it or what holds it, or borrows `place` mutably.
    pub fn writes(&self, place: &Self) -> bool {
        self.touches(place, |access, place| {
            access.is_assigned
                || access.is_borrowed_mutably && access.fields.len() >= place.fields.len()
        })
    }

    /// Whether it is a call of a method of `place`, made for its effect alone.
    pub fn commands(&self, place: &Self) -> bool {
        self.text
            .strip_prefix(place.text.trim_start_matches('*'))
            .is_some_and(|rest| rest.starts_with('.'))
            && self.may_change(place)
    }

    /// Whether it writes `place`, calls its methods, passes on the reference that `place` lies
    /// behind, or changes an index in it.
    pub fn may_change(&self, place: &Self) -> bool {
        let is_behind_reference = place.text.starts_with('*');
        let lends = |access: &Access, place: &Access| {
            access.has_method_call && access.fields.len() >= place.fields.len()
                || is_behind_reference && access.is_bare && access.fields == place.fields
        };
        let accesses = self.accesses();
        let is_changed = |index: &Access| {
            accesses.iter().any(|access| {
                access.overlaps(index) && (access.is_assigned || access.is_borrowed_mutably)
            })
        };
        self.writes(place)
            || self.touches(place, lends)
            || place.accesses().iter().skip(1).any(is_changed)
    }

    /// Whether it names anything that `condition` reads, or anything that holds that.
    pub fn may_disturb(&self, condition: &Self) -> bool {
        let read = condition.accesses();
        self.accesses().iter().any(|access| read.iter().any(|read| access.overlaps(read)))
    }

    fn touches(&self, place: &Self, how: impl Fn(&Access, &Access) -> bool) -> bool {
        let Some(place) = place.accesses().into_iter().next() else { return false };
        self.accesses().iter().any(|access| access.overlaps(&place) && how(access, &place))
    }

    fn accesses(&self) -> Vec<Access> {
        let mut accesses = Vec::new();
        collect(&self.tokens, &mut accesses);
        accesses
    }
}

fn collect(tokens: &[Token], accesses: &mut Vec<Access>) {
    let tokens = tokens.flatten();
    for (at, token) in tokens.iter().enumerate() {
        let before = |back: usize| at.checked_sub(back).map(|at| &tokens[at]);
        let is_field =
            before(1).is_some_and(|dot| dot.is('.')) && !before(2).is_some_and(|dot| dot.is('.'));
        let is_path =
            tokens.has_operator(at + 1, "::") || at >= 2 && tokens.has_operator(at - 2, "::");
        match &token.tree {
            TokenTree::Group(group) => {
                collect(&token.inside(group.delimiter()).unwrap_or_default(), accesses);
            }
            TokenTree::Ident(_) if !is_field && !is_path && !token.is_word("mut") => {
                let is_borrowed_mutably = before(1).is_some_and(|word| word.is_word("mut"))
                    || before(1).is_some_and(|star| star.is('*'))
                        && before(2).is_some_and(|word| word.is_word("mut"));
                let is_bare = !before(1).is_some_and(|sign| sign.is('*') || sign.is('&'));
                accesses.push(access(&tokens[at..], is_borrowed_mutably, is_bare));
            }
            _ => {}
        }
    }
}

/// Reads the chain that starts `tokens`. It ends at an index, since any two indices may be equal.
fn access(tokens: &[Token], is_borrowed_mutably: bool, is_bare: bool) -> Access {
    let is_call = |rest: &[Token]| {
        rest.has_operator(0, "::") || rest.first().is_some_and(|next| matches!(&next.tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis))
    };
    let mut fields = vec![tokens[0].tree.to_string()];
    let mut rest = &tokens[1..];
    let mut is_exact = true;
    let mut has_method_call = false;
    loop {
        match rest {
            [dot, name, after @ ..] if dot.is('.') && !matches!(name.tree, TokenTree::Punct(_)) => {
                if is_call(after) {
                    has_method_call = true;
                    is_exact = false;
                } else if is_exact {
                    fields.extend(name.tree.to_string().split('.').map(str::to_owned));
                }
                rest = after;
            }
            [Token { tree: TokenTree::Group(group), .. }, after @ ..]
                if group.delimiter() != Delimiter::Brace =>
            {
                (is_exact, rest) = (false, after);
            }
            _ => break,
        }
    }
    let is_assigned = match print::long_operator(rest) {
        Some(operator) => {
            operator.ends_with('=') && !matches!(operator, "==" | "!=" | "<=" | ">=" | "..=")
        }
        None => rest.first().is_some_and(|token| token.is('=')),
    };
    Access { fields, is_assigned, is_borrowed_mutably, has_method_call, is_bare }
}
