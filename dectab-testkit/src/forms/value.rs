//! The types that rows read, and their values. All but numbers are variants with fields.

use fastrand::Rng;

use super::number::{Line, Scale};
use crate::{chance, pick, product};

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Number(Line),
    Truth,
    Side,
    Text,
    Bytes,
    Option(Box<Type>),
    Pair(Box<[Type; 2]>),
    Event(Box<[Type; 2]>),
}

/// A concrete value.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// A number by its place in its type, or the bits of a word.
    Number(i128),
    /// The number of a variant, and its fields.
    Variant(usize, Vec<Value>),
}

/// The variant of an `Event` whose fields have names.
const BRACED: usize = 3;

impl Type {
    /// A type in which numbers are mostly those of `line`. Inside an `Event`, no row names the
    /// type, and so it is not `is_named`.
    pub fn random(rng: &mut Rng, depth: usize, line: Option<&Line>, is_named: bool) -> Self {
        let mut inner = |is_named| {
            let depth = rng.usize(..depth);
            Self::random(rng, depth, line, is_named)
        };
        if depth > 0 {
            let [first, second, field, other] = [is_named, is_named, false, false].map(&mut inner);
            return match rng.u8(..7) {
                0..2 => Self::Option(Box::new(first)),
                2 => Self::Pair(Box::new([first, second])),
                _ => Self::Event(Box::new([field, other])),
            };
        }
        // The macro cannot see that a constant is a float, and asks for the type.
        let line = line.filter(|line| is_named || line.scale != Scale::Float);
        if let Some(line) = line.filter(|_| chance(rng, 65)) {
            return Self::Number(line.clone());
        }
        let scale = pick(rng, &[Scale::Unsigned, Scale::Unsigned, Scale::Signed, Scale::Char]);
        match rng.u8(..12) {
            0..4 => Self::Truth,
            4..6 => Self::Side,
            6 => Self::Text,
            7 => Self::Bytes,
            _ => Self::Number(Line::of_literals(rng, scale)),
        }
    }

    pub fn name(&self) -> String {
        match self {
            Self::Number(line) => line.scale.name().to_owned(),
            Self::Truth => "bool".to_owned(),
            Self::Side => "Side".to_owned(),
            Self::Text => "String".to_owned(),
            Self::Bytes => "Vec<u8>".to_owned(),
            Self::Option(inner) => format!("Option<{}>", inner.name()),
            Self::Pair(both) => format!("({}, {})", both[0].name(), both[1].name()),
            Self::Event(both) => format!("Event<{}, {}>", both[0].name(), both[1].name()),
        }
    }

    /// The name and the fields of each variant. The last string stands for all others.
    pub fn variants(&self) -> Vec<(&'static str, &[Self])> {
        let plain = |names: &[&'static str]| names.iter().map(|&name| (name, &[][..])).collect();
        match self {
            Self::Number(_) => Vec::new(),
            Self::Truth => plain(&["false", "true"]),
            Self::Side => plain(&["Left", "Right"]),
            Self::Text => plain(&["\"\"", "\"a|b\"", "\"other\""]),
            Self::Bytes => plain(&["b\"\"", "b\"G\\xff\"", "b\"G\""]),
            Self::Option(inner) => vec![("None", &[]), ("Some", std::slice::from_ref(inner))],
            Self::Pair(both) => vec![("", &both[..])],
            Self::Event(both) => {
                vec![("Idle", &[]), ("One", &both[..1]), ("Two", &both[..]), ("Named", &both[..])]
            }
        }
    }

    pub fn has(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.variants().iter().flat_map(|it| it.1).any(|field| field.has(test))
    }

    pub fn is_braced(&self, variant: usize) -> bool {
        matches!(self, Self::Event(_)) && variant == BRACED
    }

    /// A variant around the texts of its fields, of which `..` has no name.
    pub fn spell(&self, variant: usize, fields: &[String], has_path: bool) -> String {
        let path = match self {
            Self::Side if has_path => "Side::",
            Self::Event(_) if has_path => "Event::",
            _ => "",
        };
        let name = self.variants()[variant].0;
        match fields {
            [] => format!("{path}{name}"),
            [left, right] if self.is_braced(variant) => {
                let named =
                    [("left", left), ("right", right)].into_iter().filter(|it| it.1 != "..");
                let mut parts: Vec<_> =
                    named.map(|(name, text)| format!("{name}: {text}")).collect();
                parts.extend((parts.len() < 2).then(|| "..".to_owned()));
                format!("{path}{name} {{ {} }}", parts.join(", "))
            }
            _ => format!("{path}{name}({})", fields.join(", ")),
        }
    }

    /// Values among which are all that cells can tell apart.
    pub fn samples(&self, constants: &[i128]) -> Vec<Value> {
        if let Self::Number(line) = self {
            return line.samples(constants).into_iter().map(Value::Number).collect();
        }
        let mut samples = Vec::new();
        for (variant, (_, fields)) in self.variants().into_iter().enumerate() {
            let fields: Vec<_> = fields.iter().map(|field| field.samples(constants)).collect();
            samples.extend(product(&fields).into_iter().map(|it| Value::Variant(variant, it)));
        }
        samples
    }

    /// Reads what [`Value::write`] wrote.
    pub fn read(&self, numbers: &mut impl Iterator<Item = i128>) -> Value {
        let first = numbers.next().unwrap();
        if let Self::Number(_) = self {
            return Value::Number(first);
        }
        let variant = usize::try_from(first).unwrap();
        let fields = self.variants()[variant].1.iter().map(|field| field.read(numbers));
        Value::Variant(variant, fields.collect())
    }

    /// The type of the field of `value` at `path`.
    pub fn at(&self, value: &Value, path: &[usize]) -> &Self {
        match (value, path) {
            (Value::Variant(variant, fields), [field, rest @ ..]) => {
                self.variants()[*variant].1[*field].at(&fields[*field], rest)
            }
            _ => self,
        }
    }

    /// Does to the field at `path` what `reset` does in the program.
    pub fn reset(&self, value: &mut Value, path: &[usize]) {
        value.set(path, self.at(value, path).read(&mut std::iter::repeat(0)));
    }
}

impl Value {
    /// As numbers, which is how the program reads and prints values.
    pub(crate) fn write(&self, numbers: &mut Vec<i128>) {
        match self {
            Self::Number(number) => numbers.push(*number),
            Self::Variant(variant, fields) => {
                numbers.push(*variant as i128);
                for field in fields {
                    field.write(numbers);
                }
            }
        }
    }

    pub(crate) fn set(&mut self, path: &[usize], new: Self) {
        match (self, path) {
            (Self::Variant(_, fields), [field, rest @ ..]) => fields[*field].set(rest, new),
            (old, _) => *old = new,
        }
    }

    pub(crate) fn at(&self, path: &[usize]) -> &Self {
        match (self, path) {
            (Self::Variant(_, fields), [field, rest @ ..]) => fields[*field].at(rest),
            _ => self,
        }
    }
}
