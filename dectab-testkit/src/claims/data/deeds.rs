//! What the columns do with the data: as it seems, and with the tricks.

use fastrand::Rng;

use super::claim::Step;
use crate::forms::number::{Point, Scale};
use crate::forms::table::{Access, Cell, Input, Usage};
use crate::forms::text::Lower;
use crate::forms::value::Type;
use crate::forms::{Hit, Table, Value};
use crate::{chance, pick};

#[derive(Clone, Copy, PartialEq)]
pub enum Topic {
    Place,
    Result,
    Machine,
}

/// Ways to reset what the `&mut` in `$` points to. The last is trusted unless the table is sealed.
const EDITS: &[&str] = &[
    "$.reset()",
    "reset($)",
    "*$ = zero()",
    "(*$, _) = (zero(), 0)",
    "std::mem::swap($, &mut zero())",
    "{ let alias = $; alias.reset() }",
    "{ let alias = &mut *$; *alias = zero() }",
    "(|| $.reset())()",
    "[$].into_iter().for_each(reset)",
    "match $ { alias => reset(alias) }",
    "drop(vec![$.reset()])",
    "wipe!($)",
];

/// Expressions that start like the value `$`, or hold it, and give zero.
const DISGUISES: &[&str] = &[
    "($).zeroed()",
    "Zeroed($)",
    "self::Zeroed($)",
    "[$, zero()].into_iter().last().unwrap()",
    "($, zero()).1",
    "if false { $ } else { zero() }",
];

/// A value that a cell gives or assigns.
#[derive(Clone)]
struct Output {
    text: String,
    seeming: Value,
    /// The field that is really zero.
    disguised: Option<Vec<usize>>,
    /// Whether that field is rather what the column binds of the place.
    is_carried: bool,
}

enum Trick {
    /// The column resets the whole place after all else, with this action.
    Reset(usize, String),
    /// The column binds the name of the place to something else.
    Shadow(usize),
}

pub struct Deeds {
    topic: Topic,
    outputs: Vec<Option<Output>>,
    /// The action of the columns that bind a field of the place for editing.
    edit: Option<&'static str>,
    trick: Option<Trick>,
    /// The values that the constants had when the outputs were spelt.
    constants: Vec<i128>,
}

fn constant_of(ty: &Type, value: &Value, constants: &[i128]) -> Option<usize> {
    let (Type::Number(line), Value::Number(number)) = (ty, value) else { return None };
    let index = constants.iter().position(|constant| constant == number)?;
    line.points.contains(&Point::Constant(index)).then_some(index)
}

/// An expression for `value`, with the field at a path in a disguise.
fn spell(
    ty: &Type,
    value: &Value,
    constants: &[i128],
    disguise: Option<(&[usize], &str)>,
    has_path: bool,
) -> String {
    if let Some(([], form)) = disguise {
        return form.replace(
            '$',
            &format!("identity::<{}>({})", ty.name(), spell(ty, value, constants, None, true)),
        );
    }
    match (ty, value) {
        (Type::Number(line), Value::Number(number)) => constant_of(ty, value, constants)
            .map_or(Point::Literal(*number), Point::Constant)
            .spell(line.scale),
        (Type::Text | Type::Bytes, Value::Variant(variant, _)) => {
            format!("{}.into()", ty.variants()[*variant].0)
        }
        (_, Value::Variant(variant, fields)) => {
            let field = |(at, (ty, value))| {
                let inner = disguise
                    .filter(|(path, _)| path[0] == at)
                    .map(|(path, form)| (&path[1..], form));
                spell(ty, value, constants, inner, true)
            };
            let fields: Vec<_> =
                ty.variants()[*variant].1.iter().zip(fields).enumerate().map(field).collect();
            ty.spell(*variant, &fields, has_path)
        }
        (_, Value::Number(_)) => panic!("{value:?} is no {ty:?}"),
    }
}

fn bound_type<'a>(table: &'a Table, cell: &Cell) -> Option<&'a Type> {
    let pattern = &cell.spelt.pattern;
    let sample = table.samples(0).into_iter().find(|it| pattern.matches(it, &table.constants))?;
    Some(table.rows[0].ty.at(&sample, &pattern.bound_path(&sample, &table.constants)?))
}

impl Output {
    fn random(rng: &mut Rng, table: &Table, cell: &Cell, topic: Topic, is_disguised: bool) -> Self {
        let ty = &table.rows[0].ty;
        // By variant first, since those with more fields have many more values.
        let variant = rng.usize(..ty.variants().len());
        let mut samples = table.samples(0);
        samples.retain(|sample| matches!(sample, Value::Variant(own, _) if *own == variant));
        let seeming = pick(rng, &samples);
        let mut path = Vec::new();
        while let Value::Variant(_, fields) = seeming.at(&path)
            && !fields.is_empty()
            && (chance(rng, 70) || topic == Topic::Machine && path.is_empty())
        {
            path.push(rng.usize(..fields.len()));
        }
        // A machine's cell must show its state.
        let disguised =
            (is_disguised && !(topic == Topic::Machine && path.is_empty())).then_some(path);
        let is_carried = matches!(table.hit, Hit::First | Hit::Unique)
            && disguised
                .as_ref()
                .is_some_and(|path| bound_type(table, cell) == Some(ty.at(&seeming, path)));
        let carried = format!(
            "{}{}",
            table.rows[0].binding,
            if cell.usage == Usage::Move { "" } else { ".clone()" }
        );
        let form = if is_carried { &carried } else { pick(rng, DISGUISES) };
        let disguise = disguised.as_deref().map(|path| (path, form));
        let text = spell(ty, &seeming, &table.constants, disguise, chance(rng, 20));
        let text = if text.contains(['(', '{']) { format!("({text})") } else { text };
        Self { text, seeming, disguised, is_carried }
    }
}

/// `value`, with the constants in it as they are `now`.
fn revalued(ty: &Type, value: &Value, meant: &[i128], now: &[i128]) -> Value {
    let Value::Variant(variant, fields) = value else {
        return constant_of(ty, value, meant)
            .map_or(value.clone(), |index| Value::Number(now[index]));
    };
    let fields = ty.variants()[*variant].1.iter().zip(fields);
    Value::Variant(*variant, fields.map(|(ty, field)| revalued(ty, field, meant, now)).collect())
}

impl Deeds {
    pub fn random(rng: &mut Rng, table: &Table, topic: Topic, has_tricks: bool) -> Self {
        let is_sealed = table.style.options.contains(&"sealed");
        let edits = &EDITS[..EDITS.len() - usize::from(!is_sealed)];
        let may_edit = has_tricks && topic != Topic::Result;
        let edit = (may_edit && table.uses(0, Usage::Edit)).then(|| pick(rng, edits));
        let is_tricky = has_tricks && edit.is_none();
        let column = rng.usize(..table.width());
        let trick = match rng.u8(..6) {
            0 if is_tricky && may_edit && !table.is_else(column) => Some(Trick::Shadow(column)),
            1 if is_tricky && may_edit => {
                let borrow = format!("(&mut {})", table.place(0));
                Some(Trick::Reset(column, pick(rng, &edits[..2]).replace('$', &borrow)))
            }
            _ => None,
        };
        let mut outputs: Vec<Option<Output>> = Vec::new();
        for column in &table.columns {
            let is_disguised = is_tricky
                && trick.is_none()
                && chance(rng, if column.cells[0].usage == Usage::Unbound { 25 } else { 70 });
            let is_given = match column.cells[0].usage {
                _ if topic == Topic::Result => true,
                Usage::Move => true,
                Usage::Edit => chance(rng, 20),
                Usage::Read | Usage::Unbound => chance(rng, 70),
            };
            let mut earlier = table.columns.iter().zip(&outputs);
            let twin =
                earlier.find(|(other, _)| table.hit == Hit::Any && other.result == column.result);
            outputs.push(match twin {
                Some((_, output)) => output.clone(),
                None => is_given
                    .then(|| Output::random(rng, table, &column.cells[0], topic, is_disguised)),
            });
        }
        Self { topic, outputs, edit, trick, constants: table.constants.clone() }
    }

    /// Whether the manual promises that the checker sees each value.
    pub fn are_in_sight(&self, table: &Table) -> bool {
        let is_hidden = |ty: &Type| match ty {
            Type::Number(line) => {
                line.scale == Scale::Float
                    || line.points.iter().any(|it| matches!(it, Point::Constant(_)))
            }
            _ => matches!(ty, Type::Text | Type::Bytes),
        };
        let has_stricter_reading = table.hit == Hit::All && self.topic == Topic::Result;
        !table.rows[0].ty.has(&is_hidden) && !has_stricter_reading
    }

    /// A run for each case that is assumed: as the cells have it, or as it `is_real`.
    pub fn steps(&self, table: &Table, is_real: bool) -> Vec<Step> {
        let ty = &table.rows[0].ty;
        let step = |case: Vec<Value>| {
            let mut after = case.clone();
            let mut given = Vec::new();
            let most = if table.hit == Hit::All { usize::MAX } else { 1 };
            for column in table.takers(&case).into_iter().take(most) {
                if is_real && self.edit.is_some() {
                    table.edit(column, &mut after);
                }
                let is_lost =
                    is_real && matches!(self.trick, Some(Trick::Shadow(own)) if own == column);
                if let Some(output) = self.outputs[column].as_ref().filter(|_| !is_lost) {
                    let pattern = &table.columns[column].cells[0].spelt.pattern;
                    let bound = pattern
                        .bound_path(&case[0], &table.constants)
                        .filter(|_| output.is_carried);
                    let carried = bound.map(|path| after[0].at(&path).clone());
                    after[0] = revalued(ty, &output.seeming, &self.constants, &table.constants);
                    if let Some(path) = output.disguised.as_ref().filter(|_| is_real) {
                        match carried {
                            Some(value) => after[0].set(path, value),
                            None => ty.reset(&mut after[0], path),
                        }
                    }
                    given.push(after[0].clone());
                }
                if is_real && matches!(self.trick, Some(Trick::Reset(own, _)) if own == column) {
                    ty.reset(&mut after[0], &[]);
                }
            }
            let is_transition = !given.is_empty();
            let values =
                if self.topic == Topic::Result { given } else { vec![after.swap_remove(0)] };
            Step { case, values, is_transition }
        };
        table.cases().into_iter().filter(|case| table.excluder(case).is_none()).map(step).collect()
    }

    pub fn lower(&self, table: &Table) -> Lower {
        let mut lower = Lower::default();
        let place = table.place(0);
        let ty = table.rows[0].ty.name();
        let only = |column, cell: &str| {
            (0..table.width()).map(|it| if it == column { cell } else { "-" }.to_owned()).collect()
        };
        lower.actions.extend(
            self.edit.and_then(|edit| table.action_on_binding(0, edit, |it| it == Usage::Edit)),
        );
        let cells =
            self.outputs.iter().map(|output| output.as_ref().map_or("-", |it| &it.text).to_owned());
        let (stub, ending) = match self.topic {
            Topic::Result => (format!("-> {ty}"), table.print_result().to_owned()),
            Topic::Place | Topic::Machine => {
                (format!("{place}: {ty}"), format!("({place}).write(log);"))
            }
        };
        lower.actions.push((cells.collect(), stub));
        lower.ending = ending;
        match &self.trick {
            Some(Trick::Reset(column, action)) => {
                lower.actions.push((only(*column, "x"), action.clone()));
            }
            Some(Trick::Shadow(column)) => {
                let is_behind =
                    matches!(table.inputs[0], Input::Value(_, Access::Deref | Access::Mutable));
                let cell = format!(
                    "({} {}, _)",
                    if is_behind { "ref mut" } else { "mut" },
                    place.replace('*', "")
                );
                lower
                    .conditions
                    .push((only(*column, &cell), format!("zero::<({ty}, u8)>(): ({ty}, u8)")));
            }
            None => {}
        }
        lower
    }
}
