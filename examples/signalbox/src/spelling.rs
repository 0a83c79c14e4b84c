//! Spells a typed line with ids, which is how it is run and recorded.
//!
//! `r "Entry A" east end/2` may become `r id51 id3/2`. A line with only ids stays as it is.

use std::borrow::Cow;

use crate::Site;

/// Word processors and phones put the others in place of the first.
const QUOTES: [char; 4] = ['"', '“', '”', '„'];
/// The most words of a name without quotes.
const MOST_WORDS: usize = 30;

#[derive(Default)]
struct Word {
    text: String,
    is_quoted: bool,
}

/// Where the names stand in a command.
struct Form {
    start: usize,
    count: usize,
    fits: Fits,
}

/// Whether these words may follow the names.
type Fits = fn(&[Word]) -> bool;

pub(crate) fn with_ids<'t>(text: &'t str, site: &Site) -> Result<Cow<'t, str>, String> {
    let (commands, comment) = split(text)?;
    let mut is_changed = false;
    let mut spelled = Vec::new();
    for words in &commands {
        let ids = command(words, site)?;
        is_changed |= words.iter().any(|word| word.is_quoted)
            || !ids.iter().eq(words.iter().map(|word| &word.text));
        spelled.push(ids.join(" "));
    }
    let line = || format!("{} {comment}", spelled.join("; ")).trim_end().to_owned();
    Ok(if is_changed { line().into() } else { text.into() })
}

/// The words of each command, and the comment. Inside quotes, `""` is one quote.
fn split(text: &str) -> Result<(Vec<Vec<Word>>, &str), String> {
    let is_gap = |sign: char| sign.is_whitespace() || matches!(sign, '\u{FEFF}' | '\u{200B}');
    let mut commands = Vec::new();
    let mut words = Vec::new();
    let mut rest = text.trim_start_matches(is_gap);
    while !rest.is_empty() && !rest.starts_with('#') {
        if let Some(after) = rest.strip_prefix(';') {
            commands.push(std::mem::take(&mut words));
            rest = after.trim_start_matches(is_gap);
            continue;
        }
        let mut word = Word::default();
        while let Some(inside) = rest.strip_prefix(QUOTES) {
            let (name, after) = inside.split_once(QUOTES).ok_or("a quote is not closed")?;
            word.text.extend(word.is_quoted.then_some('"'));
            word.text += name;
            word.is_quoted = true;
            rest = after;
        }
        let end = rest.find(|sign| is_gap(sign) || matches!(sign, '#' | ';')).unwrap_or(rest.len());
        word.text += &rest[..end];
        if word.is_quoted {
            word.text = word.text.split_whitespace().collect::<Vec<_>>().join(" ");
        }
        words.push(word);
        rest = rest[end..].trim_start_matches(is_gap);
    }
    commands.push(words);
    Ok((commands, rest))
}

fn form(words: &[Word]) -> Option<Form> {
    let operators = usize::from(words.first()?.text.ends_with(':'));
    let (before, count, fits): (usize, usize, Fits) =
        match words.get(operators)?.text.to_lowercase().as_str() {
            "r" => (1, 2, <[Word]>::is_empty),
            "repair" | "arrive" | "roll" => (1, 1, <[Word]>::is_empty),
            code if code.chars().count() == 1 => (1, 1, <[Word]>::is_empty),
            "train" => (1, 1, |rest| {
                rest.len() <= 1 && rest.iter().all(|word| matches!(&*word.text, "1" | "2" | "3"))
            }),
            "request" => (1, 2, |rest| rest.len() == 1),
            "fault" => (1, 1, |rest| rest.len() == 1),
            "report" => (2, 1, |rest| (1..=3).contains(&rest.len())),
            _ => return None,
        };
    Some(Form { start: operators + before, count, fits }).filter(|form| form.start < words.len())
}

fn command(words: &[Word], site: &Site) -> Result<Vec<String>, String> {
    let mut spelled = Vec::new();
    let mut rest = words;
    if let Some(form) = form(words) {
        spelled = plain(&words[..form.start])?;
        rest = &words[form.start..];
        for (index, length) in lengths(rest, &form, site)?.into_iter().enumerate() {
            let (name, after) = rest.split_at(length);
            match id(name, index == 1, site) {
                Some(id) => spelled.push(id?),
                None => spelled.extend(plain(name)?),
            }
            rest = after;
        }
    }
    spelled.extend(plain(rest)?);
    Ok(spelled)
}

/// Words that name nothing are passed on, so that the signal box rejects them, if they can be.
fn plain(words: &[Word]) -> Result<Vec<String>, String> {
    let pass = |Word { text, .. }: &Word| {
        let is_word =
            !text.is_empty() && !text.contains([' ', '#', ';']) && !text.starts_with(QUOTES);
        is_word.then(|| text.clone()).ok_or_else(|| format!("there is no element `{text}`"))
    };
    words.iter().map(pass).collect()
}

/// How many of the `words` each name takes.
fn lengths(words: &[Word], form: &Form, site: &Site) -> Result<Vec<usize>, String> {
    let one_each = vec![1; form.count.min(words.len())];
    let is_id = |word: &Word| site.plan.element(&word.text).is_some();
    let (names, rest) = words.split_at(one_each.len());
    if (form.fits)(rest) && names.iter().all(is_id) {
        return Ok(one_each);
    }
    let mut readings: Vec<Vec<usize>> = vec![Vec::new()];
    for index in 0..form.count {
        let longer = |reading: &Vec<usize>| -> Vec<Vec<usize>> {
            let rest = &words[reading.iter().sum::<usize>()..];
            (1..=rest.len().min(MOST_WORDS))
                .filter(|&length| id(&rest[..length], index == 1, site).is_some())
                .map(|length| [&reading[..], &[length]].concat())
                .collect()
        };
        readings = readings.iter().flat_map(longer).collect();
    }
    readings.retain(|reading| (form.fits)(&words[reading.iter().sum::<usize>()..]));
    if readings.len() > 1 {
        let typed = joined(words);
        return Err(format!("`{typed}` can be read in several ways; put each name in quotes"));
    }
    Ok(readings.pop().unwrap_or(one_each))
}

fn joined(words: &[Word]) -> String {
    words.iter().map(|word| &*word.text).collect::<Vec<_>>().join(" ")
}

/// The id that `words` stand for. A goal may have the number of a detour, as in `B/2`.
fn id(words: &[Word], is_goal: bool, site: &Site) -> Option<Result<String, String>> {
    if words.len() > 1 && words.iter().any(|word| word.is_quoted) {
        return None;
    }
    let name = joined(words);
    let find = |name: &str| match site.plan.element(name) {
        Some(_) => Some(Ok(name.to_owned())),
        None => site.names.id(name).map(|id| id.map(str::to_owned)),
    };
    find(&name).or_else(|| {
        let (goal, way) = name.rsplit_once('/')?;
        let id = find(goal).filter(|_| is_goal && way.parse::<usize>().is_ok())?;
        Some(id.map(|id| format!("{id}/{way}")))
    })
}
