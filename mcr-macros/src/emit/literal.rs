//! Numbers as Rust expressions.

use std::f64::consts;

use mcr_symbolic::syntax::NumberType;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::ToTokens;

macro_rules! named {
    ($($name:ident)*) => {
        [$((consts::$name, stringify!($name))),*]
    };
}

/// Clippy refuses a literal that starts like one of these, even in a macro's expansion.
const NAMED: [(f64, &str); 19] = named!(
    E PI TAU SQRT_2 FRAC_1_SQRT_2 FRAC_1_PI FRAC_2_PI FRAC_2_SQRT_PI FRAC_PI_2 FRAC_PI_3 FRAC_PI_4 FRAC_PI_6
    FRAC_PI_8 LN_2 LN_10 LOG2_E LOG2_10 LOG10_E LOG10_2
);

/// `number`, rounded to `number_type`.
pub(super) fn float_literal(number_type: NumberType, number: f64) -> TokenStream {
    let size: TokenStream = magnitude(number_type, number.abs());
    if number.is_sign_negative() && !number.is_nan() { code!((-#size)) } else { size }
}

fn magnitude(number_type: NumberType, size: f64) -> TokenStream {
    let name: Ident = Ident::new(number_type.name(), Span::mixed_site());
    let float: TokenStream = code!(::core::primitive::#name);
    let round = |value: f64| if number_type == NumberType::F32 { f64::from(value as f32) } else { value };
    let (digits, bits): (String, u64) = match number_type {
        NumberType::F32 => (format!("{:?}", size as f32), (size as f32).to_bits().into()),
        _ => (format!("{size:?}"), size.to_bits()),
    };
    let resembled = NAMED.iter().find(|(value, _)| digits.len() > 3 && (size / value - 1.0).abs() < 0.004);
    match (resembled, format!("{digits}_{}", number_type.name()).parse::<Literal>()) {
        _ if size.is_nan() => code!(#float::NAN),
        _ if round(size).is_infinite() => code!(#float::INFINITY),
        (Some(&(value, name)), _) if round(value) == round(size) => {
            let [module, name] = [number_type.name(), name].map(|word| Ident::new(word, Span::mixed_site()));
            code!(::core::#module::consts::#name)
        }
        (None, Ok(literal)) => literal.into_token_stream(),
        _ => {
            let bits: Literal = Literal::u64_unsuffixed(bits);
            code!(#float::from_bits(#bits))
        }
    }
}
