//! The tests of the language, against a railway that has nothing but a log.

mod expressions;
mod language;
mod mangling;

use interlocker::{Field, Halt, Program, Railway, State, Value};

#[derive(Default)]
struct Log(Vec<Value>);

impl Railway for Log {
    fn config(&self, _: Field, _: &str) -> Option<Value> {
        None
    }

    fn routes(&self, _: &str, _: &str) -> Option<Value> {
        Some(["0", "1"].into_iter().collect())
    }

    fn position(&self, _: &str, _: &str) -> Option<State> {
        None
    }

    fn is_occupied(&self, _: &str) -> bool {
        false
    }

    fn state(&self, _: &str) -> Option<State> {
        None
    }

    fn set_state(&mut self, _: &str, _: State) -> bool {
        false
    }

    fn speed(&self, _: &str) -> i32 {
        0
    }

    fn set_speed(&mut self, _: &str, _: i32) -> bool {
        false
    }

    fn grant(&mut self, _: &str, _: &str) -> bool {
        false
    }

    fn log(&mut self, value: &Value) {
        self.0.push(value.clone());
    }
}

/// The `body` starts in line 2.
fn file(body: &str, others: &str) -> String {
    format!(
        "def request_route(string from, string to, string train): string\n{body}\nreturn \"\"\nend\n{others}"
    )
}

/// What a call logs.
fn run(body: &str, others: &str) -> Result<Vec<Value>, Halt> {
    let text = file(body, others);
    let program = Program::read(&text).unwrap_or_else(|faults| panic!("{faults:?} in\n{text}"));
    let mut log = Log::default();
    program.request_route(&mut log, "A", "B", "t").map(|_| log.0)
}
