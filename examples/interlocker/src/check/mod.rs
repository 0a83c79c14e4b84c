//! Checks names and types, and writes the code as it goes. Code with a fault is never run.

mod expressions;

use std::collections::HashMap;

use crate::code::{self, Instruction, Slot};
use crate::tree::{
    Arithmetic, Assignment, Expression, File, Form, Function, Order, Statement, Variable,
};
use crate::value::{BOOL, INT, TEXT, TEXTS, Type};
use crate::words::{Place, Word};
use crate::{Fault, Program, Value};

const REQUEST_ROUTE: &str =
    "def request_route(string source, string destination, string train): string";
const DRIVE_ROUTE: &str = "def drive_route(string route, string train, string segments[])";

#[derive(Clone, Copy)]
struct Binding {
    slot: Slot,
    of_type: Type,
    line: usize,
}

struct Checker<'a, 'c> {
    file: &'c File<'a>,
    numbers: &'c HashMap<&'a str, usize>,
    faults: &'c mut Vec<Fault>,
    result: Type,
    /// Whether the expression that is being checked must give an `int`.
    wants_int: bool,
    /// For each name, the innermost comes last.
    bindings: HashMap<&'a str, Vec<Binding>>,
    /// For each open block, its first slot and its names.
    blocks: Vec<(usize, Vec<&'a str>)>,
    /// For each open loop, the jumps that leave it.
    breaks: Vec<Vec<usize>>,
    function: code::Function,
}

/// It is `None` only after a fault.
pub fn program(file: &File, faults: &mut Vec<Fault>) -> Option<Program> {
    let mut numbers = HashMap::new();
    for (number, Function { name, .. }) in file.functions.iter().enumerate() {
        let first = *numbers.entry(name.text).or_insert(number);
        if first != number {
            let line = file.functions[first].name.place.line;
            faults.push(
                name.place.fault(format!("{} is defined in line {line} already", name.shown())),
            );
        }
    }
    let mut entry = |name: &str, parameters: [Type; 3], result: Type, form: &str| {
        let number = *numbers.get(name)?;
        let function = &file.functions[number];
        let fits = function.signature.as_ref().is_none_or(|own| {
            own.result == result && own.parameters.iter().map(|own| own.of_type).eq(parameters)
        });
        faults.extend(
            (!fits).then(|| function.name.place.fault(format!("expected the types of `{form}`"))),
        );
        Some(number)
    };
    let request_route = entry("request_route", [TEXT; 3], TEXT, REQUEST_ROUTE);
    let drive_route = entry("drive_route", [TEXT, TEXT, TEXTS], Type::Nothing, DRIVE_ROUTE);
    if request_route.is_none() {
        faults.push(Place::START.fault(format!("the file has no `{REQUEST_ROUTE}`")));
    }
    let check = |function| {
        let checker = Checker {
            file,
            numbers: &numbers,
            faults,
            result: Type::Nothing,
            wants_int: false,
            bindings: HashMap::new(),
            blocks: vec![(0, Vec::new())],
            breaks: Vec::new(),
            function: code::Function::default(),
        };
        checker.function(function)
    };
    let functions = file.functions.iter().map(check).collect();
    Some(Program {
        functions,
        request_route: request_route?,
        drive_route,
        has_module: file.has_module,
    })
}

impl<'a> Checker<'a, '_> {
    fn fault(&mut self, place: Place, message: String) -> Type {
        self.faults.push(place.fault(message));
        Type::Unknown
    }

    /// Gives the instruction's index.
    fn write(&mut self, instruction: Instruction, place: Place) -> usize {
        self.function.code.push((instruction, place.line));
        self.function.code.len() - 1
    }

    /// Lets the `jump` lead to what is written next.
    fn land(&mut self, jump: usize) {
        let here = self.function.code.len();
        if let Instruction::Jump(goal) | Instruction::JumpIf(_, goal) =
            &mut self.function.code[jump].0
        {
            *goal = here;
        }
    }

    fn new_slot(&mut self) -> Slot {
        self.function.slots += 1;
        Slot(self.function.slots - 1)
    }

    fn declare(&mut self, Variable { name, of_type }: Variable<'a>) -> Slot {
        let slot = self.new_slot();
        let Some((first_slot, names)) = self.blocks.last_mut() else { return slot };
        names.push(name.text);
        let bindings = self.bindings.entry(name.text).or_default();
        let twin = bindings.last().copied().filter(|twin| twin.slot.0 >= *first_slot);
        bindings.push(Binding { slot, of_type, line: name.place.line });
        if let Some(Binding { line, .. }) = twin {
            self.fault(name.place, format!("{} is declared in line {line} already", name.shown()));
        }
        slot
    }

    fn variable(&mut self, name: Word) -> (Slot, Type) {
        match self.bindings.get(name.text).and_then(|bindings| bindings.last()) {
            Some(binding) => (binding.slot, binding.of_type),
            None => (
                Slot(0),
                self.fault(name.place, format!("there is no variable {} here", name.shown())),
            ),
        }
    }

    fn function(mut self, Function { name, signature, body }: &Function<'a>) -> code::Function {
        let Some(signature) = signature else { return self.function };
        self.result = signature.result;
        self.function.parameters = signature.parameters.len();
        for &parameter in &signature.parameters {
            self.declare(parameter);
        }
        if !self.statements(body) && self.result != Type::Nothing {
            let message =
                format!("{} gives {}, but can end without a `return`", name.shown(), self.result);
            self.fault(name.place, message);
        }
        self.leave(name.place, None);
        self.function
    }

    /// Tells whether no way leads on to what follows them.
    fn statements(&mut self, statements: &[Statement<'a>]) -> bool {
        statements.iter().fold(false, |leaves, statement| self.statement(statement) | leaves)
    }

    /// The same, in a scope of their own, whose `first` variable takes the value on the stack.
    fn block(&mut self, first: Option<Variable<'a>>, statements: &[Statement<'a>]) -> bool {
        self.blocks.push((self.function.slots, Vec::new()));
        if let Some(variable) = first {
            let slot = self.declare(variable);
            self.write(Instruction::Store(slot), variable.name.place);
        }
        let leaves = self.statements(statements);
        for name in self.blocks.pop().into_iter().flat_map(|(_, names)| names) {
            self.bindings.get_mut(name).and_then(Vec::pop);
        }
        leaves
    }

    fn statement(&mut self, statement: &Statement<'a>) -> bool {
        match statement {
            Statement::Declare(variable, value) => {
                if let Some(value) = value {
                    self.expect(variable.of_type, value);
                } else {
                    self.write(Instruction::Push(variable.of_type.empty()), variable.name.place);
                }
                let slot = self.declare(*variable);
                self.write(Instruction::Store(slot), variable.name.place);
            }
            Statement::Assign(assignment) => self.assignment(assignment),
            Statement::Call(call) => {
                self.expression(call);
                self.write(Instruction::Discard, call.place);
            }
            Statement::If(condition, then, otherwise) => {
                let to_otherwise = self.jump_unless(condition);
                let leaves = self.block(None, then);
                let to_end = self.write(Instruction::Jump(0), condition.place);
                self.land(to_otherwise);
                let other_leaves = self.block(None, otherwise);
                self.land(to_end);
                return leaves && other_leaves;
            }
            Statement::While(condition, body) => {
                let start = self.function.code.len();
                let exit = self.jump_unless(condition);
                let has_break = self.loop_body(start, exit, None, body, condition.place);
                return !has_break && matches!(condition.form, Form::Literal(Value::Bool(true), _));
            }
            Statement::For(variable, array, body) => self.for_each(*variable, array, body),
            Statement::Return(place, value) => {
                self.leave(*place, value.as_ref());
                return true;
            }
            Statement::Break(place) => {
                let jump = self.write(Instruction::Jump(0), *place);
                match self.breaks.last_mut() {
                    Some(jumps) => jumps.push(jump),
                    None => drop(self.fault(*place, "this `break` is in no loop".to_owned())),
                }
            }
            // It may have been a `return`.
            Statement::Broken => return true,
        }
        false
    }

    fn jump_unless(&mut self, condition: &Expression<'a>) -> usize {
        self.expect(BOOL, condition);
        self.write(Instruction::JumpIf(false, 0), condition.place)
    }

    /// Tells whether it has a `break`.
    fn loop_body(
        &mut self,
        start: usize,
        exit: usize,
        variable: Option<Variable<'a>>,
        body: &[Statement<'a>],
        place: Place,
    ) -> bool {
        self.breaks.push(Vec::new());
        self.block(variable, body);
        self.write(Instruction::Jump(start), place);
        let breaks = self.breaks.pop().unwrap_or_default();
        breaks.iter().chain([&exit]).for_each(|&jump| self.land(jump));
        !breaks.is_empty()
    }

    fn for_each(
        &mut self,
        variable: Option<Variable<'a>>,
        array: &Expression<'a>,
        body: &[Statement<'a>],
    ) {
        use Instruction::{Duplicate, Length, Load, LoadItem, Push, Store};
        let Some(variable) = variable else { return };
        let place = array.place;
        // A variable is read in place, so that the loop sees what its body changes.
        let (items, found) = if let Form::Variable(name) = array.form {
            self.variable(name)
        } else {
            let found = self.expression(array);
            let slot = self.new_slot();
            self.write(Store(slot), place);
            (slot, found)
        };
        let item = self.item_of(found, place);
        let index = self.new_slot();
        self.write(Push(Value::Int(-1)), place);
        self.write(Store(index), place);
        let start = self.write(Load(index), place);
        let add = Instruction::Arithmetic(Arithmetic::Add);
        let is_less = Instruction::Order(Order::Less);
        for instruction in
            [Push(Value::Int(1)), add, Duplicate, Store(index), Length(items), is_less]
        {
            self.write(instruction, place);
        }
        let exit = self.write(Instruction::JumpIf(false, 0), place);
        self.write(Load(index), place);
        self.write(LoadItem(items), place);
        self.convert(item, variable.of_type, place);
        self.loop_body(start, exit, Some(variable), body, place);
    }

    fn assignment(&mut self, Assignment { name, index, operator, value }: &Assignment<'a>) {
        let place = name.place;
        let (slot, mut wanted) = self.variable(*name);
        if let Some(index) = index {
            wanted = self.item_of(wanted, place);
            self.expect(INT, index);
        }
        if let Some((operator, sign)) = *operator {
            if index.is_some() {
                self.write(Instruction::Duplicate, place);
                self.write(Instruction::LoadItem(slot), place);
            } else {
                self.write(Instruction::Load(slot), place);
            }
            let found = self.operation(wanted, operator, sign, value);
            self.convert(found, wanted, value.place);
        } else {
            self.expect(wanted, value);
        }
        let store = if index.is_some() { Instruction::StoreItem } else { Instruction::Store };
        self.write(store(slot), place);
    }

    fn leave(&mut self, place: Place, value: Option<&Expression<'a>>) {
        match value {
            None => drop(self.write(Instruction::Push(Type::Nothing.empty()), place)),
            Some(value) if self.result == Type::Nothing => {
                let message = "this function has no result type, so its `return` takes no value";
                self.fault(value.place, message.to_owned());
            }
            Some(value) => self.expect(self.result, value),
        }
        self.write(Instruction::Return, place);
    }
}
