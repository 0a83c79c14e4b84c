//! `hit = "all"`.

use dectab::dectab;

#[test]
fn every_matching_column_fires_from_left_to_right() {
    let fired = |a: bool, b: bool| {
        let mut log = String::new();
        dectab! {
            #![dectab(hit = "all")]
            y - y | a;
            - y y | b;
            ======|===
            - x x | log.push('u');
            x - x | log.push('l');
        }
        log
    };
    assert_eq!([fired(false, false), fired(true, false), fired(true, true)], ["", "l", "luul"]);
}

fn faults(age: u8) -> impl ExactSizeIterator<Item = &'static str> + Clone {
    dectab! {
        #![dectab(hit = "all")]
        (..18)  (..6)   (130..) | age: u8;
        ========================|===
        "minor" "child" "dead"  | -> &'static str;
    }
}

#[test]
fn constant_results_are_an_iterator() {
    assert_eq!(faults(3).collect::<Vec<_>>(), ["minor", "child"]);
    assert_eq!([faults(3).len(), faults(40).len(), faults(200).len()], [2, 0, 1]);
}

#[test]
fn actions_fire_even_if_nobody_takes_the_results() {
    let mut count = 0;
    let mut results = dectab! {
        #![dectab(hit = "all")]
        y                  n           -                  | count == 0;
        ==================================================|===
        x                  x           x                  | count += 1;
        (format!("{count}")) (String::new()) (format!("{count}")) | -> String;
    };
    assert_eq!((count, results.len()), (2, 2));
    assert_eq!(results.next().as_deref(), Some("1"));
    assert_eq!(results.collect::<Vec<_>>(), ["2"]);
}

#[test]
fn a_jump_leaves_the_table_and_acts_on_the_users_loop() {
    let mut seen = Vec::new();
    for number in 0..9_u8 {
        let results = dectab! {
            #![dectab(hit = "all")]
            1 4 (..3) - | number: u8;
            ============|===
            x - -     - | continue;
            - x -     - | break;
            - - 'l'   'a' | -> char;
        };
        seen.push(results.collect::<String>());
    }
    assert_eq!(seen, ["la", "la", "a"]);
}
