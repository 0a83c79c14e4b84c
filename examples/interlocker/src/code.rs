//! What the checker writes and the machine runs. `x = 1 + y` is `Push(1) Load(y) Arithmetic(Add) Store(x)`.

use crate::Value;
use crate::library::Builtin;
use crate::tree::{Arithmetic, Order};

#[derive(Debug, Default)]
pub struct Function {
    pub parameters: usize,
    /// Its parameters and its variables.
    pub slots: usize,
    /// Each with its line.
    pub code: Vec<(Instruction, usize)>,
}

/// A variable, by its number in its function.
#[derive(Clone, Copy, Debug)]
pub struct Slot(pub usize);

/// Each takes its operands from the stack, and leaves its result there.
#[derive(Debug)]
pub enum Instruction {
    Push(Value),
    Discard,
    Duplicate,
    Load(Slot),
    Store(Slot),
    /// Passes an array's variable itself, so that the callee changes the caller's items.
    Lend(Slot),
    LoadItem(Slot),
    StoreItem(Slot),
    Length(Slot),
    Array(usize),
    ToFloat,
    ToInt,
    Not,
    Negate,
    Equal,
    Order(Order),
    Arithmetic(Arithmetic),
    Jump(usize),
    /// Jumps if the operand is that.
    JumpIf(bool, usize),
    /// The function of this index.
    Call(usize),
    /// With the count of its arguments.
    Builtin(Builtin, usize),
    Return,
}
