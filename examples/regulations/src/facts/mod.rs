//! The objects of a station, with all that the definitions add to them.

mod definitions;
mod vocabulary;

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use station::{Feature, Spot, Station, Stretch};

use crate::network::Network;
use crate::sentence::{Condition, Logic, Name};
use crate::value::KINDS;
pub use vocabulary::Vocabulary;
use vocabulary::{adjective, class_key, key};

/// The steps that all rules together may take. A step looks at one object or one piece of track.
pub const MOST_STEPS: usize = 500_000_000;

/// Whether each object belongs to it.
pub type Set = Vec<bool>;

pub struct Facts<'s> {
    pub station: &'s Station,
    pub vocabulary: Vocabulary,
    pub network: Network<'s>,
    /// The objects of each class, by its key.
    classes: HashMap<String, BTreeSet<usize>>,
    /// For each property's key, the values of each object that has it.
    properties: HashMap<String, BTreeMap<usize, Vec<String>>>,
    related: Vec<BTreeSet<usize>>,
    steps: Cell<usize>,
}

impl<'s> Facts<'s> {
    pub fn of(station: &'s Station) -> Self {
        let features = &station.features;
        let mut facts = Self {
            station,
            vocabulary: Vocabulary::of(station),
            network: Network::of(station),
            classes: HashMap::new(),
            properties: HashMap::new(),
            related: vec![BTreeSet::new(); features.len()],
            steps: Cell::new(0),
        };
        let by_id: HashMap<&str, usize> =
            features.iter().map(|own| own.id.as_str()).zip(0..).collect();
        for (object, feature) in features.iter().enumerate() {
            facts.classes.entry(class_key(&feature.class)).or_default().insert(object);
            facts.add_value(object, "id", &feature.id);
            for (name, value) in &feature.properties {
                facts.add_value(object, name, value);
            }
            for &other in feature.related.iter().filter_map(|id| by_id.get(id.as_str())) {
                facts.relate(object, other);
            }
        }
        facts.spend(facts.network.size.saturating_mul(25));
        facts.define_terms();
        facts
    }

    /// Tells whether it is new.
    fn add_value(&mut self, object: usize, name: &str, value: &str) -> bool {
        let values = self.properties.entry(key(name)).or_default().entry(object).or_default();
        let is_new = !values.iter().any(|own| own == value);
        values.extend(is_new.then(|| value.to_owned()));
        is_new
    }

    fn relate(&mut self, one: usize, other: usize) {
        self.related[one].insert(other);
        self.related[other].insert(one);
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
        let mut set = vec![false; self.related.len()];
        self.spend(set.len());
        members.into_iter().for_each(|object| set[object] = true);
        set
    }

    pub fn values(&self, object: usize, name: &Name) -> &[String] {
        self.properties
            .get(&key(&name.text()))
            .and_then(|own| own.get(&object))
            .map_or(&[], Vec::as_slice)
    }

    fn having(&self, property: &str, test: impl Fn(&str) -> bool) -> Vec<usize> {
        let holders = self.properties.get(&key(property)).into_iter().flatten();
        let passes = |value: &String| self.spend(10 + value.len()) && test(value);
        holders.filter(|(_, values)| values.iter().any(passes)).map(|(&object, _)| object).collect()
    }

    pub fn class(&self, words: &[String]) -> Set {
        let mut set =
            self.set(self.classes.get(&class_key(&words.concat())).into_iter().flatten().copied());
        for count in (1..words.len()).filter(|&count| self.vocabulary.has_class(&words[count..])) {
            let wanted = key(&words[..count].concat());
            let rest = self.class(&words[count..]);
            let holders = KINDS.iter().filter_map(|&kind| self.properties.get(kind)).flatten();
            for (&object, values) in holders.filter(|&(&object, _)| rest[object] && self.spend(30))
            {
                let is_wanted = |value: &String| {
                    key(value) == wanted || adjective(value, &self.feature(object).class) == wanted
                };
                set[object] |= values.iter().any(is_wanted);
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
                let least = if feature.spot.is_some() { -1e-6 } else { 1e-6 };
                let overlaps =
                    |other: &Stretch| own.to.min(other.to) - own.from.max(other.from) > least;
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
