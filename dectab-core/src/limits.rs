//! The sizes past which a table is refused.

/// Rows above the `=` line.
pub const CONDITIONS: usize = 1024;
/// Cells in a row.
pub const COLUMNS: usize = 16_384;
/// Cells on one side of the `=` line, with the `-` of the rows that parts leave out.
pub const CELLS: usize = CONDITIONS * COLUMNS;
/// The constants of a row, times the ranges that each of them may lie in.
pub const CLASSES: usize = 4096;
/// The fields that the patterns of one row test. They too may make up to [`CLASSES`] classes.
pub const FIELDS: usize = 256;
/// The different values that end ranges, in a row where a constant ends one.
pub const THRESHOLDS: usize = 512;
/// The messages that one protocol writes.
pub const MESSAGES: usize = 256;
/// The junctures of one protocol. Only ways that start alike can make more of them than messages.
pub const JUNCTURES: usize = 1024;
/// Bytes in a `.dt` file.
pub const FILE_BYTES: usize = dectab_text::MOST_BYTES;
/// Brackets inside one another.
pub const NESTING: usize = 128;
/// Steps that the checks of one table may take. Steps are counted, never timed, so that a table
/// passes on every machine or on none.
pub const SOLVER_STEPS: usize = 50_000_000;
/// Bytes of lookup data in one expansion.
pub const LOOKUP_BYTES: usize = 64 << 20;
