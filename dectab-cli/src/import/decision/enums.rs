//! The enums of a Rust module, which stand for lists of allowed strings. A `.dt` file has none.

use super::outputs::Output;
use super::policy::HitPolicy;
use super::variables::{Variable, Variables};
use super::written::Decision;
use crate::import::imported::Enumeration;
use crate::import::names::unused;

#[derive(Default)]
pub struct Enums {
    pub all: Vec<Enumeration>,
    /// The name of a variable, and the index of its enum.
    inputs: Vec<(String, usize)>,
    outputs: Vec<Option<usize>>,
}

impl Enums {
    pub fn of(decision: &Decision, variables: &Variables, outputs: &[Output]) -> Self {
        let mut enums = Self::default();
        for variable in &variables.0 {
            let index = variable.enumeration().map(|own| enums.add(own));
            enums.inputs.extend(index.map(|index| (variable.name.clone(), index)));
        }
        // Strings are ordered by their letters, and variants by their place in the list.
        let is_aggregated =
            HitPolicy::of(decision).is_ok_and(|policy| policy.aggregator().is_some());
        for output in outputs {
            let own = output.enumeration(&decision.title).filter(|_| !is_aggregated);
            let index = own.map(|own| enums.add(own));
            enums.outputs.push(index);
        }
        enums
    }

    fn add(&mut self, mut new: Enumeration) -> usize {
        /// The names that the generated module needs for itself.
        const TAKEN: [&str; 8] =
            ["Input", "Output", "Option", "Some", "None", "Iterator", "Result", "String"];
        self.all.iter().position(|known| *known == new).unwrap_or_else(|| {
            let is_taken = |name: &str| {
                TAKEN.contains(&name) || self.all.iter().any(|known| known.name == name)
            };
            new.name = unused(&new.name, "", is_taken);
            self.all.push(new);
            self.all.len() - 1
        })
    }

    pub fn of_input(&self, variable: &Variable) -> Option<&Enumeration> {
        self.inputs
            .iter()
            .find(|(name, _)| *name == variable.name)
            .map(|&(_, index)| &self.all[index])
    }

    pub fn of_output(&self, at: usize) -> Option<&Enumeration> {
        self.outputs.get(at)?.map(|index| &self.all[index])
    }
}
