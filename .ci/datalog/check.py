"""Holds `signalbox check` against clingo, which derives the violations from the exported program.

Usage: check.py SIGNALBOX [--random SEEDS]

With `--random`, that many sets of random rules follow, on random stations and all of the corpus.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import clingo

import generate

SIGNALBOX = sys.argv[1]
HERE = Path(__file__).parent
ROOT = HERE.parent.parent
OWN_STATIONS = ROOT / "examples/signalbox/stations"
FORMS = (HERE / "forms.rules").read_text()
FOLDER = tempfile.TemporaryDirectory()

# Tells which kinds of loop a station has.
LOOPS = """
onward(N,N) :- merge(N).
onward((P,0,X),(P,0,X)) :- node((P,0,X),_), part(P,_,switch,_).
onward(N,Y) :- onward(N,X), edge(X,Y,_).
loop(ring) :- onward(N,X), edge(X,N,_).
loop(reversing) :- onward((P,0,X),(P,In,X)), part(P,_,switch,_), In != 0.
#show loop/1.
"""


def written(name, text):
    path = Path(FOLDER.name, name)
    path.write_text(text, encoding="utf-8")
    return path


def solve(program, question):
    """The one answer set, which grounding alone must find, with no warning."""
    messages = []
    control = clingo.Control(["0"], logger=lambda _, message: messages.append(message))
    try:
        control.load(str(program))
        control.add(question)
        control.ground()
    finally:
        assert not messages, "\n".join(messages)
    with control.solve(yield_=True) as models:
        (answer,) = [model.symbols(shown=True) for model in models]
    assert control.statistics["problem"]["lp"]["atoms_aux"] == 0
    assert control.statistics["problem"]["generator"]["vars"] == 0, "not stratified"
    return answer


def compare(station, rules, question=""):
    """Gives the checker's report, and the atoms that `question` shows."""
    program = Path(FOLDER.name, "rules.lp")
    command = [SIGNALBOX, "check", station, "--format=json", "-o", program]
    command += ["--rules", written("own.rules", rules)] if rules else []
    run = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert run.returncode in (0, 1), f"{station}: {run.stderr}"
    report = json.loads(run.stdout)
    answer = solve(program, question)
    theirs = {tuple(own.string for own in atom.arguments) for atom in answer if atom.name == "violation"}
    ours = {(own["rule"], *own["objects"]) for own in report["violations"]}
    cut_short = {rule["rule"] for rule in report["rules"] if rule["is_cut_short"]}
    missed = {own for own in theirs - ours if own[0] not in cut_short}
    if missed or ours - theirs:
        sentences = {rule["rule"]: rule["sentence"] for rule in report["rules"]}
        lines = [f"only {who}: {own} {sentences[own[0]]}" for who, found in
                 [("clingo", missed), ("signalbox", ours - theirs)] for own in sorted(found)[:10]]
        raise AssertionError("\n".join([f"they differ on {station}", *lines]))
    return report, {str(atom) for atom in answer if atom.name != "violation"}


def random_station(seed):
    rng = random.Random(seed)
    return written(f"seed-{seed}.railml", generate.station(rng, rng.choice([1, 1, 2, 2, 3, 4])))


def forms(station):
    """A rule can name only an area that the station has."""
    text = station.read_text(errors="replace")
    lacking = [name for name, sign in [("Long Hill", "Long Hill"), ("t0", "id='t0'")] if sign not in text]
    return "\n".join(line for line in FORMS.splitlines() if not any(name in line for name in lacking))


def every_form(stations):
    outcomes = {}
    loops = []
    count = 0
    for station in stations:
        report, shown = compare(station, forms(station), LOOPS)
        loops += shown
        count += len(report["violations"])
        for rule in report["rules"]:
            outcome = rule["outcome"].replace("warned", "failed")
            outcomes.setdefault(rule["rule"], set()).add(outcome)
    one_sided = {rule: seen for rule, seen in outcomes.items() if not seen >= {"passed", "failed"}}
    assert not one_sided, f"these forms are not both kept and broken: {one_sided}"
    rings, reversing = loops.count("loop(ring)"), loops.count("loop(reversing)")
    assert min(rings, reversing) >= 10, (rings, reversing)
    print(f"clingo agrees on {count} violations of {len(outcomes)} forms of rule, on {len(stations)} "
          f"stations: {rings} with rings, {reversing} with reversing loops")


def names_stay_text():
    text = "%* x *% \\ \\n #script (python) raise SystemExit #end. é"
    name = f"B&quot;). violation(&quot;x&quot;,&quot;y&quot;). {text}\\"
    station = (OWN_STATIONS / "brook.railml").read_text()
    station = station.replace('id="B"', f'id="{name}" code="a&#10;b&#13;&#9;&quot;\\"')
    rules = f"""
        [*{text}"\\] '*\n:- . \x1b\u2028 {text}\n%*' A signal must have height at most 5 m.
        A signal which has code matching '(?s)a\\nb.*"\\\\' has note '"{text}\n\\'.
        [value] A signal must not have note '"{text}\n\\'."""
    report, _ = compare(written("names.railml", station), rules)
    assert [own["objects"][0].endswith("é\\") for own in report["violations"]] == [True, True]


def long_track_is_exact():
    """Millimetres would overflow here, and the last micrometres decide."""
    counters = "".join(f"<trainDetector id='d{pos}' pos='{pos}'/>" for pos in
                       ["0.5", "2999999.499998", "2999999.5", "2999999.500002"])
    station = written("long.railml", f"""<infrastructure><tracks><track id='t'><trackTopology>
        <trackBegin id='a' pos='0'><openEnd id='west'/></trackBegin>
        <trackEnd id='z' pos='3000000'><openEnd id='east'/></trackEnd></trackTopology>
        <ocsElements>{counters}</ocsElements></track></tracks></infrastructure>""")
    report, _ = compare(station, "The distance from a detector to another must not be 2999.999 km.")
    assert [own["objects"] for own in report["violations"]] == [["d0.5", "d2999999.5"]]


def the_manual_is_right():
    manual = (ROOT / "docs/regulations.md").read_text()
    question = manual.split("```prolog")[1].split("```")[0]
    _, shown = compare(OWN_STATIONS / "brook.railml", None, question)
    assert shown == {'low("N1","4.0")', 'low("N2","4.0")', 'low("M3","4.0")'}, shown


def random_rules(seeds, corpus):
    count = 0
    for seed in seeds:
        rules = generate.rules(random.Random(seed), 20)
        for station in [random_station(seed)] + (corpus if seed % 100 == 0 else []):
            count += len(compare(station, rules)[0]["violations"])
    print(f"clingo agrees on {count} violations of {20 * len(seeds)} random rules")


def main():
    folder = os.environ.get("DECTAB_CORPUS")
    corpus = sorted(Path(folder, "stations").glob("*.*")) if folder else []
    corpus = [own for own in corpus if own.suffix in (".railml", ".bahn")]
    stations = sorted(own for own in OWN_STATIONS.iterdir() if own.suffix in (".railml", ".bahn"))
    if folder:
        stations.append(Path(folder, "stations/eidsvoll.railml"))
    else:
        print("SKIPPED: clingo on Eidsvoll, since there is no corpus.")
    for station in stations:
        compare(station, None)
    every_form(stations + [random_station(seed) for seed in range(40)])
    names_stay_text()
    long_track_is_exact()
    the_manual_is_right()
    if sys.argv[2:3] == ["--random"]:
        for station in corpus:
            compare(station, forms(station))
        random_rules(range(int(sys.argv[3])), corpus)
    else:
        random_rules(range(1, 16), [])


if __name__ == "__main__":
    main()
