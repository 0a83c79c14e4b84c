//! Each form of rule, on a station that breaks it and on one that does not.

use regulations::{Checked, Outcome, STARTER_RULES, Severity, check};
use station::{Station, generated};

const BROOK: &str = include_str!("../../../signalbox/stations/brook.railml");

fn read(text: &str) -> Station {
    Station::from_railml(text, "test").unwrap().station
}

fn last(station: &Station, rules: &str) -> Checked {
    check(station, rules).unwrap_or_else(|mistakes| panic!("{rules}\n{mistakes:?}")).pop().unwrap()
}

fn objects(rule: &Checked) -> String {
    rule.violations.iter().map(|own| own.objects.join(" ")).collect::<Vec<_>>().join(", ")
}

/// The rules, the objects that break the last of them, and the edits after which none does.
type Case = (&'static str, &'static str, &'static [(&'static str, &'static str)]);

const LOW_B: (&str, &str) = (r#"height="5.2""#, r#"height="4.5""#);
const NO_TUNNEL: (&str, &str) = (r#"pos="50" length="300""#, r#"pos="150" length="300""#);
const FAR_B: (&str, &str) = (r#"pos="2150""#, r#"pos="2250""#);
const B_IS_EXIT: (&str, &str) =
    (r#"function="home" sight="120""#, r#"function="exit" sight="120""#);

const FORMS: &[Case] = &[
    (
        "A vertical segment must have length greater than 25.0m.",
        "g3",
        &[(r#"pos="2985""#, r#"pos="2900""#)],
    ),
    (
        "A main signal should have height which is greater than 2m and less than 5.1m.",
        "B",
        &[LOW_B],
    ),
    ("A signal must have height 400 cm or 4.5m.", "B", &[LOW_B]),
    ("A signal must have height 3 m, 4 m or 4,5 m.", "B", &[LOW_B]),
    ("A signal must have height between 4 m and 5 m.", "B", &[LOW_B]),
    ("A signal must have height not equal to 5.2 m or 6 m.", "B", &[LOW_B]),
    ("A signal shall not have height ≥ 5 m.", "B", &[LOW_B]),
    ("No signal shall have a height of more than 5 metres.", "B", &[LOW_B]),
    ("An entry signal must have height at most 5 m and sight at least 100 m.", "B", &[LOW_B]),
    ("A signal must have type distant or function exit or height less than 5 m.", "B", &[LOW_B]),
    ("A signal must be an exit signal or a distant signal or have height < 5 m.", "B", &[LOW_B]),
    (
        "A signal which has dir down must be a main signal which has height at most 4.5 m.",
        "B",
        &[LOW_B],
    ),
    ("A main signal must have a sight.", "M3", &[(r#"id="M3""#, r#"id="M3" sight="90""#)]),
    (
        "A track must have type mainTrack or stationTrack.",
        "siding",
        &[("sidingTrack", "stationTrack")],
    ),
    (r#"A signal must have id matching "[A-Z]\d?"."#, "a", &[(r#"id="a""#, r#"id="V""#)]),
    (
        "A signal which is not a tall signal is a low signal. A signal which has height greater than 5 m is a \
         tall signal. An entry signal must be a low signal.",
        "B",
        &[LOW_B],
    ),
    (
        "A signal which has height at most 5 m has reach ladder. A signal must have reach ladder.",
        "B",
        &[LOW_B],
    ),
    (
        "A main signal should have no associated distant signals.",
        "A",
        &[(r#"type="distant""#, r#"type="shunting""#)],
    ),
    (
        "An entry signal should have one or more associated distant signals.",
        "B",
        &[(
            "<signal id=\"B\"",
            "<signal id='b' pos='2900' dir='down' type='distant'/><signal id=\"B\"",
        )],
    ),
    (
        "A local release area must have at least two associated tracks.",
        "yard",
        &[("<trackRef ", "<trackRef ref='loop'/><trackRef ")],
    ),
    (
        "The distance from an axle counter to another must be at least 21 m.",
        "d4 d5",
        &[(r#"pos="2168""#, r#"pos="2171""#)],
    ),
    (
        "Distance from an entry signal to first facing switch must be larger than 180.0 m.",
        "B V2",
        &[FAR_B],
    ),
    (
        "The distance from an entry signal to the first trailing switch must be less than 1 km.",
        "A V2",
        &[(r#"id="A" pos="900""#, r#"id="A" pos="1001""#)],
    ),
    (
        "The distance from an entry signal to a main signal same dir. must be at least 0.85 km.",
        "B M1",
        &[FAR_B],
    ),
    (
        "The distance from an entry signal to a signal in the opposite direction shall not be less than 260 m.",
        "B N1",
        &[FAR_B],
    ),
    (
        "The distance from an entry signal to a bridge should be at least 400 m.",
        "B b1",
        &[(r#"pos="2500""#, r#"pos="2550""#)],
    ),
    (
        "All paths from a station border to the first facing switch must pass a signal which has sight at least 150 m.",
        "east V2",
        &[(r#"sight="120""#, r#"sight="150""#)],
    ),
    (
        "No paths from a station border to the first switch should pass a distant signal same dir.",
        "west V1 a",
        &[(r#"pos="100" dir="up""#, r#"pos="100" dir="down""#)],
    ),
    (
        "All paths from a buffer stop to the first trailing switch shall not pass an exit signal.",
        "stop V3 M3",
        &[(r#"function="exit" height"#, "height")],
    ),
    (
        "No paths from a station border to the first switch must pass a tunnel.",
        "west V1 t1",
        &[("<tunnel id=\"t1\" name=\"Long Hill\" pos=\"50\"", "<tunnel id='t1' pos='1400'")],
    ),
    ("A signal should not be placed in tunnel or bridge.", "a t1", &[NO_TUNNEL]),
    ("A signal shall not be placed in Long Hill.", "a t1", &[NO_TUNNEL]),
    (
        "A signal shall not be placed in a tunnel which has length greater than 200 m.",
        "a t1",
        &[(r#"length="300""#, r#"length="200""#)],
    ),
    (
        "A signal shall not be placed in a tunnel and on an incline.",
        "a t1 g1",
        &[(r#"slope="4""#, r#"slope="0""#)],
    ),
    (
        "A signal in a tunnel must have height at least 4.5 m.",
        "a",
        &[(r#"type="distant" height="4.0""#, r#"type="distant" height="4.5""#)],
    ),
    (
        "A switch must be placed in a local release area.",
        "V1, V2, V3",
        &[("<trackRef ", "<trackRef ref='loop'/><trackRef ref='main'/><trackRef ")],
    ),
];

#[test]
fn each_form_of_rule_finds_what_breaks_it_and_nothing_else() {
    for &(rules, breakers, edits) in FORMS {
        assert_eq!(objects(&last(&read(BROOK), rules)), breakers, "{rules}");
        let mended = edits.iter().fold(BROOK.to_owned(), |text, (old, new)| text.replace(old, new));
        assert_eq!(last(&read(&mended), rules).outcome, Outcome::Passed, "{rules}");
    }
}

#[test]
fn natural_wordings_mean_what_they_say() {
    let station = read(BROOK);
    for (rule, breakers) in [
        ("A signal must not have height 5 m or more.", "B"),
        ("Signals must not have sight 150 m or less.", "B"),
        ("A signal must not have height above 5 m.", "B"),
        ("A signal must not have height between 500 and 550 cm.", "B"),
        ("An entry signal must have sight 0.2 or 0.25 km.", "B"),
        ("A main signal must have height greater than 3 m and sight.", "M3"),
        ("A signal must have type distant or sight.", "M3"),
        ("A signal shall not be placed in a siding track.", "M3 siding"),
        ("A switch must be placed in a main track.", "V3"),
        ("The distance from a signal to a tunnel must be at least 30 m.", "a t1"),
        ("The distance from a tunnel to the first signal must be at least 30 m.", "t1 a"),
        ("A main signal which has id A must have height 4 m.", "A"),
        ("A signal has sight 300 m. A signal must have sight at least 150 m.", "B"),
        ("A track must have at least 2 associated signals.", "siding"),
        ("A switch or a signal must not be placed in a tunnel.", "a t1"),
        ("A distant or entry signal must have a sight.", "a"),
        ("A signal must be a main, shunting or repeater signal.", "a"),
        (
            "All paths from a station border to the first entry signal must pass a distant signal or a bridge.",
            "",
        ),
        (
            "A signal which has height over 5 m is a tall signal. A tall main signal must have dir up.",
            "B",
        ),
    ] {
        assert_eq!(objects(&last(&station, rule)), breakers, "{rule}");
    }
}

#[test]
fn a_border_needs_its_entry_signal_and_a_distant_signal_its_main_one() {
    let paths =
        "All paths from a station border to the first facing switch must pass an entry signal.";
    let distant = "A distant signal should have one or more associated signals.";
    let broken = read(
        &BROOK
            .replace(B_IS_EXIT.0, B_IS_EXIT.1)
            .replace(r#"pos="100" dir="up""#, r#"pos="100" dir="down""#),
    );
    for (rule, breakers, outcome) in
        [(paths, "east V2", Outcome::Failed), (distant, "a", Outcome::Warned)]
    {
        assert_eq!(last(&read(BROOK), rule).outcome, Outcome::Passed);
        let found = last(&broken, rule);
        assert_eq!((objects(&found).as_str(), found.outcome), (breakers, outcome));
    }
}

#[test]
fn a_violation_traces_back_to_its_regulation() {
    let rules = "# Spacing\n[TR 4.2] “Keep them\n apart.”\nThe distance from a switch\nto another should be at least 80 m.";
    let rule = last(&read(BROOK), rules);
    assert_eq!(
        (&*rule.id, rule.line, rule.wording.as_deref()),
        ("TR 4.2", 2, Some("Keep them apart."))
    );
    assert_eq!(rule.sentence, "The distance from a switch to another should be at least 80 m.");
    let [violation] = &rule.violations[..] else { panic!("{rule:?}") };
    assert_eq!(violation.message, "the distance from switch V2 to switch V3 is 70 m");
    assert_eq!(
        (violation.path.join(" "), rule.severity),
        ("V2 loop V3".to_owned(), Severity::Warning)
    );
}

#[test]
fn a_message_names_only_what_breaks_the_rule() {
    for (rule, message) in [
        (
            "A signal shall not be placed in a tunnel or bridge.",
            "signal a lies in tunnel Long Hill",
        ),
        ("A signal must have dir up or down and height at most 5 m.", "signal B has height 5.2 m"),
        (
            "A signal must have dir up or height at most 5 m.",
            "signal B has dir down and has height 5.2 m",
        ),
    ] {
        assert_eq!(last(&read(BROOK), rule).violations[0].message, message);
    }
}

#[test]
fn the_spelling_of_a_rule_makes_no_difference() {
    let station = read(BROOK);
    for rule in [
        "THE DISTANCE FROM AN AXLE COUNTER TO ANOTHER MUST BE AT LEAST 21M.",
        "R1: the distance\nfrom an axle\n\ncounter to another axle counter # why not\nmust be at least 21.0\u{A0}m",
        "The distance from an axle-counter to another must be >= 0.021 km.",
        "A track must have a length\nThe distance from axle counters to another must not be less than 2100cm.",
    ] {
        assert_eq!(objects(&last(&station, rule)), "d4 d5", "{rule}");
    }
    assert_eq!(
        last(&station, "The distance from an axle counter to another must be at least 0.018 km.")
            .outcome,
        Outcome::Passed
    );
}

#[test]
fn a_rule_about_nothing_has_not_passed() {
    for rule in [
        "A balise must have a name.",
        "A shunting signal must have a height.",
        "The distance from a buffer stop to another must be at least 1 m.",
        "All paths from a signal to a derailer must pass a switch.",
    ] {
        assert_eq!(last(&read(BROOK), rule).outcome, Outcome::NoObject, "{rule}");
    }
}

#[test]
fn a_mistake_is_shown_in_place_with_what_could_stand_there() {
    let cases = [
        ("A sginal must have a height.", "sginal", "`signal`"),
        ("A mian signal must have a height.", "mian signal", "`main signal`"),
        ("A signal must have hieght 4 m.", "hieght", "`height`"),
        ("A signal must be placed in a tunel.", "tunel", "`tunnel`"),
        ("A signal may have height 4 m.", "may", "`must`"),
        ("A signal mst have height 4 m.", "signal mst", "`signal`"),
        ("A signal must have height at lest 4 m.", "lest", "`least`"),
        ("A signal must have height 4 feet.", "feet", "a unit"),
        ("A signal must have height greater than.", ".", "a length"),
        ("The distance from a signal to another must be at least 21.", ".", "a unit"),
        ("The distance from a signal must be 3 m.", "must", "`to`"),
        ("All paths from a signal to another must cross a switch.", "cross", "`pass`"),
        ("A signal has height greater than 4 m.", "has height greater than 4 m", "`must`"),
        ("A signal must have type distnat.", "distnat", "`distant`"),
        ("A signal must have height tall.", "tall", "a length"),
        ("A signal must have height 4 km/h.", "km/h", "`cm`"),
        ("A signal must have height between 5 m and 4 m.", "5 m and 4 m", ""),
        ("A signal must have sight 1,000 m.", "1,000", ""),
        ("A signal must have id matching \"(\".", "\"(\"", ""),
    ];
    let text = cases.map(|case| case.0).join("\n");
    let mistakes = check(&read(BROOK), &text).unwrap_err();
    assert_eq!(mistakes.len(), cases.len(), "{mistakes:#?}");
    for (mistake, (rule, place, expected)) in mistakes.iter().zip(cases) {
        assert_eq!(&text[mistake.place.clone()], place, "{rule}");
        assert!(mistake.expected.concat().contains(expected), "{rule}: {mistake:?}");
    }
}

#[test]
fn no_text_makes_the_reader_panic_or_hang() {
    let station = read(BROOK);
    let mut rng = fastrand::Rng::with_seed(1);
    let words: Vec<&str> = FORMS
        .iter()
        .flat_map(|case| case.0.split(' '))
        .chain(["[", "\"", "\n", "é:", ",", "."])
        .collect();
    for _ in 0..2_000 {
        let mut own: Vec<&str> = rng.choice(FORMS).unwrap().0.split(' ').collect();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..own.len());
            own.splice(at..at + rng.usize(..2), [*rng.choice(&words).unwrap()]);
        }
        let text = own[..rng.usize(own.len() / 2..=own.len())].join(" ");
        for mistake in check(&station, &text).err().into_iter().flatten() {
            assert!(text.get(mistake.place).is_some(), "{text}");
        }
    }
    let deep = format!("A signal {} must have a height.", "which is a signal ".repeat(10_000));
    assert!(check(&station, &deep).unwrap_err()[0].message.contains("limited to 400 words"));
}

#[test]
fn the_starter_rules_work_on_both_formats_and_end_on_loops() {
    let broken = |station: &Station| -> Vec<String> {
        let rules = check(station, STARTER_RULES).unwrap().into_iter();
        rules.filter(|rule| !rule.violations.is_empty()).map(|rule| rule.id).collect()
    };
    assert_eq!(
        broken(&read(BROOK)),
        ["counter-spacing", "signal-sight", "entry-clearance", "signal-access", "gradient-length"]
    );
    assert!(broken(&Station::from_bahn(&generated::passing_loops(3)).unwrap().station).is_empty());
    let ring = read(&generated::railml_loops(200, true));
    assert!(broken(&ring).is_empty());
    assert_eq!(
        last(&ring, "All paths from a facing switch to another must pass a signal.").outcome,
        Outcome::Passed
    );
}

#[test]
fn the_example_in_the_manual_can_be_read() {
    let manual = include_str!("../../../../docs/regulations.md");
    let example = manual.split("```rules").nth(1).unwrap().split("```").next().unwrap();
    let rules = check(&read(BROOK), example).unwrap();
    assert!(rules.len() == 7 && rules.iter().all(|rule| rule.outcome != Outcome::NoObject));
}
