//! Decimal text to and from doubles, rounded in a direction.

use std::cmp::Ordering;

use crate::enclosure::Round;

/// Every double is exact with this many digits after the first.
const EXACT_DIGITS: usize = 767;

/// The significant digits of an unsigned decimal, and the power of ten of the first. Zero has no digits.
fn significant(text: &str) -> (String, i64) {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    // An exponent too long to parse is far outside the doubles.
    let exponent: i64 =
        exponent.parse::<i32>().unwrap_or(if exponent.starts_with('-') { i32::MIN } else { i32::MAX }).into();
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let all: String = format!("{whole}{fraction}");
    let digits: &str = all.trim_start_matches('0');
    (
        digits.trim_end_matches('0').into(),
        exponent + whole.len() as i64 - (all.len() - digits.len()) as i64 - 1,
    )
}

/// The nearest doubles below and above the decimal `text`.
pub(super) fn enclose(text: &str) -> Option<[f64; 2]> {
    let nearest: f64 = text.parse().ok().filter(|value: &f64| !value.is_nan())?;
    let unsigned: &str = text.trim_start_matches(['+', '-']);
    if unsigned.starts_with(['i', 'I']) {
        return Some([nearest; 2]);
    }
    let size: f64 = nearest.abs().min(f64::MAX);
    let key = |(digits, exponent): (String, i64)| (!digits.is_empty()).then_some((exponent, digits));
    let [lower, upper]: [f64; 2] =
        match key(significant(unsigned)).cmp(&key(significant(&format!("{size:.EXACT_DIGITS$e}")))) {
            Ordering::Less => [size.next_down(), size],
            Ordering::Equal => [size, size],
            Ordering::Greater => [size, size.next_up()],
        };
    Some(if nearest.is_sign_negative() { [-upper, -lower] } else { [lower, upper] })
}

/// `value` with at most `count` significant digits.
pub(super) fn directed(value: f64, count: usize, round: Round) -> String {
    if !value.is_finite() {
        return value.to_string();
    }
    let (digits, mut exponent) = significant(&format!("{:.EXACT_DIGITS$e}", value.abs()));
    let mut kept: Vec<u8> = digits.bytes().take(count).collect();
    if digits.len() > count && (round == Round::Up) == (value > 0.0) {
        while kept.pop_if(|digit| *digit == b'9').is_some() {}
        match kept.last_mut() {
            Some(digit) => *digit += 1,
            None => (kept, exponent) = (vec![b'1'], exponent + 1),
        }
    }
    written(value < 0.0, &String::from_utf8_lossy(&kept), exponent)
}

/// The number with these significant digits, the first of which stands for 10^`exponent`.
pub(crate) fn written(negative: bool, digits: &str, exponent: i64) -> String {
    let (sign, digits): (&str, &str) = (if negative { "-" } else { "" }, digits.trim_end_matches('0'));
    let with_point = |at: usize| match digits.split_at_checked(at) {
        Some((whole, fraction)) if !fraction.is_empty() => format!("{whole}.{fraction}"),
        _ => format!("{digits:0<at$}"),
    };
    match exponent {
        _ if digits.is_empty() => "0".into(),
        -5..0 => format!("{sign}0.{}{digits}", "0".repeat(exponent.unsigned_abs() as usize - 1)),
        0.. if exponent < digits.len().max(21) as i64 => {
            format!("{sign}{}", with_point(exponent as usize + 1))
        }
        _ => format!("{sign}{}e{exponent}", with_point(1)),
    }
}
