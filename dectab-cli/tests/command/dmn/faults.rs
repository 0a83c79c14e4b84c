//! Models that are faulty, or that look so.

use super::{decision, fare, imported, model, text};
use crate::rows;

fn stored(name: &str, code: i32) -> (String, String) {
    let path = format!("{}/tests/models/{name}.dmn", env!("CARGO_MANIFEST_DIR"));
    imported(&std::fs::read_to_string(path).unwrap(), code)
}

#[test]
fn allowed_values_are_assumed_and_enforced() {
    assert!(stored("allowed-values", 0).0.contains("@assume size == (\"S\" | \"L\")"));
    assert!(stored("range-not-enforced", 0).0.contains("@assume n == (>= 0 && <= 100)"));
    let (_, errors) = stored("typo-outside-values", 1);
    assert!(errors.contains("line 7") && errors.contains("`\"Glod\"` is outside the values"));
}

#[test]
fn a_type_gives_its_values_to_paths_and_to_priorities() {
    let types = "<itemDefinition name='tRank'><typeRef>string</typeRef><allowedValues><text>\"a\",\"b\"</text></allowedValues></itemDefinition>
        <itemDefinition name='tRider'><itemComponent name='Rank'><typeRef>tRank</typeRef></itemComponent></itemDefinition>
        <inputData name='Rider'><variable name='Rider' typeRef='tRider'/></inputData>";
    let rules = [vec!["-", "\"b\""], vec!["\"a\"", "\"a\""]];
    let table = decision(
        "T",
        "hitPolicy='PRIORITY'",
        &[["Rider.Rank", "", ""]],
        "<output typeRef='tRank'/>",
        &rules,
    );
    let (table, _) = imported(&model(&format!("{types}{table}")), 0);
    assert_eq!(rows(&table)[0], "rule_2 rule_1 | @rule");
    assert!(table.contains("@assume rider_rank == (\"a\" | \"b\")"));
}

#[test]
fn rules_under_any_may_overlap_where_they_agree() {
    assert!(stored("any-agreeing", 0).0.contains("hit = \"any\""));
    let (_, errors) = imported(&fare("hitPolicy='ANY'", "", &[("< 18", "1"), ("-", "2")]), 1);
    assert!(errors.contains("rule_1") && errors.contains("rule_2"));
}

#[test]
fn the_entries_tell_the_type_and_must_agree() {
    let (table, errors) = stored("stale-string-type", 0);
    assert!(table.contains("age: f64") && errors.contains("declared to hold strings"));
    assert!(stored("default-of-wrong-type", 2).1.contains("there are strings and numbers"));
}

#[test]
fn any_input_gets_a_name_of_its_own() {
    assert!(stored("hyphen-in-name", 0).0.contains("pre_tax_income: f64 as \"Pre-tax Income\""));
    let inputs = ["a.b", "a b", "a - b", "", "count(x) > 1"].map(|name| [name, "boolean", ""]);
    let table = decision("T", "", &inputs, "<output/>", &[vec!["-", "-", "-", "-", "-", "1"]]);
    let (table, _) = imported(&model(&table), 0);
    let stubs: Vec<&str> = table
        .lines()
        .filter_map(|line| line.strip_prefix("-      | ")?.split(' ').next())
        .collect();
    assert_eq!(stubs, ["a_b", "a_b_2", "a_minus_b", "input_4", "count_x_above_1"]);
}

#[test]
fn a_table_that_cannot_be_read_costs_only_itself() {
    assert!(stored("one-bad-table", 0).0.contains("(n * 2.0)"));
    let table =
        |name, entry| decision(name, "", &[["n", "number", ""]], "<output/>", &[vec!["-", entry]]);
    let (table, errors) = imported(&model(&(table("Bad", "abs(n)") + &table("Good", "1"))), 1);
    assert!(table.contains("DecTabBegin Good") && !table.contains("Bad"));
    assert!(errors.contains("in `Bad`") && errors.contains("the function `abs`"));
}

#[test]
fn priorities_order_the_columns_and_defaults_close_the_gaps() {
    let default = format!("<defaultOutputEntry>{}</defaultOutputEntry>", text("\"full\""));
    let output =
        format!("<outputValues>{}</outputValues>{default}", text("\"free\", \"half\", \"full\""));
    let rules = [("< 18", "\"half\""), ("< 6", "\"free\""), ("< 9", "\"half\"")];
    let (table, errors) = imported(&fare("hitPolicy='PRIORITY'", &output, &rules), 0);
    assert_eq!(rows(&table)[0], "rule_2 rule_1 default | @rule");
    assert!(errors.contains("rule 3 is left out"));
    let (table, errors) =
        imported(&fare("hitPolicy='PRIORITY'", &default, &[rules[1], rules[0]]), 0);
    assert!(rows(&table)[0] == "rule_1 rule_2 default | @rule" && errors.contains("one priority"));
    assert!(
        imported(&fare("hitPolicy='COLLECT' aggregation='COUNT'", &output, &rules), 2)
            .1
            .contains("default")
    );
}

#[test]
fn a_gap_is_written_and_reported_but_nan_is_no_gap_of_the_model() {
    let (table, errors) = imported(&fare("", "", &[("< 18", "1"), ("> 18", "2")]), 1);
    assert!(errors.contains("has a gap") && rows(&table)[0] == "rule_1 rule_2 | @rule");
    for rules in [[("< 18", "1"), (">= 18", "2")], [("not(< 18)", "1"), ("not(>= 18)", "2")]] {
        assert!(imported(&fare("", "", &rules), 0).0.contains("@assume age == (..)"));
    }
}

#[test]
fn a_rule_that_matches_nothing_is_named() {
    let (table, errors) = imported(&fare("", "", &[("[5..1]", "1"), ("-", "2")]), 1);
    assert!(rows(&table)[0] == "rule_2 | @rule" && errors.contains("rule 1 can match nothing"));
}

#[test]
fn an_entry_in_another_language_is_refused() {
    let script = fare("", "", &[("1", "2")])
        .replace("<inputEntry>", "<inputEntry expressionLanguage='groovy'>");
    assert!(imported(&script, 2).1.contains("written in `groovy`"));
}
