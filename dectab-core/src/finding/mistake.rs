//! Findings that need no solver.
#![expect(missing_docs, reason = "each variant's message in `report::mistakes` says what it is")]

/// A table that is not written as the language asks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mistake {
    // The call and its file.
    NoFile,
    UnsetVariable(String),
    CannotRead {
        path: String,
        cause: String,
    },
    Encoding(dectab_text::Flaw),
    TableNameExpected,
    TableNamedTwice(String),
    WrongEnd(Option<String>),
    NoEnd(String),
    OutsideTables,
    NoSuchTable {
        written: Option<String>,
        file: String,
        tables: Vec<String>,
    },

    // Tokens.
    NotTokens,
    Unclosed(&'static str),
    Unopened(char),
    NotRust {
        expected: &'static str,
        cause: String,
    },

    // Options.
    UnknownAttribute,
    LateOptions,
    UnknownOption {
        written: String,
        nearest: Option<String>,
        known: Vec<&'static str>,
    },
    OptionTwice(&'static str),
    OptionForm(&'static str),

    // Rows.
    NoRows,
    NoConditions,
    NoDivider,
    SecondDivider,
    NoBar,
    NoSemicolon,
    NoCells,
    NoStub,
    Width {
        expected: usize,
        found: usize,
        /// Two cells that were probably meant as one.
        joined: Option<String>,
    },
    ConditionTwice(String),
    LateNames,
    ResultAboveLine,
    UnknownStubDirective,
    LetStub,
    TypeExpected,
    RowOrder {
        upper: String,
        lower: String,
    },
    RowDiffers(String),
    WhichRow(String),
    ElseNotLast,
    ElseTests,

    // Cells.
    NotACell(String),
    CellsTouch,
    BareNegative(String),
    Undecided,
    NotAName(String),
    NameTwice(String),
    NotATruth(String),
    NotAMark(String),
    NotAnOutput(String),
    NoResult,
    NoResultRow(String),
    OtherPattern(String),
    WrongKind {
        value: String,
        ty: String,
    },
    OutOfRange {
        value: String,
        ty: String,
    },
    ConstantInRange(String),
    UnknownOrder([String; 2]),
    CircularOrder([String; 2]),
    UncountedFields(String),

    // Bindings.
    NegatedBinding(String),
    UnclearBinding(String),
    BindingInProperty(String),
    BindingInCondition(String),
    OuterBinding(String),
    BoundTwice(String),
    BindingHides {
        name: String,
        place: String,
    },
    BareBinding(String),

    // Bits.
    NotOneBit(String),
    NotAFlagCell(String),
    FieldOfOtherType(String),
    NoSuchField {
        ty: String,
        bits: u32,
    },
    BitsBelowLine,
    SharedBit {
        other: String,
        bit: u32,
    },
    WordRetyped(String),
    Nan,
    MatchesNothing {
        cell: String,
        ty: String,
    },

    // Properties and machines.
    UnknownDirective {
        written: String,
        nearest: Option<String>,
    },
    DirectiveForm(&'static str),
    RowAfterDirective,
    NoSemicolonAfterDirective,
    NoSuchStub {
        written: String,
        nearest: Option<String>,
        sort: &'static str,
    },
    ValueRowAlone(String),
    NotAValueRow(String),
    NoSuchValue(String),
    AmbiguousResult,
    ElseOfConstants,
    NoCaseLeft,
    NotAMachine,
    MachineHitsAll,
    NoStateRow {
        state: String,
        is_above: bool,
    },
    NotAState(String),
    StateNotAnEnum,
    SecondStateWriter(String),
    CannotSeal(String),

    // Protocols.
    MessageExpected,
    ProtocolTwice(String),
    NoMessageRow {
        message: String,
        nearest: Option<String>,
    },
    SharedMessage {
        message: String,
        other: String,
    },
    MessageBothWays(String),
    TwoTakers(String),
    MessageInValueRow(String),
    MaySend(String),
}

/// One of the bounds in [`crate::limits`], with the size that passed it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Limit {
    Conditions(usize),
    Columns(usize),
    Cells,
    Classes,
    Shapes,
    Thresholds,
    Protocol,
    FileBytes(String),
    Nesting,
    SolverSteps,
    LookupBytes,
}
