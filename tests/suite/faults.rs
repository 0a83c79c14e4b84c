//! The programs in `tests/faults`, each of which once got a wrong answer from the macro.
//!
//! They are data: no `mod` names them, so cargo and rustfmt leave them alone.

use std::fs;
use std::process::Command;

use dectab_testkit::{Scratch, workspace};
use serde_json::Value;

const BROKEN: Answer = Answer::Refused(&["broken"]);
const SETS_THE_STATE: Answer = Answer::Refused(&["may set", "broken"]);
const BORROW_ERROR: Answer = Answer::Refused(&["E0499", "E0502", "E0503", "E0505", "E0506"]);

#[derive(Clone, Copy, Debug)]
enum Answer {
    /// It compiles with no warning, and prints this.
    Prints(&'static str),
    /// An error holds one of these.
    Refused(&'static [&'static str]),
}

struct Program {
    name: String,
    source: String,
    answer: Answer,
}

fn read(file: &str) -> String {
    fs::read_to_string(workspace().join("tests/faults").join(file)).unwrap()
}

impl Program {
    fn of(name: &str, answer: Answer) -> Self {
        Self { name: name.to_owned(), source: read(&format!("{name}.rs")), answer }
    }

    /// Tells a variant from the file that it was made of.
    fn named(self, suffix: &str) -> Self {
        Self { name: format!("{}_{suffix}", self.name), ..self }
    }

    #[track_caller]
    fn replace(self, old: &str, new: &str) -> Self {
        assert!(self.source.contains(old), "{} has no `{old}`", self.name);
        Self { source: self.source.replace(old, new), ..self }
    }

    /// Drops the lines that begin with `start`, but for the one of them that `kept` counts to.
    fn without_lines(self, start: &str, kept: Option<usize>) -> Self {
        let mut numbers = 0..;
        let stays = |line: &&str| !line.trim_start().starts_with(start) || numbers.next() == kept;
        Self { source: self.source.split_inclusive('\n').filter(stays).collect(), ..self }
    }

    fn with_main(self, body: &str) -> Self {
        let (items, _) = self.source.split_once("fn main()").unwrap();
        Self { source: format!("{items}fn main() {{ {body} }}"), ..self }
    }

    /// What is wrong, given all that cargo said of the crate.
    fn complaint(&self, messages: &[Value]) -> Option<String> {
        let own = || messages.iter().filter(|message| message["target"]["name"] == *self.name);
        let said = |level: &str| -> String {
            let diagnostics = own().map(|message| &message["message"]);
            let diagnostics = diagnostics.filter(|diagnostic| diagnostic["level"] == level);
            diagnostics.filter_map(|diagnostic| diagnostic["rendered"].as_str()).collect()
        };
        let errors = said("error");
        let warnings = said("warning");
        let executable = own().find_map(|message| message["executable"].as_str());
        let output = executable.map(|path| Command::new(path).output().unwrap());
        let printed = output.as_ref().map(|output| String::from_utf8_lossy(&output.stdout));
        let is_right = match self.answer {
            Answer::Prints(text) => {
                output.as_ref().is_some_and(|output| output.status.success())
                    && printed.as_deref() == Some(text)
                    && warnings.is_empty()
            }
            Answer::Refused(words) => words.iter().any(|word| errors.contains(word)),
        };
        let Self { name, answer, .. } = self;
        (!is_right).then(|| format!("{name}: {answer:?}, but got {printed:?}\n{errors}{warnings}"))
    }
}

fn false_proofs() -> Vec<Program> {
    let destructuring = || Program::of("destructuring_assign", SETS_THE_STATE);
    let mut programs = vec![
        Program::of("condition_method", BROKEN),
        Program::of("return_bypasses_result", BROKEN),
        Program::of("transient_rereads", BROKEN),
        Program::of("try_in_condition", BROKEN),
        destructuring(),
        destructuring().named("allow_only").without_lines("@never", None),
        destructuring()
            .named("deref")
            .replace("(g.door, g.tries) = (Door::Open, 0)", "(*g).door = Door::Open"),
        // No macro can see through `Deref`, so it takes the borrow checker.
        Program::of("deref_place", Answer::Prints("faulty, and on = true\n")),
        Program::of("deref_place", BORROW_ERROR)
            .named("sealed")
            .replace("dectab! {", "dectab! { #![dectab(sealed)]"),
    ];
    // One property at a time, or the refusal of one would hide that the other is accepted.
    for name in ["other_spelling", "parent_borrow"] {
        programs.extend((0..2).map(|kept| {
            Program::of(name, BROKEN).named(&kept.to_string()).without_lines("@never", Some(kept))
        }));
    }
    programs
}

/// Each function of the file uses one of its three constants.
fn constants_of_the_user() -> Vec<Program> {
    let main = r#"println!("{:?}", (
        [limit(150), limit(255)], [is_settled(1e-6), is_settled(1e-17)], [echo(12), echo(32)]
    ));"#;
    let keeping = |kept, answer| {
        Program::of("user_max_const", answer).without_lines("const ", kept).with_main(main)
    };
    // Lets each variant fail only for the constant that it is about.
    let without_bits = |program: Program| program.replace("BITS  - |", "32 - |");
    let ambiguous = Answer::Refused(&["ambiguous"]);
    let the_types = Answer::Prints("([150, 255], [false, true], [0, 32])\n");
    vec![
        without_bits(keeping(Some(0), ambiguous)).named("max"),
        without_bits(keeping(Some(1), ambiguous)).named("epsilon"),
        keeping(Some(2), ambiguous).named("bits"),
        without_bits(keeping(None, the_types)).named("none"),
    ]
}

fn meanings() -> Vec<Program> {
    let drops_result = || Program::of("transient_drops_result", Answer::Prints("Ok(())\n"));
    vec![
        Program::of("fragment_precedence", Answer::Prints("table 0 plain 0\ntable 6 plain 6\n")),
        Program::of("slashes_in_string", Answer::Prints("0, expected 0\n")),
        Program::of("return_skips_entry", Answer::Prints("Fault, alarms = 0\n")),
        drops_result(),
        drops_result().named("dashes").replace(r#"(Err("denied"))  (Ok(()))"#, "- -"),
    ]
}

fn valid_tables() -> Vec<Program> {
    vec![
        Program::of("alias_constants", Answer::Prints("200\n"))
            .replace("MISSING  -", "self::MISSING -")
            .replace("FOUND    MISSING", "self::FOUND self::MISSING"),
        Program::of("chain14", Answer::Prints("Done 14\n")),
        Program {
            name: "chain40".to_owned(),
            source: chain(40),
            answer: Answer::Prints("Done 20\n"),
        },
        Program::of("const_generic", Answer::Prints("true\n")),
        Program::of("constant_inside_range", Answer::Prints("escape\n")),
        Program::of("forbid_lints", Answer::Prints("1\n")),
        Program::of("moves48", Answer::Prints("")),
        Program::of("static_mut", Answer::Prints("")),
        Program::of("unused_qualifications", Answer::Prints("1\n")),
    ]
}

/// `chain14.rs` at any length. Each transient state has two ways on, so the paths double with each.
fn chain(length: usize) -> String {
    let states: Vec<String> = (0..length).map(|number| format!("T{number}")).collect();
    let twice: Vec<&str> = states.iter().flat_map(|state| [&**state; 2]).collect();
    let condition = |number: usize| {
        let before = "- - ".repeat(number);
        let after = "- - ".repeat(length - number - 1);
        format!("- {before}y n {after}- | c[{number}];")
    };
    format!(
        r#"#[derive(Debug)] enum S {{ Idle, {list}, Done }}
        fn step(s: &mut S, c: [bool; {length}], count: &mut u8) {{
            dectab::dectab! {{
                #![dectab(machine(state = *s, initial = Idle, transient({list})))]
                Idle {sources} Done | *s: S;
                {conditions}
                ===|===
                - {marks}- | *count += 1;
                T0 {targets} Done Done Idle | *s: S;
                @always *s == Done if *s == Idle;
            }}
        }}
        fn main() {{
            let mut s = S::Idle;
            let mut count = 0;
            step(&mut s, std::array::from_fn(|number| number % 2 == 0), &mut count);
            println!("{{s:?}} {{count}}");
        }}"#,
        list = states.join(", "),
        sources = twice.join(" "),
        conditions = (0..length).map(condition).collect::<Vec<_>>().join("\n"),
        marks = "x - ".repeat(length),
        targets = twice[2..].join(" "),
    )
}

#[test]
fn each_program_gets_the_right_answer() {
    let groups = [false_proofs(), constants_of_the_user(), meanings(), valid_tables()];
    let programs: Vec<Program> = groups.into_iter().flatten().collect();
    let scratch = Scratch::new("faults");
    scratch.write("slashes_in_string.dt", read("slashes_in_string.dt"));
    for program in &programs {
        scratch.write(&format!("src/bin/{}.rs", program.name), &program.source);
    }

    let build =
        scratch.command("build --bins --keep-going --message-format=json").output().unwrap();
    let lines = String::from_utf8(build.stdout).unwrap();
    let messages: Vec<Value> =
        lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let complaints: Vec<String> =
        programs.iter().filter_map(|program| program.complaint(&messages)).collect();
    let errors = String::from_utf8_lossy(&build.stderr);
    assert!(complaints.is_empty(), "{}\n{errors}", complaints.join("\n"));
}
