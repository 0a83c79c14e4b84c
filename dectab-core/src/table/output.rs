//! The values in the rows below the line.

use super::effects::{Operand, Usage, lower};
use super::partition::scope_of_bare;
use super::scale::OffScale;
use super::{Effects, Scale, Scope};
use crate::finding::{Finding, Mistake};
use crate::source::print;
use crate::syntax::{Code, Name, Pattern, RowType, Spelling, Value, ValueCell};

pub(crate) struct Output {
    pub code: Code,
    pub spelling: Spelling,
    pub effects: Effects,
    /// Where to look up the name that `code` starts with.
    pub scope: Scope,
}

/// Has the name in `(Jump(3))` looked up in the row's type, unless it may be that of a struct.
pub(super) fn find_variants(outputs: &mut [Output], ty: &RowType) {
    let is_alias = ty.path.first().is_some_and(|first| {
        first.is_word("Self") || first.tree.to_string().len() == 1 && ty.path.len() > 1
    });
    let names = outputs.iter().filter_map(Output::state).filter(|name| !name.is_shouted());
    let mut names = names.map(Name::last_segment).filter(|name| name != "Self");
    // A struct has one name, so an alias with two is that of an enum.
    let has_two_names = names.next().is_some_and(|first| names.any(|other| other != first));
    let has_variants = !ty.path.is_empty()
        && ty.references == 0
        && !matches!(ty.name.as_str(), "_" | "Option" | "Result")
        && ty.name.starts_with(char::is_uppercase)
        && (!is_alias || has_two_names);
    for output in outputs.iter_mut().filter(|_| has_variants) {
        if let Spelling::Constructor(name, _) = &output.spelling
            && name.is_bare()
            && name.last_segment() != "Self"
            && name.last_segment() != ty.name
        {
            output.scope = Scope::Type;
        }
    }
}

impl Output {
    pub(super) fn of_cell(cell: ValueCell, ty: &RowType) -> Result<Self, Finding> {
        let mut output = Self::of_plain_rust(cell);
        match output.constant() {
            Some(Value::Name(name)) if name.is_bare() => {
                output.scope = scope_of_bare(&name.last_segment(), ty);
            }
            Some(value) => {
                let ordinal = Scale::of_primitive(&ty.text).map(|scale| scale.ordinal(value));
                if let Some(Err(OffScale::OutOfRange)) = ordinal {
                    let mistake = Mistake::OutOfRange { value: value.text(), ty: ty.text.clone() };
                    return Err(Finding::new(output.code.location, mistake));
                }
            }
            None => {}
        }
        Ok(output)
    }

    pub(super) fn of_plain_rust(ValueCell { code, spelling }: ValueCell) -> Self {
        let effects = match spelling {
            Spelling::Constant(_) => Effects::default(),
            Spelling::Constructor(..) | Spelling::Expression => lower(&code, Usage::Taken),
        };
        Self { code, spelling, effects, scope: Scope::Path }
    }

    /// `None` for an expression, which may do anything.
    pub fn constant(&self) -> Option<&Value> {
        match &self.spelling {
            Spelling::Constant(value) => Some(value),
            Spelling::Constructor(..) | Spelling::Expression => None,
        }
    }

    /// Equal for outputs that are the same constant or are built the same way.
    pub fn key(&self) -> String {
        format!("{}{}", if self.constant().is_some() { "" } else { "(" }, self.code.text)
    }

    /// One spelling for each constant: `16` for `0x10`, and `Stop` for `Aspect::Stop`.
    pub fn plain_text(&self, ty: Option<&RowType>) -> String {
        match (self.constant(), ty) {
            (Some(Value::Name(name)), Some(ty))
                if print::expression(name.prefix()) == print::expression(&ty.path) =>
            {
                name.last_segment()
            }
            (Some(number @ Value::Number { is_float: false, .. }), _) => number.text(),
            _ => self.code.text.clone(),
        }
    }

    /// Whether it is a constant that has its place's type with no coercion. That leaves out
    /// functions, and constants such as a `&[u8; 4]`.
    pub fn is_self_typed(&self) -> bool {
        match self.constant() {
            Some(Value::Name(name)) => {
                let last = name.last_segment();
                last.starts_with(char::is_uppercase) && last.contains(char::is_lowercase)
            }
            Some(Value::Truth(_) | Value::Number { .. } | Value::Char(_) | Value::Text(_)) => true,
            Some(Value::Bytes(_)) | None => false,
        }
    }

    pub(super) fn operand(&self) -> Operand {
        self.constant()
            .map_or(Operand::Computed(self.code.text.clone(), Vec::new()), Operand::of_value)
    }

    /// A pattern that the value is sure to match: the constant, or the variant or tuple that is built.
    pub(super) fn known_value(&self, with_fields: bool) -> Option<Pattern> {
        match &self.spelling {
            Spelling::Constant(value) => Some(Pattern::of(value.clone(), self.code.location)),
            Spelling::Constructor(name, pattern) => {
                let is_sure = !name.is_bare()
                    || self.scope == Scope::Type
                    || matches!(name.last_segment().as_str(), "Some" | "Ok" | "Err");
                let variant = || Pattern::of(Value::Name(name.clone()), self.code.location);
                is_sure.then(|| {
                    if with_fields && pattern.is_nested() { pattern.clone() } else { variant() }
                })
            }
            Spelling::Expression => {
                let is_tuple = matches!(self.code.tree.as_deref(), Some(syn::Expr::Tuple(_)));
                (is_tuple && with_fields).then(|| Pattern::of_expression(&self.code.tokens))
            }
        }
    }

    /// The variant, in the state row of a machine.
    pub(super) fn state(&self) -> Option<&Name> {
        match &self.spelling {
            Spelling::Constant(Value::Name(name)) | Spelling::Constructor(name, _) => Some(name),
            Spelling::Constant(_) | Spelling::Expression => None,
        }
    }
}
