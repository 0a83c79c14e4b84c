//! One number as it is written, with its sign, exponent, and percent sign or currency.
//!
//! `-$1,200.50` has the digits `1,200.50` and the unit `$`.

const CURRENCIES: [&str; 9] = ["$", "€", "£", "¥", "₹", "usd", "eur", "gbp", "chf"];
pub const PERCENT: &str = "%";

#[derive(Clone)]
pub struct Numeral {
    pub is_negative: bool,
    /// With the points and commas between them.
    pub digits: String,
    exponent: i8,
    pub unit: Option<&'static str>,
}

impl Numeral {
    /// The number that `text`, in lower case, starts with, and the rest.
    pub fn split_off(text: &str) -> Option<(Self, &str)> {
        let (is_negative, rest) = sign(text);
        let (before, rest) = unit(rest, &CURRENCIES);
        let (is_negative, rest) =
            if before.is_some() && !is_negative { sign(rest) } else { (is_negative, rest) };
        let (digits, rest) = digits(rest)?;
        let (exponent, rest) = exponent(&digits, rest).unwrap_or((0, rest));
        let (unit, rest) = match (before, unit(rest, &[PERCENT])) {
            (Some(_), _) => (before, rest),
            (None, (None, _)) => unit(rest, &CURRENCIES),
            (None, percent) => percent,
        };
        Some((Self { is_negative, digits, exponent, unit }, rest))
    }

    /// As a literal, once its digits are split at the decimal mark. `5%` is `0.05`.
    pub fn literal(&self, whole: &str, fraction: &str) -> String {
        let shift = isize::from(self.exponent) - if self.unit == Some(PERCENT) { 2 } else { 0 };
        let zeros = "0".repeat(shift.unsigned_abs());
        let digits = format!("{zeros}{whole}{fraction}{zeros}");
        let point = (zeros.len() + whole.len()).saturating_add_signed(shift);
        let sign = if self.is_negative { "-" } else { "" };
        let new_whole = digits[..point].trim_start_matches('0');
        let new_fraction = digits[point..].trim_end_matches('0');
        if shift == 0 && !fraction.is_empty() {
            format!("{sign}{new_whole:0>1}.{fraction}")
        } else if new_fraction.is_empty() {
            format!("{sign}{new_whole:0>1}")
        } else {
            format!("{sign}{new_whole:0>1}.{new_fraction}")
        }
    }
}

fn sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}

fn unit<'a>(text: &'a str, units: &[&'static str]) -> (Option<&'static str>, &'a str) {
    let after = |&unit| Some((Some(unit), text.trim_start().strip_prefix(unit)?.trim_start()));
    units.iter().find_map(after).unwrap_or((None, text))
}

fn run_of_digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

fn digits(text: &str) -> Option<(String, &str)> {
    let (first, mut rest) = text.split_at(run_of_digits(text));
    // `007` is a code.
    if first.len() > 1 && first.starts_with('0') || first.is_empty() && !rest.starts_with('.') {
        return None;
    }
    let mut digits = first.to_owned();
    while let Some(after) = rest.strip_prefix(['.', ',', ' ', '\'', '’']) {
        let (group, after) = after.split_at(run_of_digits(after));
        match &rest[..rest.len() - after.len() - group.len()] {
            _ if group.is_empty() => break,
            mark @ ("." | ",") => digits.push_str(mark),
            // `100 200` may be two numbers, and `10 000` may not.
            " " if !group.starts_with('0') && digits.len() > 2 => break,
            _ if group.len() != 3 || digits.contains(['.', ',']) => break,
            _ => {}
        }
        digits.push_str(group);
        rest = after;
    }
    (!digits.is_empty()).then_some((digits, rest))
}

/// `1e5` may be a code, so it takes a fraction or a sign.
fn exponent<'a>(digits: &str, text: &'a str) -> Option<(i8, &'a str)> {
    let signed = text.strip_prefix('e')?;
    let (_, unsigned) = sign(signed);
    if unsigned.len() == signed.len() && !digits.contains(['.', ',']) {
        return None;
    }
    let (exponent, rest) = signed.split_at(signed.len() - unsigned.len() + run_of_digits(unsigned));
    Some((exponent.parse().ok()?, rest))
}
