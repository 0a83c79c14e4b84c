//! Pins each message. `TRYBUILD=overwrite cargo test --test suite ui::` rewrites the `.stderr` files.

use std::fs;
use std::path::Path;

#[test]
fn messages() {
    // A table's path starts at its crate, and trybuild makes a crate of its own for the cases.
    let copies = Path::new(env!("CARGO_TARGET_TMPDIR")).join("../tests/trybuild/dectab/tables");
    fs::create_dir_all(&copies).unwrap();
    for entry in fs::read_dir("ui-tests/tables").unwrap() {
        let entry = entry.unwrap();
        fs::copy(entry.path(), copies.join(entry.file_name())).unwrap();
    }
    trybuild::TestCases::new().compile_fail("ui-tests/*.rs");
}
