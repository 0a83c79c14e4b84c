//! Patterns that test and bind fields do what the same `match` would.

use std::mem::take;

use dectab::dectab;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Side {
    Left,
    Right,
}

#[derive(Clone, Debug, PartialEq)]
enum Event {
    Coin(u32),
    Text { body: String, side: Option<Side> },
    Pair(i8, i8),
    Reset,
}

fn text(side: Option<Side>) -> Event {
    Event::Text { body: "hello".to_owned(), side }
}

macro_rules! vending {
    ($name:ident: $($options:tt)*) => {
        #[test]
        fn $name() {
            fn run(event: Event, log: &mut Vec<String>) -> u32 {
                dectab! {
                    #![dectab($($options)*)]
                    (Coin(50..))  (Coin(value))  (Text { body, side: Some(Side::Left) })  - | event: Event;
                    ========================================================================|==============
                    -             -              x                                        - | log.push(body);
                    50            (value)        1                                        0 | -> u32;
                }
            }
            fn from_call(mut events: Vec<Event>) -> Option<String> {
                dectab! {
                    #![dectab($($options)*)]
                    (Some(Text { body, .. }))  (Some(Coin(n @ 1..=9)))  -    | events.pop(): Option<Event>;
                    =========================================================|=============================
                    (Some(body))               (Some(n.to_string()))    None | -> Option<String>;
                }
            }
            let mut log = Vec::new();
            let events = [Event::Coin(70), Event::Coin(49), text(Some(Side::Left)), text(Some(Side::Right)), text(None), Event::Reset];
            assert_eq!(events.map(|event| run(event, &mut log)), [50, 49, 1, 0, 0, 0]);
            assert_eq!(log, ["hello"]);
            assert_eq!(from_call(vec![Event::Reset, text(None)]).as_deref(), Some("hello"));
            assert_eq!(from_call(vec![Event::Coin(7)]).as_deref(), Some("7"));
            assert_eq!(from_call(vec![Event::Coin(10)]), None);
        }
    };
}

vending!(fields_are_tested_and_bound:);
vending!(fields_are_tested_and_bound_lazily: lazy);
vending!(fields_are_tested_and_bound_in_small_code: optimize = "size");
vending!(fields_are_tested_and_bound_when_traced: trace = (), sealed);

#[test]
fn known_fields_need_no_last_column() {
    let number = |answer: Option<bool>| {
        dectab! {
            #![dectab(hit = "unique")]
            (Some(true))  (Some(false))  None | answer: Option<bool>;
            ==================================|======================
            1             2              3    | -> u8;
        }
    };
    assert_eq!([Some(true), Some(false), None].map(number), [1, 2, 3]);
}

#[test]
fn rustc_closes_the_variants_of_a_field() {
    let number = |event: &Event| {
        dectab! {
            (Text { side: Some(Side::Left), .. }) (Text { side: Some(Side::Right) | None, .. }) | event: &Event;
            ====================================================================================|===============
            1                                     2                                             | -> u8;

            @continue;

            (Coin(0..10)) (Coin(10..) | Pair(..) | Reset) | event: &Event;
            ==============================================|===============
            3             4                               | -> u8;
        }
    };
    let events =
        [text(Some(Side::Left)), text(None), Event::Coin(9), Event::Coin(10), Event::Reset];
    assert_eq!(events.each_ref().map(number), [1, 2, 3, 4, 4]);
}

#[test]
fn tuples_and_alternatives_bind() {
    let other = |event: Event| {
        dectab! {
            (Pair(0, x) | Pair(x, 0))  (Pair(.., < 0))  _ | event: Event;
            ==============================================|==============
            (x)                        (-1)             9 | -> i8;
        }
    };
    let pairs = [(0, 3), (4, 0), (4, -2), (4, 2)];
    assert_eq!(pairs.map(|(a, b)| other(Event::Pair(a, b))), [3, 4, -1, 9]);

    let both = |side: Side, count: Option<u8>| {
        dectab! {
            (Left, Some(n))  (Left, None)  (Right, _) | (side, count): (Side, Option<u8>);
            ==========================================|===================================
            (n)              0             1          | -> u8;
        }
    };
    assert_eq!(
        [both(Side::Left, Some(7)), both(Side::Left, None), both(Side::Right, None)],
        [7, 0, 1]
    );
}

#[test]
fn constants_strings_and_bytes_stand_in_fields() {
    const ESC: u8 = 27;
    const LIMIT: u32 = 100;
    enum Input<'a> {
        Key(u8),
        Word(&'a str),
        Raw(Vec<u8>),
        Wait(u32),
    }
    let number = |input: Input| {
        dectab! {
            (Key(ESC)) (Key(..32)) (Word("go")) (Raw(b"GET")) (Wait(LIMIT..)) - | input: Input;
            ====================================================================|==============
            1          2           3            4             5               0 | -> u8;
        }
    };
    let inputs = [
        Input::Key(27),
        Input::Key(26),
        Input::Key(32),
        Input::Word("go"),
        Input::Raw(b"GET".to_vec()),
        Input::Wait(100),
        Input::Wait(99),
    ];
    assert_eq!(inputs.map(number), [1, 2, 0, 3, 4, 5, 0]);
}

#[test]
fn byte_strings_are_cells() {
    const fn answer(method: &[u8]) -> &'static [u8] {
        dectab! {
            b"GET"  (b"PUT" | b"POST")  -      | method: &[u8];
            ===================================|===============
            b"ok"   b"stored"           b"bad" | -> &[u8];
            @never result == b"ok" if method != b"GET";
        }
    }
    assert_eq!([answer(b"GET"), answer(b"POST"), answer(b"GE")], [&b"ok"[..], b"stored", b"bad"]);
}

#[test]
fn a_cell_finds_the_variant_of_its_row() {
    #[derive(Debug, PartialEq)]
    struct Metres(u8);
    let run = |is_big: bool| {
        let event;
        let results = dectab! {
            y            n                                          | is_big;
            ========================================================|=======
            (Coin(3))    (Text { body: String::new(), side: None }) | event: Event;
            (Pair(1, 2)) Reset                                      | -> Event;
            (Metres(9))  (Metres(1))                                | -> Metres;
            @always event == Coin(..5) if is_big;
            @never result.0 == Pair(2, _);
        };
        (event, results)
    };
    assert_eq!(run(true), (Event::Coin(3), (Event::Pair(1, 2), Metres(9))));
}

#[test]
fn a_proof_sees_into_a_tuple() {
    let run = |is_big: bool, count: u8| {
        dectab! {
            y              n          | is_big;
            ==========================|===============
            (true, count)  (false, 0) | -> (bool, u8);
            @always result == (true, _) if is_big;
            @never result == (false, 1..);
        }
    };
    assert_eq!([run(true, 3), run(false, 3)], [(true, 3), (false, 0)]);
}

#[derive(Debug, PartialEq)]
enum Link {
    Idle,
    Sending { queue: Vec<u8>, tries: u8 },
    Failed(Vec<u8>),
}

struct Modem {
    link: Link,
    sent: usize,
}

impl Modem {
    fn step(&mut self, byte: Option<u8>) {
        dectab! {
            #![dectab(machine(state = self.link, initial = Idle, terminal(Failed)), sealed)]
            Idle                                     (Sending { ref mut queue, tries: 2.. }) | self.link: Link;
            (Some(byte))                             None                                    | byte: Option<u8>;
            =================================================================================|==================
            -                                        x                                       | self.sent += queue.len();
            (Sending { queue: vec![byte], tries: 0 }) (Failed(take(queue)))                  | self.link: Link;

            @continue;

            (Sending { ref mut tries, .. })  (Sending { ref mut queue, .. })  - | self.link: Link;
            None                             (Some(byte))                     - | byte: Option<u8>;
            ====================================================================|==================
            x                                -                                - | *tries += 1;
            -                                x                                - | queue.push(byte);

            @never self.link == Idle if self.link != Idle;
        }
    }
}

#[test]
fn a_machine_edits_its_data_and_carries_it_on() {
    let mut modem = Modem { link: Link::Idle, sent: 0 };
    for byte in [None, Some(1), None, Some(2), None] {
        modem.step(byte);
    }
    assert_eq!(modem.link, Link::Sending { queue: vec![1, 2], tries: 2 });
    modem.step(None);
    assert_eq!((modem.link, modem.sent), (Link::Failed(vec![1, 2]), 2));
}

#[test]
fn every_matching_column_has_its_own_bindings() {
    let all = |event: &Event| -> Vec<i8> {
        dectab! {
            #![dectab(hit = "all")]
            (Pair(first, _))  (Pair(_, second @ 1..)) | event: &Event;
            ==========================================|===============
            (*first)          (*second)               | -> i8;
        }
        .collect()
    };
    assert_eq!([all(&Event::Pair(1, 2)), all(&Event::Pair(1, 0))], [vec![1, 2], vec![1]]);
}
