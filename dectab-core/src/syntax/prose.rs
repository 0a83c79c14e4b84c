//! Reads one table of a file: its description, then its lines.

use std::ops::Range;

use super::{Draft, Options, Parser, Remnant, Stub, cell, split_label};
use crate::finding::{Finding, Mistake};
use crate::source::lexer::Lexer;
use crate::source::sections::Section;
use crate::source::{Location, Token, lines};

pub(crate) fn parse_section(
    text: &str,
    section: &Section,
    options: Options,
    remnants: &mut Vec<Remnant>,
    findings: &mut Vec<Finding>,
) -> Option<Draft> {
    let mut parser = Parser::new(options);
    let prose = read_lines(text, section, &mut parser);
    let prose = prose.map_err(|finding| findings.push(finding)).ok()?;

    let width = parser.width();
    let mut lost_a_row = false;
    let mut previous_end = None;
    for line in prose {
        if looks_like_a_row(&text[line.clone()], width) {
            findings.push(Finding::new(Location::text(line), Mistake::NoBar));
            lost_a_row = true;
            continue;
        }
        let gap = previous_end.replace(line.end).map_or("", |end| &text[end..line.start]);
        if gap.split('\n').skip(1).filter(|between| between.trim().is_empty()).count() > 1 {
            parser.description.push(String::new());
        }
        parser.description.push(lines::without_comment(&text[line]).to_owned());
    }
    let start = Location::text(section.body.start..section.body.start);
    if lost_a_row {
        parser.note_lost_first_row();
    }
    parser.finish(start, remnants, findings)
}

/// Feeds the table to `parser`, and returns the plain lines that stand before it.
fn read_lines(
    text: &str,
    section: &Section,
    parser: &mut Parser,
) -> Result<Vec<Range<usize>>, Finding> {
    let mut lexer = Lexer::new(text, section.body.clone());
    let mut prose = Vec::new();
    while let Some(line) = lexer.peek_line()? {
        if lines::is_options(line) {
            parser.line(&lexer.line()?);
        } else if lines::is_table_text(line) || lines::long_row_length(lexer.rest()).is_some() {
            break;
        } else if line.trim_end() == ";" {
            lexer.skip_line();
        } else {
            prose.push(lexer.skip_line());
        }
    }

    loop {
        let tokens = lexer.line()?;
        if tokens.is_empty() {
            return Ok(prose);
        }
        parser.line(&tokens);
    }
}

/// Whether a line without a `|` is a row of a table of about `width` columns all the same.
pub(crate) fn looks_like_a_row(line: &str, width: usize) -> bool {
    let words = lines::without_comment(line);
    if !words.contains(char::is_whitespace) {
        return false;
    }
    // A bar of another kind is the usual reason for a missing one.
    if words.contains(['¦', '│', '｜', '∣']) {
        return true;
    }
    let is_truth = |word: &&str| {
        ["y", "n", "t", "f", "-", "–", "—", "true", "false"].contains(&&*word.to_lowercase())
    };
    let truths = words.split_whitespace().take_while(is_truth).count();
    if truths >= 2 && words.contains(char::is_alphabetic) {
        return true;
    }
    let words = plain_words(words);
    let Ok(tokens) = Lexer::new(&words, 0..words.len()).line() else { return false };
    let mut rest: &[Token] = split_label(&tokens).0;
    let is_sentence = rest.len() > width + 2 || words.ends_with('.');
    let mut only_names = true;
    let mut only_truths = true;
    let mut only_values = true;
    for count in 1..=width + 1 {
        let Some((cell, length)) = cell::first(rest) else { break };
        only_names &= cell.text().starts_with(char::is_alphabetic);
        only_values &= !cell.text().starts_with(char::is_lowercase);
        only_truths &= cell.is_dash() || cell.truth().is_some();
        rest = &rest[length..];
        if count + 1 < width || rest.is_empty() {
            continue;
        }
        match Stub::parse(rest) {
            Ok(Stub::Names) => return true,
            Ok(Stub::Typed(..) | Stub::Bits(..)) if count == width || !only_names => return true,
            Ok(Stub::Plain(_)) if count == width && only_truths => return true,
            // A title is capitalised too, but has no `-` and ends in no field or call.
            Ok(Stub::Plain(code))
                if count == width && width > 1 && only_values && code.tokens.len() > 1 =>
            {
                return true;
            }
            _ if count == width
                && width > 2
                && only_values
                && words.contains(" - ")
                && !is_sentence
                && rest[0].tree.to_string().starts_with(char::is_lowercase) =>
            {
                return true;
            }
            _ => {}
        }
    }
    false
}

/// The same shape of line, with nothing that rustc's lexer would object to by itself, as it does
/// to `2em` or to letters of mixed scripts.
fn plain_words(line: &str) -> String {
    let mut in_word = false;
    let mut in_number = false;
    let plain = |character: char| {
        let is_part = character.is_alphanumeric() || character == '_';
        in_number = is_part && (in_number || !in_word && character.is_ascii_digit());
        in_word = is_part;
        match character {
            _ if in_number => '1',
            _ if is_part && !character.is_ascii() => 'a',
            _ => character,
        }
    };
    line.chars().map(plain).collect()
}
