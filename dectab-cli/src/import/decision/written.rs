//! A decision table of the DMN standard as a model or a spreadsheet writes it, with FEEL in its cells.

/// A piece of FEEL.
#[derive(Clone, Default)]
pub struct Text {
    pub feel: String,
    /// Such as `line 12` or `cell B3`.
    pub place: String,
}

#[derive(Default)]
pub struct Decision {
    pub title: String,
    /// Lines of prose.
    pub description: Vec<String>,
    /// In words or in the standard's letters: `UNIQUE`, `U`, `COLLECT SUM` or `C+`.
    pub hit_policy: Text,
    pub inputs: Vec<Clause>,
    pub outputs: Vec<Clause>,
    pub rules: Vec<Rule>,
    /// What entries may name besides the inputs, each with the name of its type.
    pub variables: Vec<(String, Option<String>)>,
}

/// The heading of an input or an output.
#[derive(Default)]
pub struct Clause {
    /// An input's expression, or an output's name. It may be empty.
    pub name: Text,
    pub label: Option<String>,
    /// Such as `number`. Without one, the entries tell.
    pub type_name: Option<String>,
    /// Unary tests. An output's are in the order of their priority.
    pub allowed: Option<Text>,
    /// What an output is if no rule matches.
    pub default: Option<Text>,
}

#[derive(Default)]
pub struct Rule {
    /// As people count it.
    pub number: usize,
    /// Unary tests, one for each input.
    pub inputs: Vec<Text>,
    /// An expression for each output. An empty one is `null`.
    pub outputs: Vec<Text>,
    pub annotations: Vec<String>,
}

impl Decision {
    /// Says where `cause` is.
    pub fn at(&self, text: &Text, cause: &str) -> String {
        if self.title.is_empty() {
            return format!("{}: {cause}", text.place);
        }
        format!("{}, in `{}`: {cause}", text.place, self.title)
    }
}
