//! What a program can call without defining it: the railway's phrases and the standard library.

use crate::value::{BOOL, FLOAT, INT, TEXT, TEXTS, Type};
use crate::{Field, Railway, State, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Config(Field),
    /// Whether there is an element with that field.
    Has(Field),
    Routes,
    Position,
    State,
    SetState(State),
    Speed,
    SetSpeed,
    Grant,
    IsAvailable,
    IsOccupied,
    ShortestRoute,
    PreviousBlock,
    Block,
    IsBlockOccupied,
    Log(Type),
}

pub const LIBRARY: [(&str, Builtin); 5] = [
    ("get_shortest_route", Builtin::ShortestRoute),
    ("get_previous_block", Builtin::PreviousBlock),
    ("get_block", Builtin::Block),
    ("is_block_occupied", Builtin::IsBlockOccupied),
    ("is_composition_signal", Builtin::Has(Field::CompositionId)),
];

/// The C functions of the railway's server that have no phrase, and that `extern` can call here.
pub const EXTERNS: [(&str, Builtin); 5] = [
    ("log_string", Builtin::Log(TEXT)),
    ("log_int", Builtin::Log(INT)),
    ("log_float", Builtin::Log(FLOAT)),
    ("log_bool", Builtin::Log(BOOL)),
    ("is_type_point", Builtin::Has(Field::PointId)),
];

impl Builtin {
    /// The types of its arguments and of its result.
    pub fn signature(self) -> (Vec<Type>, Type) {
        match self {
            Self::Config(field) => (vec![TEXT], field.of_type()),
            Self::Routes => (vec![TEXT, TEXT], TEXTS),
            Self::Position | Self::PreviousBlock => (vec![TEXT, TEXT], TEXT),
            Self::State => (vec![TEXT], TEXT),
            Self::Speed => (vec![TEXT], INT),
            Self::SetSpeed => (vec![TEXT, INT], BOOL),
            Self::Grant => (vec![TEXT, TEXT], BOOL),
            Self::Has(_)
            | Self::SetState(_)
            | Self::IsAvailable
            | Self::IsOccupied
            | Self::IsBlockOccupied => (vec![TEXT], BOOL),
            Self::ShortestRoute => (vec![TEXTS], TEXT),
            Self::Block => (vec![TEXT, TEXTS], TEXT),
            Self::Log(shown) => (vec![shown], Type::Nothing),
        }
    }

    /// It adds the items of the arrays that it goes through to `work`.
    pub fn call(self, arguments: &[Value], railway: &mut dyn Railway, work: &mut usize) -> Value {
        let text = |index: usize| arguments[index].text();
        let reading = |state: Option<State>| state.map_or("", State::reading).into();
        let mut config = |railway: &dyn Railway, field: Field, id: &str| {
            let value = railway.config(field, id).unwrap_or_else(|| field.of_type().empty());
            *work += 1 + value.items().len();
            value
        };
        match self {
            Self::Config(field) => config(railway, field, text(0)),
            Self::Has(field) => Value::Bool(railway.config(field, text(0)).is_some()),
            Self::Routes => railway.routes(text(0), text(1)).unwrap_or_else(|| TEXTS.empty()),
            Self::Position => reading(railway.position(text(0), text(1))),
            Self::State => reading(railway.state(text(0))),
            Self::SetState(state) => Value::Bool(railway.set_state(text(0), state)),
            Self::Speed => Value::Int(railway.speed(text(0))),
            Self::SetSpeed => Value::Bool(railway.set_speed(text(0), arguments[1].int())),
            Self::Grant => Value::Bool(railway.grant(text(0), text(1))),
            Self::IsAvailable => Value::Bool(railway.config(Field::RouteTrain, text(0)).is_none()),
            Self::IsOccupied => Value::Bool(railway.is_occupied(text(0))),
            Self::ShortestRoute => {
                let routes = arguments[0].items().iter();
                let measured =
                    routes.map(|id| (config(railway, Field::RouteLength, id.text()), id));
                let shortest =
                    measured.min_by(|one, other| one.0.float().total_cmp(&other.0.float()));
                or_empty(shortest.map(|(_, id)| id))
            }
            Self::PreviousBlock => {
                let blocks = config(railway, Field::RouteSections, text(0));
                let pair = blocks.items().windows(2).find(|pair| pair[1] == arguments[1]);
                or_empty(pair.map(|pair| &pair[0]))
            }
            Self::Block => {
                let blocks = config(railway, Field::RouteSections, text(0));
                let first = arguments[1].items().first();
                or_empty(blocks.items().iter().find(|block| {
                    let mains = config(railway, Field::BlockMainSegments, block.text());
                    first.is_some_and(|segment| mains.items().contains(segment))
                }))
            }
            Self::IsBlockOccupied => {
                let lists = [Field::BlockMainSegments, Field::BlockOverlaps]
                    .map(|field| config(railway, field, text(0)));
                let mut segments = lists.iter().flat_map(Value::items);
                Value::Bool(segments.any(|segment| railway.is_occupied(segment.text())))
            }
            Self::Log(_) => {
                railway.log(&arguments[0]);
                Type::Nothing.empty()
            }
        }
    }
}

fn or_empty(id: Option<&Value>) -> Value {
    id.cloned().unwrap_or_else(|| TEXT.empty())
}
