//! Runs checked code. Its work is counted, never timed, so that a call ends alike on every machine.

use std::cmp::Ordering;
use std::rc::Rc;

use crate::code::{Function, Instruction, Slot};
use crate::tree::{Arithmetic, Order};
use crate::{Halt, Railway, Value};

const MOST_STEPS: usize = 20_000_000;
const MOST_CALLS: usize = 1_000;
/// The variables and operands of all open calls.
const MOST_VALUES: usize = 1_000_000;
/// The steps that each item of a new array counts for, which bounds their memory.
const ITEM_STEPS: usize = 8;

#[derive(Clone)]
enum Cell {
    Own(Value),
    /// The index of the cell that holds the array.
    Lent(usize),
}

#[derive(Clone, Copy)]
struct Frame<'a> {
    function: &'a Function,
    /// The index of its next instruction.
    next: usize,
    /// The index of its first slot.
    base: usize,
}

struct Machine<'a> {
    functions: &'a [Function],
    railway: &'a mut dyn Railway,
    stack: Vec<Cell>,
    frame: Frame<'a>,
    callers: Vec<Frame<'a>>,
    steps: usize,
}

pub fn run(
    functions: &[Function],
    entry: usize,
    arguments: [Value; 3],
    railway: &mut dyn Railway,
) -> Result<Value, Halt> {
    let function = &functions[entry];
    let mut stack = Vec::from(arguments.map(Cell::Own));
    stack.resize(function.slots, Cell::Own(Value::Bool(false)));
    let frame = Frame { function, next: 0, base: 0 };
    let mut machine = Machine { functions, railway, stack, frame, callers: Vec::new(), steps: 0 };
    loop {
        let (instruction, line) = &machine.frame.function.code[machine.frame.next];
        machine.frame.next += 1;
        machine.steps += 1;
        if matches!(instruction, Instruction::Return) && machine.callers.is_empty() {
            return Ok(machine.pop());
        }
        machine.step(instruction).map_err(|message| Halt { line: *line, message })?;
    }
}

impl Machine<'_> {
    fn pop(&mut self) -> Value {
        match self.stack.pop() {
            Some(Cell::Own(value)) => value,
            Some(Cell::Lent(index)) => self.value(index).clone(),
            None => unreachable!("checked code has pushed each operand"),
        }
    }

    fn pop_many(&mut self, count: usize) -> Vec<Value> {
        let mut values: Vec<Value> = (0..count).map(|_| self.pop()).collect();
        values.reverse();
        values
    }

    fn value(&mut self, index: usize) -> &mut Value {
        match &mut self.stack[index] {
            Cell::Own(value) => value,
            Cell::Lent(_) => unreachable!("only the owner of an array is lent"),
        }
    }

    fn owner(&self, Slot(slot): Slot) -> usize {
        let index = self.frame.base + slot;
        if let Cell::Lent(owner) = self.stack[index] { owner } else { index }
    }

    fn variable(&mut self, slot: Slot) -> &mut Value {
        self.value(self.owner(slot))
    }

    /// Takes an index into the array in `slot`.
    fn index(&mut self, slot: Slot) -> Result<usize, String> {
        let index = self.pop().int();
        let length = self.variable(slot).items().len();
        let fitting = usize::try_from(index).ok().filter(|&index| index < length);
        fitting.ok_or_else(|| {
            format!("the index {index} is out of range for an array of length {length}")
        })
    }

    /// Asked where code repeats, so that the line is that of the loop or the call.
    fn may_go_on(&self) -> Result<(), String> {
        if self.steps > MOST_STEPS {
            return Err(format!(
                "the call passes the limit of {MOST_STEPS} steps, as in an endless loop"
            ));
        }
        Ok(())
    }

    fn step(&mut self, instruction: &Instruction) -> Result<(), String> {
        match *instruction {
            Instruction::Discard => drop(self.pop()),
            Instruction::Duplicate => self.stack.extend_from_within(self.stack.len() - 1..),
            Instruction::Store(slot) => *self.variable(slot) = self.pop(),
            Instruction::Lend(slot) => self.stack.push(Cell::Lent(self.owner(slot))),
            Instruction::StoreItem(slot) => self.store_item(slot)?,
            Instruction::Jump(goal) => {
                if goal < self.frame.next {
                    self.may_go_on()?;
                }
                self.frame.next = goal;
            }
            Instruction::JumpIf(wanted, goal) => {
                if self.pop().is_true() == wanted {
                    self.frame.next = goal;
                }
            }
            Instruction::Call(number) => self.call(number)?,
            Instruction::Return => {
                let result = self.pop();
                self.stack.truncate(self.frame.base);
                self.stack.push(Cell::Own(result));
                self.frame = self.callers.pop().unwrap_or(self.frame);
            }
            _ => {
                let value = self.compute(instruction)?;
                self.stack.push(Cell::Own(value));
            }
        }
        Ok(())
    }

    /// The instructions that give a value.
    #[expect(clippy::cast_possible_truncation, reason = "`ToInt` cuts the fraction off, as C does")]
    fn compute(&mut self, instruction: &Instruction) -> Result<Value, String> {
        Ok(match *instruction {
            Instruction::Push(ref value) => value.clone(),
            Instruction::Load(slot) => self.variable(slot).clone(),
            Instruction::LoadItem(slot) => {
                let index = self.index(slot)?;
                self.variable(slot).items()[index].clone()
            }
            Instruction::Length(slot) => {
                Value::Int(self.variable(slot).items().len().try_into().unwrap_or(i32::MAX))
            }
            Instruction::Array(count) => {
                self.steps += ITEM_STEPS * count;
                Value::Array(Rc::new(self.pop_many(count)))
            }
            Instruction::ToFloat => Value::Float(self.pop().float()),
            Instruction::ToInt => Value::Int(self.pop().float() as i32),
            Instruction::Not => Value::Bool(!self.pop().is_true()),
            Instruction::Negate => match self.pop() {
                Value::Float(float) => Value::Float(-float),
                int => Value::Int(whole(Arithmetic::Subtract, 0, int.int())?),
            },
            Instruction::Equal => Value::Bool(match (self.pop(), self.pop()) {
                (right @ (Value::Int(_) | Value::Float(_)), left) => {
                    compare(&left, &right).is_some_and(Ordering::is_eq)
                }
                (right, left) => left == right,
            }),
            Instruction::Order(order) => {
                let right = self.pop();
                Value::Bool(compare(&self.pop(), &right).is_some_and(match order {
                    Order::Less => Ordering::is_lt,
                    Order::AtMost => Ordering::is_le,
                    Order::Greater => Ordering::is_gt,
                    Order::AtLeast => Ordering::is_ge,
                }))
            }
            Instruction::Arithmetic(operator) => match (self.pop(), self.pop()) {
                (Value::Int(right), Value::Int(left)) => Value::Int(whole(operator, left, right)?),
                (right, left) => Value::Float(fractional(operator, left.float(), right.float())),
            },
            Instruction::Builtin(builtin, count) => {
                let arguments = self.pop_many(count);
                let mut work = 1;
                let result = builtin.call(&arguments, self.railway, &mut work);
                self.spend_on_items(work)?;
                result
            }
            _ => unreachable!("`step` runs the others"),
        })
    }

    /// Code with no loop can copy much too. Its limit is later, so that a loop is still blamed first.
    fn spend_on_items(&mut self, count: usize) -> Result<(), String> {
        self.steps += count * ITEM_STEPS;
        if self.steps > MOST_STEPS + MOST_STEPS / 10 { self.may_go_on() } else { Ok(()) }
    }

    fn store_item(&mut self, slot: Slot) -> Result<(), String> {
        let value = self.pop();
        let index = self.index(slot)?;
        let Value::Array(items) = self.variable(slot) else { return Ok(()) };
        let copied = if Rc::strong_count(items) > 1 { items.len() } else { 0 };
        Rc::make_mut(items)[index] = value;
        self.spend_on_items(copied)
    }

    fn call(&mut self, number: usize) -> Result<(), String> {
        let function = &self.functions[number];
        let base = self.stack.len() - function.parameters;
        self.steps += function.slots;
        self.may_go_on()?;
        if self.callers.len() == MOST_CALLS {
            return Err(format!("the recursion is deeper than the limit of {MOST_CALLS} calls"));
        }
        if base + function.slots > MOST_VALUES {
            return Err(format!("the open calls hold more than the limit of {MOST_VALUES} values"));
        }
        self.stack.resize(base + function.slots, Cell::Own(Value::Bool(false)));
        self.callers.push(std::mem::replace(&mut self.frame, Frame { function, next: 0, base }));
        Ok(())
    }
}

/// A `float` holds every `int` exactly.
fn compare(left: &Value, right: &Value) -> Option<Ordering> {
    left.float().partial_cmp(&right.float())
}

fn whole(operator: Arithmetic, left: i32, right: i32) -> Result<i32, String> {
    let result = match operator {
        Arithmetic::Divide | Arithmetic::Remainder if right == 0 => {
            return Err(format!("division by zero: {left} is divided by 0"));
        }
        Arithmetic::Add => left.checked_add(right),
        Arithmetic::Subtract => left.checked_sub(right),
        Arithmetic::Multiply => left.checked_mul(right),
        Arithmetic::Divide => left.checked_div(right),
        Arithmetic::Remainder => left.checked_rem(right),
    };
    result.ok_or_else(|| format!("overflow: an `int` is limited to {} to {}", i32::MIN, i32::MAX))
}

fn fractional(operator: Arithmetic, left: f64, right: f64) -> f64 {
    match operator {
        Arithmetic::Add => left + right,
        Arithmetic::Subtract => left - right,
        Arithmetic::Multiply => left * right,
        Arithmetic::Divide => left / right,
        Arithmetic::Remainder => left % right,
    }
}
