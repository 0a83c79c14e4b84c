//! Finds what a misspelt word was meant to be.

/// The candidate that `written` is most probably a misspelling of.
pub(crate) fn nearest<'a>(
    written: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let (distance, candidate) = closest(written, candidates)?;
    (distance <= written.len().div_ceil(3)).then_some(candidate)
}

/// The candidate with the least edit distance from `written`, however large that is.
pub(crate) fn closest<'a>(
    written: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<(usize, &'a str)> {
    // The distance takes quadratic time, and the start of a text tells enough.
    let start = |text: &str| text.chars().take(80).collect::<String>().to_lowercase();
    let written = start(written);
    let measured = |candidate| (strsim::osa_distance(&written, &start(candidate)), candidate);
    candidates.into_iter().map(measured).min_by_key(|&(distance, _)| distance)
}
