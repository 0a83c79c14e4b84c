"""Runs a function block of IEC 61131-3 from blark's parse tree, and knows nothing of tables.

It is as strict as the standard: types do not mix, a literal must fit its type, case does not
matter, and variables keep their values between calls. What it does not know is a `Fault`.
"""

import functools
import operator
import re
import struct

import blark
from lark import Tree

WORDS = {"BYTE": 8, "WORD": 16, "DWORD": 32, "LWORD": 64}
SIGNED = {"SINT": 8, "INT": 16, "DINT": 32, "LINT": 64}
RANGES = (
    {name: range(2**bits) for name, bits in WORDS.items()}
    | {"U" + name: range(2**bits) for name, bits in SIGNED.items()}
    | {name: range(-(2 ** (bits - 1)), 2 ** (bits - 1)) for name, bits in SIGNED.items()}
    | {"LTIME": range(-(2**63), 2**63)}
)
INITIAL = dict.fromkeys(RANGES, 0) | {"BOOL": False, "REAL": 0.0, "LREAL": 0.0, "WSTRING": b""}
# The types that a literal with no type of its own can take.
LITERALS = {"integer": {*SIGNED, *("U" + name for name in SIGNED)}, "real": {"REAL", "LREAL"}}
LOGIC = {"AND": operator.and_, "OR": operator.or_}
EQUALITY = {"=": operator.eq, "<>": operator.ne}
ORDER = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


class Fault(Exception):
    """A PLC would refuse the code, or this runtime does not know it."""


def require(holds, fault):
    if not holds:
        raise Fault(fault)


def single(number):
    return struct.unpack("f", struct.pack("f", number))[0]


def wide(text):
    """A `WSTRING`, which is ordered by its 16-bit units."""
    return text.encode("utf-16-be", "surrogatepass")


def parts(tree):
    return [child for child in tree.children if child is not None]


def word(tree):
    """The first token of a tree."""
    return word(parts(tree)[0]) if isinstance(tree, Tree) else tree.upper()


class Block:
    """One instance of the one function block in `source`."""

    def __init__(self, source):
        tree = blark.get_parser().parse(source, start="iec_source")
        self.enums = {}
        for declaration in tree.find_data("enumerated_type_declaration"):
            values = declaration.find_data("enumerated_value")
            self.enums[word(declaration)] = [word(value) for value in values]
        self.variants = {value: ty for ty, values in self.enums.items() for value in values}
        require(len(self.variants) == sum(map(len, self.enums.values())), "an enum value twice")
        (block,) = tree.find_data("function_block_type_declaration")
        self.types = {}
        self.values = {}
        self.inputs = self.declare(block, "input_declarations")
        self.outputs = self.declare(block, "output_declarations")
        self.body = self.statement(parts(block)[-2])

    def declare(self, block, section):
        (declarations,) = block.find_data(section)
        names = []
        for declaration in declarations.find_data("var1_init_decl"):
            name, ty = map(word, parts(declaration))
            require(name not in self.types and name not in self.variants, f"{name} twice")
            require(re.fullmatch(r"[A-Z](_?[A-Z0-9])*", name), f"{name} is no identifier")
            require(ty in INITIAL or ty in self.enums, f"{ty} is no type")
            self.types[name] = ty
            self.values[name] = self.enums[ty][0] if ty in self.enums else INITIAL[ty]
            names.append(name)
        return names

    def call(self, inputs):
        for name, value in inputs.items():
            require(name in self.inputs, f"{name} is no input")
            self.values[name] = self.held(value, self.types[name])
        self.body()

    def held(self, value, ty):
        """`value` as a variable of type `ty` holds it."""
        if ty in self.enums:
            require(value in self.enums[ty], f"{value} is no {ty}")
        else:
            is_of_type = type(value) is type(INITIAL[ty])
            require(is_of_type and (ty not in RANGES or value in RANGES[ty]), f"{value} is no {ty}")
        return single(value) if ty == "REAL" else value

    def statement(self, tree):
        """A function that runs it, and tells whether it met a `RETURN`."""
        children = parts(tree)
        match tree.data:
            case "statement_list":
                steps = [self.statement(child) for child in children]
                return lambda: any(step() for step in steps)
            case "return_statement":
                return lambda: True
            case "assignment_statement":
                target, _, source = children
                name = word(target)
                require(name in self.outputs, f"{name} is no output")
                value = self.typed(self.expression(source), self.types[name])
                return lambda: self.values.update({name: value()})
            case "if_statement":
                clauses = [children[:2], *map(parts, children[2:])]
                arms = [
                    (self.typed(self.expression(test), "BOOL"), self.statement(body))
                    for test, body in clauses
                ]
                return lambda: next((body() for test, body in arms if test()), False)
        raise Fault(f"unknown statement: {tree.data}")

    def typed(self, expression, wanted):
        ty, value = expression
        if wanted in LITERALS.get(ty, ()):
            constant = self.held(value(), wanted)
            return lambda: constant
        require(ty == wanted, f"{ty} where {wanted} is needed")
        return value

    def expression(self, tree):
        """Its type, and a function that gives its value. blark's tree has the precedence."""
        children = parts(tree)
        match tree.data, children:
            case "variable_name", [name] if name.upper() in self.variants:
                return self.variants[name.upper()], name.upper
            case "variable_name", [name] if name.upper() in self.types:
                return self.types[name.upper()], functools.partial(self.values.get, name.upper())
            case "constant", [literal]:
                ty, value = constant(literal)
                return ty, lambda: value
            case "function_call", [name, *arguments]:
                values = [self.expression(*parts(argument)) for argument in arguments]
                return self.function(word(name), values)
            case "unary_expression", [sign, operand]:
                ty, value = self.expression(operand)
                if (sign.upper(), ty) == ("NOT", "BOOL"):
                    return ty, lambda: not value()
                require(sign == "-" and ty in LITERALS, f"{sign} of {ty}")
                return ty, lambda: -value()
            case kind, [first, *rest] if "expression" in kind:
                left = self.expression(first)
                for sign, right in zip(rest[::2], rest[1::2], strict=True):
                    left = self.binary(left, sign.upper(), self.expression(right))
                return left
        raise Fault(f"unknown expression: {tree}")

    def binary(self, left, sign, right):
        ty = right[0] if left[0] in LITERALS else left[0]
        first = self.typed(left, ty)
        second = self.typed(right, ty)
        is_logic = sign in LOGIC and (ty == "BOOL" or ty in WORDS)
        is_comparison = sign in EQUALITY or sign in ORDER and ty not in self.enums
        require(is_logic or is_comparison, f"{sign} of {ty}")
        apply = (LOGIC | EQUALITY | ORDER)[sign]
        return ty if is_logic else "BOOL", lambda: apply(first(), second())

    def function(self, name, arguments):
        match name.split("_TO_"), arguments:
            case ["SHR"], [(ty, bits), count] if ty in WORDS:
                places = self.typed(count, "UINT")
                return ty, lambda: bits() >> places()
            case [source, target], [argument] if source in WORDS and target in RANGES:
                value = self.typed(argument, source)
                return target, lambda: self.held(value(), target)
        raise Fault(f"unknown function: {name}")


def constant(literal):
    match literal.data, parts(literal):
        case "true" | "false", _:
            return "BOOL", literal.data == "true"
        case "integer_literal", [digits] if digits.data in ("integer", "signed_integer"):
            return "integer", int(word(digits))
        case "real_literal", [digits] if "." in digits:
            return "real", float(digits)
        case "hex_bit_string_literal", [ty, digits] if int(digits, 16) in RANGES[word(ty)]:
            return word(ty), int(digits, 16)
        case "string_literal", [text] if re.fullmatch(r'"([^$"]|\$[0-9A-F]{4})*"', text):
            return "WSTRING", wide(re.sub(r"\$(.{4})", lambda it: chr(int(it[1], 16)), text[1:-1]))
    raise Fault(f"bad literal: {literal}")
