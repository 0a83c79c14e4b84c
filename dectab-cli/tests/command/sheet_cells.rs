//! A cell of a sheet is read rightly, or refused with the cell and the flag that settles it.

use std::fs;

use dectab_testkit::workspace;

use crate::{Desk, Run, assert_none, rows};

fn import(sheet: impl AsRef<[u8]>, flags: &[&str]) -> (Run, Vec<String>) {
    let desk = Desk::with(&[("a.dt", "")]);
    desk.write("a.csv", sheet);
    let run = desk.run_words(["import", "a.csv", "-o", "a.dt"].iter().chain(flags).copied());
    (run, rows(&desk.read("a.dt")))
}

/// The cell stands in B1 as a condition, or in B3 as an action.
fn sheet(condition: &str, action: &str) -> String {
    let [condition, action] = [condition, action].map(|cell| cell.replace('"', "\"\""));
    format!("Item,\"{condition}\",-\nActions\nOut,\"{action}\",\"{action}\"")
}

#[test]
fn a_cell_with_one_reading_gets_it() {
    let mut failures = Vec::new();
    for (spellings, cell) in [
        ("10 or more/at least 10/10+/≥10/10 and over/ab 10/min. 10/$10 or more", "(>= 10)"),
        ("under 18/less than 18/unter 18/<18/moins de 18", "(< 18)"),
        ("up to 5/5 or less/at most 5/no more than 5/=<5", "(<= 5)"),
        ("over 1,000,000/> 1 000 000/more than 1'000'000/>1e+6", "(> 1000000)"),
        ("between 18 and 65/18–65/[18..65]/from 18 to 65/von 18 bis 65/>=18 and <=65", "(18..=65)"),
        ("[1..5)/[1..5[/1 to <5/1 <= x < 5", "(>= 1 && < 5)"),
        ("1,2,3/1, 2, 3/1 or 2 or 3/1;2;3", "(1 | 2 | 3)"),
        ("not(5)/<> 5/not 5/all except 5", "!5"),
        ("< 5%/under 5 %/< .05/<5E-2", "(< 0.05)"),
        ("Any/*/don't care/egal/ANY", "-"),
        ("Gold/“Gold”/'Gold'/= Gold/\"Gold\"", "\"Gold\""),
        ("\"A\",\"B\"/A OR B/A; B", "(\"A\" | \"B\")"),
        ("not(\"A\", \"B\")/<> A, B", "!(\"A\" | \"B\")"),
        ("Tier 1", "\"Tier 1\""),
    ] {
        for spelling in spellings.split('/') {
            let (run, rows) = import(sheet(spelling, "1"), &[]);
            if !rows.first().is_some_and(|row| row.starts_with(&format!("{cell} - |"))) {
                failures.push(format!("{spelling}: {rows:?} {}", run.errors));
            }
        }
    }
    for (spelling, cell) in
        [("5%", "0.05"), ("$5.00", "5.00"), ("1.5E-03", "0.0015"), ("-€7", "-7")]
    {
        let (run, rows) = import(sheet("y", spelling), &[]);
        if !rows
            .get(1)
            .is_some_and(|row| row.replace(['(', ')'], "").starts_with(&format!("{cell} {cell} |")))
        {
            failures.push(format!("{spelling}: {rows:?} {}", run.errors));
        }
    }
    assert_none(failures);
}

#[test]
fn a_cell_with_two_readings_is_refused_and_a_flag_settles_it() {
    let conditions = "all|n/a|Other|else|NO|no|F|5 kg|10k|1 2|100 200|vanaf 18|от 18|18歳以上|65-18|(1..5)|\
        > 5, < 10|1/2/2024|10:30|ten or more|Gold or better|Gold+|A*|A-M|Mon-Fri|starts with A|\
        Gold/Silver|Gold and Silver|Korea, Republic of|Not started|!Gold|A1-A5|1e5|? 18|5%-10€|1,2|1.000|\
        Rest of world|Otros países|Acme, Inc.|ditto|contains urgent";
    let actions = "5 kg|(5)|1/2/2024|NO|*|=A1*2|SEK 50|1.2.2024";
    let conditions = conditions.split('|').map(|cell| (cell, "B1", "Item", sheet(cell, "1")));
    let actions = actions.split('|').map(|cell| (cell, "B3", "Out", sheet("y", cell)));
    let mut failures = Vec::new();
    for (cell, address, stub, sheet) in conditions.chain(actions) {
        let (run, _) = import(&sheet, &[]);
        let (_, rows) = import(&sheet, &["--text", stub]);
        let is_named =
            run.errors.contains(&format!("cell {address}")) && run.errors.contains("`--");
        if run.code != 2 || !is_named || !rows.concat().contains(&format!("{cell:?}")) {
            failures.push(format!("{cell}: {rows:?} {}", run.errors));
        }
    }
    assert_none(failures);
    assert_eq!(
        import(sheet("n/a", "5 kg"), &["--read", "n/a", "-", "--read", "5 kg", "5"]).1,
        ["- - | item", "5 5 | out: i64"]
    );
}

#[test]
fn the_known_faults_are_mended() {
    let fault = |name: &str| fs::read(workspace().join("tests/faults/import").join(name)).unwrap();
    for (name, flags, expected) in [
        ("words-for-ranges.csv", &[][..], "(>= 10) - | quantity: i64"),
        ("any.csv", &[], "\"Gold\" - - | tier: &str"),
        ("code-as-truth.csv", &["--text", "country"], "\"NO\" - | country: &str"),
        ("code-as-truth.csv", &["--read", "NO", "false"], "n - | country"),
        ("colon-label.csv", &[], "y n | member"),
        ("colon-label.csv", &[], "x - | discount"),
        ("divider.csv", &[], "\"Low\" \"Mid\" \"High\" | band: &str"),
        ("comma-list.csv", &["--decimal", "point"], "(1 | 2) (3 | 4) - | zone: i64"),
        ("exponent.csv", &[], "0.0015 0.0025 | rate: f64"),
        ("transposed.csv", &[], "(>= 90) (>= 50) - | score: i64"),
    ] {
        let (run, rows) = import(fault(name), flags);
        assert!(rows.contains(&expected.to_owned()), "{name}: {rows:?}\n{}", run.errors);
        assert!(flags.is_empty() || import(fault(name), &[]).0.code == 2, "{name}");
    }
}

#[test]
fn no_rule_and_no_stub_is_lost_to_the_layout() {
    for (sheet, expected) in [
        ("Age,Actions\n< 18,deny\n>= 18,allow", "\"deny\" \"allow\" | actions: &str"),
        ("Age,Step\n< 18,Turn away\n> 65,Let in\n,Ask the desk", "(< 18) (> 65) - | age: i64"),
        ("Condition,Price\nNew,9\nUsed,5\nelse,0", "\"New\" \"Used\" - | condition: &str"),
        ("Country,Fee\nNO,1\nSE,2\n-,3", "\"NO\" \"SE\" - | country: &str"),
        ("Customer: Member,y,n\nGreet,x,", "y n | customer_member"),
    ] {
        let (run, rows) = import(sheet, &[]);
        assert!(rows.contains(&expected.to_owned()), "{sheet}: {rows:?}\n{}", run.errors);
    }
    for (sheet, message) in [
        (",North,South\nGold,1,2\nIron,3,4", "`--stubs"),
        ("Rule,R1,R2\nTier,Gold,Iron\nAge,1,2\nFee,3,4", "`--conditions"),
        ("Age,Eligible,Reason\n< 18,no,young\n>= 18,yes,fine", "`--conditions"),
        ("Min age,Fee\n65,1\n18,2\n0,3", "or a bound"),
        (GROUPED, "`--empty same`"),
        ("Tier,Age,Fee\nGold,< 18,1\n,>= 18,2\n-,-,3", "`--empty same`"),
        ("F,Age,Fee\n2,< 18,1\n1,>= 18,2", "hit policy"),
        ("U,Age,Fee\n,< 18,1\n,>= 18,2", "hit policy"),
        ("Age,Fee ($),Fee (€)\nIf,Then,\n< 18,1,2", "cell"),
        ("Tier,Fee\nGold,1\ngold,2\n-,3", "letter case"),
        ("Tier,Band\nGold,\"Low\nIron,High\n", "quote is not closed"),
        ("RuleSet,shop\nRuleTable Fees\nCONDITION,ACTION\nage < $1,fee($1)", "Drools"),
    ] {
        let (run, _) = import(sheet, &[]);
        assert!(run.code == 2 && run.errors.contains(message), "{sheet}\n{}", run.errors);
    }
}

const GROUPED: &str = "Tier,Age,Fee\nGold,< 18,1\n,>= 18,2\nIron,0-18,3\n,18+,4";

#[test]
fn an_empty_cell_may_repeat_the_one_before_it() {
    let (run, rows) = import(GROUPED, &["--empty", "same", "--shared-end", "both"]);
    assert_eq!(rows[0], "\"Gold\" \"Gold\" \"Iron\" \"Iron\" | tier: &str");
    assert!(run.errors.contains("both hold 18"), "{}", run.errors);
    assert_eq!(import(GROUPED, &["--empty", "any"]).1[0], "\"Gold\" - \"Iron\" - | tier: &str");
}

#[test]
fn a_code_page_is_not_guessed_for_a_value() {
    let sheet = b"Town,Fee\n\xCC\xE8\xF0,1\n-,2";
    let errors = import(sheet, &[]).0.errors;
    assert!(errors.contains("cell A2: the file is not Unicode"), "{errors}");
    assert_eq!(import(sheet, &["--encoding", "windows-1251"]).1[0], "\"Мир\" - | town: &str");
}

#[test]
fn a_line_that_is_no_rule_is_refused() {
    for (lines, message) in [
        (
            "(level),(area),(text)\nGold,North,big",
            "cell A2: `(level)` may start a rule, or a line of units",
        ),
        (
            "string,,string\nGold,North,big",
            "cell A2: `string` may start a rule, or a line of units",
        ),
        ("Gold,North,5\nTotal,,5\n-,-,0", "cell A3: `Total` may start a rule, or a line of totals"),
        ("Retail,,\nGold,North,5", "cell A2: `Retail` may start a rule, or the heading"),
    ] {
        let sheet = format!("Tier,Region,Offer\n{lines}");
        let flags = ["--stubs", "top", "--conditions", "2", "--text", "Tier"];
        let (run, _) = import(&sheet, &flags[..4]);
        assert!(run.code == 2 && run.errors.contains(message), "{sheet}\n{}", run.errors);
        assert!(import(&sheet, &flags).0.code < 2, "{sheet}");
    }
    let (run, _) = import("U,Tier,Fee\n1,Gold,5\n2,Iron,7\n,Total,12", &[]);
    assert!(run.code == 2 && run.errors.contains("a line of totals"), "{}", run.errors);
}

#[test]
fn a_flag_says_which_range_holds_a_shared_end() {
    let plain = "Weight,Fee\nup to 10,1\n10-20,2\n20+,3";
    let standard = "F,Weight,Fee\n1,up to 10,1\n2,10-20,2\n3,20+,3";
    for sheet in [plain, standard] {
        let (run, _) = import(sheet, &[]);
        assert!(run.code == 2 && run.errors.contains("both hold 10; settle"), "{}", run.errors);
        for (range, cells) in [
            ("lower", "(<= 10) (> 10 && <= 20) (> 20) |"),
            ("upper", "(< 10) (>= 10 && < 20) (>= 20) |"),
        ] {
            let (run, rows) = import(sheet, &["--shared-end", range]);
            assert!(rows.iter().any(|row| row.starts_with(cells)), "{rows:?}\n{}", run.errors);
        }
    }
    // These do not touch, since no case has both tiers.
    let (_, rows) = import("Tier,Age,Fee\nGold,0-10,1\nIron,10-20,2", &["--shared-end", "lower"]);
    assert_eq!(rows[1], "(0..=10) (10..=20) | age: i64");
}

#[test]
fn a_stub_may_cast_doubt_on_its_numbers() {
    for (sheet, message) in [
        ("Valid from,Fee\n2024-01-01,1\n2025-01-01,2\n-,3", "or a bound"),
        ("minAge,Fee\n65,1\n18,2\n-,3", "or a bound"),
        ("Mindestalter,Fee\n65,1\n18,2\n-,3", "or a bound"),
        ("Peso hasta,Fee\n5,1\n18,2\n-,3", "or a bound"),
        ("Version,Fee\n1.2,1\n1.10,2\n-,3", "or a name"),
        ("Part no,Fee\n100-200,1\n555-1234,2\n-,3", "or a name"),
    ] {
        let (run, _) = import(sheet, &[]);
        assert!(run.code == 2 && run.errors.contains(message), "{sheet}\n{}", run.errors);
    }
    let (run, _) = import("Valid from,Fee\ndate(\"2024-01-01\"),1\n-,3", &[]);
    assert_eq!(run.code, 0, "{}", run.errors);
}

#[test]
fn a_grade_is_no_hit_policy() {
    let (run, rows) = import("Rating,Fee\nA,5\nB,6\n-,7", &[]);
    assert_eq!(rows, ["\"A\" \"B\" - | rating: &str", "5 6 7 | fee: i64"], "{}", run.errors);
    let (run, _) = import("Rating,Fee\nA,5\nBBB or better,6\nbelow BBB,7", &[]);
    assert!(run.code == 2 && run.errors.contains("`BBB or better`"), "{}", run.errors);
    assert!(!run.errors.contains("hit policy"), "{}", run.errors);
}
