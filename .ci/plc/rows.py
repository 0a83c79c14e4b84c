"""Random condition rows. A cell has a test, but only so that tables can be made sound."""

import json
import math
from dataclasses import dataclass, field
from typing import Callable

from runtime import single

# Each constant's type, its Rust, and its value.
CONSTANTS = {
    "LOW": ("u16", "10", 10),
    "HIGH": ("u16", "500", 500),
    "COLD": ("f32", "-0.1", single(-0.1)),
    "WARM": ("f32", "20.5", 20.5),
    "SHORT": ("Duration", "Duration::from_nanos(5)", 5),
    "LONG": ("Duration", "Duration::from_secs(7)", 7 * 10**9),
    "CODE": ("u8", "7", 7),
    "GREETING": ("&str", '"hello"', "hello"),
    "LOCKED": ("u16", "0x8000", 0x8000),
}
SIDES = ["Left", "Right", "Middle", "Unknown"]
TEXTS = ["", "low", "Low", 'a"$b', "(* é😀", "it's"]
# For each type, the numbers that cells mention.
BOUNDS = {
    "u8": [0, 1, 9, 255],
    "i8": [-128, -1, 0, 127],
    "i16": [-7, 0, 300],
    "u32": [1, 2**31, 2**32 - 1],
    "i64": [-(2**63), -1, 2**53 + 1],
    "u64": [0, 2**63, 2**64 - 1],
    "f32": [-1.5, 0.0, 0.1, 1e20],
    "f64": [-1e-7, 0.0, 0.1, 1e300],
    "char": ["$", "a", "é"],
}


@dataclass
class Cell:
    text: str
    matches: Callable


DASH = Cell("-", lambda _: True)


@dataclass
class Variable:
    name: str
    ty: str
    samples: list


@dataclass
class Row:
    kind: str
    variable: Variable
    stub: str
    cell: Callable
    # The row as an assumption names it.
    subject: str
    axioms: list = field(default_factory=list)


def rust(value, ty):
    """A Rust expression for a sample."""
    match ty:
        case "bool" | "&str":
            return json.dumps(value, ensure_ascii=False)
        case "char":
            return f"'\\u{{{ord(value):x}}}'"
        case "f32" | "f64" if not math.isfinite(value):
            return f"{ty}::" + {"nan": "NAN", "inf": "INFINITY"}.get(str(value), "NEG_INFINITY")
        case "Duration":
            return f"Duration::from_nanos({value})"
    return f"{ty}::{value}" if isinstance(value, str) else str(value)


def around(value, ty):
    """A bound, and its neighbours."""
    if ty == "char":
        return [chr(ord(value) + step) for step in (-1, 0, 1)]
    if ty == "f64":
        return [math.nextafter(value, -math.inf), value, math.nextafter(value, math.inf)]
    if ty == "f32":
        step = 2.0 ** max(math.frexp(value)[1] - 24, -149) if value else 2.0**-149
        return [single(value - step), value, single(value + step)]
    bits = 63 if ty == "Duration" else int(ty[1:])
    least = -(2 ** (bits - 1)) if ty[0] == "i" else 0
    near = (least, value - 1, value, value + 1, least + 2**bits - 1)
    return [number for number in near if least <= number < least + 2**bits]


def samples(points, ty):
    values = sorted({near for _, value in points for near in around(value, ty)})
    if ty == "char":
        return values + ["\uff21", "😀"]
    return values + ([-0.0, math.inf, -math.inf, math.nan] if ty[0] == "f" else [])


def one_of(rng, points):
    text, value = rng.choice(points)
    return Cell(text, lambda it: it == value)


def a_range(rng, points):
    first, second = sorted(rng.sample(range(len(points)), 2))
    (start, low), (end, high) = points[first], points[second]
    return rng.choice(
        [
            one_of(rng, points),
            Cell(f"{start}..={end}", lambda it: low <= it <= high),
            Cell(f"{start}..{end}", lambda it: low <= it < high),
            Cell(f"{end}..", lambda it: high <= it),
            Cell(f"..{end}", lambda it: it < high),
            Cell(f"<= {start}", lambda it: it <= low),
            Cell(f"> {start}", lambda it: it > low),
            Cell(f"> {start} && <= {end}", lambda it: low < it <= high),
        ]
    )


def pattern(rng, alternative, points):
    options = [alternative(rng, points) for _ in range(rng.choice([1, 1, 2]))]
    is_negated = rng.random() < 0.25
    text = "!" * is_negated + "(" + " | ".join(option.text for option in options) + ")"
    return Cell(text, lambda it: any(option.matches(it) for option in options) != is_negated)


def truth(rng):
    return one_of(rng, [("y", True), ("n", False)])


def seeing(cell, see):
    return Cell(cell.text, lambda it: cell.matches(see(it)))


def value_row(rng, kind, variable, alternative, points):
    def cell():
        if kind == "float" and rng.random() < 0.15:
            return Cell("!(..)", math.isnan)
        return pattern(rng, alternative, points)

    return Row(kind, variable, f"{variable.name}: {variable.ty}", cell, variable.name)


def enum_row(rng, kind, variable):
    return value_row(rng, kind, variable, one_of, [(it, it) for it in variable.samples])


def number_row(rng, name, ty):
    bounds = sorted(rng.sample(BOUNDS[ty], 3))
    points = [(rust(it, ty), single(it) if ty == "f32" else it) for it in bounds]
    kind = {"f": "float", "c": "char"}.get(ty[0], "integer")
    return value_row(rng, kind, Variable(name, ty, samples(points, ty)), a_range, points)


def threshold_row(rng, name):
    names = rng.choice([("LOW", "HIGH"), ("COLD", "WARM"), ("SHORT", "LONG")])
    ty = CONSTANTS[names[0]][0]
    points = [(it, CONSTANTS[it][2]) for it in names]

    def alternative(rng, points):
        cell = a_range(rng, points)
        # In a row with no range, a bare name would be one of `Duration`'s own.
        return alternative(rng, points) if ty == "Duration" and cell.text in names else cell

    row = value_row(rng, "thresholds", Variable(name, ty, samples(points, ty)), alternative, points)
    row.axioms.append(" < ".join(names))
    return row


def constant_row(rng, name):
    """A constant beside ranges, any of which may hold it."""
    points = [("3", 3), ("20", 20)]
    code = Cell("CODE", lambda it: it == 7)
    cells = [code, code, Cell("!CODE", lambda it: it != 7)]
    variable = Variable(name, "u8", samples([*points, ("CODE", 7)], "u8"))

    def cell():
        return rng.choice([*cells, *(pattern(rng, a_range, points) for _ in cells)])

    return Row("constant", variable, f"{name}: u8", cell, name)


def word_rows(rng, name):
    """A flag in the top bit, and a field below it."""
    ty = rng.choice(["u8", "i8", "u16", "u16", "i32", "u64"])
    bits = int(ty[1:])
    low = rng.choice([0, 2, bits - 3])
    top = 1 << bits - 1
    mask = "LOCKED" if ty == "u16" else hex(top)
    others = top - 1 & ~(3 << low)
    signs = (0, -top if ty[0] == "i" else top)
    words = [sign + (it << low | rest) for sign in signs for it in range(4) for rest in (0, others)]
    word = Variable(name, ty, words)
    span = f"[{low}..{low + 2}]"

    def flag():
        return seeing(truth(rng), lambda it: it & top != 0)

    def number():
        points = [(str(it), it) for it in range(4)]
        return seeing(pattern(rng, a_range, points), lambda it: it >> low & 3)

    return [
        Row("flag", word, f"{name}: {ty} & {mask}", flag, f"{name} & {mask}"),
        Row("field", word, f"{name}: {ty}{span}", number, name + span),
    ]


def truth_row(rng, name):
    return Row("y/n", Variable(name, "bool", [False, True]), name, lambda: truth(rng), name)


def random_rows(rng, name):
    """The rows of one new variable."""
    match rng.randrange(12):
        case 0 | 1:
            return [truth_row(rng, name)]
        case 2:
            return [enum_row(rng, "enum", Variable(name, "Side", SIDES))]
        case 3:
            points = [(rust(it, "&str"), it) for it in rng.sample(TEXTS, 3)]
            variable = Variable(name, "&str", [*TEXTS, "hello"])
            return [value_row(rng, "string", variable, one_of, [*points, ("GREETING", "hello")])]
        case 4 | 5:
            return [threshold_row(rng, name)]
        case 6:
            return [constant_row(rng, name)]
        case 7:
            return word_rows(rng, name)
    return [number_row(rng, name, rng.choice(list(BOUNDS)))]
