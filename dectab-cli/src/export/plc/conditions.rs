//! The rows above the line and the assumptions, as a block's inputs and its tests of them.

use std::fmt::Write;

use dectab_core::ids::{ClassId, IndexVec, RowId};
use dectab_core::review::{BitsView, ClassView, EndView, MaskView, RowView, literal_text};

use super::expressions::{cell_test, class_test, is_listed, logic_test, range_test};
use super::names::{elementary, literal, string, word_types};
use super::{Block, Shared};
use crate::Fallible;

impl Block<'_> {
    /// An expression for a flag or a field, and its type.
    fn bits(&mut self, bits: &BitsView, view: &RowView) -> Fallible<(String, &'static str)> {
        let (ty, number) = word_types(bits.width).ok_or_else(|| {
            format!("a PLC has no word of {} bits for `{}`", bits.width, view.stub)
        })?;
        let word = self.shared_input(&bits.word, ty, &format!("the bits of {}", bits.word));
        let mask = match &bits.mask {
            MaskView::Known(mask) if view.ty.is_some() => {
                let low = mask.trailing_zeros();
                let field =
                    format!("{ty}_TO_{number}(SHR({word}, {low}) AND {ty}#16#{:X})", mask >> low);
                return Ok((field, number));
            }
            MaskView::Known(mask) => format!("{ty}#16#{mask:X}"),
            MaskView::Constant(name) => {
                self.shared_input(name, ty, &format!("the constant {name}"))
            }
        };
        Ok((format!("(({word} AND {mask}) <> {ty}#16#0)"), "BOOL"))
    }

    /// An end of a range in a row of type `ty`, and whether it is inside.
    fn end(&mut self, end: &EndView, ty: &str, stub: &str) -> Fallible<(String, bool)> {
        let text = &end.text;
        let bound = if end.is_constant {
            self.shared_input(text, ty, &format!("the constant {text}"))
        } else {
            literal(text, ty).ok_or_else(|| {
                format!("a PLC has no literal for `{text}` in a range of `{stub}`")
            })?
        };
        Ok((bound, end.is_inside))
    }

    /// Adds the row's tests to the columns, and returns the test of each class.
    pub(super) fn condition(
        &mut self,
        row: RowId,
        stub: &str,
        view: &RowView,
    ) -> Fallible<IndexVec<ClassId, String>> {
        let reviewed = self.table.reviewed;
        let rust_type = view.ty.clone().unwrap_or_default();
        let part = reviewed.bits(row).map(|bits| self.bits(&bits, view)).transpose()?;
        let has_thresholds = reviewed.stretch(row, ClassId::default()).is_some();
        let elementary = match &part {
            Some((_, ty)) => Some(*ty),
            None if has_thresholds && rust_type.rsplit([':', '&']).next() == Some("Duration") => {
                Some("LTIME")
            }
            None => view.primitive.map(elementary).transpose()?.flatten(),
        };
        if view.primitive == Some("char") {
            check_order_of_characters(view)?;
        }
        let mut constants = Vec::new();
        let mut ty = elementary.unwrap_or_default().to_owned();
        for (value, label) in &view.classes {
            constants.push(match (value, elementary) {
                (ClassView::Named(name), Some(ty)) => {
                    self.input(name, ty, &format!("the constant {name}"))
                }
                (ClassView::Other, Some(_)) if has_thresholds => String::new(),
                (ClassView::Other, _) => {
                    let form = if reviewed.is_nested(row) {
                        "a nested pattern".to_owned()
                    } else if has_thresholds {
                        format!("a range of `{rust_type}`, which is no type of its own")
                    } else {
                        format!("a byte string such as `{label}`")
                    };
                    return Err(format!("a PLC cannot test `{}` for {form}", view.stub));
                }
                (ClassView::Text(text), _) => string(text),
                (_, Some(_)) => String::new(),
                (_, None) => {
                    let (own, value) = self.shared.value(
                        &rust_type,
                        if let ClassView::Named(name) = value { name } else { Shared::OTHER },
                    );
                    ty = own;
                    value
                }
            });
            if let (ClassView::Interval(ends), Some(ty)) = (value, elementary)
                && ends.iter().flatten().any(|(end, _)| literal(end, ty).is_none())
            {
                return Err(format!(
                    "a PLC has no literal for the range `{label}` of `{}`",
                    view.stub
                ));
            }
        }
        let name =
            part.map_or_else(|| self.input(&view.stub, &ty, stub), |(expression, _)| expression);
        self.conditions.insert(view.stub.clone(), name.clone());
        let mut tests = IndexVec::new();
        for ((class, (value, _)), constant) in view.classes.iter_enumerated().zip(constants) {
            tests.push(match reviewed.stretch(row, class) {
                Some(ends) => {
                    let [low, high] =
                        ends.map(|end| end.map(|end| self.end(&end, &ty, &view.stub)).transpose());
                    range_test(&name, [low?, high?])
                }
                None => class_test(&name, &ty, value, &constant),
            });
        }
        for ((column, _), runs) in self.columns.iter_mut().zip(&view.cells) {
            column.extend(runs.as_ref().and_then(|runs| cell_test(view, &tests, runs)));
        }
        Ok(tests)
    }

    /// Statements that end the call before any column if an assumption does not hold.
    pub(super) fn guards(
        &mut self,
        rows: &IndexVec<RowId, RowView>,
        tests: &IndexVec<RowId, IndexVec<ClassId, String>>,
    ) -> String {
        let mut text = String::new();
        for (number, (exclusion, holds)) in (1..).zip(self.table.reviewed.assumptions()) {
            let remark = format!("@assume {} fails: {}", exclusion.assumption, exclusion.line());
            let name = self.output(&format!("assumption {number} fails"), "BOOL", &remark);
            let _ = writeln!(self.resets, "{name} := FALSE;");
            let holds = logic_test(&holds, rows, tests);
            let _ =
                writeln!(text, "IF NOT ({holds}) THEN\n    {name} := TRUE;\n    RETURN;\nEND_IF;");
        }
        text
    }
}

/// A `WSTRING` is ordered by its UTF-16 units, which put U+10000 before U+E000. So a range that
/// ends up there holds other characters than in Rust. A single character is safe.
fn check_order_of_characters(view: &RowView) -> Fallible<()> {
    let is_high = |end: &str| literal_text(end).is_some_and(|text| text.as_str() >= "\u{E000}");
    for (class, (value, _)) in view.classes.iter_enumerated() {
        let ClassView::Interval(ends) = value else { continue };
        let high_end = ends.iter().flatten().find(|(end, _)| is_high(end));
        let Some((end, _)) = high_end.filter(|_| ends[0] != ends[1]) else { continue };
        if view.cells.iter().flatten().any(|runs| is_listed(view, runs, class)) {
            return Err(format!(
                "a PLC orders characters from U+E000 on in another way, so it cannot test `{}` for a range that ends at {end}",
                view.stub
            ));
        }
    }
    Ok(())
}
