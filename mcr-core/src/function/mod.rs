//! The functions of the formula language. All that is here follows from [the table](crate::for_each_function).

mod facts;
mod table;

pub use facts::{ChainRule, Continuity, Family, Property, Ratio, Sensitivity};

/// The largest order of a Bessel function or a polynomial, either way from zero.
pub const LARGEST_ORDER: i32 = 10_000;

/// That of `polygamma`, `sinc_derivative` and `erfcx_derivative`.
pub const LARGEST_DERIVATIVE: i32 = 64;

/// All that the algebra knows about a function, but its derivatives.
#[derive(Debug)]
pub struct Row {
    /// Its name, then its other names.
    pub names: &'static [&'static str],
    /// The number of its arguments.
    pub arity: usize,
    /// Their names. An `n` or an `m` is an order, which must be whole.
    pub arguments: &'static [&'static str],
    /// Where it is defined.
    pub continuity: Continuity,
    /// What else holds of it.
    pub properties: &'static [Property],
    /// How it passes on errors.
    pub sensitivity: Sensitivity,
    /// The relative error of the plain loop's scalar form, in ε. Tests check it against MPFR.
    pub scalar_error: f64,
    /// The same for the vector form, if it has one. It is zero if that has the scalar form's bits.
    pub vector_error: Option<f64>,
    /// Whether that form is a kernel of the runtime's.
    pub has_kernel: bool,
    /// Whether that kernel works in doubles for `f32` too.
    pub is_wide: bool,
    /// Lines of C, of which the last is its value. `{u}` and the like stand for the arguments, `{v}` for the value's name, and `{f}` for the
    /// suffix of a function on `float`.
    pub c: &'static str,
}

/// The type that stands for a function of `N` arguments, so that a call of it is resolved at compile time.
pub trait Named<const N: usize>: Copy {
    /// The function.
    const FUNCTION: Function;
}

macro_rules! functions {
    ($(
        $function:ident($($argument:ident),+) $names:tt $continuity:ident $properties:tt
        errors($sensitivity:expr, $scalar:literal, $lanes:ident $($vector:literal)?) c($c:literal) slopes $slopes:tt complex $complex:tt;
    )*) => {
        /// A function of the formula language.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[allow(missing_docs, reason = "each is the function of its name")]
        pub enum Function {
            $($function,)*
        }

        impl Function {
            /// Every function.
            pub const ALL: &[Function] = &[$(Function::$function,)*];

            /// The function's row of the table.
            #[inline]
            pub const fn row(self) -> &'static Row {
                use {ChainRule::{HalfTurns, Mixed, Product, Wave}, Family::*, Property::*, Ratio::*, Sensitivity::*};
                const ROWS: &[Row] = &[$(Row {
                    names: &$names,
                    arity: named::$function::ARITY,
                    arguments: &[$(stringify!($argument)),+],
                    continuity: Continuity::$continuity,
                    properties: &$properties,
                    sensitivity: $sensitivity,
                    scalar_error: $scalar,
                    vector_error: functions!(@error $($vector)?),
                    has_kernel: functions!(@has_kernel $lanes),
                    is_wide: functions!(@is_wide $lanes),
                    c: $c,
                },)*];
                &ROWS[self as usize]
            }
        }

        /// The [`Named`] type of each function.
        #[allow(missing_docs, reason = "each is the function of its name")]
        pub mod named {$(
            #[derive(Clone, Copy)]
            pub struct $function;

            impl $function {
                pub const ARITY: usize = [$(stringify!($argument)),+].len();
            }

            impl super::Named<{ $function::ARITY }> for $function {
                const FUNCTION: super::Function = super::Function::$function;
            }
        )*}
    };
    (@error) => { None };
    (@error $error:literal) => { Some($error) };
    (@has_kernel kernel) => { true };
    (@has_kernel $other:ident) => { functions!(@is_wide $other) };
    (@is_wide wide) => { true };
    (@is_wide $other:ident) => { false };
}

crate::for_each_function!(functions);

impl Function {
    /// The function with this [reserved](Self::is_reserved) name.
    pub fn named(name: &str) -> Option<Function> {
        Self::all_named(name).find(|function| function.is_reserved())
    }

    /// Each function with this name. They differ in the number of their arguments.
    pub fn all_named(name: &str) -> impl Iterator<Item = Function> {
        Self::ALL.iter().copied().filter(move |function| function.row().names.contains(&name))
    }

    /// Whether its names win over a user's own. These rows come first, and there will never be more of them.
    pub const fn is_reserved(self) -> bool {
        self as usize <= Self::Factorial as usize
    }

    /// Whether it gives a real number for any complex one.
    pub const fn is_real_part(self) -> bool {
        matches!(self, Self::Abs | Self::Re | Self::Im)
    }

    /// Whether no value of it has an imaginary part.
    pub fn is_always_real(self) -> bool {
        self.is_real_part() || self.is(Property::RealOnly)
    }

    /// Whether the argument at `place` is an order.
    pub fn is_order(self, place: usize) -> bool {
        matches!(self.row().arguments.get(place), Some(&("n" | "m")))
    }

    /// The function whose chain is this wave.
    pub fn of_wave(family: Family, ratio: Ratio) -> Option<Function> {
        Self::ALL.iter().copied().find(|function| function.chain() == ChainRule::Wave(family, ratio))
    }

    /// The name that it is printed with.
    pub fn name(self) -> &'static str {
        self.row().names[0]
    }

    /// Whether its row has `property`.
    #[inline]
    pub fn is(self, property: Property) -> bool {
        self.row().properties.contains(&property)
    }

    /// Whether it is constant between its jumps, so that its derivative is 0.
    pub const fn is_flat(self) -> bool {
        matches!(self.row().sensitivity, Sensitivity::Steps | Sensitivity::Halves | Sensitivity::Sign)
    }

    /// Whether it has the sign of its argument, where it is defined.
    pub fn keeps_sign(self) -> bool {
        self.is(Property::Rising) && self.is(Property::Exact(0, 0))
    }

    /// Its chain.
    pub fn chain(self) -> ChainRule {
        let of = |property: &Property| if let Property::Chain(rule) = *property { Some(rule) } else { None };
        self.row().properties.iter().find_map(of).unwrap_or(ChainRule::None)
    }

    /// The argument at which it is [exact](Property::Exact), and its value there.
    #[inline]
    pub fn exact_point(self) -> Option<(i8, i8)> {
        let of = |property: &Property| {
            if let Property::Exact(at, value) = *property { Some((at, value)) } else { None }
        };
        self.row().properties.iter().find_map(of)
    }
}
