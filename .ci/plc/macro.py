"""Gets the macro's answers: all tables become one crate, which rustc builds and which then runs."""

import json
import os
import shutil
import subprocess

from rows import CONSTANTS, SIDES, rust

PRELUDE = f"""#![allow(warnings)]
use std::time::Duration;
#[derive(Clone, Copy, Debug)] enum Side {{ {", ".join(SIDES)} }}
#[derive(Clone, Copy, Debug, Default)] enum Aspect {{ #[default] Unset, Stop, Caution, Clear }}
"""


def as_json(value, ty):
    """Rust that writes a value as JSON."""
    if ty in ("Aspect", "Phase"):
        return f'format!("\\"{{:?}}\\"", {value})'
    return f'format!("{{:?}}", {value}{" as f64" * (ty == "f32")})'


def module(table):
    """It reads the numbers of its samples from a file, and prints a line for each call."""
    variables = table.parameters
    parameters = "".join(f"{it.name}: {it.ty}, " for it in variables)
    arguments = "".join(
        f"[{', '.join(rust(sample, it.ty) for sample in it.samples)}][case[{index}]], "
        for index, it in enumerate(variables)
    )
    fields = "".join(f"{place[3:]}: {ty}, " for place, ty in table.places.items())
    places = ", ".join(as_json(*place) for place in table.places.items())
    names = ", ".join(f"result{index}" for index in range(len(table.results)))
    results = ", ".join(as_json(f"result{index}", ty) for index, ty in enumerate(table.results))
    call = f'dectab::dectab! {{ file = "{table.name}.dt" }}'
    return f"""mod {table.name} {{
    use super::*;
    #[derive(Clone, Copy, Debug, Default)]
    enum Phase {{ #[default] {", ".join(table.states or ["Idle"])} }}
    #[derive(Default)]
    struct Places {{ {fields} }}
    fn step({parameters}it: &mut Places, log: &mut Vec<&str>, results: &mut Vec<String>) {{
        let given = {call};
        for ({names}) in {"given" if table.hit == "all" else "[given]"} {{
            results.extend([{results}]);
        }}
    }}
    pub fn run() {{
        let mut it = Places::default();
        for line in include_str!("../{table.name}.cases").lines() {{
            let case: Vec<usize> = line.split_whitespace().map(|it| it.parse().unwrap()).collect();
            let mut log = Vec::new();
            let mut results = Vec::new();
            step({arguments}&mut it, &mut log, &mut results);
            let places: Vec<String> = vec![{places}];
            println!("[{{log:?}}, [{{}}], [{{}}]]", places.join(", "), results.join(", "));
        }}
    }}
}}
"""


def answers(tables, folder, workspace, target):
    """For each table and each of its cases: the log, the places and the results."""
    for table in tables:
        # `repr` tells the zeros apart, and finds NaN.
        spellings = {it.name: list(map(repr, it.samples)) for it in table.parameters}
        lines = (
            " ".join(str(own.index(repr(case[name]))) for name, own in spellings.items()) + "\n"
            for case in table.cases
        )
        (folder / f"{table.name}.cases").write_text("".join(lines))
    constants = [f"const {name}: {ty} = {code};\n" for name, (ty, code, _) in CONSTANTS.items()]
    calls = "".join(f"{table.name}::run(); " for table in tables)
    source = [PRELUDE, *constants, *map(module, tables), f"fn main() {{ {calls}}}\n"]
    (folder / "src").mkdir()
    (folder / "src/main.rs").write_text("".join(source), "utf-8")
    (folder / "Cargo.toml").write_text(
        '[package]\nname = "plc"\nedition = "2024"\n[workspace]\n'
        f"[dependencies]\ndectab = {{ path = '{workspace}' }}\n"
    )
    shutil.copy(workspace / "Cargo.lock", folder)
    # The tests' scratch crates have built `dectab` there.
    environment = os.environ | {"CARGO_TARGET_DIR": str(target / "scratch/target")}
    command = ["cargo", "run", "--quiet", "--offline"]
    lines = iter(subprocess.check_output(command, cwd=folder, env=environment).splitlines())
    return [[json.loads(next(lines)) for _ in table.cases] for table in tables]
