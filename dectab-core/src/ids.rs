//! The indexes of a table's parts. Each has a type of its own, so that none can pass for another.

pub use index_vec::IndexVec;

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        index_vec::define_index_type! {
            $(#[$doc])*
            pub struct $name = usize;
            DISABLE_MAX_INDEX_CHECK = true;
            DEFAULT = $name::from_raw_unchecked(0);
        }

        impl $name {
            /// The first `count` of them.
            pub fn first(count: usize) -> impl DoubleEndedIterator<Item = Self> + Clone {
                (0..count).map(Self::from_raw_unchecked)
            }
        }
    )*};
}

ids! {
    /// A row above the `=` line.
    RowId;
    /// A row below the `=` line.
    ActionId;
    /// A column, from 0. People count them from 1.
    ColumnId;
    /// One class of a row's values.
    ClassId;
    /// A state of a machine.
    StateId;
    /// One of the different values in a row below the line.
    OutputId;
    /// An `@entry` or `@exit` line.
    HookId;
    /// A `@protocol` line.
    ProtocolId;
    /// One of the different messages of a protocol.
    MessageId;
    /// How far a conversation has come.
    JunctureId;
}

impl ClassId {
    /// The class of `false` or of `true` in a y/n row.
    #[must_use]
    pub fn of_truth(truth: bool) -> Self {
        Self::new(truth.into())
    }

    /// The state that this class of a machine's state row stands for.
    #[must_use]
    pub fn state(self) -> StateId {
        StateId::new(self.index())
    }
}

impl StateId {
    /// Its class in the machine's state row.
    #[must_use]
    pub fn class(self) -> ClassId {
        ClassId::new(self.index())
    }
}
