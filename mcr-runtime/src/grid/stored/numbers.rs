//! How each number type is stored.

use std::any::Any;
use std::fmt;

use num_bigint::BigInt;
use num_complex::Complex;
use num_rational::BigRational;
use serde::de::{DeserializeOwned, Error, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::number::Interval;

/// A number type with a stored form.
pub trait Storable: Sized + 'static {
    const NAME: &'static str;
    const HAS_MARKS: bool = true;
    type Stored: Serialize + DeserializeOwned + Any;

    fn store(&self) -> Self::Stored;
    fn restore(stored: Self::Stored) -> Result<Self, String>;

    /// `stored` with all its digits, if this is a float.
    fn as_double(stored: &Self::Stored) -> Option<f64> {
        (stored as &dyn Any).downcast_ref().map(|&Double(value)| value)
    }
}

/// A double. A text format gets a string for what it has no number for: NaN and the infinities.
pub struct Double(f64);

/// A double that a text format always gets as a string, since some readers of numbers are off by an ulp.
pub struct Exactly(pub(super) f64);

impl Serialize for Double {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        if self.0.is_finite() {
            serializer.serialize_f64(self.0)
        } else {
            Exactly(self.0).serialize(serializer)
        }
    }
}

impl Serialize for Exactly {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        if serializer.is_human_readable() {
            serializer.collect_str(&format_args!("{:?}", self.0))
        } else {
            serializer.serialize_f64(self.0)
        }
    }
}

struct NumberOrText;

impl Visitor<'_> for NumberOrText {
    type Value = f64;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, or one in a string")
    }

    fn visit_f64<E>(self, value: f64) -> Result<f64, E> {
        Ok(value)
    }

    fn visit_i64<E>(self, value: i64) -> Result<f64, E> {
        Ok(value as f64)
    }

    fn visit_u64<E>(self, value: u64) -> Result<f64, E> {
        Ok(value as f64)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<f64, E> {
        text.parse().map_err(|_| E::custom(format_args!("{text:?} is not a number")))
    }
}

impl<'de> Deserialize<'de> for Double {
    fn deserialize<R: Deserializer<'de>>(reader: R) -> Result<Self, R::Error> {
        if reader.is_human_readable() {
            reader.deserialize_any(NumberOrText)
        } else {
            reader.deserialize_f64(NumberOrText)
        }
        .map(Self)
    }
}

impl<'de> Deserialize<'de> for Exactly {
    fn deserialize<R: Deserializer<'de>>(reader: R) -> Result<Self, R::Error> {
        Double::deserialize(reader).map(|double| Self(double.0))
    }
}

macro_rules! storable {
    ($($number:ty as $name:literal, $has_marks:literal, $stored:ty, |$value:ident| $store:expr, |$form:pat_param| $restore:expr;)*) => {$(
        impl Storable for $number {
            const NAME: &'static str = $name;
            const HAS_MARKS: bool = $has_marks;
            type Stored = $stored;

            fn store(&self) -> $stored {
                let $value: &Self = self;
                $store
            }

            fn restore($form: $stored) -> Result<Self, String> {
                $restore
            }
        }
    )*};
}

fn parsed<T: std::str::FromStr>(text: &str) -> Result<T, String> {
    text.parse().map_err(|_| format!("{text:?} is not a number of the grid's type"))
}

storable! {
    f64 as "f64", false, Double, |value| Double(*value), |Double(value)| Ok(value);
    f32 as "f32", false, Double, |value| Double((*value).into()), |Double(value)| Ok(value as f32);
    Complex<f64> as "Complex<f64>", true, (Double, Double), |value| (Double(value.re), Double(value.im)), |(re, im)| Ok(Complex::new(re.0, im.0));
    Complex<f32> as "Complex<f32>", false, (Double, Double), |value| (value.re.store(), value.im.store()), |(re, im)| Ok(Complex::new(re.0 as f32, im.0 as f32));
    u8 as "u8", false, u8, |value| *value, |value| Ok(value);
    u16 as "u16", false, u16, |value| *value, |value| Ok(value);
    i16 as "i16", false, i16, |value| *value, |value| Ok(value);
    i64 as "i64", true, i64, |value| *value, |value| Ok(value);
    i128 as "i128", true, String, |value| value.to_string(), |text| parsed(&text);
    BigInt as "BigInt", true, String, |value| value.to_string(), |text| parsed(&text);
    BigRational as "BigRational", true, String, |value| value.to_string(), |text| parsed(&text);
    Interval as "Interval", true, (Exactly, Exactly, bool),
        |value| (Exactly(value.lower()), Exactly(value.upper()), value.is_continuous()),
        |(lower, upper, continuous)| crate::enclosure::Enclosure::restored(lower.0, upper.0, continuous, ()).map(Interval).map_err(|error| error.to_string());
}

#[cfg(feature = "mpfr")]
mod big {
    use rug::Float;

    use super::Storable;
    use crate::enclosure::Enclosure;
    use crate::number::{BigFloat, BigInterval};

    /// The largest precision of a grid, and the guard bits of its axes.
    const MOST_BITS: u32 = (1 << 24) + 64;

    /// Decimal text with enough digits to give the same float at its precision.
    fn text(value: &Float) -> String {
        BigFloat::from(value.clone()).to_string()
    }

    fn float(text: &str, bits: u32) -> Result<Float, String> {
        if !(1..=MOST_BITS).contains(&bits) {
            return Err(format!("a precision of {bits} bits is out of range"));
        }
        BigFloat::parse(text, bits).map(Float::from).map_err(|error| error.to_string())
    }

    storable! {
        BigFloat as "BigFloat", true, (u32, String), |value| (value.precision(), value.to_string()), |(bits, text)| float(&text, bits).map(BigFloat::from);
        BigInterval as "BigInterval", true, (u32, String, String, bool),
            |value| (value.precision(), text(&value.0.lower), text(&value.0.upper), value.is_continuous()),
            |(bits, lower, upper, continuous)| Enclosure::restored(float(&lower, bits)?, float(&upper, bits)?, continuous, bits).map(BigInterval).map_err(|error| error.to_string());
    }
}
