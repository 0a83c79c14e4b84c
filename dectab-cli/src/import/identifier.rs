//! People name things in words, and a stub must be Rust.
//!
//! `Customer is a member?` becomes `customer_is_a_member`, and `Age >= 18` `age_at_least_18`.

use dectab_core::review::stub_kind;
use heck::ToSnakeCase;

/// Each sign comes before those that are a part of it.
const SIGNS: [(&str, &str); 8] = [
    ("<=", " at most "),
    (">=", " at least "),
    ("≤", " at most "),
    ("≥", " at least "),
    ("!=", " is not "),
    ("<", " below "),
    (">", " above "),
    ("=", " is "),
];

/// A variable's name for `words`.
pub fn identifier(words: &str) -> Option<String> {
    let mut spelt = words.to_owned();
    for (sign, word) in SIGNS {
        spelt = spelt.replace(sign, word);
    }
    let name = spelt.to_snake_case();
    if name.is_empty() {
        return None;
    }
    [name.clone(), format!("{name}_"), format!("_{name}")]
        .into_iter()
        .find(|name| is_variable(name))
}

fn is_variable(name: &str) -> bool {
    !name.starts_with(|first: char| first.is_ascii_digit())
        && stub_kind(&format!("a.{name} + {name}")).is_some()
        && !["self", "super", "crate", "await", "gen"].contains(&name)
}
