//! Says the opposite of a label.
//!
//! "the route is proven" takes a "not". "some point is locked" does not: "some point is not locked"
//! can hold at the same time. So only a few shapes of clause are turned, and any other is quoted.

use super::words::is_among;

/// Words whose scope a "not" would cut across, and words that start a second clause.
const UNSAFE: &str = "some any every each all both either neither no none not never nothing nobody \
    nowhere something someone somebody somewhere anything anyone anybody anywhere everything \
    everyone everybody everywhere many much most least few fewer several half one two three only \
    just even also always ever often sometimes seldom rarely usually mostly partly hardly barely \
    almost nearly probably possibly perhaps again yet still and or nor but if unless when whenever \
    where while until since because although though so as that which who whom whose what whether \
    may might must shall should would could cannot";
const AUXILIARIES: &str = "is are was were can will has have had does do";
const DEFINITE: &str = "the this these its his her their our your my";
const PRONOUNS: &str = "it they he she we you there";
const PREPOSITIONS: &str =
    "of in on at to for from by with behind before after ahead over under into out up down off";
/// After "a", these count and do not pick out.
const AMOUNTS: &str = "lot little couple number pair majority minority part third quarter dozen \
    hundred thousand million certain single";
/// Verbs that drop their `s` after "does not", and are seldom the plural of a noun.
const VERBS: &str = "exists holds ends starts begins lies shows belongs contains needs wants owns \
    agrees differs fits runs moves leads applies matches passes reaches";
const PARTICIPLES: &str = "been begun come gone run left lost fallen given taken seen sent";

/// A clause that holds exactly when `label` does not.
pub fn negated(label: &str) -> String {
    turned(label).unwrap_or_else(|| format!("it is not true that \"{label}\""))
}

/// Whether `label` is sure to be a clause, and not the name of a thing.
pub fn is_clause(label: &str) -> bool {
    let mut words = label.split(' ');
    words.next().is_some_and(|first| !is_among(first, "whether what which who how if"))
        && words.any(|word| is_among(word, AUXILIARIES) || is_among(word, VERBS))
}

fn turned(label: &str) -> Option<String> {
    let words: Vec<&str> = label.split(' ').collect();
    let is_plain = |word: &&str| {
        word.chars().all(|sign| sign.is_alphanumeric() || "-'’".contains(sign))
            && !word.ends_with("n't")
            && !word.ends_with("n’t")
    };
    let verb = words.iter().position(|word| is_among(word, AUXILIARIES));
    let verb = verb.or_else(|| words.iter().position(|word| is_among(word, VERBS)))?;
    let (subject, [verb, rest @ ..]) = words.split_at(verb) else { return None };
    let (is_negative, rest) = match rest {
        ["not", rest @ ..] if is_among(verb, "is was") => (true, rest),
        _ => (false, rest),
    };
    let is_safe = |word: &&str| is_plain(word) && !is_among(word, UNSAFE);
    // A second verb may belong to a second clause.
    if !subject.iter().chain(rest).all(is_safe) || rest.iter().any(|word| is_finite(word)) {
        return None;
    }
    let (first, noun) = subject.split_first()?;
    let is_definite = is_among(first, DEFINITE) && is_noun_phrase(noun)
        || is_among(first, PRONOUNS) && noun.is_empty();
    let (subject, verb) = if is_definite && is_negative {
        (subject.join(" "), (*verb).to_owned())
    } else if is_definite {
        (subject.join(" "), negated_verb(verb, rest)?)
    } else if is_among(first, "a an") && !is_negative && is_noun_phrase(noun) {
        let picks_out = !noun.iter().any(|word| is_among(word, AMOUNTS));
        (picks_out.then(|| format!("no {}", noun.join(" ")))?, (*verb).to_owned())
    } else {
        return None;
    };
    Some([&[subject.as_str(), verb.as_str()], rest].concat().join(" "))
}

fn is_finite(word: &str) -> bool {
    is_among(word, "is are was were can will has does")
}

/// Whether `words`, after an article, are too few to hide a verb, as "driver says brakes" does.
fn is_noun_phrase(words: &[&str]) -> bool {
    let mut groups = words.split(|word| is_among(word, PREPOSITIONS));
    let is_group = |group: &[&str]| {
        let is_owner = |word: &&str| word.ends_with("'s") || word.ends_with("’s");
        let is_noun =
            |word: &&str| ![DEFINITE, PRONOUNS, "a an"].iter().any(|others| is_among(word, others));
        group.iter().all(is_noun) && group.split(is_owner).all(|names| names.len() <= 2)
    };
    groups.next().is_some_and(|head| !head.is_empty() && is_group(head))
        && groups.all(|group| match group {
            [article, rest @ ..] if is_among(article, DEFINITE) => is_group(rest),
            _ => is_group(group),
        })
}

/// A plural has none: "the doors are not shut" suggests that not even one is.
fn negated_verb(verb: &str, rest: &[&str]) -> Option<String> {
    let is_article = |word: &str| is_among(word, DEFINITE) || is_among(word, "a an");
    Some(match (verb, rest) {
        ("is" | "was" | "will", _) => format!("{verb} not"),
        ("can", _) => "cannot".to_owned(),
        ("has", [next, ..]) if is_article(next) => "does not have".to_owned(),
        // "has locked doors" owns them.
        ("has", [next, after @ ..])
            if *next == "been"
                || (next.ends_with("ed") || is_among(next, PARTICIPLES))
                    && after
                        .first()
                        .is_none_or(|word| is_article(word) || is_among(word, PREPOSITIONS)) =>
        {
            format!("{verb} not")
        }
        ("applies", _) => "does not apply".to_owned(),
        ("matches" | "passes" | "reaches", _) => format!("does not {}", verb.strip_suffix("es")?),
        _ if is_among(verb, VERBS) => format!("does not {}", verb.strip_suffix('s')?),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::negated;

    #[test]
    fn plain_clauses_are_turned() {
        for (label, opposite) in [
            ("the route is proven", "the route is not proven"),
            ("the route is not proven", "the route is proven"),
            ("it is dark", "it is not dark"),
            ("there is a train", "there is not a train"),
            ("the route's first section is free", "the route's first section is not free"),
            ("the end of the line was reached", "the end of the line was not reached"),
            ("the motor can start", "the motor cannot start"),
            ("the timer has run out", "the timer has not run out"),
            ("the signal has been cleared", "the signal has not been cleared"),
            ("the order has its operands", "the order does not have its operands"),
            ("the route ends here", "the route does not end here"),
            ("the name matches", "the name does not match"),
            ("a point of the route has failed", "no point of the route has failed"),
            ("a route holds the section", "no route holds the section"),
        ] {
            assert_eq!(negated(label), opposite);
        }
    }

    #[test]
    fn any_other_label_is_quoted() {
        for label in [
            "some point is locked",
            "every section is free",
            "any door is open",
            "the doors are all shut",
            "the point is free and unlocked",
            "the point is locked or in use",
            "the route holds nothing",
            "the route holds only free track",
            "the driver says brakes are fine",
            "the driver says it is clear",
            "the train that is late waits",
            "the train has locked doors",
            "the train has to stop",
            "the train may be late",
            "the door isn't shut",
            "the door is shut, the lamp off",
            "a train is not in the section",
            "a number of doors are open",
            "two doors are open",
            "doors are open",
            "the doors are shut",
            "member",
            "is",
            "the is",
            "die Weiche ist frei",
        ] {
            assert_eq!(negated(label), format!("it is not true that \"{label}\""));
        }
    }
}
