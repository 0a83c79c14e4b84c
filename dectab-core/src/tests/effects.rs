//! What proofs make of each way to spell an effect. `tests/suite/false_proofs.rs` runs such tables.

use std::fmt::Write;

use super::checked;

fn is_proved(options: &str, rows: &str, property: &str) -> bool {
    let checked = checked(format!("#![dectab({options})]\ny n | f\n===\n{rows}\n{property} if f"));
    assert_eq!(checked.mistakes(), [], "{rows}");
    checked.findings.is_empty()
}

fn keeps_aspect(options: &str, action: &str) -> bool {
    let rows = format!("Stop - | s.head.aspect: Aspect\nx - | {action}");
    is_proved(options, &rows, "@always s.head.aspect == Stop")
}

#[test]
fn each_way_to_write_a_place_is_seen() {
    for action in [
        "(s.head.aspect, n) = pair",
        "[_, s.head] = heads",
        "Head { aspect: s.head.aspect, .. } = other",
        "(*s).head.aspect = next",
        "s.r#head.aspect = next",
        "helper(&mut s.head)",
        "helper(&mut *s)",
        "std::mem::swap(s, other)",
        "s.head.clone_from(&other)",
        "{ let t = s; t.head.aspect = next }",
        "{ let Post { head, .. } = s; head.aspect = next }",
        "{ let t; t = s; t.head.aspect = next }",
        "match s.head { Head { ref mut aspect } => dim(aspect) }",
        "s.head_mut().aspect = next",
        "*pick(s) = next",
        "s.heads().for_each(|head| head.aspect = next)",
        "for head in s.heads() { head.aspect = next }",
        "if let Some(s) = other { } else { s.head.aspect = next }",
        "println!(\"{:?}\", take(&mut s.head))",
        "assert!(matches!(n, 1 if { s.head.aspect = next; true }))",
        "info!(target: \"io\", \"{:?}\", take(&mut s.head))",
        "custom!(when ready s.head.aspect = next)",
        "dectab! { y n | b; === Clear - | s.head.aspect: Aspect }",
    ] {
        assert!(!keeps_aspect("", action) && !keeps_aspect("sealed", action), "{action}");
    }
}

#[test]
fn what_leaves_a_place_alone_still_passes() {
    let many = |item: &str| vec![item; 200].join(" ");
    for action in [
        "s.reset()",
        "helper(s)",
        "s.head.lamp = 1",
        "(s.count, n) = pair",
        "helper(&mut s.log, &s.head, s.head.aspect)",
        "{ let mut s = other; s.head.aspect = next }",
        "{ let mut old = s.head.aspect; old = next; old.name() }",
        "if let Some(head) = &s.spare { head.report() }",
        "s.log.iter_mut().for_each(|line| line.age += 1)",
        "println!(\"{s} {a}\", a = s.head.aspect)",
        "info!(state = ?s.head.aspect, \"done\")",
        "dectab! { y n | b; === 1 - | s.count: u8 }",
        &format!("{{ {} }}", many("s.log.push(a + 1);")),
    ] {
        assert!(keeps_aspect("", action), "{action}");
    }
    assert!(!keeps_aspect("", &format!("s.log.push(0 {})", many("+ 1"))));
}

#[test]
fn only_an_exit_from_the_table_counts_as_one() {
    let is_done = |options, action: &str| {
        is_proved(options, &format!("x - | {action}\nx - | stop()"), "@always stop()")
    };
    for stays in [
        "list.iter().any(|item| { return item.ok })",
        "async { fetch().await? }",
        "for item in list { if item { break } else { continue } }",
        "'own: { break 'own }",
        "{ fn inner() { return } inner() }",
        "assert!(ready)",
    ] {
        assert!(is_done("", stays) && is_done("sealed", stays), "{stays}");
    }
    for leaves in [
        "for item in list { break 'outer }",
        "{ let Some(a) = b else { return }; }",
        "println!(\"{}\", read()?)",
        "'own: { continue }",
        "unreachable!()",
    ] {
        assert!(!is_done("", leaves), "{leaves}");
    }
    assert!(is_done("", "ensure!(ready)") && !is_done("sealed", "ensure!(ready)"));
    assert!(!is_proved("", "x - | stop(read()?)", "@always stop(read()?)"));
}

#[test]
fn an_action_is_known_under_its_other_spellings() {
    for (claimed, other, is_distinct) in [
        ("show(Aspect::Clear)", "show(Clear)", false),
        ("show(Aspect::Clear)", "self::show(next)", false),
        ("show(Aspect::Clear)", "next.map(show)", false),
        ("show(Aspect::Clear)", "{ let call = show; call(Clear) }", false),
        ("show(Aspect::Clear)", "show(DEFAULT)", false),
        ("show(Aspect::Clear)", "show(Aspect::Stop)", true),
        ("set(16)", "set(0x10)", false),
        ("set(Some(1))", "set(Some(2))", true),
        ("open(&mut s.left)", "open(&mut s.right)", true),
        ("s.signal.clear()", "Signal::clear(&mut s.signal)", false),
        ("s.signal.clear()", "s.log.clear()", true),
        ("a::run()", "b::run()", true),
        ("door.open = true", "door.open |= wanted", false),
        ("door.open = true", "door.open = false", true),
        ("n += 1", "n = n + 1", false),
        ("n += 1", "n -= 1", true),
    ] {
        let rows = format!("- x | {claimed}\nx - | {other}");
        assert_eq!(
            is_proved("", &rows, &format!("@never {claimed}")),
            is_distinct,
            "{claimed}, {other}"
        );
    }
}

#[test]
fn a_premise_speaks_of_the_time_before_the_first_condition() {
    let is_proved = |first: &str| {
        checked(format!(
            "- - | {first}\ny n | is_faulty\n===\n- x | clear()\n@never clear() if is_faulty"
        ))
        .findings
        .is_empty()
    };
    assert_eq!(["log(is_ready)", "take(&mut is_faulty)"].map(is_proved), [true, false]);
}

#[test]
fn a_condition_that_is_read_again_sees_the_constant_that_was_stored() {
    let is_proved = |stored: &str| {
        let rows = "Idle Check Check - | s: S\n- y n - | is_armed\n===\nCheck Fired Idle - | s: S";
        let option =
            "#![dectab(machine(state = s, initial = Idle, transient(Check), terminal(Fired)))]";
        let text = format!(
            "{option}\n{rows}\n{stored} - - - | is_armed: bool\n@never s == Fired if s == Idle"
        );
        checked(text).findings.is_empty()
    };
    assert_eq!(["n", "y", "(wanted)"].map(is_proved), [true, false, false]);
}

#[test]
fn a_proof_through_many_transient_states_stays_within_the_budget() {
    const STATES: usize = 150;
    let row = |cell: &dyn Fn(usize, usize) -> String, ends: [&str; 2], stub: &str| {
        let cells: Vec<String> =
            (0..2 * STATES).map(|column| cell(column / 2, column % 2)).collect();
        format!("{} {} {} | {stub}\n", ends[0], cells.join(" "), ends[1])
    };
    let names: Vec<String> = (0..STATES).map(|state| format!("T{state}")).collect();
    let mut text = format!(
        "#![dectab(machine(state = s, initial = Idle, transient({})))]\n",
        names.join(", ")
    );
    text += &row(&|state, _| names[state].clone(), ["Idle", "Done"], "s: S");
    for own in 0..STATES {
        text += &row(
            &|state, way| if state == own { ["y", "n"][way] } else { "-" }.to_owned(),
            ["-", "-"],
            &format!("c[{own}]"),
        );
    }
    let next = |state: usize, _| names.get(state + 1).map_or("Done", String::as_str).to_owned();
    write!(text, "===\n{}", row(&next, ["T0", "Idle"], "s: S")).unwrap();
    assert_eq!(checked(format!("{text}@always s == Done if s == Idle")).messages(), "");
    let messages = checked(format!("{text}@never s == Done if s == Idle && c[7]")).messages();
    assert!(
        messages.contains("sets `s` to `Done`") && messages.contains("and 102 more entered"),
        "{messages}"
    );
}
