//! The messages that the docs quote are the ones that rustc prints.

use std::fs;
use std::path::PathBuf;

use dectab_testkit::Scratch;

/// Each example that must not compile, with the text block that follows it.
fn refused_examples(page: &str) -> Vec<(&str, &str)> {
    let blocks: Vec<&str> = page.split("```").skip(1).step_by(2).collect();
    let pairs = blocks.windows(2).filter_map(|pair| {
        pair[0].strip_prefix("rust,compile_fail\n").zip(pair[1].strip_prefix("text\n"))
    });
    pairs.collect()
}

#[test]
fn quoted_messages_are_real() {
    let scratch = Scratch::new("quoted_messages");
    let pages = fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let mut compared = 0;
    for path in pages.chain([PathBuf::from("README.md")]) {
        for (code, quoted) in refused_examples(&fs::read_to_string(&path).unwrap()) {
            scratch.write("src/lib.rs", code);
            let messages =
                scratch.fails("check").lines().map(str::trim_end).collect::<Vec<_>>().join("\n");
            assert!(messages.contains(quoted), "{} should quote:\n{messages}", path.display());
            compared += 1;
        }
    }
    assert!(compared >= 5);
}
