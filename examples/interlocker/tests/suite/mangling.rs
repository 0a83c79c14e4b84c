//! Whatever is done to a file, it is refused with a place, or else runs to an end.

use fastrand::Rng;
use interlocker::Program;

use crate::{Log, language};

const SAMPLES: [&str; 2] =
    [include_str!("../../../signalbox/interlockers/cautious.bahn"), language::TOUR];
const STRAYS: [&str; 24] = [
    "end",
    "def",
    "else",
    "while true",
    "break",
    "return",
    "(",
    ")",
    "{",
    "}",
    "[",
    "]",
    "\"",
    "\\",
    "/*",
    "-",
    "é",
    "\0",
    "\r",
    "\n",
    "2147483648",
    "0",
    "+=",
    "module",
];

fn mangled(rng: &mut Rng, text: &str) -> String {
    let separator = *rng.choice(&["", " ", " ", "\n"]).unwrap();
    let mut pieces: Vec<&str> = text.split(separator).collect();
    for _ in 0..rng.usize(1..4) {
        let [one, other] = [(); 2].map(|()| rng.usize(..pieces.len()));
        match rng.u8(..9) {
            0 | 1 if pieces.len() > 1 => drop(pieces.drain(one..=one)),
            2 | 3 => pieces.swap(one, other),
            4 | 5 => pieces.insert(one, pieces[other]),
            6 => pieces.truncate(one + 1),
            _ => pieces[one] = rng.choice(STRAYS).unwrap(),
        }
    }
    pieces.join(separator)
}

#[test]
fn mangled_files_never_panic_or_hang() {
    let rng = &mut Rng::with_seed(2);
    let mut runs = 0;
    for round in 0..6_000 {
        let text = mangled(rng, SAMPLES[round % 2]);
        let lines = 1..=text.split('\n').count();
        match Program::read(&text) {
            Ok(program) => {
                runs += 1;
                let log = &mut Log::default();
                let request = program.request_route(log, "A", "B", "t").err();
                let drive = program.drive_route(log, "0", "t", &["T1"]).err();
                assert!(request.iter().chain(&drive).all(|halt| lines.contains(&halt.line)));
            }
            Err(faults) => {
                assert!(!faults.is_empty(), "{text}");
                for fault in faults {
                    assert!(text.get(fault.place.clone()).is_some(), "{text}");
                    assert_eq!(fault.line, text[..fault.place.start].split('\n').count(), "{text}");
                }
            }
        }
    }
    assert!((300..5_000).contains(&runs), "{runs}");
}
