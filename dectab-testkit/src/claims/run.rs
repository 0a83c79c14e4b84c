//! What goes into a table and what comes out, in numbers, so that one judge serves both the plain
//! rules and the real program.
//!
//! The line `7; 5 0 0 1; 0 1 3; 2; 0` says that table 7, given inputs `0b101`, took its place from
//! value 0 through 1 to 3, gave the result 2, and did not run the claimed action.

/// The values before a table runs.
#[derive(Clone, Copy, Debug)]
pub struct Case {
    /// A bit for each y/n row.
    pub inputs: usize,
    /// The value of the place.
    pub start: usize,
    /// The state of a machine that has a state apart from the place.
    pub phase: usize,
    /// Whether the stubs that may leave early do so. No row reads it.
    pub quits: bool,
}

impl Case {
    pub(super) fn input(self, number: usize) -> bool {
        self.inputs >> number & 1 == 1
    }
}

/// What a table did in one case.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Run {
    /// The value of the place before the table, and after each evaluation.
    pub values: Vec<usize>,
    /// The results that the table gave.
    pub results: Vec<usize>,
    /// Whether the claimed action ran.
    pub acted: bool,
}

/// Reads a line of the program's output: the table's number, the case and the run.
pub fn parse(line: &str) -> (usize, Case, Run) {
    let numbers = |part: &str| part.split_whitespace().map(|word| word.parse().unwrap()).collect();
    let parts: Vec<Vec<usize>> = line.split(';').map(numbers).collect();
    let [table, case, values, results, acted] = parts.try_into().unwrap();
    let case = Case { inputs: case[0], start: case[1], phase: case[2], quits: case[3] == 1 };
    (table[0], case, Run { values, results, acted: acted[0] == 1 })
}
