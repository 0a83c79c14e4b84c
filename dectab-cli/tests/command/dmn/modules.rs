//! `import -o rules.rs`, through rustc.

use dectab_testkit::Scratch;

use super::{decision, fare, model, text};
use crate::Desk;

fn module(name: &str, contents: &str, code: i32) -> String {
    let desk = Desk::with(&[(name, contents)]);
    desk.run(&format!("import {name} -o a.rs"), code);
    desk.read("a.rs")
}

#[test]
fn any_words_make_a_module_that_compiles_with_no_warning() {
    let values = r#""None", "self", "S", "s", "20%", "", "```", "\u202e", "Größe", "N/A""#;
    let inputs = [
        ["type", "string", values],
        ["Input", "string", "\"a\", null"],
        ["input", "", ""],
        ["2nd", "integer", ""],
    ];
    let outputs = format!(
        "<output name='fn' label='&lt;b>[x] http://a.example'><outputValues>{}</outputValues></output><output/><output name='Option'/>",
        text(values)
    );
    let rules = [
        vec!["\"None\", \"S\"", "null", "-", "> 1", "\"None\"", "input", "1"],
        vec!["not(\"\")", "\"a\"", "\"x\"", "-", "\"20%\"", "null", "-2.5"],
        vec!["-", "-", "-", "-", "\"S\"", "\"*/\"", "null"],
    ];
    let table =
        |name, policy| decision(name, &format!("hitPolicy='{policy}'"), &inputs, &outputs, &rules);
    let tables = [
        table("mod", "FIRST"),
        table("Mod", "RULE ORDER"),
        table("1 &#x202e; ``` /*", "FIRST"),
        table("dectab", "COLLECT"),
    ];
    let sheet =
        "Member?,yes,no,no\nAge,,< 18,>= 18\nActions\nGreet,x,,\nDiscount,5,-2,\nNote,a,b,c\n";
    let scratch = Scratch::new("imported_names");
    scratch.write("src/rules.rs", module("a.dmn", &model(&tables.concat()), 0));
    scratch.write("src/plain.rs", module("shop.csv", sheet, 0));
    scratch.write(
        "src/main.rs",
        "//! Rules.
         #![deny(missing_docs)]
         mod rules;
         include!(\"plain.rs\");
         fn main() {
             use rules::mod_::{Input, Type, decide};
             let input = Input { type_: Type::parse(\"S\").unwrap(), input: None, input_2: \"in\", _2nd: 2 };
             let output = decide(input);
             print!(\"{} {:?} \", output.fn_.as_str(), output.output_2);
             print!(\"{:?}\", shop::decide(shop::Input { member: false, age: 9 }));
         }",
    );
    let expected = "None Some(\"in\") Output { greet: false, discount: Some(-2), note: \"b\" }";
    assert_eq!(scratch.succeeds("run"), expected);
    scratch.succeeds("clippy");
    scratch.succeeds("doc --no-deps --document-private-items");
}

#[test]
fn a_gap_is_a_compile_error_even_if_it_is_a_variant() {
    let scratch = Scratch::new("imported_gap");
    scratch.write("src/lib.rs", module("a.dmn", &fare("", "", &[("< 18", "1")]), 1));
    assert!(scratch.fails("check").contains("the table has a gap"));
    let table = decision(
        "T",
        "",
        &[["size", "", "\"small\", \"large\""]],
        "<output/>",
        &[vec!["\"small\"", "1"]],
    );
    scratch.write("src/lib.rs", module("a.dmn", &model(&table), 1));
    assert!(scratch.fails("check").contains("Size::Large` not covered"));
}

#[test]
fn a_table_of_the_users_own_rust_is_left_to_a_table_file() {
    let desk = Desk::with(&[("a.dt", "y n | self.is_open()\n===\n1 2 | -> u8\n")]);
    desk.run("export a.dt -o a.csv", 0);
    assert!(desk.run("import a.csv -o a.rs", 2).errors.contains("the stub `self.is_open()`"));
}
