//! The messages that the docs quote are the ones that rustc prints.

use std::fs;
use std::path::PathBuf;

use dectab_testkit::Scratch;

fn pages() -> impl Iterator<Item = PathBuf> {
    let files = fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path());
    let pages = files.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.chain([PathBuf::from("README.md")])
}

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
    let mut compared = 0;
    for path in pages() {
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

/// The lines of tables in the code blocks of `page` that are wider than 100 characters.
fn wide_table_lines(page: &str) -> Vec<&str> {
    let lines = page.split("```").skip(1).step_by(2).flat_map(str::lines);
    let is_table = |line: &&str| line.contains('|') || line.trim_start().starts_with(['@', '#']);
    lines.filter(is_table).filter(|line| line.chars().count() > 100).collect()
}

#[test]
fn no_table_is_too_wide() {
    assert_eq!(wide_table_lines(&format!("```\n{}| a\n```", "y ".repeat(49))).len(), 1);
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        assert_eq!(wide_table_lines(&page), [""; 0], "{}", path.display());
    }
}
