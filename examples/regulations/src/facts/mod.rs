//! The objects of a station, with all that the definitions add to them.

mod definitions;
mod order;
mod vocabulary;

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::HashMap;

use station::{Feature, Spot, Station, Stretch};

use crate::lists::Lists;
use crate::network::Network;
use crate::sentence::{Condition, Logic, Name};
use crate::value::{KINDS, TOLERANCE, billionths};
pub use vocabulary::{Vocabulary, adjective, class_key, is_kind, key};

/// The steps that all rules together may take. A step looks at one object or one piece of track.
pub const MOST_STEPS: usize = 500_000_000;

/// Whether each object belongs to it.
pub type Set = Vec<bool>;

pub struct Facts<'s> {
    pub station: &'s Station,
    pub vocabulary: Vocabulary,
    pub network: Network<'s>,
    /// The objects of each class in their order, by its key.
    classes: HashMap<String, Vec<usize>>,
    /// For each property's key, its values in the order of their objects.
    properties: HashMap<String, Vec<Value<'s>>>,
    related: Lists<usize>,
    steps: Cell<usize>,
}

/// An object, and one of its values.
type Value<'s> = (usize, Cow<'s, str>);

/// Each object with one that it refers to. Of several with one id, that is the last.
fn references(features: &[Feature]) -> Vec<(usize, usize)> {
    let ids = features.iter().flat_map(|own| &own.related);
    let mut by_id: HashMap<&str, Option<usize>> = ids.map(|id| (id.as_str(), None)).collect();
    for (object, feature) in features.iter().enumerate() {
        by_id.get_mut(feature.id.as_str()).into_iter().for_each(|own| *own = Some(object));
    }
    let mut pairs = Vec::new();
    for (object, feature) in features.iter().enumerate() {
        pairs.extend(feature.related.iter().filter_map(|id| Some((object, by_id[id.as_str()]?))));
    }
    pairs
}

impl<'s> Facts<'s> {
    pub fn of(station: &'s Station) -> Self {
        let mut facts = Self {
            station,
            vocabulary: Vocabulary::of(station),
            network: Network::of(station),
            classes: HashMap::new(),
            properties: HashMap::new(),
            related: Lists::new(),
            steps: Cell::new(0),
        };
        for (object, feature) in station.features.iter().enumerate() {
            facts.classes.entry(class_key(&feature.class)).or_default().push(object);
            let given = feature.properties.iter().map(|(name, value)| (name.as_str(), value));
            for (name, value) in [("id", &feature.id)].into_iter().chain(given) {
                let values = facts.properties.entry(key(name)).or_default();
                let mut earlier = values.iter().rev().take_while(|own| own.0 == object);
                if earlier.all(|own| own.1 != *value) {
                    values.push((object, value.into()));
                }
            }
        }
        facts.spend(facts.network.size.saturating_mul(25));
        let mut pairs = references(&station.features);
        pairs.extend(facts.announcements());
        facts.relate(&pairs);
        facts
    }

    fn relate(&mut self, pairs: &[(usize, usize)]) {
        let both_ways = pairs.iter().flat_map(|&(one, other)| [(one, other), (other, one)]);
        let all = Lists::grouped(self.station.features.len(), both_ways);
        let mut others = Vec::new();
        for object in 0..all.len() {
            others.extend(&all[object]);
            others.sort_unstable();
            others.dedup();
            self.related.push(others.drain(..));
        }
    }

    pub fn feature(&self, object: usize) -> &'s Feature {
        &self.station.features[object]
    }

    /// Such as `signal A`.
    pub fn title(&self, object: usize) -> String {
        format!("{} {}", self.feature(object).class, self.label(object))
    }

    pub fn label(&self, object: usize) -> &'s str {
        self.station.label(&self.feature(object).id)
    }

    /// Its place, or the middle of its longest stretch.
    pub fn spot(&self, object: usize) -> Option<Spot> {
        let Feature { spot, stretches, .. } = self.feature(object);
        let longest = || {
            stretches
                .iter()
                .max_by(|one, other| (one.to - one.from).total_cmp(&(other.to - other.from)))
        };
        spot.or_else(|| {
            longest().map(|own| Spot {
                part: own.part,
                offset: own.from.midpoint(own.to),
                faces_up: None,
            })
        })
    }

    /// Tells whether the limit still holds.
    pub fn spend(&self, steps: usize) -> bool {
        self.steps.set(self.steps.get().saturating_add(steps));
        self.steps.get() <= MOST_STEPS
    }

    fn set(&self, members: impl IntoIterator<Item = usize>) -> Set {
        let mut set = vec![false; self.station.features.len()];
        self.spend(set.len());
        members.into_iter().for_each(|object| set[object] = true);
        set
    }

    pub fn values(&self, object: usize, name: &Name) -> impl Iterator<Item = &str> {
        let all = self.properties.get(&key(&name.text())).map_or(&[][..], Vec::as_slice);
        let from = all.partition_point(|own| own.0 < object);
        all[from..].iter().take_while(move |own| own.0 == object).map(|own| &*own.1)
    }

    /// An object comes once for each value that passes.
    fn having(&self, property: &str, test: impl Fn(&str) -> bool) -> Vec<usize> {
        let values = self.properties.get(&key(property)).into_iter().flatten();
        let passes = |value: &str| self.spend(10 + value.len()) && test(value);
        values.filter(|own| passes(&own.1)).map(|own| own.0).collect()
    }

    pub fn class(&self, words: &[String]) -> Set {
        let mut set =
            self.set(self.classes.get(&class_key(&words.concat())).into_iter().flatten().copied());
        for count in (1..words.len()).filter(|&count| self.vocabulary.has_class(&words[count..])) {
            let wanted = key(&words[..count].concat());
            let rest = self.class(&words[count..]);
            let holders = KINDS.iter().filter_map(|&kind| self.properties.get(kind)).flatten();
            for (object, value) in holders.filter(|own| rest[own.0] && self.spend(30)) {
                set[*object] |= key(value) == wanted
                    || adjective(value, &self.feature(*object).class) == wanted;
            }
            let outer = self.vocabulary.outer_class(words).filter(|_| count == 1);
            for &object in outer.and_then(|key| self.classes.get(&key)).into_iter().flatten() {
                set[object] |= rest[object];
            }
        }
        set
    }

    pub fn related(&self, object: usize, class: &Set) -> Vec<usize> {
        self.related[object].iter().copied().filter(|&other| class[other]).collect()
    }

    /// For each object, an area of that class, id or name in which some of it lies.
    pub fn areas(&self, name: &Name, condition: Option<&Logic<Condition>>) -> Vec<Option<usize>> {
        let mut is_area = self.class(&name.words);
        let wanted = key(&name.text());
        for object in ["id", "name", "code"]
            .iter()
            .flat_map(|own| self.having(own, |value| key(value) == wanted))
        {
            is_area[object] = true;
        }
        let meets = condition.map(|own| self.select(own));
        let mut covered: HashMap<_, Vec<(&Stretch, usize)>> = HashMap::new();
        for area in (0..is_area.len())
            .filter(|&own| is_area[own] && meets.as_ref().is_none_or(|set| set[own]))
        {
            self.feature(area)
                .stretches
                .iter()
                .for_each(|own| covered.entry(own.part).or_default().push((own, area)));
        }
        let area_of = |(object, feature): (usize, &Feature)| {
            let point = feature.spot.map(|own| Stretch {
                part: own.part,
                from: own.offset,
                to: own.offset,
            });
            point.iter().chain(&feature.stretches).find_map(|own| {
                let rivals = covered.get(&own.part).filter(|rivals| self.spend(rivals.len()))?;
                // Two stretches that only touch do not overlap.
                let least = billionths(if feature.spot.is_some() { -TOLERANCE } else { TOLERANCE });
                let overlaps = |other: &Stretch| {
                    billionths(own.to.min(other.to) - own.from.max(other.from)) > least
                };
                rivals
                    .iter()
                    .find(|&&(other, area)| area != object && overlaps(other))
                    .map(|own| own.1)
            })
        };
        self.station.features.iter().enumerate().map(area_of).collect()
    }

    pub fn select(&self, logic: &Logic<Condition>) -> Set {
        let combine = |parts: &[Logic<Condition>], join: fn(bool, bool) -> bool| {
            let sets = parts.iter().map(|part| self.select(part));
            sets.reduce(|one, other| {
                one.into_iter().zip(other).map(|(one, other)| join(one, other)).collect()
            })
            .unwrap_or_default()
        };
        match logic {
            _ if !self.spend(1) => self.set([]),
            Logic::Not(inner) => self.select(inner).into_iter().map(|is_in| !is_in).collect(),
            Logic::All(parts) => combine(parts, |one, other| one && other),
            Logic::Any(parts) => combine(parts, |one, other| one || other),
            Logic::Atom(Condition::Is(name)) => self.class(&name.words),
            Logic::Atom(Condition::Has(name, tests)) => {
                self.set(self.having(&name.text(), |value| {
                    tests.as_ref().is_none_or(|tests| tests.holds(&mut |test| test.accepts(value)))
                }))
            }
            Logic::Atom(Condition::Related(name, range)) => {
                let class = self.class(&name.words);
                (0..class.len())
                    .map(|object| range.contains(&self.related(object, &class).len()))
                    .collect()
            }
            Logic::Atom(Condition::Within(name, condition)) => {
                self.areas(name, condition.as_deref()).iter().map(Option::is_some).collect()
            }
        }
    }
}
