//! Takes many tables through rustc as the modules of one crate, and runs those that build.
//!
//! The rest are built again after each error, because rustc keeps some errors back behind others.

use std::fmt::{self, Display, Write};

use serde_json::Value as Json;

use super::value::Value;
use crate::Scratch;

const PRELUDE: &str = include_str!("prelude.rs");

/// Words of the errors that a table's checks give. Any other is a fault of the expansion.
pub const CHECK_WORDS: &[&str] = &[
    "has a gap",
    "E0004",
    "never chosen",
    "unreachable_patterns",
    "both match",
    "match one case",
    "which is not so",
    "` is false",
    "is exactly one bit",
    "shares a bit",
    "spells in another way",
    "spells one value in two ways",
    "exclude every case",
    "do not tell whether",
    "NaN",
];

/// A table, the code around it, and the inputs to run it on.
pub struct Module {
    pub(crate) items: String,
    pub(crate) before: String,
    pub(crate) table: String,
    pub(crate) after: String,
    pub(crate) is_in_file: bool,
    /// A value for each variable.
    pub cases: Vec<Vec<Value>>,
}

/// What rustc made of a module.
#[derive(Default)]
pub struct Build {
    /// The headline of each error, after its code if it has one. With any, the table did not run.
    pub errors: Vec<String>,
    /// The same for the warnings.
    pub warnings: Vec<String>,
    /// What it printed in each case.
    pub printed: Vec<Vec<i128>>,
}

impl Module {
    fn source(&self, call: &str) -> String {
        let Self { items, before, after, .. } = self;
        let head = "pub fn run(input: &mut Input, log: &mut Log)";
        format!("{items}{head} {{\n{before}let result = dectab! {{\n{call}}};\n{after}\n}}\n")
    }
}

impl Display for Module {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let note = if self.is_in_file { "// The table is in a file.\n" } else { "" };
        write!(formatter, "{note}{}", self.source(&self.table))
    }
}

/// What becomes of each module, in order. `name` is that of the scratch crate, which is optimised
/// if `DECTAB_OPTIMISED` is set.
pub fn build_all<'a>(name: &str, modules: impl IntoIterator<Item = &'a Module>) -> Vec<Build> {
    let modules: Vec<&Module> = modules.into_iter().collect();
    let profile = match std::env::var_os("DECTAB_OPTIMISED") {
        Some(_) => crate::scratch::release_settings(name),
        None => format!("[profile.dev.package.{name}]\ndebug = false\nincremental = false"),
    };
    let scratch =
        Scratch::with_manifest(name, "2024", &format!("dectab = {{ path = DECTAB }}\n{profile}"));
    for (number, module) in modules.iter().enumerate() {
        let mut call = module.table.clone();
        if module.is_in_file {
            scratch.write(&format!("src/table_{number}.dt"), call);
            call = format!("file = \"src/table_{number}.dt\"");
        }
        scratch.write(
            &format!("src/table_{number}.rs"),
            format!("use super::*;\n{}", module.source(&call)),
        );
    }
    let mut builds: Vec<Build> = modules.iter().map(|_| Build::default()).collect();
    let (program, left) = loop {
        let left: Vec<usize> =
            (0..modules.len()).filter(|&it| builds[it].errors.is_empty()).collect();
        scratch.write("src/main.rs", main(&left));
        let output = scratch.command("build --message-format=json").output().unwrap();
        let lines = String::from_utf8(output.stdout).unwrap();
        let mut program = None;
        for line in lines.lines().map(|line| serde_json::from_str::<Json>(line).unwrap()) {
            program = line["executable"].as_str().map(str::to_owned).or(program);
            note(&line["message"], &mut builds);
        }
        if let Some(program) = program {
            break (program, left);
        }
        assert!(
            left.iter().any(|&number| !builds[number].errors.is_empty()),
            "no table is to blame: run `cargo build` in {}",
            scratch.folder().display()
        );
    };

    let mut cases = String::new();
    for (index, &number) in left.iter().enumerate() {
        for case in &modules[number].cases {
            let mut numbers = vec![index as i128];
            for value in case {
                value.write(&mut numbers);
            }
            let words: Vec<String> = numbers.iter().map(i128::to_string).collect();
            writeln!(cases, "{}", words.join(" ")).unwrap();
        }
    }
    scratch.write("cases.txt", cases);
    let output =
        std::process::Command::new(program).current_dir(scratch.folder()).output().unwrap();
    assert!(output.status.success(), "the program in {} failed", scratch.folder().display());
    let printed = String::from_utf8(output.stdout).unwrap();
    let mut lines = printed.lines();
    for number in left {
        let mut line =
            || lines.next().unwrap().split_whitespace().map(|it| it.parse().unwrap()).collect();
        builds[number].printed = modules[number].cases.iter().map(|_| line()).collect();
    }
    builds
}

fn main(numbers: &[usize]) -> String {
    let mut text = PRELUDE.to_owned();
    for number in numbers {
        writeln!(text, "mod table_{number};").unwrap();
    }
    let functions: Vec<String> =
        numbers.iter().map(|number| format!("table_{number}::run")).collect();
    text + &format!("fn main() {{ run_all(&[{}]) }}\n", functions.join(", "))
}

/// Gives one of rustc's messages to the table whose file it names.
fn note(message: &Json, builds: &mut [Build]) -> Option<()> {
    let (_, rest) = message["rendered"].as_str()?.split_once("src/table_")?;
    let build = &mut builds[rest.split_once('.')?.0.parse::<usize>().ok()?];
    let code = message["code"]["code"].as_str().unwrap_or_default();
    let headline = format!("{code} {}", message["message"].as_str()?.lines().next()?);
    match message["level"].as_str()? {
        "error" => build.errors.push(headline),
        "warning" => build.warnings.push(headline),
        _ => {}
    }
    Some(())
}
