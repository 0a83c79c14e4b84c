//! Reads the tokens of a cell as a pattern.

use std::ops::Bound;

use proc_macro2::{Delimiter, Group, TokenTree};
use quote::quote;

use super::pattern::{Binding, Borrow, Compound, Field, Item, Pattern};
use super::{Cell, Name, RowType, Value, Written};
use crate::finding::{Finding, Mistake};
use crate::source::{Location, Token, Tokens};

impl Pattern {
    pub(super) fn of_cell(cell: &Cell, ty: &RowType) -> Result<Self, Finding> {
        let undecided = || Finding::new(cell.location, Mistake::Undecided);
        Ok(Self::parse(&cell.written().ok_or_else(undecided)?, cell.location)?.for_type(ty))
    }

    pub(super) fn parse(written: &Written, location: Location) -> Result<Self, Finding> {
        let mut pattern = empty(written.negated, location);
        let is_read = parenthesised(&written.tokens.flatten(), &mut pattern, false).is_some();
        let outer = written.tokens.split_operator("@").and_then(|(name, _)| binding(name));
        let unread = || {
            outer.map_or(Mistake::OtherPattern(written.text()), |own| {
                Mistake::OuterBinding(own.name)
            })
        };
        let mut mistake = (!is_read).then(unread);
        pattern.visit(&mut |part| mistake = mistake.take().or_else(|| misplaced_binding(part)));
        mistake.map_or(Ok(pattern), |mistake| Err(Finding::new(location, mistake)))
    }

    /// What can be seen of the value that an expression such as `Jump(3, next)` builds.
    pub fn of_expression(tokens: &[Token]) -> Self {
        let tokens = tokens.flatten();
        let compound = || {
            let (name, list, is_braced) = split_compound(&tokens)?;
            let mut fields = Vec::new();
            // A comma in a closure's head or in a turbofish would shift the fields after it.
            let is_countable = !list.iter().any(|token| token.is('<') || token.is('|'));
            for (index, part) in
                split_fields(&list).into_iter().enumerate().filter(|_| is_countable)
            {
                match part {
                    _ if !is_braced => {
                        fields.push((Field::Index(index), Self::of_expression(part)));
                    }
                    [key, colon, value @ ..] if colon.is(':') => {
                        fields.push((member(key)?, Self::of_expression(value)));
                    }
                    _ => {}
                }
            }
            let is_built = name.as_ref().map_or(list.iter().any(|token| token.is(',')), is_variant);
            is_built.then_some(Item::Compound(Compound {
                name,
                fields,
                is_braced,
                is_open: !is_countable,
            }))
        };
        let item = match Value::parse(&tokens) {
            Some(Value::Name(name)) if !is_variant(&name) => None,
            // Whether a float is an `f32` may decide how it compares.
            Some(Value::Number { is_float: true, .. }) => None,
            Some(value) => Some(Item::Is(value)),
            None => compound(),
        };
        Self::of_item(item.unwrap_or(Item::Any), tokens.location())
    }
}

fn is_variant(name: &Name) -> bool {
    name.last_segment().starts_with(char::is_uppercase) && !name.is_shouted()
}

fn empty(negated: bool, location: Location) -> Pattern {
    Pattern { negated, items: Vec::new(), written: Vec::new(), binding: None, location }
}

/// rustc picks the alternative that binds, so it must understand all that tells them apart.
fn misplaced_binding(pattern: &Pattern) -> Option<Mistake> {
    let name = pattern.bindings().into_iter().nth(pattern.binding.iter().len())?.name.clone();
    if pattern.negated {
        return Some(Mistake::NegatedBinding(name));
    }
    let mut is_rust = true;
    pattern.visit(&mut |part| {
        let compares = |tokens: &Vec<Token>| tokens[0].is('<') || tokens[0].is('>');
        is_rust &= !part.negated && !part.written.iter().any(compares);
    });
    (pattern.items.len() > 1 && !is_rust).then_some(Mistake::UnclearBinding(name))
}

/// Adds what stands between two parentheses: a tuple, or else alternatives.
fn parenthesised(tokens: &[Token], pattern: &mut Pattern, is_field: bool) -> Option<()> {
    if !tokens.iter().any(|token| token.is(',')) {
        return alternatives(tokens, pattern, is_field);
    }
    pattern.items.push(Item::Compound(compound(None, tokens, false, pattern.location)?));
    pattern
        .written
        .push(vec![with_tree(&tokens[0], Group::new(Delimiter::Parenthesis, tokens.stream()))]);
    Some(())
}

fn alternatives(mut rest: &[Token], pattern: &mut Pattern, is_field: bool) -> Option<()> {
    loop {
        let end = rest.iter().position(|token| token.is('|')).unwrap_or(rest.len());
        match &rest[..end] {
            [group] if matches!(group.tree, TokenTree::Group(_)) => {
                parenthesised(&group.inside(Delimiter::Parenthesis)?.flatten(), pattern, is_field)?;
            }
            // A name in lower case binds, and so cannot be one alternative of several.
            alternative if is_field && binding(alternative).is_some() => return None,
            alternative => {
                pattern.items.push(item(alternative, pattern.location)?);
                pattern.written.push(alternative.to_vec());
            }
        }
        rest = &rest[end..];
        match rest.strip_operator("||").or_else(|| rest.strip_operator("|")) {
            Some(next) => rest = next,
            None => return Some(()),
        }
    }
}

fn item(tokens: &[Token], location: Location) -> Option<Item> {
    if let Some((left, right)) = tokens.split_operator("&&") {
        return match (comparison(left)?, comparison(right)?) {
            ((low, Bound::Unbounded), (Bound::Unbounded, high))
            | ((Bound::Unbounded, high), (low, Bound::Unbounded)) => Some(Item::Range(low, high)),
            _ => None,
        };
    }
    if let Some((low, high)) = comparison(tokens) {
        return Some(Item::Range(low, high));
    }
    let end = |tokens: &[Token], bound: fn(Value) -> Bound<Value>| match tokens {
        [] => Some(Bound::Unbounded),
        _ => Value::parse(tokens).map(bound),
    };
    if let Some((low, high)) = tokens.split_operator("..=") {
        return Some(Item::Range(end(low, Bound::Included)?, Bound::Included(Value::parse(high)?)));
    }
    if let Some((low, high)) = tokens.split_operator("..") {
        return Some(Item::Range(end(low, Bound::Included)?, end(high, Bound::Excluded)?));
    }
    match tokens {
        [word] if word.is_word("_") => Some(Item::Any),
        _ => Value::parse(tokens).map(Item::Is).or_else(|| variant(tokens, location)),
    }
}

fn comparison(tokens: &[Token]) -> Option<(Bound<Value>, Bound<Value>)> {
    let after = |operator| Value::parse(tokens.strip_operator(operator)?);
    let below = |bound| (Bound::Unbounded, bound);
    let above = |bound| (bound, Bound::Unbounded);
    (after("<=").map(Bound::Included).or_else(|| after("<").map(Bound::Excluded)).map(below))
        .or(after(">=").map(Bound::Included).or_else(|| after(">").map(Bound::Excluded)).map(above))
}

fn variant(tokens: &[Token], location: Location) -> Option<Item> {
    let (name, list, is_braced) = split_compound(tokens)?;
    let compound = compound(name.clone(), &list, is_braced, location)?;
    let is_idle = |(_, field): &(Field, Pattern)| field.is_wildcard() && field.binding.is_none();
    Some(if compound.fields.iter().all(is_idle) {
        Item::Is(Value::Name(Name { payload: tokens.last().cloned(), ..name? }))
    } else {
        Item::Compound(compound)
    })
}

/// The name with a payload that matches anything, the tokens in its brackets, and whether those
/// are braces.
fn split_compound(tokens: &[Token]) -> Option<(Option<Name>, Vec<Token>, bool)> {
    let (brackets, path) = tokens.split_last()?;
    let braced = brackets.inside(Delimiter::Brace).filter(|_| !path.is_empty());
    let is_braced = braced.is_some();
    let list = braced.or_else(|| brackets.inside(Delimiter::Parenthesis))?;
    let any = match split_fields(&list)[..] {
        _ if is_braced => Group::new(Delimiter::Brace, quote!(..)),
        [only] if only.len() == 1 => Group::new(Delimiter::Parenthesis, quote!(_)),
        _ => Group::new(Delimiter::Parenthesis, quote!(..)),
    };
    let name = Name { path: path.to_vec(), payload: Some(with_tree(brackets, any)) };
    let fits = path.is_empty() || path.path_length() == Some(path.len());
    fits.then(|| ((!path.is_empty()).then_some(name), list, is_braced))
}

fn with_tree(token: &Token, mut group: Group) -> Token {
    group.set_span(token.tree.span());
    Token { tree: group.into(), location: token.location }
}

fn split_fields(list: &[Token]) -> Vec<&[Token]> {
    let mut parts: Vec<&[Token]> = list.split(|token| token.is(',')).collect();
    parts.pop_if(|last| last.is_empty());
    parts
}

fn compound(
    name: Option<Name>,
    list: &[Token],
    is_braced: bool,
    location: Location,
) -> Option<Compound> {
    let parts = split_fields(list);
    let mut compound = Compound { name, fields: Vec::new(), is_braced, is_open: false };
    for (index, part) in parts.iter().enumerate() {
        let part = &part.flatten()[..];
        if part.strip_operator("..").is_some_and(<[Token]>::is_empty) && !compound.is_open {
            compound.is_open = true;
            continue;
        }
        let (key, tokens) = match part {
            _ if !is_braced && compound.is_open => (Field::FromEnd(parts.len() - 1 - index), part),
            _ if !is_braced => (Field::Index(index), part),
            [key, _, tokens @ ..] if part.has_single(1, ':') => (member(key)?, tokens),
            _ => (member(binding(part)?.tokens.last()?)?, part),
        };
        compound.fields.push((key, field(tokens, location)?));
    }
    Some(compound)
}

fn member(key: &Token) -> Option<Field> {
    match &key.tree {
        TokenTree::Ident(name) => Some(Field::Named(name.clone())),
        other => other.to_string().parse().ok().map(|index: u8| Field::Index(index.into())),
    }
}

/// The pattern of a field, in the cell at `cell`.
fn field(mut tokens: &[Token], cell: Location) -> Option<Pattern> {
    let location = if let Location::Text { .. } = cell { cell } else { tokens.location() };
    if let Some(binding) = binding(tokens) {
        return Some(Pattern { binding: Some(binding), ..Pattern::of_item(Item::Any, location) });
    }
    let mut pattern = empty(false, location);
    if let Some((name, inner)) = tokens.split_operator("@") {
        pattern.binding = Some(binding(name)?);
        tokens = inner;
    }
    if let Some(inner) =
        tokens.strip_operator("!").filter(|inner| !inner.iter().any(|token| token.is('|')))
    {
        pattern.negated = true;
        tokens = inner;
    }
    alternatives(tokens, &mut pattern, true).map(|()| pattern)
}

fn binding(tokens: &[Token]) -> Option<Binding> {
    let (name, words) = tokens.split_last()?;
    let borrow = match words {
        [] => Borrow::None,
        [word] if word.is_word("mut") => Borrow::None,
        [word] if word.is_word("ref") => Borrow::Shared,
        [first, second] if first.is_word("ref") && second.is_word("mut") => Borrow::Mutable,
        _ => return None,
    };
    let TokenTree::Ident(name) = &name.tree else { return None };
    let name = syn::ext::IdentExt::unraw(name).to_string();
    let is_name =
        !matches!(name.as_str(), "_" | "true" | "false") && !name.starts_with(char::is_uppercase);
    is_name.then(|| Binding { tokens: tokens.to_vec(), name, borrow })
}
