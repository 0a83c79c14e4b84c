//! The `dectab` command, run as a user runs it.

mod check;
mod corpus;
mod diff_runs;
mod dmn;
mod edit;
mod english;
mod faults;
mod forms;
mod inline_and_file;
mod labels;
mod lsp;
mod oracle;
mod plc;
mod protocols;
mod released;
mod render;
mod render_watch;
mod sheet_cells;
mod sheet_layouts;
mod sheet_workbooks;
mod sheets;
mod undecided;
mod wide;

use std::fs;
use std::process::Command;

use serde_json::Value;

/// A folder to run in.
struct Desk(tempfile::TempDir);

struct Run {
    code: i32,
    out: String,
    errors: String,
}

impl Desk {
    fn with(files: &[(&str, &str)]) -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            desk.write(name, text);
        }
        desk
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    fn read(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_dectab"));
        command.current_dir(self.0.path()).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command
    }

    fn run_words<'a>(&self, words: impl IntoIterator<Item = &'a str>) -> Run {
        let output = self.command().args(words).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            code: output.status.code().unwrap(),
            out: text(output.stdout),
            errors: text(output.stderr),
        }
    }

    #[track_caller]
    fn run(&self, line: &str, code: i32) -> Run {
        let run = self.run_words(line.split(' '));
        assert_eq!(run.code, code, "dectab {line}\n{}{}", run.out, run.errors);
        run
    }

    #[track_caller]
    fn json(&self, line: &str, code: i32) -> Value {
        self.run(&format!("{line} --format json"), code).json()
    }
}

impl Run {
    #[track_caller]
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{}{}", self.out, self.errors))
    }
}

/// One field of each object in a list.
fn each(list: &Value, field: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[field].clone()).collect()
}

/// The rows of a table's text, with single spaces.
fn rows(text: &str) -> Vec<String> {
    let rows = text.lines().filter(|line| line.contains('|') && !line.starts_with(['=', '/']));
    rows.map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

/// Fails with the shortest few of a random test's failures, which are the easiest to follow.
#[track_caller]
fn assert_none(mut failures: Vec<String>) {
    let count = failures.len();
    failures.sort_by_key(String::len);
    failures.truncate(5);
    assert!(count == 0, "{count} failed, such as:\n\n{}", failures.join("\n"));
}
