//! Tells Rust's integers and the small vectors of glam and nalgebra from users' own types, whose methods of the same names may mean anything.
//!
//! Neither library is a dependency, so every version of each is known: by its name, and by the entries that it can be indexed for. A type that is not
//! recognised only leaves the call to Rust.

use std::any::type_name;
use std::marker::PhantomData;
use std::ops::Index;

pub use mcr_core::known::KnownMethod;

/// An entry, as [`read`](super::read) gives it.
pub type Entry = (f64, Option<(bool, u128)>);

/// That of a leaf that is not read.
pub const ZERO: Entry = (0.0, None);

/// What a leaf is. A vector has its length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the kind of its name")]
pub enum Kind {
    Integer,
    Glam(usize),
    Nalgebra(usize),
    Point(usize),
    Other,
}

impl Kind {
    /// A point of nalgebra has none of the methods, but counts as a vector if it `is_term` of a sum.
    #[inline(always)]
    #[must_use]
    pub fn as_term(self, is_term: bool) -> Self {
        if let (Self::Point(len), true) = (self, is_term) { Self::Nalgebra(len) } else { self }
    }
}

/// Whether the call is its formula in `width` entries of leaves of these `kinds`. Only a dot product can be padded with zeros, and its width is 4.
#[inline(always)]
pub fn is_exact(method: KnownMethod, width: usize, kinds: &[Kind]) -> bool {
    use KnownMethod::*;
    kinds.iter().all(|kind| *kind == kinds[0])
        && match (kinds[0], method) {
            (Kind::Integer, Pow) => true,
            (Kind::Glam(len), Dot | PerpDot | LengthSquared | DistanceSquared)
            | (Kind::Nalgebra(len), Dot | Perp | NormSquared) => len == width || width == 4,
            _ => false,
        }
}

/// Stands for the type of a leaf.
pub struct Tag<T: ?Sized>(PhantomData<fn(&T)>);

impl<T: ?Sized> Tag<T> {
    /// One whose type is still open.
    #[inline(always)]
    #[allow(clippy::new_without_default, reason = "only generated code calls it")]
    pub fn new() -> Self {
        Self(PhantomData)
    }

    /// `value`, which has this type.
    #[inline(always)]
    pub fn of<'a>(&self, value: &'a T) -> &'a T {
        value
    }

    /// The same, by value.
    #[inline(always)]
    pub fn pass(&self, value: T) -> T
    where
        T: Sized,
    {
        value
    }
}

/// Ends a branch that is never taken, so that what it moves is still there afterwards.
pub fn never() -> ! {
    unreachable!("it stands behind `if false`")
}

/// A number of the machine.
pub trait Number: Copy {
    /// Its exact value.
    fn entry(self) -> Entry;
}

/// A type with entries. `Way` tells apart the implementations, which could overlap.
pub trait Entries<Way> {
    /// What it is.
    fn kind() -> Kind;
    /// One of the entries that its kind has.
    fn entry(&self, place: usize) -> Entry;
}

/// The way of an integer.
pub struct Itself;
/// That of a vector.
pub struct ByIndex;
/// That of a reference.
pub struct Behind<Way>(Way);

macro_rules! numbers {
    ($($float:ty)*; $($integer:ty)*) => {
        $(impl Number for $float {
            #[inline(always)]
            fn entry(self) -> Entry {
                (self.into(), None)
            }
        })*
        $(impl Number for $integer {
            #[inline(always)]
            #[allow(unused_comparisons, reason = "some are unsigned")]
            fn entry(self) -> Entry {
                super::operand::integer(self < 0, self.abs_diff(0) as u128)
            }
        }

        impl Entries<Itself> for $integer {
            #[inline(always)]
            fn kind() -> Kind {
                Kind::Integer
            }

            #[inline(always)]
            fn entry(&self, _: usize) -> Entry {
                Number::entry(*self)
            }
        })*
    };
}

numbers!(f32 f64; i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl<T: Index<usize, Output: Number> + ?Sized> Entries<ByIndex> for T {
    /// The optimiser works this out.
    #[inline(always)]
    fn kind() -> Kind {
        let name: &str = type_name::<T>();
        let len = |ends: [[&str; 2]; 3]| {
            let is = |[a, b]: [&str; 2]| name.ends_with(a) || name.ends_with(b);
            if is(ends[0]) {
                Some(2)
            } else if is(ends[1]) {
                Some(3)
            } else {
                is(ends[2]).then_some(4)
            }
        };
        if name.starts_with("glam::") {
            len([["Vec2"; 2], ["Vec3", "Vec3A"], ["Vec4"; 2]]).map_or(Kind::Other, Kind::Glam)
        } else if name.starts_with("nalgebra::base::matrix::Matrix<") {
            len([[", 2, 1>>", ", 1, 2>>"], [", 3, 1>>", ", 1, 3>>"], [", 4, 1>>", ", 1, 4>>"]])
                .map_or(Kind::Other, Kind::Nalgebra)
        } else if name.starts_with("nalgebra::geometry::point::OPoint<") {
            len([["Const<2>>"; 2], ["Const<3>>"; 2], ["Const<4>>"; 2]]).map_or(Kind::Other, Kind::Point)
        } else {
            Kind::Other
        }
    }

    #[inline(always)]
    fn entry(&self, place: usize) -> Entry {
        Number::entry(self[place])
    }
}

impl<T: Entries<Way> + ?Sized, Way> Entries<Behind<Way>> for &T {
    #[inline(always)]
    fn kind() -> Kind {
        T::kind()
    }

    #[inline(always)]
    fn entry(&self, place: usize) -> Entry {
        T::entry(self, place)
    }
}

/// The methods of the tag of a type with entries. Rust tries these before those of [`Opaque`], which take one more reference.
pub trait Indexed<T: ?Sized, Way> {
    /// What the type is.
    fn kind(&self) -> Kind;
    /// The entries of `value`, and then zeros.
    fn entries<const WIDTH: usize>(&self, value: &T) -> [Entry; WIDTH];
}

impl<T: Entries<Way> + ?Sized, Way> Indexed<T, Way> for Tag<T> {
    #[inline(always)]
    fn kind(&self) -> Kind {
        T::kind()
    }

    #[inline(always)]
    fn entries<const WIDTH: usize>(&self, value: &T) -> [Entry; WIDTH] {
        let len: usize =
            if let Kind::Glam(len) | Kind::Nalgebra(len) | Kind::Point(len) = T::kind() { len } else { 1 };
        std::array::from_fn(|place| if place < len { value.entry(place) } else { ZERO })
    }
}

/// The same for any other type.
pub trait Opaque<T: ?Sized> {
    /// It is none that is known.
    #[inline(always)]
    fn kind(&self) -> Kind {
        Kind::Other
    }

    /// It is never called.
    fn entries<const WIDTH: usize>(&self, _: &T) -> [Entry; WIDTH] {
        never()
    }
}

impl<T: ?Sized> Opaque<T> for &Tag<T> {}
