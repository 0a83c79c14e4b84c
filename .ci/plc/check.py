"""Runs exported Structured Text on random tables and machines, against what the macro gives.

usage: check.py TARGET_FOLDER, with DECTAB_TABLES for another number of tables
"""

import itertools
import multiprocessing
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import macro
from runtime import Fault
from tables import Table
from wiring import Wired

# Each must occur, or the generator has lost it.
FEATURES = {
    *("y/n", "enum", "integer", "float", "char", "string", "flag", "field"),
    *("constant", "thresholds", "assumption", "machine", "transient"),
    *("hit first", "hit unique", "hit any", "hit all"),
    *("action", "return", "result", "store", "store that is read", "computed"),
}
# Faults that an exporter could have. Each leaves valid code, and must change some answer.
MUTATIONS = {
    "an open end": (r" >= ", " > "),
    "OR for AND": (r"\) AND \(in", ") OR (in"),
    "lost brackets": (r"AND \((\([^()]*\) OR \([^()]*\))\)", r"AND \1"),
    "an event that is never cleared": (r"\nout_log_push_act := FALSE;", ""),
    "no RETURN": (r" +RETURN;\n", ""),
    "a field one bit off": (r"(SHR\(\w+, )2\)", r"\g<1>1)"),
    "a hook of any state": (r"(out_log_push_exit_\d) := \1 OR .*;", r"\1 := TRUE;"),
    "a store that is not kept": (r"(?s)(out_it_store : \w*INT;.*END_VAR)", r"\1 out_it_store := 0;"),
}


def exported(count, dectab, folder):
    """The first tables that pass `dectab check`, with their blocks. Each of them must export."""
    tables = []
    for seed in itertools.count():
        if len(tables) == count:
            return tables
        assert seed < 5 * count + 20, "`dectab check` refuses nearly all tables"
        table = Table(seed)
        path = folder / f"{table.name}.dt"
        path.write_text(table.text(), "utf-8")
        if subprocess.run([dectab, "check", path], capture_output=True).returncode == 0:
            subprocess.run([dectab, "export", path, "-o", path.with_suffix(".st")], check=True)
            tables.append((table, path.with_suffix(".st").read_text("utf-8")))


def difference(index):
    table, source, answers = TRIALS[index]
    try:
        return Wired(table, source).difference(answers)
    except Fault as fault:
        return f"a PLC would refuse it: {fault}"


def is_caught(mutation):
    for table, source, answers in sorted(TRIALS, key=lambda trial: len(trial[1])):
        mutant = re.sub(*MUTATIONS[mutation], source)
        if mutant != source and Wired(table, mutant).difference(answers):
            return True
    return False


# Forked workers read it, since a table's tests cannot be sent to them.
TRIALS = []


def main():
    target = Path(sys.argv[1]).resolve()
    folder = target / "outside/plc"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    count = int(os.environ.get("DECTAB_TABLES", 120))
    tables, sources = zip(*exported(count, target / "debug/dectab", folder))
    workspace = Path(__file__).resolve().parents[2]
    TRIALS.extend(zip(tables, sources, macro.answers(tables, folder, workspace, target)))
    with multiprocessing.get_context("fork").Pool() as pool:
        differences = pool.map(difference, range(count), chunksize=1)
        caught = pool.map(is_caught, MUTATIONS, chunksize=1)

    features = Counter(feature for table in tables for feature in table.features)
    faults = [f"{folder / it.name}.st: {text}" for it, text in zip(tables, differences) if text]
    faults += [f"not caught: {name}" for name, is_so in zip(MUTATIONS, caught) if not is_so]
    faults += [f"no table has: {feature}" for feature in sorted(FEATURES - features.keys())]
    if faults:
        sys.exit("\n".join(faults))
    print(
        f"Structured Text agrees with the macro on {count} tables, {features['machine']} of them"
        f" machines, in {sum(len(table.cases) for table in tables)} cases;"
        f" {len(caught)} mutations were caught"
    )


if __name__ == "__main__":
    main()
