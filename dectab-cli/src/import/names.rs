//! Names for the types and variables that import makes up.

use heck::ToUpperCamelCase;

use super::identifier::identifier;

/// `wanted`, with a number if that `is_taken`.
pub fn unused(wanted: &str, separator: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let numbered = (2..).map(|number| format!("{wanted}{separator}{number}"));
    std::iter::once(wanted.to_owned())
        .chain(numbered)
        .find(|name| !is_taken(name))
        .unwrap_or_default()
}

/// The name of a type or a variant.
pub fn type_name(words: &str, prefix: &str) -> String {
    let name = identifier(words).unwrap_or_default().to_upper_camel_case();
    if name.starts_with(char::is_uppercase) && name != "Self" {
        name
    } else {
        format!("{prefix}{name}")
    }
}
