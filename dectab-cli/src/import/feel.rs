//! The part of FEEL that cells can say: literals, comparisons, intervals, lists and `not(...)`.

use crate::Outcome;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Type {
    Boolean,
    Number,
    String,
}

/// A literal, with its Rust spelling.
#[derive(Clone, PartialEq)]
pub struct Literal {
    pub ty: Type,
    pub rust: String,
}

/// An input entry.
#[derive(Clone)]
pub struct Tests {
    pub is_negated: bool,
    /// The alternatives, of which `-` has none. Each is a Rust pattern.
    pub items: Vec<Literal>,
}

/// Says what kind of FEEL `text` is.
fn refuse(text: &str) -> String {
    let head = text.trim_start_matches(['<', '>', '=', '!', '[', ']', '(', ' ']);
    let name: String = head
        .chars()
        .take_while(|&letter| letter.is_alphanumeric() || " _".contains(letter))
        .collect();
    let what = match name.trim() {
        _ if text.contains('?') => "a test on `?`".to_owned(),
        _ if head.starts_with('@') => "a date, time or duration".to_owned(),
        "null" => "`null`".to_owned(),
        word if word.starts_with("if ") => "an `if` expression".to_owned(),
        word if word.starts_with(char::is_alphabetic) && head[name.len()..].starts_with('(') => {
            format!("the function `{word}`")
        }
        word if word.starts_with(char::is_alphabetic) => format!("the variable `{word}`"),
        _ if head.starts_with('{') => "a context".to_owned(),
        _ if text.starts_with('[') && !text.contains("..") => "a list".to_owned(),
        _ if head.starts_with('"') && text.starts_with(['<', '>', '[', ']', '(']) => {
            "a range of strings".to_owned()
        }
        _ => "an expression".to_owned(),
    };
    format!("the FEEL `{text}` holds {what}, which a table's cell cannot say")
}

pub fn literal(text: &str) -> Outcome<Literal> {
    let text = text.trim();
    let (ty, rust) = match text {
        "true" | "false" => (Type::Boolean, Some(text.to_owned())),
        _ if text.starts_with('"') => {
            (Type::String, string(text).map(|value| format!("{value:?}")))
        }
        _ => (Type::Number, number(text)),
    };
    rust.map(|rust| Literal { ty, rust }).ok_or_else(|| refuse(text))
}

fn number(text: &str) -> Option<String> {
    let text = text
        .strip_prefix('-')
        .map_or(text.to_owned(), |digits| format!("-{}", digits.trim_start()));
    let is_decimal = text.chars().all(|sign| sign.is_ascii_digit() || "-+.eE".contains(sign))
        && !text.starts_with('+');
    let number = text.parse::<f64>().ok().filter(|number| is_decimal && number.is_finite())?;
    Some(text.parse::<i64>().map_or(number.to_string(), |exact| exact.to_string()))
}

fn string(text: &str) -> Option<String> {
    let (mut value, mut rest) = (Vec::new(), text[1..].strip_suffix('"')?.chars());
    while let Some(character) = rest.next() {
        let code = |rest: &mut std::str::Chars, digits| {
            u32::from_str_radix(&rest.take(digits).collect::<String>(), 16).ok()
        };
        let character = match (character, if character == '\\' { rest.next() } else { None }) {
            ('\\', Some('u')) => {
                value.push(u16::try_from(code(&mut rest, 4)?).ok()?);
                continue;
            }
            ('\\', Some('U')) => char::from_u32(code(&mut rest, 6)?)?,
            ('\\', Some('n')) => '\n',
            ('\\', Some('r')) => '\r',
            ('\\', Some('t')) => '\t',
            ('\\', Some(sign @ ('"' | '\'' | '\\'))) => sign,
            ('"' | '\\', _) => return None,
            (other, _) => other,
        };
        value.extend_from_slice(character.encode_utf16(&mut [0; 2]));
    }
    String::from_utf16(&value).ok()
}

/// Splits at the commas outside strings.
fn list(text: &str) -> impl Iterator<Item = &str> {
    let (mut in_string, mut is_escaped) = (false, false);
    let is_comma = move |character| {
        in_string ^= character == '"' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        character == ',' && !in_string
    };
    text.split(is_comma).map(str::trim)
}

pub fn tests(text: &str) -> Outcome<Tests> {
    let text = text.trim();
    if matches!(text, "" | "-") {
        return Ok(Tests { is_negated: false, items: Vec::new() });
    }
    let negated = text
        .strip_prefix("not")
        .and_then(|rest| rest.trim_start().strip_prefix('(')?.strip_suffix(')'));
    let negated =
        negated.or_else(|| text.strip_prefix("!=").filter(|rest| list(rest).count() == 1));
    let items = list(negated.unwrap_or(text)).map(test).collect::<Option<_>>();
    let first_other =
        || list(negated.unwrap_or(text)).find(|item| test(item).is_none()).unwrap_or(text);
    Ok(Tests { is_negated: negated.is_some(), items: items.ok_or_else(|| refuse(first_other()))? })
}

fn test(text: &str) -> Option<Literal> {
    let range = |rust| Some(Literal { ty: Type::Number, rust });
    if let Some((sign, bound)) =
        ["<=", ">=", "<", ">"].into_iter().find_map(|sign| Some((sign, text.strip_prefix(sign)?)))
    {
        return range(format!("{sign} {}", number(bound.trim())?));
    }
    if let Some(inner) =
        text.strip_prefix(['[', ']', '(']).and_then(|rest| rest.strip_suffix([']', '[', ')']))
    {
        let (low, high) = inner.split_once("..")?;
        let (above, below) = (
            if text.starts_with('[') { ">=" } else { ">" },
            if text.ends_with(']') { "<=" } else { "<" },
        );
        return range(format!(
            "{above} {} && {below} {}",
            number(low.trim())?,
            number(high.trim())?
        ));
    }
    literal(text.strip_prefix('=').unwrap_or(text)).ok()
}

impl Tests {
    /// The values that pass both, if one cell can say that.
    pub fn and(&self, other: &Self) -> Option<Self> {
        let sign = |item: &Literal| item.rust.chars().next().filter(|_| !item.rust.contains('&'));
        match (&self.items[..], &other.items[..]) {
            ([], _) => Some(other.clone()),
            (_, []) => Some(self.clone()),
            ([one], [two])
                if !self.is_negated
                    && !other.is_negated
                    && matches!(
                        (sign(one), sign(two)),
                        (Some('<'), Some('>')) | (Some('>'), Some('<'))
                    ) =>
            {
                Some(Self {
                    is_negated: false,
                    items: vec![Literal {
                        ty: Type::Number,
                        rust: format!("{} && {}", one.rust, two.rust),
                    }],
                })
            }
            _ => None,
        }
    }

    /// For strings, `not(...)` as a list of the other `allowed` ones.
    pub fn within(&self, allowed: &Self) -> Self {
        let others: Vec<Literal> =
            allowed.items.iter().filter(|item| !self.items.contains(item)).cloned().collect();
        let is_list = self.is_negated
            && !allowed.is_negated
            && others.first().is_some_and(|item| item.ty == Type::String);
        if is_list { Self { is_negated: false, items: others } } else { self.clone() }
    }

    pub fn cell(&self) -> String {
        let negation = if self.is_negated { "!" } else { "" };
        let has = |truth: &str| self.items.iter().any(|item| item.rust == truth) != self.is_negated;
        match &self.items[..] {
            [] => "-".to_owned(),
            [first, ..] if first.ty == Type::Boolean => match (has("true"), has("false")) {
                (true, true) => "-",
                (true, false) => "y",
                (false, true) => "n",
                (false, false) => "!(true | false)",
            }
            .to_owned(),
            [only]
                if only.ty == Type::String
                    || only.rust.starts_with(|first: char| first.is_ascii_digit()) =>
            {
                format!("{negation}{}", only.rust)
            }
            items => format!(
                "{negation}({})",
                items.iter().map(|item| item.rust.as_str()).collect::<Vec<_>>().join(" | ")
            ),
        }
    }
}

impl Literal {
    /// As a cell below the line.
    pub fn output(&self, is_integer: bool) -> String {
        let point = if self.ty == Type::Number && !is_integer && !self.rust.contains('.') {
            ".0"
        } else {
            ""
        };
        if self.rust.starts_with('-') {
            format!("({}{point})", self.rust)
        } else {
            format!("{}{point}", self.rust)
        }
    }
}
