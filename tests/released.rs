//! Programs written against the release still build, and do the same. See `released/README.md`.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::process::Command;

use dectab_testkit::Scratch;
use dectab_testkit::released::{files, folder};

/// Scratch crates share a target folder, so their programs need names of their own.
const PREFIX: &str = "released_";

#[test]
fn the_frozen_files_are_unchanged() {
    // FNV-1a. The lengths keep one file's end apart from the next one's name.
    let mut checksum = 0xcbf2_9ce4_8422_2325_u64;
    for (path, bytes) in files(&folder()) {
        for byte in format!("{path}\n{}\n", bytes.len()).bytes().chain(bytes) {
            checksum = (checksum ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        }
    }
    assert_eq!(checksum, 0xf289_8a20_99ff_3349, "restore `released/v1`: new files belong in `v2`");
}

#[test]
fn programs_run_as_they_did_and_faulty_ones_are_refused() {
    let scratch = Scratch::new("released");
    for (path, bytes) in files(&folder().join("tables")) {
        scratch.write(&format!("tables/{path}"), bytes);
    }
    programs_run(&scratch);
    faulty_programs_are_refused(&scratch);
}

fn programs_run(scratch: &Scratch) {
    let mut names = Vec::new();
    for (path, bytes) in files(&folder().join("rust/programs")) {
        scratch.write(&format!("src/bin/{PREFIX}{path}"), bytes);
        names.push(path.split(['/', '.']).next().unwrap().to_owned());
    }
    names.dedup();
    scratch.succeeds("build --bins --keep-going");

    let built = scratch.folder().with_file_name("target").join("debug");
    for name in names {
        let program = built.join(format!("{PREFIX}{name}{EXE_SUFFIX}"));
        let output = Command::new(program).current_dir(scratch.folder()).output().unwrap();
        assert!(output.status.success(), "{name}: {}", String::from_utf8_lossy(&output.stderr));
        // A program that printed nothing has no file.
        let printed = fs::read_to_string(folder().join(format!("rust/printed/{name}.txt")));
        assert_eq!(String::from_utf8_lossy(&output.stdout), printed.unwrap_or_default(), "{name}");
    }
}

fn faulty_programs_are_refused(scratch: &Scratch) {
    let programs = files(&folder().join("rust/refused"));
    for (path, bytes) in &programs {
        scratch.write(&format!("examples/{path}"), bytes);
    }
    let messages = scratch.fails("build --examples --keep-going --message-format=short");
    // The macro's errors have no code, unlike rustc's. Nor has its panic.
    assert!(!messages.contains("error[") && !messages.contains("panicked"), "{messages}");
    for (path, _) in programs {
        let is_its_error =
            |line: &str| line.contains(&format!("{path}:")) && line.contains(": error: ");
        assert!(messages.lines().any(is_its_error), "{path} is not refused:\n{messages}");
    }
}
