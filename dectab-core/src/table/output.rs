//! The values in the rows below the line.

use super::effects::{Operand, Usage, lower};
use super::partition::scope_of_bare;
use super::scale::Misfit;
use super::{Effects, Scale, Scope};
use crate::finding::{Finding, Mistake};
use crate::source::print;
use crate::syntax::{Code, Name, RowType, Spelling, Value, ValueCell};

pub(crate) struct Output {
    pub code: Code,
    pub spelling: Spelling,
    pub effects: Effects,
    /// Where to look up the name that `code` starts with.
    pub scope: Scope,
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
                if let Some(Err(Misfit::OutOfRange)) = ordinal {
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
            Spelling::Constructor(_) | Spelling::Expression => lower(&code, Usage::Taken),
        };
        Self { code, spelling, effects, scope: Scope::Path }
    }

    /// `None` for an expression, which may do anything.
    pub fn constant(&self) -> Option<&Value> {
        match &self.spelling {
            Spelling::Constant(value) => Some(value),
            Spelling::Constructor(_) | Spelling::Expression => None,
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
            None => false,
        }
    }

    pub(super) fn operand(&self) -> Operand {
        self.constant()
            .map_or(Operand::Computed(self.code.text.clone(), Vec::new()), Operand::of_value)
    }

    /// The constant, or the variant that the expression builds.
    pub(super) fn known_value(&self) -> Option<Value> {
        match &self.spelling {
            Spelling::Constant(value) => Some(value.clone()),
            Spelling::Constructor(name) => {
                let is_sure = !name.is_bare()
                    || self.scope == Scope::Type
                    || matches!(name.last_segment().as_str(), "Some" | "Ok" | "Err");
                is_sure.then(|| Value::Name(name.clone()))
            }
            Spelling::Expression => None,
        }
    }

    /// The variant, in the state row of a machine.
    pub(super) fn state(&self) -> Option<&Name> {
        match &self.spelling {
            Spelling::Constant(Value::Name(name)) | Spelling::Constructor(name) => Some(name),
            Spelling::Constant(_) | Spelling::Expression => None,
        }
    }
}
