//! What random machines do not have: exits, hooks, assumptions, enums and partners that disagree.

use crate::tests::checked;

const SERVER: &str = r#"#![dectab(machine(state = self.phase, initial = Idle))]
Idle Idle Busy - | self.phase: Phase
y    y    -    - | is_asked as "ask"
y    -    -    - | is_locked
-    -    y    - | is_over
=================|===
-    Busy Idle - | self.phase: Phase
x    -    -    - | refuse() as "no"
-    x    -    - | agree() as "yes"
-    -    x    - | finish() as "done"
@protocol Job = "ask", ("no" | "yes", "done")
"#;

/// Asserts that `SERVER` with these changes has one finding with `expected` in it, or none.
#[track_caller]
fn changed(changes: &[(&str, &str)], expected: &str) {
    let text = changes.iter().fold(SERVER.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replace(old, new)
    });
    let checked = checked(text);
    assert!(checked.messages().contains(expected), "{}", checked.messages());
    assert_eq!(checked.findings.len(), usize::from(!expected.is_empty()), "{}", checked.messages());
}

#[test]
fn an_early_exit_must_not_lose_a_message() {
    changed(&[], "");
    changed(&[("finish()", "return Done")], "");
    changed(&[("finish()", "finish()?")], "leaves the table at `finish()?`");
    changed(&[("finish()", "return report()?")], "is owed \"done\"");
    changed(&[("is_over", "is_over()?")], "the table is left at `is_over()?`");
    changed(
        &[("finish()", "finish!()"), ("(machine", "(sealed, machine")],
        "leaves the table at `finish!()`",
    );
    changed(&[("x    -    -    - | refuse", "x - - - | return\nx - - - | refuse")], "is owed");
}

#[test]
fn a_send_that_fails_can_be_tried_again() {
    let state = "-    Busy Idle - | self.phase: Phase\n";
    let last = format!("{state}@protocol");
    changed(&[(state, ""), ("@protocol", &last), ("finish()", "finish()?")], "");
}

#[test]
fn false_and_none_send_nothing() {
    let row = "-    -    x    - | finish()";
    changed(&[(row, "n n y n | self.is_done: bool")], "");
    changed(&[(row, "None None (Some(7)) None | -> Option<u8>")], "");
    changed(&[(row, "- - false - | self.is_done: bool")], "is owed");
    changed(&[(row, "- - (is_ready) - | self.is_done: bool")], "may or may not send");
    changed(&[(row, "- - (find()) - | self.reply: Option<u8>")], "may or may not send");
}

#[test]
fn hooks_and_values_send_too() {
    let hook = ("@protocol", "@exit Busy => finish() as \"done\"\n@protocol");
    changed(&[("finish() as \"done\"", "log()"), hook], "");
    changed(&[hook], "sends \"done\" where");
    changed(&[("x    - | finish()", "7 - | self.reply: u8")], "");
}

#[test]
fn an_assumption_may_narrow_a_message_but_not_exclude_it() {
    let only_unlocked = ("y    -    -    - | is_locked", "y n - - | is_locked");
    changed(&[only_unlocked, ("@protocol", "@assume !(is_asked && is_over)\n@protocol")], "");
    let dropping = "@assume !(is_asked && is_over) else return\n@protocol";
    changed(&[("@protocol", dropping)], "the table is left at `return`");
    let all =
        checked(SERVER.replace("@protocol", "@assume !is_asked || self.phase == Busy\n@protocol"));
    assert!(all.messages().contains("but the assumptions exclude that"), "{}", all.messages());
}

#[test]
fn the_state_changes_only_where_the_proof_sees_it() {
    let external = checked(SERVER.replace("Idle))", "Idle, external(Busy)))")).messages();
    assert!(external.contains("other code sets the state to `Busy`"), "{external}");
    changed(&[("refuse()", "refuse(&mut self)")], "where the checks do not see it");
}

#[test]
fn a_message_that_a_call_takes_does_not_wait_for_a_transient_state() {
    let text = r#"#![dectab(machine(state = phase, initial = Idle, transient(Choice)))]
Idle   Choice Choice | phase: Phase
-      y      n      | is_asked as "ask"
=====================|===
Choice Idle   Idle   | phase: Phase
-      x      -      | reply() as "done"
@protocol Job = "ask", "done"
"#;
    assert_eq!(checked(text).messages(), "");
    assert!(
        checked(text.replace("is_asked", "inbox.take()")).messages().contains("does not take it")
    );
}

#[test]
fn rustc_is_asked_whether_a_variant_that_would_be_missed_exists() {
    let text = SERVER.replace("y    -    -    - | is_locked", "Shut Open - - | lock: Lock");
    let checked = checked(text);
    assert_eq!(checked.messages(), "");
    assert!(checked.deferred.empty.keys().flatten().any(|doubt| doubt.row == 2));
}

#[test]
fn a_protocol_past_the_limits_is_refused() {
    let long = vec!["\"ask\""; 300].join(", ");
    changed(&[("Job = \"ask\"", &format!("Job = {long}"))], "exceeds the limit");
    // After each "no", any of the later messages may be the last.
    let ambiguous =
        format!("Job = \"ask\" | \"no\" | \"ask\"{}", ", (\"ask\" | \"no\")".repeat(12));
    changed(&[("Job = \"ask\"", &ambiguous)], "exceeds the limit");
}

#[cfg(feature = "review")]
mod partners {
    use super::super::pairs::partnerships;
    use super::SERVER;

    const CLIENT: &str = r#"#![dectab(machine(state = phase, initial = Ready))]
Ready Asked Asked Sure  - | phase: Phase
-     y     -     -     - | is_refused as "no"
-     -     y     -     - | is_agreed as "yes"
-     -     -     y     - | is_done as "done"
==========================|===
Asked Ready Sure  Ready - | phase: Phase
x     -     -     -     - | ask() as "ask"
@protocol Job = "ask", "no" | "ask", "yes", "done"
"#;

    fn messages(texts: &[&str]) -> String {
        let texts: Vec<String> = texts.iter().map(|&own| own.to_owned()).collect();
        partnerships(&texts).findings.iter().map(|own| own.1.message().render(None)).collect()
    }

    #[test]
    fn they_agree_on_the_conversations_and_not_on_their_spelling() {
        assert_eq!(messages(&[SERVER, CLIENT]), "");
        let longer = CLIENT.replace("\"no\" |", "\"no\" | \"ask\", \"done\" |");
        assert!(messages(&[SERVER, &longer]).contains("only this table allows \"ask\", \"done\""));
        let shorter = CLIENT.replace("\"no\" |", "\"no\" | \"ask\", \"yes\" |");
        assert!(
            messages(&[&shorter, SERVER])
                .contains("only `0` lets a conversation end after \"ask\", \"yes\"")
        );
    }

    #[test]
    fn each_message_has_one_sender_and_one_receiver() {
        assert!(messages(&[SERVER, SERVER]).contains("both take \"ask\""));
        assert!(messages(&[SERVER, CLIENT, CLIENT]).contains("more than two tables"));
    }

    #[test]
    fn a_client_that_still_waits_after_a_refusal_is_a_deadlock_unless_it_has_finished() {
        let waiting = CLIENT.replace("Asked Ready Sure", "Asked -     Sure");
        assert!(messages(&[SERVER, &waiting]).starts_with("deadlock"));
        let finished = CLIENT
            .replace("Asked Ready Sure", "Asked Over  Sure")
            .replace("Ready))", "Ready, terminal(Over)))");
        assert_eq!(messages(&[SERVER, &finished]), "");
    }

    #[test]
    fn three_can_wait_in_a_ring() {
        let member = |own: usize| {
            let before = (own + 2) % 3;
            format!(
                r#"#![dectab(machine(state = phase, initial = Free))]
Free Waits Waits Waits Owes  Free  - | phase: Phase
y    y     y     -     -     -     - | is_asked as "ask {before}"
-    y     -     y     y     -     - | is_told as "tell {own}"
=====================================|===
-    Free  Owes  Free  Free  Waits - | phase: Phase
x    x     -     -     x     -     - | tell() as "tell {before}"
-    -     -     -     -     x     - | ask() as "ask {own}"
@protocol P{own} = "ask {own}", "tell {own}"
@protocol P{before} = "ask {before}", "tell {before}"
"#
            )
        };
        let ring = [0, 1, 2].map(member);
        assert_eq!(messages(&[&ring[0], &ring[1]]), "");
        assert!(
            messages(&[&ring[0], &ring[1], &ring[2]])
                .contains("`0`, `1` and `2` wait for each other")
        );
    }
}
