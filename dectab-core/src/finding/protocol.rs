//! Findings about protocols.

use super::{Cases, ColumnRef};

/// A way in which a conversation goes wrong.
#[derive(Clone, Debug)]
pub struct Misconduct {
    /// The name of its protocol.
    pub protocol: String,
    /// What is wrong.
    pub fault: ProtocolFault,
    /// The fewest columns that lead to it from the initial state.
    pub run: Vec<Leg>,
}

/// One evaluation of a machine.
#[derive(Clone, Debug)]
pub struct Leg {
    /// The title of its table, in a run of several.
    pub table: Option<String>,
    /// The state before.
    pub from: String,
    /// `None` if a condition leaves the table, or else if other code sets the state.
    pub column: Option<ColumnRef>,
    /// The messages that it takes.
    pub taken: Vec<String>,
    /// Those that have come, and that its call ends without taking.
    pub dropped: Vec<String>,
    /// Those that it sends, in order.
    pub sent: Vec<String>,
    /// The code at which it leaves the table too early.
    pub exit: Option<String>,
    /// The state afterwards.
    pub to: String,
}

/// What is wrong with a table's part in a protocol, or with that of partners.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "`report::protocols` words each variant")]
pub enum ProtocolFault {
    Forbidden {
        message: String,
        allowed: Vec<String>,
        awaited: Vec<String>,
    },
    /// `rival` is a message of another protocol that comes at the same time.
    Missed {
        message: String,
        state: String,
        case: Cases,
        rival: Option<String>,
    },
    Excluded {
        message: String,
        state: String,
    },
    Unpaid {
        owed: Vec<String>,
        state: String,
    },
    /// Only one of the two allows `messages`, or else lets a conversation end after them.
    Disagreement {
        partner: String,
        messages: Vec<String>,
        is_ours: bool,
        is_about_end: bool,
    },
    SameSide {
        partner: String,
        message: String,
        is_sent: bool,
    },
    Crowd(Vec<String>),
    Deadlock(Vec<Waiter>),
    TooManyStates(Vec<String>),
}

/// A machine in a deadlock.
#[derive(Clone, Debug)]
pub struct Waiter {
    /// The title of its table.
    pub table: String,
    /// Where it stands.
    pub state: String,
    /// The messages that it would have to send.
    pub owed: Vec<String>,
    /// Those that the protocols would let it take.
    pub awaited: Vec<String>,
}
