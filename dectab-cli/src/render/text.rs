//! Tables as operating rules in plain text.

use dectab_core::review::{printable, width};

use crate::input::Understood;

const WIDTH: usize = 100;

pub fn rules(table: &Understood) -> String {
    let title = wrapped("", &printable(&table.title));
    let underline = "=".repeat(title.lines().map(width).max().unwrap_or(0));
    let mut blocks = vec![format!("{title}{underline}\n")];
    for paragraph in table.sheet.description.split(String::is_empty).filter(|own| !own.is_empty()) {
        blocks.push(wrapped("", &printable(&paragraph.join(" "))));
    }
    let findings = &table.listing.findings;
    for finding in findings {
        let headline = printable(&finding.message().headline);
        blocks.push(wrapped("", &format!("This table does not compile: {headline}.")));
    }

    let english = table.reviewed.rules();
    // They come first, since they limit every rule.
    blocks.extend(listed("Assumed:", &english.assumptions));
    blocks.push(wrapped("", english.policy));
    let digits = english.rules.len().to_string().len();
    for (number, rule) in (1..).zip(&english.rules) {
        let name = rule.name.as_ref().map(|name| format!("({name}) ")).unwrap_or_default();
        blocks.push(wrapped(&format!("{number:>digits$}. "), &(name + &rule.text)));
    }
    let proved =
        if findings.is_empty() { "Proved of these rules:" } else { "Claimed, not proved:" };
    blocks.extend(listed("States:", &english.states));
    blocks.extend(listed(proved, &english.properties));
    blocks.join("\n")
}

fn listed(heading: &str, sentences: &[String]) -> Option<String> {
    let items: String = sentences.iter().map(|text| wrapped("- ", text)).collect();
    (!items.is_empty()).then(|| format!("{heading}\n{items}"))
}

/// `text` after `mark`, with its later lines indented as far.
fn wrapped(mark: &str, text: &str) -> String {
    let room = WIDTH - mark.len();
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ').flat_map(|word| pieces(word, room)) {
        match lines.last_mut() {
            Some(line) if width(line) + 1 + width(word) <= room => line.extend([" ", word]),
            _ => lines.push(word.to_owned()),
        }
    }
    let lines: Vec<&str> = lines.iter().map(|line| line.trim_end()).collect();
    format!("{mark}{}\n", lines.join(&format!("\n{}", " ".repeat(mark.len()))))
}

/// Cuts a word that fits on no line, as text in a script without spaces is.
fn pieces(word: &str, room: usize) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut start = 0;
    let mut used = 0;
    for (at, character) in word.char_indices() {
        let own = width(character.encode_utf8(&mut [0; 4]));
        if used + own > room {
            pieces.push(&word[start..at]);
            start = at;
            used = 0;
        }
        used += own;
    }
    pieces.push(&word[start..]);
    pieces
}
