//! The flags that settle what a spreadsheet leaves open, since import refuses to guess.
//!
//! `1,234` is a little over one with `--decimal comma`, and over a thousand with `--decimal point`.

use clap::ValueEnum;

/// What a sheet may leave open.
#[derive(clap::Args)]
pub struct Hints {
    /// Where the stubs stand; with `top`, each row is a rule
    #[arg(long, value_enum, value_name = "SIDE")]
    pub(super) stubs: Option<Side>,
    /// How many of the stubs are conditions; the rest are actions
    #[arg(long, value_name = "N")]
    pub(super) conditions: Option<usize>,
    /// The decimal mark
    #[arg(long, value_enum, value_name = "MARK")]
    pub(super) decimal: Option<Decimal>,
    /// The worksheet to read
    #[arg(long, value_name = "NAME")]
    pub(super) sheet: Option<String>,
    /// The character between the cells of a text file
    #[arg(long, value_name = "CHARACTER")]
    pub(super) delimiter: Option<char>,
    /// The encoding of a text file that is not Unicode
    #[arg(long, value_name = "LABEL")]
    pub(super) encoding: Option<String>,
    /// Read each cell that says TEXT as if it said CELL
    #[arg(long, num_args = 2, value_names = ["TEXT", "CELL"], allow_hyphen_values = true)]
    pub(super) read: Vec<String>,
    /// Read each cell of this stub as text, just as it stands
    #[arg(long, value_name = "STUB")]
    pub(super) text: Vec<String>,
    /// What an empty cell of a condition means
    #[arg(long, value_enum, value_name = "MEANING")]
    pub(super) empty: Option<Empty>,
    /// Which of two ranges such as 0-10 and 10-20 holds the end that they share
    #[arg(long, value_enum, value_name = "RANGE")]
    pub(super) shared_end: Option<SharedEnd>,
    /// Read what is hidden or struck through too
    #[arg(long)]
    pub(super) hidden: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Side {
    Left,
    Right,
    Top,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Decimal {
    Point,
    Comma,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Empty {
    /// Any value
    Any,
    /// The same as in the rule before
    Same,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum SharedEnd {
    /// 10 is in 0-10
    Lower,
    /// 10 is in 10-20
    Upper,
    /// 10 is in both, and the hit policy decides
    Both,
}
