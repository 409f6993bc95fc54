//! Functions that are made of pieces, and so are exact.

use num_traits::Signed;

use super::forms::on_reals;
use crate::enclosure::{Enclosure, Endpoint};

define! {
    Abs [x] {
        float = x.abs();
        complex = x.norm().into();
        fraction(_) = Ok(x.abs());
        bound(_) = x.abs();
        big(to) = to.of(x.abs_ref());
        interval = x.abs();
    }

    Sign [x] {
        float = if x == 0.0 { x } else { x.signum() };
        complex = on_reals(Self, [x]);
        fraction(_) = Ok(x.signum());
        bound(_) = if x == 0.0 { 0.0 } else { x.signum() };
        big(to) = if x.is_zero() { to.of(x) } else { to.of(x.signum_ref()) };
        interval = signs(x).stepped();
    }

    Min [x, y] {
        float = x.min(y);
        complex = on_reals(Self, [x, y]);
        fraction(_) = Ok(x.min(y).clone());
        bound(_) = x.min(y);
        big(to) = to.of(x.min_ref(y));
        interval = x.min(y);
    }

    Max [x, y] {
        float = x.max(y);
        complex = on_reals(Self, [x, y]);
        fraction(_) = Ok(x.max(y).clone());
        bound(_) = x.max(y);
        big(to) = to.of(x.max_ref(y));
        interval = x.max(y);
    }

    Floor [x] {
        float = x.floor();
        complex = on_reals(Self, [x]);
        fraction(_) = Ok(x.floor());
        bound(_) = x.floor();
        big(to) = to.of(x.floor_ref());
        interval = x.rising(Self).stepped();
    }

    Ceil [x] {
        float = x.ceil();
        complex = on_reals(Self, [x]);
        fraction(_) = Ok(x.ceil());
        bound(_) = x.ceil();
        big(to) = to.of(x.ceil_ref());
        interval = x.rising(Self).stepped();
    }
}

fn signs<E: Endpoint>(x: &Enclosure<E>) -> Enclosure<E> {
    let sign = |bound: &E| f64::from(i8::from(*bound > 0.0) - i8::from(*bound < 0.0));
    if x.is_empty() { Enclosure::undefined(x.precision) } else { x.spanning(sign(&x.lower), sign(&x.upper)) }
}
