"""Seeded random stations and rules."""

JUNCTIONS = ["incoming", "outgoing", "outgoing", "simpleCrossing", "doubleSwitchCrossing"]
SIGNAL = {
    "type": ["main", "main", "distant", "combined"],
    "function": ["home", "exit", None],
    "height": ["4.0", "4.5", "5.2", "5.000001", "5.0000004", "1e12", None],
    "sight": ["120", "150", "250", None],
}
DIRECTED = {"dir": ["up", "down", None]}
EQUIPMENT = [
    ("signal", "s", 3, SIGNAL | {"dir": ["up", "down"]}),
    ("trainDetector", "d", 3, {"axleCounting": ["true", "1", "0", None], "medium": ["optical", None, None]}),
    ("balise", "b", 2, DIRECTED),
    ("tunnel", "u", 1, {"length": [20, 40, 70.5], "name": ["Long Hill", None]}),
    ("bridge", "r", 1, {"length": [10, 30]}),
    ("gradientChange", "g", 2, {"slope": [0, -2, -1.5, 4]}),
    ("speedChange", "v", 1, DIRECTED | {"vMax": [60, 80, 100]}),
]


def station(rng, tracks):
    """railML in which the ends, switches and crossings of tracks are joined at random."""
    junctions = [rng.choices(JUNCTIONS, k=rng.randrange(3)) for _ in range(tracks)]
    plugs = [
        (track, number)
        for track, kinds in enumerate(junctions)
        for number in range(2 + sum(1 + kind.endswith("Crossing") for kind in kinds))
    ]
    ends = [plug for plug in plugs if plug[1] < 2]
    loose = rng.sample(ends, 2 * rng.randrange(tracks) + len(plugs) % 2)
    plugs = [plug for plug in plugs if plug not in loose]
    rng.shuffle(plugs)
    text = "".join(track(rng, number, kinds, plugs) for number, kinds in enumerate(junctions))
    return f"<infrastructure><tracks>\n{text}</tracks></infrastructure>\n"


def track(rng, name, junctions, plugs):
    numbers = iter(range(9))

    def plug(way=""):
        own = (name, next(numbers))
        if own not in plugs:
            return f"<{rng.choice(['openEnd', 'bufferStop'])} id='end{name}_{own[1]}'/>"
        at = plugs.index(own)
        return f"<connection id='c{at}' ref='c{at ^ 1}' orientation='{way}'/>"

    def position():
        """Mostly on a grid, so that objects share places and distances lie on a rule's bound."""
        return f"{10 * rng.randrange(10) + rng.choice([0, 0, 0, 0, 1, 0.1, 0.000001, 0.0000004]):.7f}"

    text = f"<track id='t{name}' type='{rng.choice(['mainTrack', 'sidingTrack'])}'><trackTopology>"
    text += f"<trackBegin id='t{name}a' pos='0'>{plug()}</trackBegin>"
    text += f"<trackEnd id='t{name}z' pos='100'>{plug()}</trackEnd><connections>"
    for kind, pos in zip(junctions, rng.sample(range(10, 100, 5), 2)):
        if kind.endswith("Crossing"):
            both = plug("incoming") + plug("outgoing")
            text += f"<crossing id='x{name}_{pos}' pos='{pos}' type='{kind}'>{both}</crossing>"
        else:
            text += f"<switch id='w{name}_{pos}' pos='{pos}'>{plug(kind)}</switch>"
    text += "</connections></trackTopology><ocsElements>\n"
    for tag, letter, most, choices in EQUIPMENT:
        for number in range(rng.randint(0, most)):
            chosen = {key: rng.choice(values) for key, values in choices.items()}
            given = " ".join(f"{key}='{own}'" for key, own in chosen.items() if own is not None)
            text += f"<{tag} id='{letter}{name}{number}' pos='{position()}' {given}/>\n"
    return text + "</ocsElements></track>\n"


def rules(rng, count):
    """Definitions in any order, each resting only on lower ones, and then rules."""
    pick = rng.choice
    classes = ["signal", "signal", "main signal", "distant signal", "axle counter", "balise", "switch"]
    classes += ["station border", "buffer stop", "tunnel", "bridge", "track", "section", "incline"]

    def restriction(values, unit):
        low, high = sorted(rng.sample(values, 2))
        comparison = pick(["at least", "at most", "greater than", "less than", "equal to", "not equal to"])
        others = [f"between {low} and {high} {unit}", f"less than {low} {unit} or greater than {high} {unit}"]
        return pick([f"{comparison} {pick(values)} {unit}"] * 3 + others)

    def area():
        return pick(["a tunnel", "a bridge", "a main track", "a section", "a tunnel which has length 40 m"])

    def condition(be, have):
        return pick([
            f"{be} {pick(['', 'not '])}a {pick(classes)}",
            f"{be} {pick(['', 'not '])}placed in {area()}",
            f"{be} placed in a bridge {pick(['and', 'or'])} in {area()}",
            f"{have} {pick(['no', 'one or more', 'at most 1', '2'])} associated {pick(classes)}",
            f"{have} height {restriction([4, 4.5, 5, 5.2], 'm')}",
            f"{have} {pick(['dir up', 'no sight', 'a name', 'type not equal to main'])}",
        ])

    def conditions(be, have):
        return f" {pick(['and', 'or'])} ".join(condition(be, have) for _ in range(rng.randint(1, 3)))

    def subject():
        return pick(classes) + pick(["", "", "", " in a tunnel", " which " + condition("is", "has")])

    def met(article):
        direction = pick(["", "", " in the same direction", " in the opposite direction"])
        turn = f"{article} {pick(['facing', 'trailing'])} switch"
        return pick([f"{article} {pick(classes)}{direction}"] * 3 + [turn, f"another{direction}"])

    lines = []
    for name in ["red", "green", "blue"]:
        lines += [f"A {pick(classes)} which {condition('is', 'has')} is a {name}." for _ in range(2)]
        classes.append(name)
    lines += [f"A {subject()} has tone {tone}." for tone in ["dark", "light", "pale"]]
    lines.append("A signal which has tone light is a lamp.")
    classes.append("lamp")
    rng.shuffle(lines)
    for _ in range(count):
        must = pick(["must", "must not", "should", "shall not"])
        ends = f"from a {pick([subject()] * 5 + ['facing switch'])} to {met(pick(['a', 'the first']))} {must}"
        lines.append(pick([
            f"A {subject()} {must} {conditions('be', 'have')}.",
            f"The distance {ends} be {restriction([0, 10, 20.1, 21, 50, 130, 400, 900], 'm')}.",
            f"{pick(['All', 'No'])} paths {ends} pass {met('a')}.",
        ]))
    return "\n".join(lines) + "\n"
