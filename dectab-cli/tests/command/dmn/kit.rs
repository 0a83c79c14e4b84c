//! Models that others wrote. `DECTAB_CORPUS=folder cargo test -- --ignored` runs these.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use dectab_io::xml::{self, Node, children};
use dectab_testkit::{Scratch, corpus};

use crate::Desk;

fn models(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "dmn")).collect()
}

fn values<'a>(node: Node<'a, '_>) -> Vec<&'a str> {
    let values = node.descendants().filter(|node| node.tag_name().name() == "value");
    values.filter_map(|value| value.text()).collect()
}

/// The same with a last column that panics.
fn without_gap(module: &str) -> String {
    let line = |line: &str| match line.rsplit_once("| ") {
        Some((cells, stub)) if stub.starts_with("@rule") => format!("{cells} rest | {stub}\n"),
        Some((cells, stub)) if stub.starts_with("->") => format!("{cells} (panic!()) | {stub}\n"),
        Some((cells, stub)) if stub.ends_with(';') && !line.contains('@') => {
            format!("{cells} - | {stub}\n")
        }
        _ => format!("{line}\n"),
    };
    module.lines().map(line).collect()
}

/// A field of `Input`, found by the name in its documentation.
fn field(module: &str, input: Node) -> String {
    let doc = format!("/// {}\n", input.attribute("name").unwrap());
    let declaration = module[module.find("struct Input").unwrap()..].split_once(&doc).unwrap().1;
    let (name, ty) = declaration.split_once(',').unwrap().0.split_once(": ").unwrap();
    let value = values(input)[0];
    let value = match ty {
        "f64" | "bool" => format!("{value:?}.parse().unwrap()"),
        _ => format!("{ty}::parse({value:?}).unwrap()"),
    };
    format!("{}: {value},", name.trim().trim_start_matches("pub "))
}

#[test]
#[ignore = "needs DECTAB_CORPUS"]
fn every_model_of_the_kit_gives_its_results_through_rustc() {
    let models = models(&corpus::folder().unwrap().join("dmn"));
    assert_eq!(models.len(), 9);
    let desk = Desk::with(&[]);
    let mut program = String::new();
    let mut expected = Vec::new();
    for path in models {
        let path = path.to_str().unwrap();
        let import = desk.run_words(["import", path, "-o", "a.rs"]);
        let mut module = desk.read("a.rs");
        if import.code != 0 {
            assert!(import.errors.contains("has a gap"), "{}", import.errors);
            module = without_gap(&module);
        }
        let name = module.split_once("pub mod ").unwrap().1.split_once(' ').unwrap().0;
        let end = if module.contains("impl Iterator") { ".collect::<Vec<_>>()" } else { "" };
        write!(program, "{{ {module} use {name}::*;").unwrap();
        let tests = fs::read_to_string(path.replace(".dmn", "-test-01.xml")).unwrap();
        for case in children(xml::parse(&tests).unwrap().root_element(), "testCase") {
            let fields: String =
                children(case, "inputNode").map(|input| field(&module, input)).collect();
            writeln!(program, "println!(\"{{:?}}\", decide(Input {{ {fields} }}){end});").unwrap();
            expected.push(values(children(case, "resultNode").next().unwrap()).join(" "));
        }
        program += "}\n";
    }
    let scratch = Scratch::new("dmn_kit");
    scratch.write("src/main.rs", format!("fn main() {{ {program} }}"));
    let plain = |line: &str| {
        let words =
            line.split(|it| "[]{}(),\" ".contains(it)).map(|word| word.trim_end_matches(".0"));
        let is_value = |word: &&str| !["", "Output", "Some"].contains(word) && !word.ends_with(':');
        words.filter(is_value).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(scratch.succeeds("run").lines().map(plain).collect::<Vec<_>>(), expected);
}

#[test]
#[ignore = "needs DECTAB_CORPUS"]
fn most_models_import_and_those_without_findings_compile() {
    let folders = fs::read_dir(corpus::folder().unwrap().join("models")).unwrap();
    let desk = Desk::with(&[]);
    let mut library = String::new();
    let mut imported = 0;
    for path in folders.flat_map(|folder| models(&folder.unwrap().path())) {
        let code = desk.run_words(["import", path.to_str().unwrap(), "-o", "a.rs"]).code;
        imported += usize::from(code < 2);
        if code == 0 {
            writeln!(library, "pub mod model_{imported} {{ {} }}", desk.read("a.rs")).unwrap();
        }
    }
    assert!(imported >= 62, "only {imported} import");
    let scratch = Scratch::new("dmn_models");
    scratch.write("src/lib.rs", library);
    scratch.succeeds("clippy");
}
