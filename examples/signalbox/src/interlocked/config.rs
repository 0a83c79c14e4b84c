//! What the functions can ask of a station, worked out once. Lengths are in centimetres.

use std::collections::HashMap;
use std::rc::Rc;

use index_vec::{IndexVec, index_vec};
use interlocker::{Field, Value};
use station::{Feature, PointId, Reach, Route, RouteId, SectionId, SignalId, Station};

use super::lamps::{Kind, Lamp};
use crate::route_table::{Entry, orientation};

#[derive(Default)]
pub struct Config {
    pub routes: IndexVec<RouteId, Way>,
    pub route_ids: HashMap<String, RouteId>,
    pub sections: HashMap<String, SectionId>,
    pub points: HashMap<String, PointId>,
    pub lamps: Vec<Lamp>,
    /// A composite signal stands for its main member.
    pub lamp_numbers: HashMap<String, usize>,
    /// The lamp that trains obey at each signal.
    pub signal_lamps: IndexVec<SignalId, usize>,
    /// By their source, and then their destination.
    between: HashMap<String, HashMap<String, Vec<RouteId>>>,
    values: HashMap<Field, HashMap<String, Value>>,
}

/// An extended route.
pub struct Way {
    pub route: Route,
    pub sections: Vec<SectionId>,
    /// How many of them lie before its last block.
    pub before_last_block: usize,
    /// Its signals with its source and its destination.
    pub signals: Vec<SignalId>,
    id: Value,
    /// These grow with the square of the routes, and so become values only when they are asked for.
    conflicts: Vec<RouteId>,
}

fn centimetres(metres: f64) -> Value {
    Value::Float((metres * 1e4).round() / 100.0)
}

fn texts(names: &[impl AsRef<str>]) -> Value {
    names.iter().map(AsRef::as_ref).collect()
}

fn type_of(signal: &Feature) -> &str {
    signal.properties.iter().find(|(name, _)| name == "type").map_or("", |(_, value)| value)
}

impl Config {
    pub fn new(station: &Station) -> Result<Self, String> {
        let mut config = Self::default();
        let routes = station.routes(Reach::Extended).map_err(|error| error.to_string())?;
        for (route, conflicts) in routes.iter().zip(station::conflicts(station, &routes)) {
            config.add_route(station, route, conflicts);
        }
        config.add_track(station);
        config.add_signals(station);
        config.add_blocks(station);
        config.add_inventory(station);
        Ok(config)
    }

    /// Any field but a route's train, which changes.
    pub fn get(&self, field: Field, id: &str) -> Option<Value> {
        if field == Field::RouteConflicts {
            return Some(self.ids(&self.routes[*self.route_ids.get(id)?].conflicts));
        }
        self.values.get(&field)?.get(id).cloned()
    }

    pub fn between(&self, source: &str, destination: &str) -> Option<Value> {
        Some(self.ids(self.between.get(source)?.get(destination)?))
    }

    fn ids(&self, routes: &[RouteId]) -> Value {
        routes.iter().map(|&route| self.routes[route].id.clone()).collect()
    }

    /// The element's `id_field` is its id.
    fn add(&mut self, id_field: Field, id: &str, fields: impl IntoIterator<Item = (Field, Value)>) {
        for (field, value) in fields.into_iter().chain([(id_field, id.into())]) {
            self.values.entry(field).or_default().insert(id.to_owned(), value);
        }
    }

    fn add_route(&mut self, station: &Station, route: &Route, conflicts: Vec<RouteId>) {
        let number = self.routes.next_idx();
        let id = number.index().to_string();
        let entry = Entry::new(station, route);
        let fields = [
            (Field::RouteSource, entry.source.into()),
            (Field::RouteDestination, entry.destination.into()),
            (Field::RouteOrientation, entry.orientation.into()),
            (Field::RoutePath, texts(&entry.path)),
            (Field::RouteSections, texts(&entry.blocks)),
            (Field::RouteSignals, texts(&entry.signals)),
            (Field::RoutePoints, entry.points.iter().map(|(name, _)| *name).collect()),
            (Field::RouteLength, Value::Float(entry.centimetres.parse().unwrap_or_default())),
        ];
        self.add(Field::RouteId, &id, fields);
        let from_source = self.between.entry(entry.source.to_owned()).or_default();
        from_source.entry(entry.destination.to_owned()).or_default().push(number);
        let sections = route.sections(station);
        let blocks = route.steps.iter().rev().map(|step| station.parts[step.part].block);
        let last_block = blocks.clone().next().flatten();
        let in_last_block =
            blocks.take_while(|&block| block.is_some() && block == last_block).count();
        let passed = route.steps.iter().filter_map(|step| station.signal_at(step.port()));
        self.routes.push(Way {
            route: route.clone(),
            before_last_block: sections.len() - in_last_block.max(1),
            sections,
            signals: [route.start].into_iter().chain(passed).collect(),
            id: Value::Text(Rc::from(&*id)),
            conflicts,
        });
        self.route_ids.insert(id, number);
    }

    fn add_track(&mut self, station: &Station) {
        let mut lengths = index_vec![0.0; station.sections.len()];
        for part in &station.parts {
            lengths[part.section] += part.length;
            let segment = Value::from(&*station.sections[part.section].name);
            if let Some(id) = part.kind.point() {
                let initial = station.points[id].initial.to_string();
                let fields =
                    [(Field::PointSegment, segment), (Field::PointInitial, (*initial).into())];
                self.add(Field::PointId, &part.name, fields);
                self.points.insert(part.name.clone(), id);
            } else if part.kind == station::Kind::Crossing {
                self.add(Field::CrossingId, &part.name, [(Field::CrossingSegment, segment)]);
            }
        }
        for (id, section) in station.sections.iter_enumerated() {
            let length = *station.inventory.lengths.get(id).unwrap_or(&lengths[id]);
            self.add(
                Field::SegmentId,
                &section.name,
                [(Field::SegmentLength, centimetres(length))],
            );
            self.sections.insert(section.name.clone(), id);
        }
    }

    fn add_lamp(&mut self, name: &str, kind: Kind) -> usize {
        self.lamp_numbers.insert(name.to_owned(), self.lamps.len());
        self.lamps.push(Lamp { name: name.to_owned(), kind });
        self.lamps.len() - 1
    }

    fn describe_signal(&mut self, name: &str, type_name: &str) {
        let aspects = Kind::of_signal(type_name).aspects();
        let fields = [
            (Field::SignalType, type_name.into()),
            (Field::SignalAspects, texts(&aspects)),
            (Field::SignalInitial, aspects.last().map_or("", String::as_str).into()),
        ];
        self.add(Field::SignalId, name, fields);
        self.add(Field::SignalTypeId, type_name, [(Field::SignalTypeAspects, texts(&aspects))]);
    }

    fn add_signals(&mut self, station: &Station) {
        let signals = station.features.iter().filter(|feature| feature.class == "signal");
        let (composites, plain): (Vec<_>, Vec<_>) =
            signals.partition(|own| type_of(own) == "composite");
        let types: HashMap<&str, &str> = plain.iter().map(|own| (&*own.id, type_of(own))).collect();
        for signal in plain {
            self.describe_signal(&signal.id, type_of(signal));
            self.add_lamp(&signal.id, Kind::of_signal(type_of(signal)));
        }
        for Feature { id, related, .. } in composites {
            let members = related.iter().filter_map(|name| Some((name, *types.get(&**name)?)));
            let fields = [
                (Field::CompositionEntry, "entry"),
                (Field::CompositionExit, "exit"),
                (Field::CompositionBlock, "block"),
                (Field::CompositionDistant, "distant"),
            ];
            let member = |(field, wanted)| {
                members
                    .clone()
                    .find(|own| own.1 == wanted)
                    .map(|own| (field, own.0.as_str().into()))
            };
            self.add(Field::CompositionId, id, fields.into_iter().filter_map(member));
            let rank =
                |own: &(_, &str)| matches!(Kind::of_signal(own.1), Kind::Distant | Kind::Light);
            if let Some((main, type_name)) = members.min_by_key(rank) {
                self.describe_signal(id, type_name);
                self.lamp_numbers.insert(id.clone(), self.lamp_numbers[main]);
            }
        }
        for signal in &station.signals {
            let lamp = self.lamp_numbers.get(&signal.name).copied().unwrap_or_else(|| {
                self.describe_signal(&signal.name, "main");
                self.add_lamp(&signal.name, Kind::Other)
            });
            self.signal_lamps.push(lamp);
        }
    }

    fn add_blocks(&mut self, station: &Station) {
        let mut signals = vec![Vec::new(); station.blocks.len()];
        for signal in station.features.iter().filter(|feature| feature.class == "signal") {
            if let Some(block) = signal.spot.and_then(|spot| station.parts[spot.part].block) {
                signals[block].push(&signal.id);
            }
        }
        for (block, signals) in station.blocks.iter().zip(signals) {
            let parts = || block.parts.iter().map(|&(id, is_main)| (&station.parts[id], is_main));
            let segments = |are_main: bool| -> Value {
                let wanted = parts().filter(|own| own.1 == are_main);
                wanted.map(|(part, _)| &*station.sections[part.section].name).collect()
            };
            // A one-way block is left by the end at which no route may enter it.
            let exit =
                parts().find_map(|(part, _)| part.no_entry.iter().position(|&is_barred| is_barred));
            let direction =
                exit.map_or("bidirectional", |exit| orientation(exit == 1, block.is_reversed));
            let fields = [
                (Field::BlockSegment, station.sections[block.main].name.as_str().into()),
                (Field::BlockMainSegments, segments(true)),
                (Field::BlockOverlaps, segments(false)),
                (Field::BlockSignals, texts(&signals)),
                (Field::BlockDirection, direction.into()),
                (Field::BlockIsReversed, Value::Bool(block.is_reversed)),
                (Field::BlockLength, centimetres(parts().map(|(part, _)| part.length).sum())),
                (Field::BlockLimit, Value::Float(block.limit.unwrap_or_default())),
                (Field::BlockTrainTypes, texts(&block.train_types)),
            ];
            self.add(Field::BlockId, &block.name, fields);
        }
    }

    fn add_inventory(&mut self, Station { inventory, .. }: &Station) {
        for train in &inventory.trains {
            let steps = train.calibration.iter().map(|&step| step.try_into().unwrap_or(i32::MAX));
            let fields = [
                (Field::TrainType, train.kind.as_str().into()),
                (Field::TrainWeight, Value::Float(train.weight)),
                (Field::TrainLength, centimetres(train.length)),
                (Field::TrainCalibration, steps.map(Value::Int).collect()),
                (Field::TrainPeripherals, texts(&train.peripherals)),
            ];
            self.add(Field::TrainId, &train.name, fields);
        }
        for [name, kind] in &inventory.peripherals {
            self.add(Field::PeripheralId, name, [(Field::PeripheralType, kind.as_str().into())]);
            self.add(Field::PeripheralTypeId, kind, []);
            if !self.lamp_numbers.contains_key(name) {
                self.add_lamp(name, Kind::Peripheral);
            }
        }
        for [name, board, block] in &inventory.reversers {
            let fields = [(Field::ReverserBoard, board), (Field::ReverserBlock, block)];
            self.add(
                Field::ReverserId,
                name,
                fields.map(|(field, own)| (field, own.as_str().into())),
            );
        }
    }
}
