//! Numeric literals, read exactly.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Num;

use super::{SyntaxError, Tokens};
use crate::limits::LITERAL_DIGITS;

const INTEGER_SUFFIXES: [&str; 12] =
    ["i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize"];

/// The value of the literal `written`. A float suffix rounds it to that type.
pub(super) fn value(written: &str, at: Tokens) -> Result<BigRational, SyntaxError> {
    // Only another procedural macro can make a literal with its sign inside.
    let (negative, unsigned) = written.strip_prefix('-').map_or((false, written), |rest| (true, rest));
    let text: String = unsigned.replace('_', "");
    let (radix, text): (u32, &str) = match text.get(..2) {
        Some("0x") => (16, &text[2..]),
        Some("0o") => (8, &text[2..]),
        Some("0b") => (2, &text[2..]),
        _ => (10, &text),
    };
    let (whole, rest) = take_digits(text, radix);
    let (fraction, rest) =
        rest.strip_prefix('.').filter(|_| radix == 10).map_or(("", rest), |rest| take_digits(rest, 10));
    let (exponent, suffix) = take_exponent(rest);
    let number: &str = &text[..text.len() - suffix.len()];
    let error = |message: String, hint: String| SyntaxError::new(at.clone(), message, hint);

    let exponent: Option<i32> =
        exponent.parse().ok().filter(|exponent: &i32| exponent.unsigned_abs() as usize <= LITERAL_DIGITS);
    let (Some(exponent), true) = (exponent, whole.len() + fraction.len() <= LITERAL_DIGITS) else {
        let message: String =
            format!("this literal is past the limit of {LITERAL_DIGITS} digits, in length or exponent");
        return Err(error(message, "write a shorter number".into()));
    };
    let size: Option<BigRational> = match suffix {
        "f64" => number.parse::<f64>().ok().and_then(BigRational::from_float),
        "f32" => number.parse::<f32>().ok().and_then(BigRational::from_float),
        _ if suffix.is_empty() || INTEGER_SUFFIXES.contains(&suffix) => {
            let scale: BigRational =
                BigRational::from_integer(10.into()).pow(exponent - fraction.len() as i32);
            BigInt::from_str_radix(&format!("{whole}{fraction}"), radix).ok().map(|digits| scale * digits)
        }
        _ => {
            let hint: String =
                format!("write `{}*{suffix}` to multiply", written.strip_suffix(suffix).unwrap_or(number));
            return Err(error(format!("`{written}` is not a number"), hint));
        }
    };
    let size: BigRational = size.ok_or_else(|| {
        error(
            format!("`{written}` is not a finite number of its type"),
            "write it as a decimal with no suffix".into(),
        )
    })?;
    Ok(if negative { -size } else { size })
}

fn take_digits(text: &str, radix: u32) -> (&str, &str) {
    text.split_at(text.find(|character: char| !character.is_digit(radix)).unwrap_or(text.len()))
}

fn take_exponent(text: &str) -> (&str, &str) {
    let Some(signed) = text.strip_prefix(['e', 'E']) else { return ("0", text) };
    match take_digits(signed.strip_prefix(['+', '-']).unwrap_or(signed), 10) {
        ("", _) => ("0", text),
        (_, suffix) => (&signed[..signed.len() - suffix.len()], suffix),
    }
}
