//! The table of functions.

/// Gives every row to the macro `$reader`. A row has, in order:
///
/// | Part | Meaning |
/// |---|---|
/// | `Name(u, w)` | The variant, the type in [`named`](crate::function::named), and the arguments |
/// | `[…]` | Its names, of which the first is printed |
/// | `Continuity […]` | Its [`Continuity`](crate::function::Continuity) and each [`Property`](crate::function::Property) |
/// | `errors` | Its [`Sensitivity`](crate::function::Sensitivity), then its scalar error in ε, then that on lanes: `kernel` if the runtime has one, `wide` if that is only for doubles, `composed` if a plan builds it from others, or `none` |
/// | `c` | Its C, as [`Row::c`](crate::function::Row::c) describes |
/// | `slopes` | A rule for the derivative by each argument |
/// | `complex` | The rule over the complex numbers: `same`, `none` or another |
///
/// A rule must not overflow, cancel or give 0·∞ where the derivative itself is a fair number. It is one of:
///
/// | Rule | Derivative |
/// |---|---|
/// | `[a b …]` | The product |
/// | `([a b …] / d)` | The product over d |
/// | `(log d)`, `(log d / e)` | 1/d or 1/(d·e), and undefined where d is negative |
/// | `kink` | That of the piece that is taken |
/// | `none` | None, unless the function is [flat](crate::function::Function::is_flat) |
///
/// Its parts are the arguments, the value `v`, `pi`, numbers, `(a + b)` and the like, `(square a)`, `(Name a b)`, and `(ln_of_base a b)`. That is ln a, or 0 where
/// a is 0 and aᵇ stays 0 as b moves.
#[macro_export]
macro_rules! for_each_function {
    ($reader:ident) => { $reader! {
        Sin(u) ["sin"] Continuous [Odd, Exact(0, 0), Chain(Wave(Circular, Sine))]
            errors(Unit, 1.0, kernel 1.5) c("sin{f}({u})") slopes([(Cos u)]) complex(same);
        Cos(u) ["cos"] Continuous [Even, Exact(0, 1), SignlessZero, Chain(Wave(Circular, Cosine))]
            errors(Unit, 1.0, kernel 1.5) c("cos{f}({u})") slopes([(-1) (Sin u)]) complex(same);
        Tan(u) ["tan"] Partial [Odd, Exact(0, 0), Chain(Wave(Circular, Tangent))]
            errors(Pole, 1.0, kernel 3.5) c("tan{f}({u})") slopes([(1 + (square v))]) complex(same);
        Cot(u) ["cot"] Partial [Odd, Chain(Wave(Circular, Cotangent))]
            errors(Pole, 1.5, composed 4.0) c("1 / tan{f}({u})") slopes([(-1) (1 + (square v))]) complex(same);
        Sec(u) ["sec"] Partial [Even, Exact(0, 1), SignlessZero, Chain(Wave(Circular, Secant))]
            errors(Pole, 1.5, composed 3.0) c("1 / cos{f}({u})") slopes([v (Tan u)]) complex(same);
        Csc(u) ["csc"] Partial [Odd, Chain(Wave(Circular, Cosecant))]
            errors(Pole, 1.5, composed 3.0) c("1 / sin{f}({u})") slopes([(-1) v (Cot u)]) complex(same);

        Sinh(u) ["sinh"] Continuous [Odd, Rising, Exact(0, 0), Chain(Wave(Hyperbolic, Sine))]
            errors(ExponentialSum, 2.5, kernel 2.5) c("sinh{f}({u})") slopes([(Cosh u)]) complex(same);
        Cosh(u) ["cosh"] Continuous [Even, Positive, Exact(0, 1), SignlessZero, Chain(Wave(Hyperbolic, Cosine))]
            errors(ExponentialSum, 2.5, kernel 2.5) c("cosh{f}({u})") slopes([(Sinh u)]) complex(same);
        // 1 − v² would lose every digit in the tails.
        Tanh(u) ["tanh"] Continuous [Odd, Rising, Exact(0, 0), Chain(Wave(Hyperbolic, Tangent))]
            errors(Saturating, 2.5, kernel 3.0) c("tanh{f}({u})") slopes([((Cosh u) ^ (-2))]) complex(same);

        // On a branch cut, only the value tells which side was taken.
        Asin(u) ["asin"] Partial [Cut, Odd, Rising, Exact(0, 0)]
            errors(Arc, 1.0, kernel 2.0) c("asin{f}({u})") slopes(([] / (Sqrt ((1 - u) * (1 + u))))) complex(([] / (Cos v)));
        Acos(u) ["acos"] Partial [Cut, Falling, NotNegative, Exact(1, 0), SignlessZero]
            errors(Arc, 1.0, kernel 2.0) c("acos{f}({u})") slopes(([(-1)] / (Sqrt ((1 - u) * (1 + u))))) complex(([(-1)] / (Sin v)));
        Atan(u) ["atan"] Continuous [Odd, Rising, Exact(0, 0)]
            errors(Saturating, 1.0, kernel 2.5) c("atan{f}({u})") slopes(([] / (1 + (square u)))) complex(same);
        // u² + w² could overflow or underflow.
        Atan2(u, w) ["atan2"] Jumps [RealOnly, Odd]
            errors(Angle, 1.5, kernel 2.5) c("atan2{f}({u}, {w})")
            slopes([((w / (Hypot u w)) / (Hypot u w))], [(-1) ((u / (Hypot u w)) / (Hypot u w))]) complex(same);
        Asinh(u) ["asinh"] Continuous [Odd, Rising, Exact(0, 0)]
            errors(Saturating, 2.0, kernel 4.0) c("asinh({u})") slopes(([] / (Hypot u 1))) complex(([] / (Cosh v)));
        Acosh(u) ["acosh"] Partial [Cut, Rising, Exact(1, 0), SignlessZero]
            errors(Arc, 2.0, kernel 3.5) c("acosh({u})") slopes(([] / ((Sqrt (u - 1)) * (Sqrt (u + 1))))) complex(([] / (Sinh v)));
        Atanh(u) ["atanh"] Partial [Cut, Odd, Rising, Exact(0, 0)]
            errors(ArcPole, 2.0, kernel 3.0) c("atanh({u})") slopes((log ((1 - u) * (1 + u)))) complex(same);

        Exp(u) ["exp"] Continuous [Rising, Positive, Exact(0, 1), SignlessZero, Chain(Product)]
            errors(Exponential, 1.0, kernel 1.0) c("exp{f}({u})") slopes([v]) complex(same);
        Exp2(u) ["exp2"] Continuous [Rising, Positive, Fractional, Exact(0, 1), SignlessZero, Chain(Product)]
            errors(Exponential, 1.0, composed 1.0) c("exp2{f}({u})") slopes([v (Ln 2)]) complex(same);
        Expm1(u) ["expm1", "exp_m1"] Continuous [Rising, Exact(0, 0)]
            errors(ExponentialSum, 1.0, kernel 2.0) c("expm1{f}({u})") slopes([(Exp u)]) complex(same);

        Ln(u) ["ln", "log"] Partial [Cut, Rising, Exact(1, 0), SignlessZero]
            errors(Logarithm { shift: 0 }, 1.0, kernel 1.5) c("log{f}({u})") slopes((log u)) complex(same);
        Log2(u) ["log2"] Partial [Cut, Rising, Exact(1, 0), SignlessZero]
            errors(Logarithm { shift: 0 }, 1.0, kernel 2.5) c("log2{f}({u})") slopes((log u / (Ln 2))) complex(same);
        Log10(u) ["log10"] Partial [Cut, Rising, Exact(1, 0), SignlessZero]
            errors(Logarithm { shift: 0 }, 2.0, kernel 2.5) c("log10{f}({u})") slopes((log u / (Ln 10))) complex(same);
        Ln1p(u) ["ln1p", "ln_1p"] Partial [Cut, Rising, Exact(0, 0)]
            errors(Logarithm { shift: 1 }, 1.0, kernel 2.0) c("log1p{f}({u})") slopes((log (1 + u))) complex(same);

        Sqrt(u) ["sqrt"] Partial [Cut, NotNegative, Fractional]
            errors(Root, 0.5, none) c("sqrt{f}({u})") slopes(([0.5] / v)) complex(same);
        // glibc's misses even perfect cubes. One step of Newton's method on the exact residual mends it.
        Cbrt(u) ["cbrt"] Continuous [RealOnly, Odd, Rising, Fractional, Exact(0, 0)]
            errors(Root, 4.0, kernel 1.0)
            c("const double {v}_near = cbrt({u}), {v}_square = {v}_near * {v}_near;
               isnormal({v}_near) ? {v}_near - (fma({v}_square, {v}_near, -({u})) + fma({v}_near, {v}_near, -{v}_square) * {v}_near) \
                   / (3 * {v}_square) : {v}_near")
            slopes([(1 / (3 * (square v)))]) complex(none);
        Root(u, w) ["root"] Partial [RealOnly, Fractional]
            errors(Unknown, 2.0, kernel 1.0)
            c("const int {v}_odd = fmod(fabs({w}), 2) == 1;
               const double {v}_power = 1.0 / {w};
               double {v}_size = pow(fabs({u}), {v}_power);
               if (isnormal({v}_size) && isnormal({v}_power)) {
                   {v}_size += {v}_size * (fma(-{v}_power, {w}, 1) * {v}_power * log(fabs({u})));
               }
               {w} == 0 || isnan({u}) || ({u} < 0 && !{v}_odd) ? NAN : {v}_odd ? copysign({v}_size, {u}) : {v}_size")
            slopes(([] / (w * (v ^ (w - 1)))), ([(-1) v (ln_of_base (Abs u) w)] / (square w))) complex(none);

        Abs(u) ["abs"] Continuous [Even, NotNegative, Fractional, SignlessZero]
            errors(Norm, 0.0, none) c("fabs{f}({u})") slopes(kink) complex(none);
        Sign(u) ["sign"] Jumps [RealOnly, Odd, Fractional, Exact(0, 0)]
            errors(Sign, 0.0, none) c("0 < {u} ? 1 : {u} < 0 ? -1 : {u}") slopes(none) complex(none);
        Min(u, w) ["min"] Continuous [RealOnly, Fractional]
            errors(Norm, 0.0, none) c("{w} < {u} || isnan({u}) ? {w} : {u}") slopes(kink, kink) complex(none);
        Max(u, w) ["max"] Continuous [RealOnly, Fractional]
            errors(Norm, 0.0, none) c("{u} < {w} || isnan({u}) ? {w} : {u}") slopes(kink, kink) complex(none);
        Floor(u) ["floor"] Jumps [RealOnly, Fractional]
            errors(Steps, 0.0, none) c("floor{f}({u})") slopes(none) complex(none);
        Ceil(u) ["ceil"] Jumps [RealOnly, Fractional]
            errors(Steps, 0.0, none) c("ceil{f}({u})") slopes(none) complex(none);
        Hypot(u, w) ["hypot"] Continuous [RealOnly, Even, NotNegative, Fractional, SignlessZero]
            errors(Norm, 1.0, composed 1.5) c("hypot{f}({u}, {w})") slopes([(u / v)], [(w / v)]) complex(same);

        Erf(u) ["erf"] Continuous [Odd, Rising, Exact(0, 0)]
            errors(Saturating, 1.5, kernel 1.5) c("erf({u})") slopes([(2 / (Sqrt pi)) (Exp (-(square u)))]) complex(same);
        Factorial(u) ["factorial"] Partial [RealOnly, Fractional, SignlessZero, Chain(Mixed)]
            errors(Unknown, 0.5, none) c("{u} >= 0 && floor({u}) == {u} ? factorials[(int)fmin({u}, 171)] : NAN") slopes(none) complex(none);

        // From here on the names are not reserved.
        Mod(u, w) ["mod", "modulo"] Partial [RealOnly, Fractional]
            errors(Remainder, 0.5, wide 0.0) c("mcrm_mod({u}, {w})") slopes([], [(-1) (Round ((u - v) / w))]) complex(same);
        Round(u) ["round"] Jumps [RealOnly, Odd, Fractional, Exact(0, 0)]
            errors(Halves, 0.0, wide 0.0) c("round{f}({u})") slopes(none) complex(none);
        Trunc(u) ["trunc"] Jumps [RealOnly, Odd, Fractional, Exact(0, 0)]
            errors(Steps, 0.0, wide 0.0) c("trunc{f}({u})") slopes(none) complex(none);
        // Only a complex grid calls these two.
        Re(u) ["re"] Continuous []
            errors(Norm, 0.0, none) c("{u}") slopes([]) complex(none);
        Im(u) ["im"] Continuous []
            errors(Norm, 0.0, none) c("((void){u}, 0)") slopes([0]) complex(none);

        Sinpi(u) ["sinpi"] Continuous [Odd, Exact(0, 0), Chain(HalfTurns(Sine))]
            errors(Pi, 1.0, wide 1.5) c("mcrm_sinpi({u})") slopes([pi (Cospi u)]) complex(same);
        Cospi(u) ["cospi"] Continuous [Even, Exact(0, 1), SignlessZero, Chain(HalfTurns(Cosine))]
            errors(Pi, 1.0, wide 1.5) c("mcrm_cospi({u})") slopes([(-1) pi (Sinpi u)]) complex(same);
        Sinc(u) ["sinc"] Continuous [Even, Exact(0, 1), SignlessZero]
            errors(Decaying, 1.5, wide 2.0) c("{u} == 0 ? 1 : isinf({u}) ? 0 : sin({u}) / {u}") slopes([(SincDerivative 1 u)]) complex(same);
        SincDerivative(n, u) ["sinc_derivative"] Partial []
            errors(Unknown, 4.0, none) c("mcrm_sinc_derivative({n}, {u})") slopes(none, [(SincDerivative (n + 1) u)]) complex(same);

        Coth(u) ["coth"] Partial [Odd]
            errors(Pole, 3.0, wide 3.0) c("1 / tanh({u})") slopes([(-1) (square (Csch u))]) complex(same);
        Sech(u) ["sech"] Continuous [Even, Positive, Exact(0, 1), SignlessZero]
            errors(Exponential, 2.0, wide 2.5) c("mcrm_sech({u})") slopes([(-1) v (Tanh u)]) complex(same);
        Csch(u) ["csch"] Partial [Odd]
            errors(Pole, 3.0, wide 3.0) c("fabs({u}) > 20 ? copysign(mcrm_sech({u}), {u}) : 1 / sinh({u})") slopes([(-1) v (Coth u)]) complex(same);
        // v·(1 − v) would lose every digit in the upper tail.
        Logistic(u) ["logistic"] Continuous [Rising, Positive, SignlessZero]
            errors(Exponential, 2.0, wide 2.5) c("({u} < 0 ? exp({u}) : 1) / (1 + exp(-fabs({u})))") slopes([v (Logistic (-u))]) complex(same);
        Softplus(u) ["softplus"] Continuous [Rising, Positive, SignlessZero]
            errors(Unit, 2.0, wide 3.0) c("fmax({u}, 0) + log1p(exp(-fabs({u})))") slopes([(Logistic u)]) complex(same);

        Erfc(u) ["erfc"] Continuous [Falling, Positive, Exact(0, 1), SignlessZero]
            errors(Tail, 1.0, wide 4.0) c("erfc({u})") slopes([((-2) / (Sqrt pi)) (Exp (-(square u)))]) complex(same);
        // 2u·v − 2/√π would cancel for a large u.
        Erfcx(u) ["erfcx"] Continuous [Falling, Positive, Exact(0, 1), SignlessZero]
            errors(Unknown, 1.0, wide 4.0) c("mcrm_erfcx({u})") slopes([(ErfcxDerivative 1 u)]) complex(same);
        ErfcxDerivative(n, u) ["erfcx_derivative"] Partial []
            errors(Unknown, 8.0, none) c("mcrm_erfcx_derivative({n}, {u})") slopes(none, [(ErfcxDerivative (n + 1) u)]) complex(same);
        Erfinv(u) ["erfinv"] Partial [RealOnly, Odd, Rising, Exact(0, 0)]
            errors(ArcPole, 1.0, wide 3.0) c("mcrm_erfinv({u})") slopes([((Sqrt pi) / 2) (Exp (square v))]) complex(same);
        NormalCdf(u) ["normal_cdf"] Continuous [Rising, Positive, SignlessZero]
            errors(Tail, 1.5, wide 4.0) c("mcrm_normal_cdf({u})") slopes([(1 / (Sqrt (2 * pi))) (Exp ((square u) * (-0.5)))]) complex(same);

        Gamma(u) ["gamma"] Partial [Exact(1, 1)]
            errors(Unknown, 1.0, wide 8.0) c("mcrm_gamma({u})") slopes([v (Digamma u)]) complex(same);
        LnGamma(u) ["ln_gamma"] Partial [Cut, Exact(1, 0), SignlessZero]
            errors(Unknown, 1.0, wide 12.0) c("lgamma({u})") slopes([(Digamma u)]) complex(same);
        Digamma(u) ["digamma"] Partial []
            errors(Unknown, 1.0, wide 12.0) c("mcrm_digamma({u})") slopes([(Polygamma 1 u)]) complex(same);
        Polygamma(n, u) ["polygamma"] Partial []
            errors(Unknown, 8.0, none) c("mcrm_polygamma({n}, {u})") slopes(none, [(Polygamma (n + 1) u)]) complex(same);
        Beta(u, w) ["beta"] Partial []
            errors(Unknown, 4.0, wide 16.0) c("mcrm_beta({u}, {w})")
            slopes([v ((Digamma u) - (Digamma (u + w)))], [v ((Digamma w) - (Digamma (u + w)))]) complex(same);

        BesselJ(n, u) ["bessel_j"] Partial [RealOnly, Parity]
            errors(Bessel { oscillates: true }, 3.0, wide 4.0) c("mcrm_bessel_j({n}, {u})")
            slopes(none, [0.5 ((BesselJ (n - 1) u) - (BesselJ (n + 1) u))]) complex(same);
        BesselY(n, u) ["bessel_y"] Partial [RealOnly]
            errors(Bessel { oscillates: true }, 3.0, wide 4.0) c("mcrm_bessel_y({n}, {u})")
            slopes(none, [0.5 ((BesselY (n - 1) u) - (BesselY (n + 1) u))]) complex(same);
        BesselI(n, u) ["bessel_i"] Partial [RealOnly, Parity]
            errors(Bessel { oscillates: false }, 4.0, wide 6.0) c("mcrm_bessel_i({n}, {u})")
            slopes(none, [((0.5 * (BesselI (n - 1) u)) + (0.5 * (BesselI (n + 1) u)))]) complex(same);
        BesselK(n, u) ["bessel_k"] Partial [RealOnly]
            errors(Bessel { oscillates: false }, 4.0, wide 6.0) c("mcrm_bessel_k({n}, {u})")
            slopes(none, [(-1) ((0.5 * (BesselK (n - 1) u)) + (0.5 * (BesselK (n + 1) u)))]) complex(same);

        // The derivatives are polynomials of their own, since the usual quotients are 0/0 at ±1. Legendre's of order n is that of order −n − 1.
        Legendre(n, u) ["legendre"] Partial [Parity, Fractional]
            errors(Unknown, 4.0, wide 0.0) c("mcrm_legendre({n}, 0, {u})") slopes(none, [(Gegenbauer ((Abs (n + 0.5)) - 1.5) 1.5 u)]) complex(same);
        AssociatedLegendre(n, m, u) ["legendre", "associated_legendre"] Partial [Cut]
            errors(Unknown, 4.0, wide 0.0) c("mcrm_legendre({n}, {m}, {u})")
            slopes(none, none, ([((((n + m) * ((n - m) + 1)) * (AssociatedLegendre n (m - 1) u)) - (AssociatedLegendre n (m + 1) u)) (Max 0 (Sign (((Abs (n + 0.5)) + m) + 0.5)))] / (2 * (Sqrt ((1 - u) * (1 + u))))))
            complex(same);
        Chebyshev(n, u) ["chebyshev"] Partial [Parity, Fractional]
            errors(Unknown, 4.0, wide 0.0) c("mcrm_chebyshev({n}, {u})") slopes(none, [(Abs n) (Gegenbauer ((Abs n) - 1) 1 u)]) complex(same);
        Gegenbauer(n, a, u) ["gegenbauer"] Partial [Parity, Fractional]
            errors(Unknown, 4.0, wide 0.0) c("mcrm_gegenbauer({n}, {a}, {u}, 1)") slopes(none, none, [2 a (Gegenbauer (n - 1) (a + 1) u)]) complex(same);
        Hermite(n, u) ["hermite"] Partial [Parity, Fractional]
            errors(Unknown, 4.0, wide 0.0) c("mcrm_hermite({n}, {u})") slopes(none, [2 n (Hermite (Abs (n - 1)) u)]) complex(same);
        Laguerre(n, a, u) ["laguerre", "associated_laguerre"] Partial [Fractional]
            errors(Unknown, 4.0, wide 0.0) c("mcrm_laguerre({n}, {a}, {u})") slopes(none, none, [(-1) (Laguerre (n - 1) (a + 1) u)]) complex(same);
    } };
}
