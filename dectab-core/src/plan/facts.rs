//! A table's cells as y/n questions, for the selectors that test columns one by one.

use std::collections::HashMap;

use super::shape::Shape;
use crate::ids::{ClassId, RowId};
use crate::sorting::sort_by_number;
use crate::table::ClassSet;

pub(crate) struct Facts {
    /// Each asks whether the class of a row is in a set. They stand in row order, so that
    /// conditions that lie side by side in memory are copied at once.
    pub list: Vec<(RowId, ClassSet)>,
    /// For each tested column, the facts that it asks about and the answers that it wants.
    pub columns: Vec<Vec<(usize, bool)>>,
}

impl Facts {
    pub fn new(shape: &Shape) -> Self {
        let table = shape.table;
        let yes = ClassSet::single(ClassId::of_truth(true));
        let question = |(row, classes): &(RowId, ClassSet)| {
            if table.domain(*row).is_truth() {
                ((*row, yes.clone()), classes.contains(ClassId::of_truth(true)))
            } else {
                ((*row, classes.clone()), true)
            }
        };
        let tests = |column| shape.tests(column).map(question);
        let mut list = Vec::new();
        let mut numbers = HashMap::new();
        for (fact, _) in shape.tested_columns().flat_map(tests) {
            if numbers.insert(fact.clone(), 0).is_none() {
                list.push(fact);
            }
        }
        sort_by_number(&mut list, |(row, _)| row.index());
        numbers.extend(list.iter().cloned().zip(0..));
        let column =
            |column| tests(column).map(|(fact, wanted)| (numbers[&fact], wanted)).collect();
        Self { columns: shape.tested_columns().map(column).collect(), list }
    }

    /// The facts about `row`, each with its number.
    pub fn of_row(&self, row: RowId) -> impl Iterator<Item = (usize, &ClassSet)> {
        let first = self.list.partition_point(|&(other, _)| other < row);
        let own = self.list[first..].iter().take_while(move |&&(other, _)| other == row);
        (first..).zip(own.map(|(_, classes)| classes))
    }
}
