//! `diff` on what `fix` leaves.

use serde_json::json;

use super::{Desk, each};

fn fixed(table: &str) -> Desk {
    let desk = Desk::with(&[("old.dt", table), ("new.dt", table)]);
    desk.run("fix new.dt", 1);
    desk
}

#[test]
fn diff_shows_what_fix_left_undecided() {
    let desk = fixed("y y | a\n- y | b\n===|===\n1 2 | -> u8\n");
    let changes = &desk.json("diff old.dt new.dt", 1)["tables"][0]["changes"];
    assert_eq!(each(changes, "old"), json!([["-> 1"], null]));
    assert_eq!(each(changes, "new"), json!([["-> 2"], ["-> ? (undecided)"]]));
    assert!(desk.run("diff new.dt old.dt", 1).out.contains("was: -> ? (undecided)"));
    assert!(desk.run("diff new.dt new.dt", 0).out.contains("leaves 1 cell undecided"));
}

#[test]
fn an_undecided_action_or_state_is_neither_done_nor_left_out() {
    let desk = fixed(
        "#![dectab(machine(state = door, initial = Shut))]\n\
         Shut Open | door: Door\ny - | is_pushed\n===|===\n\
         Open Shut | door: Door\nx - | log(\"open\") as \"tell\"\n",
    );
    let changes = &desk.json("diff old.dt new.dt", 1)["tables"][0]["changes"];
    let undecided = json!([["door: Door ? (undecided)", "log(\"open\") ? (undecided)"]]);
    assert_eq!(each(changes, "new"), undecided);
    desk.write("decided.dt", desk.read("new.dt").replace('?', "-"));
    assert!(desk.run("diff new.dt decided.dt", 1).out.contains("now: nothing"));
}

#[test]
fn an_undecided_condition_is_still_refused() {
    let desk = Desk::with(&[("a.dt", "y ? | a\n===|===\n1 2 | -> u8\n")]);
    assert!(desk.run("diff a.dt a.dt", 2).errors.contains("undecided"));
}
