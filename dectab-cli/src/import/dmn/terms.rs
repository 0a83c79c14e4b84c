//! FEEL once it is parsed: what a rule asks of an input, and how a cell says that.
//!
//! The *unary tests* `not(1, [5..9])` have two *terms*, and the cell `!(1 | >= 5 && <= 9)`.

/// A message shows the variant's name.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum FeelType {
    Boolean,
    Number,
    String,
}

/// A literal, a comparison or an interval.
#[derive(Clone, PartialEq)]
pub struct Term {
    pub ty: FeelType,
    /// As a cell spells it.
    pub rust: String,
}

impl Term {
    pub fn numeric(rust: String) -> Self {
        Self { ty: FeelType::Number, rust }
    }

    fn is_lower_bound(&self) -> bool {
        self.rust.starts_with('>') && !self.rust.contains('&')
    }

    fn is_upper_bound(&self) -> bool {
        self.rust.starts_with('<') && !self.rust.contains('&')
    }

    fn needs_parentheses(&self) -> bool {
        self.ty != FeelType::String && !self.rust.starts_with(|first: char| first.is_ascii_digit())
    }
}

#[derive(Clone)]
pub struct UnaryTests {
    pub is_negated: bool,
    /// One of them must hold, if there are any.
    pub terms: Vec<Term>,
}

impl UnaryTests {
    /// `-`
    pub const ANYTHING: Self = Self { is_negated: false, terms: Vec::new() };

    /// The values that pass both, if one cell can say that.
    pub fn and(&self, other: &Self) -> Option<Self> {
        if self.terms.is_empty() {
            return Some(other.clone());
        }
        if other.terms.is_empty() {
            return Some(self.clone());
        }
        let one = self.only_term()?;
        let two = other.only_term()?;
        let are_opposite = one.is_lower_bound() && two.is_upper_bound()
            || one.is_upper_bound() && two.is_lower_bound();
        if !are_opposite {
            return None;
        }
        let both = Term::numeric(format!("{} && {}", one.rust, two.rust));
        Some(Self { is_negated: false, terms: vec![both] })
    }

    fn only_term(&self) -> Option<&Term> {
        match &self.terms[..] {
            [only] if !self.is_negated => Some(only),
            _ => None,
        }
    }

    /// For strings, `not(...)` as a list of the other `allowed` ones.
    pub fn within(&self, allowed: &Self) -> Self {
        let others: Vec<Term> =
            allowed.terms.iter().filter(|term| !self.terms.contains(term)).cloned().collect();
        let is_list = self.is_negated
            && !allowed.is_negated
            && others.first().is_some_and(|term| term.ty == FeelType::String);
        if is_list { Self { is_negated: false, terms: others } } else { self.clone() }
    }

    pub fn cell(&self) -> String {
        let negation = if self.is_negated { "!" } else { "" };
        match &self.terms[..] {
            [] => "-".to_owned(),
            [first, ..] if first.ty == FeelType::Boolean => self.boolean_cell().to_owned(),
            [only] if !only.needs_parentheses() => format!("{negation}{}", only.rust),
            terms => {
                let patterns: Vec<&str> = terms.iter().map(|term| term.rust.as_str()).collect();
                format!("{negation}({})", patterns.join(" | "))
            }
        }
    }

    fn boolean_cell(&self) -> &'static str {
        let passes = |truth| self.terms.iter().any(|term| term.rust == truth) != self.is_negated;
        match (passes("true"), passes("false")) {
            (true, true) => "-",
            (true, false) => "y",
            (false, true) => "n",
            (false, false) => "!(true | false)",
        }
    }
}
