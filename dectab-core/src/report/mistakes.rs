//! Words the mistakes in how a table is written.

use super::message::{Message, say};
use super::words::{count, quoted_list};
use crate::finding::{Limit, Mistake, nearest};
use crate::limits;
use dectab_text::Flaw;

#[expect(clippy::too_many_lines, reason = "one arm for each message")]
pub(super) fn mistake(mistake: &Mistake) -> Message {
    match mistake {
        Mistake::NoFile => say("expected `file = \"...\"` among these options")
            .help("the options of an inline table stand in `#![dectab(...)]`"),
        Mistake::UnsetVariable(name) => say(format!("the environment variable `{name}` is not set"))
            .note("cargo sets `OUT_DIR` only while it builds a crate that has a build script"),
        Mistake::CannotRead { path, cause } => say(format!("cannot read `{path}`: {cause}"))
            .note("the path is relative to the folder of the crate's `Cargo.toml`"),
        Mistake::Encoding(cause) => encoding(*cause),
        Mistake::TableNameExpected => say("expected one name after `DecTabBegin`"),
        Mistake::TableNamedTwice(name) => say(format!("this file already has a table `{name}`")),
        Mistake::WrongEnd(Some(name)) => say(format!("expected `DecTabEnd {name}`")),
        Mistake::WrongEnd(None) => say("this `DecTabEnd` has no `DecTabBegin`"),
        Mistake::NoEnd(name) => say(format!("this table has no `DecTabEnd {name}`")),
        Mistake::OutsideTables => say("this line belongs to no table")
            .help("move it between a `DecTabBegin` and its `DecTabEnd`, or make it a `//` comment"),
        Mistake::NoSuchTable { written, file, tables } => {
            no_such_table(written.as_deref(), file, tables)
        }

        Mistake::NotTokens => say("this is neither a cell nor Rust")
            .help("look for curly quotes or other symbols that a word processor puts in"),
        Mistake::Unclosed(opening) => say(format!("this `{opening}` is never closed")),
        Mistake::Unopened(closing) => say(format!("this `{closing}` closes nothing")),
        Mistake::NotRust { expected, cause } => say(format!("this is not {expected}: {cause}")),

        Mistake::UnknownAttribute => say("expected `#![dectab(...)]`"),
        Mistake::LateOptions => say("options stand before the first row"),
        Mistake::UnknownOption { written, nearest, known } => {
            let message = say(format!("unknown option `{written}`"));
            match nearest {
                Some(nearest) => message.help(format!("did you mean `{nearest}`?")),
                None => message.help(format!("the options are {}", quoted_list(known))),
            }
        }
        Mistake::OptionTwice(name) => say(format!("the option `{name}` is given twice")),
        Mistake::OptionForm(forms) | Mistake::DirectiveForm(forms) => say(format!("expected {forms}")),

        Mistake::NoRows => say("expected a table: conditions, a `=` line, and actions"),
        Mistake::NoConditions => say("expected a condition above this line"),
        Mistake::NoDivider => say("expected a `=` line between the conditions and the actions"),
        Mistake::SecondDivider => say("a table has only one `=` line")
            .help("to start another part of the table, write `@continue;` before its first row"),
        Mistake::NoBar => say("expected `|` between the cells of this row and its stub"),
        Mistake::NoSemicolon => say("expected `;` after this stub"),
        Mistake::NoCells => say("expected cells before this `|`"),
        Mistake::NoStub => say("expected a stub after this `|`"),
        Mistake::Width { expected, found, joined } => {
            let message =
                say(format!("expected {} in this row, found {found}", count(*expected, "cell")));
            match joined {
Some(cell) => message.help(format!("if `{cell}` is one cell, write `({cell})`")),
                None => message,
            }
        }
        Mistake::ConditionTwice(stub) => {
            say(format!("`{stub}` is already a condition of this table"))
                .help("merge the two rows, since the checks take different rows to be independent")
        }
        Mistake::LateNames => say("the `@rule` row stands first"),
        Mistake::ResultAboveLine => say("a `->` row stands below the `=` line"),
        Mistake::UnknownStubDirective => say("expected `@rule` or an expression"),
        Mistake::LetStub => say("expected an expression, found `let`")
            .help("test a pattern with `matches!`, or declare the variable before the table"),
        Mistake::TypeExpected => say("expected the row's type after this"),

        Mistake::RowOrder { upper, lower } => say(format!("`{lower}` stands below `{upper}` here, but above it in the parts before"))
            .help("swap them, since all parts of a table have their rows in one order"),
        Mistake::RowDiffers(first) => say("an earlier part has this row with another type or label")
            .help(format!("write `{first}`")),
        Mistake::WhichRow(stub) => say(format!("another part has a different number of rows `{stub}`, so it is unclear which this is"))
            .help("give each of them a label of its own, or write all of them in each part"),
        Mistake::ElseNotLast => say("the `else` column stands last").help("move it after all others"),
        Mistake::ElseTests => say("the `else` column has only `-` above the line")
            .help("write `-` here, or give the column another name"),

        Mistake::NotACell(found) => say(format!("expected a cell, found `{found}`")).help(
            "a cell is one token, one `::` path or one group in parentheses, as in `(1..=9)`",
        ),
        Mistake::CellsTouch => say("this is more than one cell")
            .help("put it in parentheses, or put spaces between the cells"),
        Mistake::BareNegative(digits) => say("inline, this is a `-` cell and then a number")
            .help(format!("write `(-{digits})` for one cell, or `- {digits}` for two")),
        Mistake::Undecided => {
            say("this cell is still undecided").help("replace each `?` in this row")
        }
        Mistake::NotAName(found) => {
            say(format!("expected a column's name or `-`, found `{found}`"))
        }
        Mistake::NameTwice(name) => say(format!("another column is already named `{name}`")),
        Mistake::NotATruth(found) => {
            let message = say(format!("expected `y`, `n` or `-`, found `{found}`"));
            if found.eq_ignore_ascii_case("x") {
                message.help("an action stands below the `=` line")
            } else {
                message.help("a row of values ends in its type, as in `switch.position: Position`")
            }
        }
        Mistake::NotAMark(found) => say(format!("expected `x` or `-`, found `{found}`"))
            .help("a row of values ends in its type, as in `symbol.colour: Colour` or `-> Colour`"),
        Mistake::NotAnOutput(found) => say(format!("expected a value or `-`, found `{found}`"))
            .help("below the line, any other expression stands in parentheses"),
        Mistake::NoResult => say("this column gives no result").help(
            "write a value here, or give the column an action that diverges, such as `return`",
        ),
        Mistake::OtherPattern(cell) => {
            say(format!("the checker does not understand the pattern `{cell}`"))
                .note("a pattern is made of variants, tuples, literals, constants, ranges, `|`, `_` and `..`")
                .help("give a computed value a `const` of its own, and test anything else in a y/n row")
        }
        Mistake::WrongKind { value, ty } => {
            say(format!("expected a value of type `{ty}`, found `{value}`"))
        }
        Mistake::OutOfRange { value, ty } => say(format!("`{value}` is out of range for `{ty}`")),
        Mistake::ConstantInRange(name) => say(format!("`{name}` cannot end a range here"))
            .note("a range is of integers, characters, floats or `Duration`s, and ends in a literal or a `CONSTANT`")
            .help("compare anything else in a y/n row"),
        Mistake::UnknownOrder([one, other]) => say(format!("the cells do not tell whether `{one}` or `{other}` is less"))
            .help(format!("after the last row, write `@assume {one} < {other};` or `@assume {other} < {one};`")),
        Mistake::CircularOrder([one, other]) => say(format!("the table has `{one}` both below and above `{other}`"))
            .help("write the lesser end of each range first, and check any `@assume` of them"),
        Mistake::UncountedFields(name) => say(format!("the fields of {name} are counted from both ends, so two of them may be one"))
            .help("in one cell, write a `_` for each field in place of the `..`"),

        Mistake::NegatedBinding(name) => say(format!("`{name}` has no value where this pattern does not match"))
            .help(format!("write `_` for `{name}`, or drop the `!`")),
        Mistake::UnclearBinding(name) => say(format!("alternatives that bind `{name}` can hold only what a `match` can"))
            .help("write ranges with `..` and without `!`, or give each alternative a column"),
        Mistake::BindingInProperty(name) => say(format!("only a cell can bind a name such as `{name}`"))
            .help("write `_` for any value"),
        Mistake::BindingInCondition(name) => say(format!("a condition cannot see the `{name}` that a cell above binds"))
            .note("all conditions are evaluated before a column is chosen")
            .help(format!("test it in the cell, as in `{name} @ ..10`; if another `{name}` is meant here, rename the binding")),
        Mistake::OuterBinding(name) => say(format!("only a name inside a variant's or a tuple's brackets binds, and `{name}` is not"))
            .help(format!("drop `{name} @`, and use the row's stub in its place")),
        Mistake::NotAFlagCell(found) => say(format!("expected `y`, `n` or `-` for a flag, found `{found}`"))
            .help("several bits are a field, as in `word: u32[4..6]`"),
        Mistake::NoResultRow(row) => say(format!("this part has no row `{row}`, so its columns give no result"))
            .help("add the row, with the type that it has in the other parts"),
        Mistake::BoundTwice(name) => say(format!("this column already binds `{name}`")).help("give one of them another name"),
        Mistake::BindingHides { name, place } => say(format!("this `{name}` would hide the one in `{place}`"))
            .help("give the binding another name"),
        Mistake::BareBinding(name) => say(format!("by itself, `{name}` names a variant or a constant"))
            .help(format!("write `({name})` for the binding")),

        Mistake::NotOneBit(mask) => say(format!("a flag is exactly one bit, and `{mask}` is not"))
            .help("give each bit a row, or test neighbouring bits as a field, as in `word: u32[4..8]`"),
        Mistake::FieldOfOtherType(ty) => say(format!("a field is part of a primitive integer, and `{ty}` is not the name of one"))
            .help("write the integer type itself, as in `flags.bits(): u32[0..4]`"),
        Mistake::NoSuchField { ty, bits } => say(format!("this is not a field of `{ty}`, whose bits are 0 to {}", bits - 1))
            .help("write the lowest bit first, as in `[0..7]` or `[12..=14]`"),
        Mistake::BitsBelowLine => say("a row of bits stands above the `=` line")
            .help("set a bit in an `x` row, as in `status |= FLAG`"),
        Mistake::SharedBit { other, bit } => say(format!("the row `{other}` tests bit {bit} too"))
            .help("cut them into rows that share no bit, since the checks take different rows to be independent"),
        Mistake::WordRetyped(first) => say(format!("this word has another type in the row `{first}`"))
            .help("give it one type, since it is read once"),

        Mistake::Nan => {
            say("NaN equals nothing, not even itself").help("the cell `!(..)` matches exactly NaN")
        }
        Mistake::MatchesNothing { cell, ty } => {
            say(format!("`{cell}` matches no value of type `{ty}`"))
        }

        Mistake::UnknownDirective { written, nearest } => {
            let message = say(format!("unknown directive `@{written}`"));
            match nearest {
                Some(nearest) => message.help(format!("did you mean `@{nearest}`?")),
                None => message.help("the directives are `@always`, `@never`, `@assume`, `@entry`, `@exit`, `@allow`, `@protocol` and `@continue`"),
            }
        }
        Mistake::RowAfterDirective => say("lines that start with `@` stand after the last row"),
        Mistake::NoSemicolonAfterDirective => say("expected `;` after this"),
        Mistake::NoSuchStub { written, nearest, sort } => {
            let message = say(format!("no {sort} of this table has the stub `{written}`"));
            match nearest {
                Some(nearest) if nearest == written => message.help(format!("compare it, as in `{written} == Value`")),
                Some(nearest) => message.help(format!("the nearest is `{nearest}`")),
                None => message,
            }
        }
        Mistake::ValueRowAlone(stub) => say(format!("`{stub}` is a row of values, and not true or false"))
            .help(format!("compare it, as in `{stub} == Value`")),
        Mistake::NotAValueRow(stub) => say(format!("`{stub}` is a y/n row, and has no such value"))
            .help(if stub.contains(' ') { format!("write `{stub}` or `!({stub})`") } else { format!("write `{stub}` or `!{stub}`") }),
        Mistake::NoSuchValue(ty) => say(format!("no value of type `{ty}` is like this, so the property says nothing")),
        Mistake::AmbiguousResult => say("`result` could mean the table's value or the variable of that name")
            .help("rename the variable"),
        Mistake::ElseOfConstants => say("an assumption about constants is checked at compile time, so this never runs")
            .help("remove the `else`"),
        Mistake::NoCaseLeft => say("the assumptions exclude every case")
            .help("an `@assume` says what is always so: correct or remove this one"),
        Mistake::NotAMachine => say("this is for state machines, and the table is none")
            .help("add `#![dectab(machine(state = place, initial = State))]`"),
        Mistake::MachineHitsAll => say("a machine takes at most one transition, so it cannot have `hit = \"all\"`"),
        Mistake::NoStateRow { state, is_above } => {
            let (side, does) = if *is_above { ("above", "reads") } else { ("below", "sets") };
            say(format!("expected a row `{state}: Type` {side} the `=` line, which {does} the state"))
        }
        Mistake::NotAState(found) => say(format!("expected a state or `-`, found `{found}`"))
            .note("the checks must see where each column leads: write a variant, as in `Idle` or `(Moving { since: now })`"),
        Mistake::StateNotAnEnum => say("the states of a machine are the variants of an enum"),
        Mistake::SecondStateWriter(state) => say(format!("this may set `{state}` where the checks do not see it"))
            .help("name the next state in the state row"),
        Mistake::CannotSeal(place) => say(format!("`{place}` cannot be sealed: no borrow keeps it from changing"))
            .note("it is a static, or is reached through a call")
            .help("borrow it before the table, as in `let lamp = &mut *guard;`, and name it through that"),

        Mistake::MessageExpected => say("expected a message in quotes, or several in brackets")
            .note("nothing repeats but the whole conversation, and in a file a line breaks only inside brackets")
            .help("put `,` between messages that follow each other, and `|` between those to choose from"),
        Mistake::MaySend(message) => say(format!("this cell may or may not send {message:?}, since `false` and `None` send nothing"))
            .help("test it above the line, so that each column either sends or does not"),
        Mistake::ProtocolTwice(name) => say(format!("the table already has a protocol `{name}`"))
            .help("join the two with `|`, or rename one"),
        Mistake::NoMessageRow { message, nearest } => {
            say(format!("the table neither takes nor sends {message:?}: no row has that label")).help(match nearest {
                Some(nearest) => format!("did you mean {nearest:?}?"),
                None => format!("write `as {message:?}` after a y/n condition that takes it, or an action that sends it"),
            })
        }
        Mistake::SharedMessage { message, other } => say(format!("{message:?} is already a message of the protocol `{other}`"))
            .help("give each protocol of a table its own labels, so that a row tells which is meant"),
        Mistake::MessageBothWays(message) => say(format!("this row takes {message:?}, and the table sends it too"))
            .help("a message goes one way: give the other a label of its own"),
        Mistake::TwoTakers(message) => say(format!("a second condition takes {message:?}"))
            .help("a message has one condition: join the two, or relabel one"),
        Mistake::MessageInValueRow(message) => say(format!("only a y/n row can take the message {message:?}"))
            .help("give it a row of its own, such as `reply.is_some()`"),
    }
}

fn encoding(cause: Flaw) -> Message {
    let save = "save it as UTF-8";
    match cause {
        Flaw::NotUtf8(byte) => say(format!(
            "this file is not UTF-8: it has the byte {byte:#04X} here"
        ))
        .note("it may be in a legacy code page such as Windows-1252, which cannot be told for sure")
        .help(save),
        Flaw::BrokenUtf16 => say("this file is UTF-16, but is damaged or cut off here").help(save),
        Flaw::Utf32 => say("this file looks like UTF-32, which is not read").help(save),
        Flaw::Archive => say("this file is a zip archive, such as a spreadsheet, and not text"),
        Flaw::Binary => say("this file is not text: it has a NUL character here"),
    }
}

fn no_such_table(written: Option<&str>, file: &str, tables: &[String]) -> Message {
    let all = quoted_list(tables);
    let Some(written) = written else {
        return say(format!("`{file}` holds several tables: {all}"))
            .help(format!("choose one, as in `table = {}`", tables[0]));
    };
    let message = say(format!("`{file}` has no table `{written}`"));
    match nearest(written, tables.iter().map(String::as_str)) {
        Some(nearest) => message.help(format!("did you mean `{nearest}`?")),
        None if tables.is_empty() => {
            message.help("its one table has no name, so leave `table` out")
        }
        None => message.note(format!("it holds {all}")),
    }
}

pub(super) fn limit(limit: &Limit) -> Message {
    let split = "split it into several tables";
    match limit {
        Limit::Conditions(found) => say(format!(
            "this table has {found} conditions, and the limit is {}",
            limits::CONDITIONS
        ))
        .help(split),
        Limit::Columns(found) => {
            say(format!("this table has {found} columns, and the limit is {}", limits::COLUMNS))
                .help(split)
        }
        Limit::Cells => say(format!(
            "this table's rows times its columns exceed the limit of {}",
            limits::CELLS
        ))
        .help(split),
        Limit::Classes => say(format!(
            "this row's constants times its ranges exceed the limit of {}",
            limits::CLASSES
        ))
        .help("test the constants and the ranges in tables of their own"),
        Limit::Shapes => say(format!(
            "this row's patterns exceed the limit of {} fields or of {} combinations of them",
            limits::FIELDS,
            limits::CLASSES
        ))
        .help("test fields that are independent in rows of their own"),
        Limit::Thresholds => say(format!(
            "this row has constants in ranges, and more ends of ranges than the limit of {}",
            limits::THRESHOLDS
        ))
        .help(split),
        Limit::Protocol => say(format!(
            "this protocol exceeds the limit of {} messages, or of {} ways for a conversation to stand",
            limits::MESSAGES,
            limits::JUNCTURES
        ))
        .help("split it into several protocols"),
        Limit::FileBytes(path) => {
            say(format!("`{path}` is larger than the limit of {} MiB", limits::FILE_BYTES >> 20))
        }
        Limit::Nesting => {
            say(format!("brackets are nested deeper here than the limit of {}", limits::NESTING))
        }
        Limit::SolverSteps => say("this table is too hard to check within the solver's budget")
            .note(format!(
                "the limit is {} steps, and is the same on every machine",
                limits::SOLVER_STEPS
            ))
            .help(split),
        Limit::LookupBytes => say(format!(
            "this table needs more lookup data than the limit of {} MiB",
            limits::LOOKUP_BYTES >> 20
        ))
        .help(split),
    }
}
