//! Text and numbers as clingo's terms.

/// The largest number that a rule may name. Sums of two still fit into clingo's 32 bits.
pub const LARGEST: f64 = 1e9;

/// clingo's strings know these three escapes, and hold any other character but NUL as it is.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

/// Whole units and billionths, rounded down: 4.5 is `(4,500000000)`, and -0.25 is `(-1,750000000)`.
/// What is too large for that is larger than all that a rule may name.
pub fn number(value: f64) -> String {
    if value.abs() > 2.0 * LARGEST {
        return if value > 0.0 { "#sup" } else { "#inf" }.to_owned();
    }
    let billionths = ((value - value.floor()) * 1e9).round();
    let carry = if billionths < 1e9 { 0.0 } else { 1.0 };
    // Adding the carry also turns -0 into 0.
    format!("({},{})", value.floor() + carry, billionths - carry * 1e9)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_pairs_that_compare_as_they_do() {
        let numbers = [-3e9, -0.25, -1e-12, -0.0, 0.1 + 0.2, 20.999_999_999_9, 1e9, 1e300];
        assert_eq!(
            numbers.map(number).join(" "),
            "#inf (-1,750000000) (0,0) (0,0) (0,300000000) (21,0) (1000000000,0) #sup"
        );
    }
}
