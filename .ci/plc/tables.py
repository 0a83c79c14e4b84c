"""Random tables and machines, each with a sequence of inputs. `dectab check` may refuse some."""

import itertools
import math
import random

from rows import DASH, Cell, Variable, enum_row, number_row, random_rows, truth_row

MOST_CASES = 800
MACHINE_STEPS = 300
# For each type below the line, its cells. A variable of it starts as `Default` has it.
OUTPUTS = {
    "u8": ["0", "0xFF", "0b101", "7u8", "u8::MAX", "CODE"],
    "i16": ["(-32768)", "(-0x10)", "1_000", "MIN", "i16::MAX"],
    "u64": ["18446744073709551615", "1", "MAX"],
    "bool": ["true", "false"],
    "f32": ["0.1", "(-2.5)", "1e20", "3f32", "WARM"],
    "f64": ["0.1", "(-1e-7)", "2.5f64"],
    "&'static str": ['""', '"a\\"$b"', '"(* é😀"', "GREETING"],
    "Aspect": ["Stop", "Aspect::Caution", "Clear"],
}
COUNTS = ["(it.count + 1)", "(it.count / 2)", "(7)"]


class Table:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.name = f"table_{seed}"
        self.is_machine = seed % 3 == 0
        self.hit = "first" if self.is_machine else rng.choice(["first", "unique", "any", "all"])
        self.options = [f'hit = "{self.hit}"']
        self.options += [it for it in ("lazy", 'optimize = "size"') if rng.random() < 0.2]
        self.features = {"machine" if self.is_machine else f"hit {self.hit}"}
        self.states = []
        self.transient = []
        # The type of each field of `it`, which lasts from call to call.
        self.places = {}
        self.results = []
        self.directives = []
        self.choose_rows()
        cases = itertools.product(*(variable.samples for variable in self.variables))
        names = [variable.name for variable in self.variables]
        cases = [dict(zip(names, case)) for case in cases]
        self.grow(self.assume(cases))
        self.choose_actions()
        self.features |= {row.kind for row in self.rows}
        self.cases = rng.choices(cases, k=MACHINE_STEPS) if self.is_machine else cases
        rng.shuffle(self.cases)

    def choose_rows(self):
        rng = self.rng
        self.rows = []
        if self.is_machine:
            self.states = ["Idle", "Busy", "Done", "Fault"][: rng.randint(2, 4)]
            self.transient = ["Choose", "Check"][: rng.randint(0, 2)]
            self.states += self.transient
            state = Variable("it.phase", "Phase", self.states)
            self.rows += [enum_row(rng, "state", state), truth_row(rng, "go")]
            self.places["it.phase"] = "Phase"
            transient = f", transient({', '.join(self.transient)})" * bool(self.transient)
            self.options.append(f"machine(state = it.phase, initial = Idle{transient})")
            self.features |= {"transient"} if self.transient else set()
        elif rng.random() < 0.2:
            self.rows.append(number_row(rng, "it.level", "u8"))
            self.places["it.level"] = "u8"
            self.features.add("store that is read")
        for number in range(1 if self.is_machine else rng.randint(1, 3)):
            rows = random_rows(rng, f"input{number}")
            size = math.prod(len(it.samples) for it in [*self.variables, rows[0].variable])
            self.rows += rows if size <= MOST_CASES else []
        self.directives += sorted({f"@assume {it}" for row in self.rows for it in row.axioms})

    @property
    def variables(self):
        return list({row.variable.name: row.variable for row in self.rows}.values())

    @property
    def parameters(self):
        return [variable for variable in self.variables if variable.name not in self.places]

    def matches(self, column, case):
        return all(cell.matches(case[row.variable.name]) for row, cell in zip(self.rows, column))

    def assume(self, cases):
        """Perhaps excludes what some column would match, and returns the other cases."""
        if self.rng.random() > 0.3:
            return cases
        column = [row.cell() for row in self.rows]

        def test(row, cell):
            if cell.text in ("y", "n"):
                return "!" * (cell.text == "n") + f"({row.subject})"
            return f"{row.subject} {'!=' if cell.text[0] == '!' else '=='} {cell.text.lstrip('!')}"

        tests = " && ".join(map(test, self.rows, column))
        self.directives.insert(0, f'@assume !({tests}) else return log.push("excluded")')
        self.features.add("assumption")
        return [case for case in cases if not self.matches(column, case)]

    def grow(self, cases):
        """Keeps each column that takes a new case. `outcomes` numbers those that must act alike."""
        rng = self.rng
        self.columns = []
        self.outcomes = []
        self.targets = []
        taken = {}

        def offer(column, target=None, is_rest=False):
            outcome = rng.randrange(2) if self.hit == "any" else len(self.columns)
            matched = [index for index, case in enumerate(cases) if self.matches(column, case)]
            clashes = any(taken.get(index, outcome) != outcome for index in matched)
            if clashes and self.hit in ("unique", "any") and not is_rest:
                return False
            if all(index in taken for index in matched) and not (self.hit == "all" and matched):
                return False
            taken.update({index: outcome for index in matched if index not in taken})
            self.columns.append(column)
            self.outcomes.append(outcome)
            self.targets.append(target)
            return True

        def column():
            return [row.cell() if rng.random() < 0.75 else DASH for row in self.rows]

        steady = [state for state in self.states if state not in self.transient]
        for state, following in zip(self.states, self.states[1:] + self.states[:1]):
            own = Cell(state, state.__eq__)
            offer([own, Cell("y", bool), *column()[2:]], following)
            if state in self.transient:
                offer([own] + [DASH] * (len(self.rows) - 1), rng.choice(steady))
        most = len(self.columns) + (2 if self.is_machine else rng.randint(2, 5))
        for _ in range(20):
            if len(self.columns) < most:
                offer(column(), rng.choice([*steady, "-"]))
        has_rest = self.hit != "all" and offer([DASH] * len(self.rows), "-", is_rest=True)
        self.has_else = has_rest and self.hit != "first"

    def choose_actions(self):
        rng = self.rng
        self.actions = []

        def add(feature, choices, stub):
            cells = {outcome: rng.choice(choices) for outcome in self.outcomes}
            if set(cells.values()) != {"-"}:
                row = ([cells[outcome] for outcome in self.outcomes], stub)
                self.actions.insert(rng.randint(0, len(self.actions)), row)
                self.features.add(feature)

        add("action", ["x", "-"], 'log.push("act")')
        if rng.random() < 0.25:
            add("return", ["x", "-", "-", "-"], 'return log.push("left")')
        if rng.random() < 0.6:
            self.places["it.store"] = rng.choice(list(OUTPUTS))
        if rng.random() < 0.3:
            self.places["it.count"] = "u32"
        for place, ty in self.places.items():
            if ty == "Phase":
                self.actions.insert(0, (self.targets, "it.phase: Phase"))
                continue
            feature, cells = ("computed", COUNTS) if ty == "u32" else ("store", OUTPUTS[ty])
            for _ in range(rng.randint(1, 2)):
                add(feature, [*cells, "-", "-"], f"{place}: {ty}")
        for _ in range(1 if self.hit == "all" else rng.randint(1, 2)):
            ty = "u16" if self.hit == "all" else rng.choice(list(OUTPUTS))
            add("result", OUTPUTS.get(ty, ["1", "2", "3", "4", "5"]), f"-> {ty}")
        self.results = [stub[3:] for _, stub in self.actions if stub.startswith("->")]
        for moment in ("entry", "exit", "exit") if self.is_machine else ():
            states = ", ".join(rng.sample(self.states, rng.randint(1, 2)))
            number = len(self.directives)
            self.directives.append(f'@{moment} {states} => log.push("{moment} {number}")')

    def text(self):
        def line(cells, stub):
            return f"{'  '.join(cells)} | {stub}"

        lines = [f"#![dectab({', '.join(self.options)})]"]
        if self.has_else:
            lines.append(line(["-"] * (len(self.columns) - 1) + ["else"], "@rule"))
        for index, row in enumerate(self.rows):
            lines.append(line([column[index].text for column in self.columns], row.stub))
        lines += ["====|====", *(line(*row) for row in self.actions), *self.directives]
        return "\n".join(lines) + "\n"
