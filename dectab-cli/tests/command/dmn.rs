//! `import` of DMN models.

use crate::{Desk, rows};

/// A model with one number input and one string output.
fn model(attributes: &str, output: &str, rules: &[(&str, &str)]) -> String {
    let rule = |(test, result): &(&str, &str)| {
        format!(
            "<dmn:rule>\n<dmn:inputEntry><dmn:text><![CDATA[{test}]]></dmn:text></dmn:inputEntry><dmn:outputEntry><dmn:text>\"{result}\"</dmn:text></dmn:outputEntry></dmn:rule>"
        )
    };
    format!(
        r#"<dmn:definitions xmlns:dmn="http://www.omg.org/spec/DMN/20151101/dmn.xsd"><dmn:decision name="Fare"><dmn:decisionTable {attributes}>
<dmn:input><dmn:inputExpression typeRef="feel:number"><dmn:text>Rider.Age In Years</dmn:text></dmn:inputExpression></dmn:input><dmn:output>{output}</dmn:output>
{}</dmn:decisionTable></dmn:decision></dmn:definitions>"#,
        rules.iter().map(rule).collect::<String>()
    )
}

fn imported(model: &str, code: i32) -> (String, String) {
    let desk = Desk::with(&[("a.dmn", model)]);
    let errors = desk.run("import a.dmn -o a.dt", code).errors;
    (if code < 2 { desk.read("a.dt") } else { String::new() }, errors)
}

#[test]
fn the_simple_unary_tests_become_cells() {
    let rules =
        [("[1..5)", "a"), ("]5..9]", "b"), ("-1, >= 20.5", "c"), ("not(10, 11)", "d"), ("-", "e")];
    let (table, _) = imported(&model(r#"hitPolicy="FIRST""#, "", &rules), 0);
    assert_eq!(
        rows(&table)[1],
        "(>= 1 && < 5) (> 5 && <= 9) (-1 | >= 20.5) !(10 | 11) - | rider_age_in_years: f64"
    );
}

#[test]
fn priorities_order_the_columns_and_defaults_close_the_gaps() {
    let output = r#"<dmn:outputValues><dmn:text>"free", "half"</dmn:text></dmn:outputValues><dmn:defaultOutputEntry><dmn:text>"full"</dmn:text></dmn:defaultOutputEntry>"#;
    let rules = [("< 18", "half"), ("< 6", "free")];
    let (table, _) = imported(&model(r#"hitPolicy="PRIORITY""#, output, &rules), 0);
    assert_eq!(rows(&table)[0], "rule_2 rule_1 default | @rule");
    let (table, errors) =
        imported(&model(r#"hitPolicy="COLLECT" aggregation="COUNT""#, output, &rules), 0);
    assert_eq!(rows(&table)[1], "(< 18) (< 6) !(< 18.0) | rider_age_in_years: f64");
    assert!(
        table.contains("hit = \"all\"")
            && table.contains("// The model takes the COUNT")
            && errors.contains("COUNT")
    );
}

#[test]
fn a_gap_is_written_and_reported_but_nan_is_no_gap_of_the_model() {
    let (table, errors) = imported(&model("", "", &[("< 18", "half"), ("> 18", "full")]), 1);
    assert!(errors.contains("has a gap") && rows(&table)[0] == "rule_1 rule_2 | @rule");
    let (table, _) = imported(&model("", "", &[("< 18", "half"), (">= 18", "full")]), 0);
    assert_eq!(rows(&table)[1], "(< 18) (>= 18) !(..) | rider_age_in_years: f64");
    let (_, errors) =
        imported(&model(r#"hitPolicy="ANY""#, "", &[("< 18", "half"), ("-", "full")]), 1);
    assert!(errors.contains("rules 1 and 2 match one case and disagree"));
}

#[test]
fn other_feel_is_refused_by_name() {
    for (test, name) in [
        ("< date(\"2026-01-01\")", "the function `date`"),
        ("> Limit", "the variable `Limit`"),
        ("? > 3", "a test on `?`"),
        ("1, null", "`null`"),
        ("1 + 2", "an expression"),
    ] {
        let (_, errors) = imported(&model("", "", &[(test, "a")]), 2);
        assert!(errors.contains("line 4, in `Fare`") && errors.contains(name), "{errors}");
    }
}

#[test]
fn integers_are_exact_and_an_input_may_stand_twice() {
    let integers = model("", "", &[("<= 9007199254740992", "a"), (">= 9007199254740993", "b")])
        .replace("feel:number", "long");
    assert_eq!(
        rows(&imported(&integers, 0).0)[1],
        "(<= 9007199254740992) (>= 9007199254740993) | rider_age_in_years: i64"
    );

    let once = model("", "", &[(">= 18", "a")]);
    let input = &once[once.find("<dmn:input>").unwrap()..once.find("<dmn:output>").unwrap()];
    let twice = once.replace(input, &input.repeat(2)).replace(
        "<dmn:outputEntry>",
        "<dmn:inputEntry><dmn:text>&lt; 65</dmn:text></dmn:inputEntry><dmn:outputEntry>",
    );
    assert_eq!(rows(&imported(&twice, 1).0)[1], "(>= 18 && < 65) | rider_age_in_years: f64");
}
