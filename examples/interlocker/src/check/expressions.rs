//! The types of expressions. An `int` may stand for a `float`, and nothing else is converted.

use super::Checker;
use crate::Field;
use crate::code::Instruction;
use crate::library::{Builtin, LIBRARY};
use crate::tree::{Expression, Form, Operator};
use crate::value::{BOOL, FLOAT, INT, Type};
use crate::words::{Place, Word};

impl<'a> Checker<'a, '_> {
    pub(super) fn expect(&mut self, wanted: Type, expression: &Expression<'a>) {
        let place = expression.place;
        if let (Form::Array(items), Type::Array(_) | Type::Unknown) = (&expression.form, wanted) {
            let item = self.item_of(wanted, place);
            for own in items {
                self.expect(item, own);
            }
            self.write(Instruction::Array(items.len()), place);
        } else {
            let outer = std::mem::replace(&mut self.wants_int, wanted == INT);
            let found = self.expression(expression);
            self.wants_int = outer;
            self.convert(found, wanted, place);
        }
    }

    pub(super) fn convert(&mut self, found: Type, wanted: Type, place: Place) {
        if (found, wanted) == (INT, FLOAT) {
            self.write(Instruction::ToFloat, place);
        } else if found != wanted && found != Type::Unknown && wanted != Type::Unknown {
            self.fault(place, format!("expected {wanted}, found {found}"));
        }
    }

    pub(super) fn item_of(&mut self, array: Type, place: Place) -> Type {
        match array {
            Type::Array(scalar) => Type::One(scalar),
            Type::Unknown => array,
            Type::One(_) | Type::Nothing => {
                self.fault(place, format!("expected an array, found {array}"))
            }
        }
    }

    pub(super) fn expression(&mut self, Expression { form, place }: &Expression<'a>) -> Type {
        let (instruction, of_type) = match form {
            Form::Literal(value, of_type) => (Instruction::Push(value.clone()), *of_type),
            Form::Array(items) => (Instruction::Array(items.len()), self.array(items, *place)),
            Form::Variable(name) => {
                let (slot, of_type) = self.variable(*name);
                (Instruction::Load(slot), of_type)
            }
            Form::Item(name, index) => {
                let (slot, array) = self.variable(*name);
                self.expect(INT, index);
                (Instruction::LoadItem(slot), self.item_of(array, name.place))
            }
            Form::Length(name) => {
                let (slot, array) = self.variable(*name);
                self.item_of(array, name.place);
                (Instruction::Length(slot), INT)
            }
            Form::Not(operand) => {
                self.expect(BOOL, operand);
                (Instruction::Not, BOOL)
            }
            Form::Negative(operand) => (Instruction::Negate, self.number(operand)),
            Form::Chain(first, rest) => {
                let mut left = self.expression(first);
                for (operator, sign, right) in rest {
                    left = self.operation(left, *operator, *sign, right);
                }
                return left;
            }
            Form::Call(name, arguments) => return self.call(*name, arguments, *place),
            Form::Builtin(builtin, arguments) => return self.builtin(*builtin, arguments, *place),
            Form::Broken => return Type::Unknown,
        };
        self.write(instruction, *place);
        of_type
    }

    fn number(&mut self, operand: &Expression<'a>) -> Type {
        match self.expression(operand) {
            number @ (INT | FLOAT | Type::Unknown) => number,
            other => self.fault(operand.place, format!("expected a number, found {other}")),
        }
    }

    /// One whose type nothing asks for has that of its first item.
    fn array(&mut self, items: &[Expression<'a>], place: Place) -> Type {
        let Some((first, others)) = items.split_first() else {
            return self.fault(place, "an empty array has no type here".to_owned());
        };
        let array = match self.expression(first) {
            Type::One(scalar) => Type::Array(scalar),
            Type::Unknown => Type::Unknown,
            other => self.fault(first.place, format!("an item of an array cannot be {other}")),
        };
        let item = self.item_of(array, place);
        for own in others {
            self.expect(item, own);
        }
        array
    }

    /// The left operand is on the stack already.
    pub(super) fn operation(
        &mut self,
        left: Type,
        operator: Operator,
        sign: Word,
        right: &Expression<'a>,
    ) -> Type {
        let place = sign.place;
        let shortcut = matches!(operator, Operator::Or | Operator::And).then(|| {
            self.write(Instruction::Duplicate, place);
            let jump = self.write(Instruction::JumpIf(operator == Operator::Or, 0), place);
            self.write(Instruction::Discard, place);
            jump
        });
        let right = self.expression(right);
        match operator {
            Operator::Or | Operator::And => shortcut.into_iter().for_each(|jump| self.land(jump)),
            Operator::Equal | Operator::Unequal => drop(self.write(Instruction::Equal, place)),
            Operator::Order(order) => drop(self.write(Instruction::Order(order), place)),
            Operator::Arithmetic(own) => drop(self.write(Instruction::Arithmetic(own), place)),
        }
        if operator == Operator::Unequal {
            self.write(Instruction::Not, place);
        }
        result_of(operator, left, right).unwrap_or_else(|takes| {
            self.fault(place, format!("{} takes {takes}, and not {left} and {right}", sign.shown()))
        })
    }

    fn call(&mut self, name: Word, arguments: &[Expression<'a>], place: Place) -> Type {
        let Some(&number) = self.numbers.get(name.text) else {
            if let Some(&(_, builtin)) = LIBRARY.iter().find(|(own, _)| *own == name.text) {
                return self.builtin(builtin, arguments, place);
            }
            self.unexpected(arguments);
            return self.fault(name.place, format!("there is no function {}", name.shown()));
        };
        let Some(signature) = &self.file.functions[number].signature else {
            self.unexpected(arguments);
            return Type::Unknown;
        };
        self.arguments(signature.parameters.iter().map(|own| own.of_type), arguments, place);
        self.write(Instruction::Call(number), place);
        signature.result
    }

    fn builtin(&mut self, builtin: Builtin, arguments: &[Expression<'a>], place: Place) -> Type {
        let (parameters, result) = builtin.signature();
        self.arguments(parameters.into_iter(), arguments, place);
        self.write(Instruction::Builtin(builtin, arguments.len()), place);
        // It was an `int` in earlier versions of the language.
        if self.wants_int && matches!(builtin, Builtin::Config(Field::BlockLimit)) {
            self.write(Instruction::ToInt, place);
            return INT;
        }
        result
    }

    fn arguments(
        &mut self,
        wanted: impl ExactSizeIterator<Item = Type>,
        arguments: &[Expression<'a>],
        place: Place,
    ) {
        let count = wanted.len();
        if count != arguments.len() {
            let plural = if count == 1 { "" } else { "s" };
            self.fault(
                place,
                format!("expected {count} argument{plural}, found {}", arguments.len()),
            );
            return self.unexpected(arguments);
        }
        for (wanted, argument) in wanted.zip(arguments) {
            if let (Type::Array(_), Form::Variable(name)) = (wanted, &argument.form) {
                let (slot, found) = self.variable(*name);
                self.convert(found, wanted, argument.place);
                self.write(Instruction::Lend(slot), argument.place);
            } else {
                self.expect(wanted, argument);
            }
        }
    }

    /// Arguments of a faulty call may have faults of their own.
    fn unexpected(&mut self, arguments: &[Expression<'a>]) {
        for argument in arguments {
            self.expect(Type::Unknown, argument);
        }
    }
}

/// The error is what the operator takes.
fn result_of(operator: Operator, left: Type, right: Type) -> Result<Type, &'static str> {
    let are_numbers = matches!((left, right), (INT | FLOAT, INT | FLOAT));
    let are_alike = left == right && matches!(left, Type::One(_));
    let (fits, takes, result) = match operator {
        Operator::Or | Operator::And => (are_alike && left == BOOL, "two `bool`s", BOOL),
        Operator::Equal | Operator::Unequal => {
            (are_numbers || are_alike, "two numbers, two `bool`s or two `string`s", BOOL)
        }
        Operator::Order(_) => (are_numbers, "two numbers", BOOL),
        Operator::Arithmetic(_) if !are_numbers => (false, "two numbers", Type::Unknown),
        Operator::Arithmetic(_) => (true, "", if are_alike { left } else { FLOAT }),
    };
    if fits || left == Type::Unknown || right == Type::Unknown { Ok(result) } else { Err(takes) }
}
