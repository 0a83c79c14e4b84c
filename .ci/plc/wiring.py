"""Uses an exported block as docs/formats.md says, and compares it with the macro.

Like an engineer, it finds out what each input and output means from the comment beside it.
"""

import re

from rows import CONSTANTS
from runtime import WORDS, Block, wide

DECLARATION = re.compile(r"^ +(\w+) : \w+; \(\* (.*) \*\)$", re.MULTILINE)
COUNTS = {
    "(it.count + 1)": lambda count: count + 1,
    "(it.count / 2)": lambda count: count // 2,
    "(7)": lambda _: 7,
}


class Wired:
    def __init__(self, table, source):
        self.table = table
        self.block = Block(source)
        remarks = {name.upper(): remark for name, remark in DECLARATION.findall(source)}
        self.inputs = {name: remarks[name] for name in self.block.inputs}
        self.outputs = {name: remarks[name] for name in self.block.outputs}
        self.stores = {
            remark.split(":")[0]: name
            for name, remark in self.outputs.items()
            if re.match(r"it\.\w+: ", remark)
        }
        self.results = [name for name, remark in self.outputs.items() if remark.startswith("->")]
        # What the block does not hold itself: the inputs that are fed back, and a computed place.
        self.fed = {"it.level": 0, "it.phase": "Idle"}
        self.count = 0

    def encoded(self, value, name):
        """A Rust value as the variable `name` would hold it."""
        ty = self.block.types[name]
        if ty in self.block.enums:
            values = self.block.enums[ty]
            own, other = (f"V{ty[1:]}_{variant}".upper() for variant in (value, "other"))
            return values[0] if value == "Unset" else own if own in values else other
        if ty in WORDS:
            return value % 2 ** WORDS[ty]
        return wide(value) if isinstance(value, str) else value

    def call(self, case):
        """One evaluation. Returns the comments of the outputs that are then true."""
        given = case | self.fed | {name: value for name, (_, _, value) in CONSTANTS.items()}
        inputs = {}
        for name, remark in self.inputs.items():
            source = re.sub(r"^the (constant|bits of) ", "", remark).split(":")[0]
            inputs[name] = self.encoded(given[source], name)
        self.block.call(inputs)
        for place in self.fed.keys() & self.stores.keys():
            value = self.block.values[self.stores[place]]
            self.fed[place] = value.split("_")[-1].title() if place == "it.phase" else value
        return [it for name, it in self.outputs.items() if self.block.values[name] is True]

    def step(self, case):
        """What one evaluation of the macro is. Returns the log, and the results of `hit = "all"`."""
        log = []
        results = []
        for _ in range(len(self.table.transient) + 1):
            for event in self.call(case):
                if event.startswith("@assume"):
                    log.append("excluded")
                elif event.startswith("it.count = "):
                    self.count = COUNTS[event.split(" = ")[1]](self.count)
                elif event.startswith("result = "):
                    results.append(int(event.split(" = ")[1]))
                else:
                    log += re.findall(r'log\.push\("(.*)"\)', event)
            if self.fed["it.phase"] not in self.table.transient or {"left", "excluded"} & set(log):
                break
        return log, results

    def difference(self, answers):
        """The first case in which the block does not do what the macro did, or `None`."""
        values = self.block.values
        # A `BOOL` cannot tell how many columns of one call set it, nor in which order.
        bag = set if self.table.hit == "all" else sorted
        for case, (log, places, results) in zip(self.table.cases, answers, strict=True):
            own_log, own_results = self.step(case)
            pairs = [(bag(own_log), bag(log))]
            for place, value in zip(self.table.places, places, strict=True):
                if name := self.stores.get(place):
                    pairs.append((values[name], self.encoded(value, name)))
                elif place == "it.count":
                    pairs.append((self.count, value))
                else:
                    pairs.append((self.fed.get(place, 0), 0 if value in ("", "Unset") else value))
            if self.table.hit == "all":
                pairs.append((set(own_results), set(results)))
            elif results:
                for name, value in zip(self.results, results, strict=True):
                    pairs.append((values[name], self.encoded(value, name)))
            for own, wanted in pairs:
                if own != wanted:
                    return f"for {case}, the block gives {own!r} and the macro {wanted!r}"
        return None
