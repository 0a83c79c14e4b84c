use serde_json::{Value, json};

use super::{ALL, COINS, LEVELS, PRICES, WAITS, desk, explain};
use crate::each;

fn cases(table: &str) -> Vec<Value> {
    desk(table).json("cases a.dt", 0)["cases"].as_array().unwrap().clone()
}

/// The value of `stub` in each test for `purpose`.
fn values(table: &str, purpose: &str, stub: &str) -> Value {
    let tests =
        cases(table).into_iter().filter(|case| case["purpose"] == purpose && case["stub"] == stub);
    tests.map(|case| case["inputs"][stub].clone()).collect()
}

#[test]
fn explain_gives_each_case_its_outcome() {
    for table in ALL {
        for case in cases(table) {
            let inputs = case["inputs"].as_object().unwrap().iter();
            let inputs: Vec<String> =
                inputs.map(|(stub, value)| format!("{stub}={}", value.as_str().unwrap())).collect();
            let answer = explain(table, &inputs.iter().map(String::as_str).collect::<Vec<_>>());
            assert_eq!(answer["chosen"], case["chosen"], "{inputs:?}");
            assert_eq!(answer["excluded_by"], case["excluded_by"], "{inputs:?}");
            assert_eq!(answer["is_excluded"], case["purpose"] == "assumption", "{inputs:?}");
        }
    }
}

#[test]
fn boundaries_lie_at_constants_and_in_fields() {
    assert_eq!(values(LEVELS, "boundary", "level"), json!(["LOW - 1", "LOW", "HIGH - 1", "HIGH"]));
    assert_eq!(values(COINS, "boundary", "event"), json!(["Coin(99)", "Coin(100)"]));
    assert_eq!(values(WAITS, "boundary", "heat"), json!(["HOT.next_down()", "HOT"]));
    assert_eq!(values(WAITS, "boundary", "waited")[3], "TIMEOUT + Duration::from_nanos(1)");
}

#[test]
fn each_assumption_fails_once() {
    let failures: Vec<Value> = cases(PRICES)
        .iter()
        .flat_map(|case| case["excluded_by"].as_array().unwrap().clone())
        .collect();
    assert_eq!(each(&json!(failures), "else"), json!([null, "return Err(Size)"]));
}

#[test]
fn excluded_values_are_stepped_over() {
    let table = "(..10) (20..) | n: u8\n===\n1 2 | -> u8\n@assume n != (10..20)";
    assert_eq!(values(table, "pair", "n"), json!(["9", "20"]));
    assert_eq!(values(table, "boundary", "n"), json!(["9", "20"]));
}
