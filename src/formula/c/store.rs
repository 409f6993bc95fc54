//! How a value is stored in `out`, and how a point is marked there for the plain loop to redo.

use mcr_symbolic::syntax::NarrowType;

/// An integer has no NaN, so this marks a doubted point. A point that truly has this value is redone too, which only costs
/// time, so it is none of those that fill whole regions, such as 0 or a bound.
const INTEGER_MARK: &str = "91";

#[derive(Clone, Copy)]
pub(super) enum Store {
    /// A float of this C type.
    Float(&'static str),
    /// An integer of this C type, with its least and greatest values.
    Integer(&'static str, i32, i32),
}

impl Store {
    /// That of a real task which works in the C type `real`.
    pub(super) fn new(real: &'static str, narrow_type: Option<NarrowType>) -> Self {
        match narrow_type {
            None => Self::Float(real),
            Some(NarrowType::F64) => Self::Float("double"),
            Some(NarrowType::F32 | NarrowType::ComplexF32) => Self::Float("float"),
            Some(NarrowType::U8) => Self::Integer("unsigned char", 0, u8::MAX.into()),
            Some(NarrowType::U16) => Self::Integer("unsigned short", 0, u16::MAX.into()),
            Some(NarrowType::I16) => Self::Integer("short", i16::MIN.into(), i16::MAX.into()),
        }
    }

    /// The C type of an entry.
    pub(super) fn name(self) -> &'static str {
        let (Self::Float(name) | Self::Integer(name, ..)) = self;
        name
    }

    /// `value`, which is one operand of the type `real` and has no effects, as an entry.
    pub(super) fn rounded(self, value: &str, real: &str) -> String {
        match self {
            Self::Float(name) if name == real => value.into(),
            Self::Float(name) => format!("({name}){value}"),
            // Doubles near 1.5·2⁵² are 1 apart, so the sum rounds to nearest, with ties to even. NaN fails every test.
            Self::Integer(name, least, greatest) => {
                let below: String = if least < 0 { format!("{value} < 0 ? {least} : 0") } else { "0".into() };
                let within: String = format!("({value} + 0x1.8p52) - 0x1.8p52");
                format!(
                    "({name})({value} > {greatest} ? {greatest} : {value} > {least} ? {within} : {below})"
                )
            }
        }
    }

    /// The entry of a doubted point.
    pub(super) fn mark(self) -> &'static str {
        match self {
            Self::Float(_) => "NAN",
            Self::Integer(..) => INTEGER_MARK,
        }
    }

    /// The condition that `entry` is not that mark.
    pub(super) fn is_unmarked(self, entry: &str) -> String {
        match self {
            Self::Float(_) => format!("!isnan({entry})"),
            Self::Integer(..) => format!("{entry} != {INTEGER_MARK}"),
        }
    }
}
