//! The registers of AVX2 and of AVX-512.
//!
//! They ask only for what every processor with AVX-512 has. The SIMD crates ask for Ice Lake's extensions, and so leave
//! Skylake and Cascade Lake on half-width vectors.

use std::arch::x86_64::*;
use std::marker::PhantomData;
use std::mem::{transmute, transmute_copy};

use super::Lanes;
use super::register::{Register, forward};
use crate::simd::Float;

/// It is used only within `dispatch`'s function for AVX2 with FMA.
#[derive(Clone, Copy)]
pub(super) struct Avx2<F>(__m256i, PhantomData<F>);

/// It is used only within `dispatch`'s function for AVX-512 F and DQ.
#[derive(Clone, Copy)]
pub(super) struct Avx512<F>(__m512i, PhantomData<F>);

/// The first intrinsic for `f32`, or the second for `f64`.
macro_rules! either {
    ($single:expr, $double:expr) => {
        // SAFETY: the processor has the instructions, as the types say. All vectors of one size are plain bits.
        unsafe { if F::IS_SINGLE { transmute($single) } else { transmute($double) } }
    };
}

/// Methods that pass all their operands to one intrinsic.
macro_rules! intrinsics {
    ($output:ty: $($name:ident($($other:ident),*) = $single:expr, $double:expr;)*) => {
        forward! {$(
            fn $name(self $(, $other: Self)*) -> $output = either!(
                $single(transmute(self.0) $(, transmute($other.0))*),
                $double(transmute(self.0) $(, transmute($other.0))*)
            );
        )*}
    };
}

macro_rules! memory {
    ($vector:ty, $feature:literal, $class:ident) => {
        #[inline(always)]
        fn in_step(self) -> Self {
            #[inline]
            #[target_feature(enable = $feature)]
            fn pinned(mut vector: $vector) -> $vector {
                // SAFETY: it has no instruction.
                unsafe { std::arch::asm!("/* {0} */", inout($class) vector, options(nomem, nostack, preserves_flags)) };
                vector
            }
            // SAFETY: the processor has the feature, as the type says.
            Self(unsafe { pinned(self.0) }, PhantomData)
        }

        #[inline(always)]
        unsafe fn load(address: *const F) -> Self {
            // SAFETY: by this function's contract.
            Self(unsafe { address.cast::<$vector>().read_unaligned() }, PhantomData)
        }

        #[inline(always)]
        unsafe fn store(self, address: *mut F) {
            // SAFETY: by this function's contract.
            unsafe { address.cast::<$vector>().write_unaligned(self.0) };
        }
    };
}

const DOWN: i32 = _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC;
const UP: i32 = _MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC;

/// The lesser magnitude, with the sign of the first operand.
const LESSER_SIZE: i32 = 0b00_10;

#[allow(
    clippy::missing_transmute_annotations,
    clippy::useless_transmute,
    reason = "the intrinsics fix the types"
)]
impl<F: Float> Register for Avx2<F> {
    type Number = F;
    type Mask = Self;
    const LEN: usize = 32 / size_of::<F>();
    const FUSES: bool = true;

    memory!(__m256i, "avx2", ymm_reg);

    intrinsics! { Self:
        add(other) = _mm256_add_ps, _mm256_add_pd;
        sub(other) = _mm256_sub_ps, _mm256_sub_pd;
        mul(other) = _mm256_mul_ps, _mm256_mul_pd;
        div(other) = _mm256_div_ps, _mm256_div_pd;
        mul_add(factor, term) = _mm256_fmadd_ps, _mm256_fmadd_pd;
        sqrt() = _mm256_sqrt_ps, _mm256_sqrt_pd;
        floor() = _mm256_round_ps::<DOWN>, _mm256_round_pd::<DOWN>;
        ceil() = _mm256_round_ps::<UP>, _mm256_round_pd::<UP>;
        lesser(other) = _mm256_min_ps, _mm256_min_pd;
        greater(other) = _mm256_max_ps, _mm256_max_pd;
        and_bits(other) = _mm256_and_ps, _mm256_and_pd;
        xor_bits(other) = _mm256_xor_ps, _mm256_xor_pd;
        add_bits(other) = _mm256_add_epi32, _mm256_add_epi64;
        sub_bits(other) = _mm256_sub_epi32, _mm256_sub_epi64;
        less(other) = _mm256_cmp_ps::<_CMP_LT_OQ>, _mm256_cmp_pd::<_CMP_LT_OQ>;
        at_most(other) = _mm256_cmp_ps::<_CMP_LE_OQ>, _mm256_cmp_pd::<_CMP_LE_OQ>;
        equals(other) = _mm256_cmp_ps::<_CMP_EQ_OQ>, _mm256_cmp_pd::<_CMP_EQ_OQ>;
    }

    /// By scalar loads, since a gather is slower on most processors.
    #[inline(always)]
    fn look_up(self, table: &[F; 16]) -> Self {
        let mut entries: __m256i = self.0;
        for entry in bytemuck::cast_slice_mut::<__m256i, F>(std::slice::from_mut(&mut entries)) {
            *entry = table[entry.bits() as usize % 16];
        }
        Self(entries, PhantomData)
    }

    forward! {
        fn splat(value: F) -> Self = either!(_mm256_set1_epi32(value.bits() as i32), _mm256_set1_epi64x(value.bits() as i64));
        fn reversed(self) -> Self = either!(
            _mm256_permutevar8x32_epi32(self.0, _mm256_set_epi32(0, 1, 2, 3, 4, 5, 6, 7)),
            _mm256_permute4x64_epi64::<0b00_01_10_11>(self.0)
        );
        fn zip(self, other: Self) -> [Self; 2] = {
            let low: Self = either!(_mm256_unpacklo_epi32(self.0, other.0), _mm256_unpacklo_epi64(self.0, other.0));
            let high: Self = either!(_mm256_unpackhi_epi32(self.0, other.0), _mm256_unpackhi_epi64(self.0, other.0));
            // SAFETY: the processor has the instruction, as the type says.
            unsafe { [Self(_mm256_permute2x128_si256::<0x20>(low.0, high.0), self.1), Self(_mm256_permute2x128_si256::<0x31>(low.0, high.0), self.1)] }
        };
        fn shift_left(self, count: u32) -> Self = either!(
            _mm256_sll_epi32(self.0, _mm_cvtsi32_si128(count as i32)),
            _mm256_sll_epi64(self.0, _mm_cvtsi32_si128(count as i32))
        );
        fn shift_right(self, count: u32) -> Self = either!(
            _mm256_srl_epi32(self.0, _mm_cvtsi32_si128(count as i32)),
            _mm256_srl_epi64(self.0, _mm_cvtsi32_si128(count as i32))
        );
        fn select(mask: Self, yes: Self, no: Self) -> Self = either!(
            _mm256_blendv_ps(transmute(no.0), transmute(yes.0), transmute(mask.0)),
            _mm256_blendv_pd(transmute(no.0), transmute(yes.0), transmute(mask.0))
        );
        fn both(first: Self, second: Self) -> Self = first.and_bits(second);
        fn either(first: Self, second: Self) -> Self =
            either!(_mm256_or_si256(first.0, second.0), _mm256_or_si256(first.0, second.0));
        fn opposite(mask: Self) -> Self = mask.xor_bits(Self::splat(F::with_bits(u64::MAX)));
        fn everywhere(mask: Self) -> bool = Self::bits(mask) == (1 << Self::LEN) - 1;
        fn bits(mask: Self) -> u64 =
            either!(_mm256_movemask_ps(transmute(mask.0)) as u64, _mm256_movemask_pd(transmute(mask.0)) as u64);
    }
}

/// The processor's estimates are within 2⁻¹⁴, and one step of third order brings them within 2⁻⁴⁰, or a few ε in `f32`. The compiler may order these
/// steps as it likes, since they come from one register at a time.
#[allow(clippy::missing_transmute_annotations, reason = "the intrinsics fix the types")]
impl<F: Float> Avx512<F> {
    /// An approximate quotient q, the remainder r and the inverse y of the divisor. The quotient is q + r·y.
    #[inline(always)]
    fn quotient_terms(self, divisor: Self) -> [Lanes<Self>; 3] {
        let (rough, minus): (Self, Self) = (divisor.inverse_estimate(), (-Lanes(divisor)).0);
        let lack: Self = minus.mul_add(rough, Lanes::<Self>::of(1.0).0);
        let inverse: Self = rough.mul_add(lack.mul_add(lack, lack), rough);
        let near: Self = self.mul(inverse);
        [Lanes(near), Lanes(minus.mul_add(near, self)), Lanes(inverse)]
    }

    /// An approximate root s, the remainder r and the inverse y of the root of `positive`. The root is s + r/(s + √x), which is s + r·y/2.
    #[inline(always)]
    fn root_terms(self, positive: Self) -> [Lanes<Self>; 3] {
        let rough: Self =
            either!(_mm512_rsqrt14_ps(transmute(positive.0)), _mm512_rsqrt14_pd(transmute(positive.0)));
        let (rough_root, [one, half, three_eighths]) =
            (self.mul(rough), [Lanes::<Self>::of(1.0).0, Lanes::of(0.5).0, Lanes::of(0.375).0]);
        let lack: Self = (-Lanes(rough_root)).0.mul_add(rough, one);
        let growth: Self = lack.mul(lack.mul_add(three_eighths, half));
        let near: Self = rough_root.mul_add(growth, rough_root);
        [Lanes(near), Lanes((-Lanes(near)).0.mul_add(near, self)), Lanes(rough.mul_add(growth, rough))]
    }
}

/// The rounded `near` + `remainder`·s, for an s that is within 2⁻³⁸ of `slope`·`factor`, if all lanes can tell.
///
/// Rounding is monotonic, so where both ends of that range round alike, so does the truth. They differ for about one number in 2²³, and where
/// anything has overflowed. A `size` of the operand far above underflow keeps the remainder accurate.
#[inline(always)]
fn bracketed<R: Register>([near, remainder, slope]: [Lanes<R>; 3], factor: f64, size: Lanes<R>) -> Option<R> {
    const SPREAD: f64 = 1.0 / (1u64 << 38) as f64;
    let low: Lanes<R> = remainder.mul_add(slope * (factor * (1.0 - SPREAD)), near);
    let high: Lanes<R> = remainder.mul_add(slope * (factor * (1.0 + SPREAD)), near);
    if (low.equals(high) & size.at_least(1e-270)).everywhere() { Some(low.0) } else { None }
}

macro_rules! comparisons {
    ($($name:ident = $single:expr, $double:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> F::Lanes {
            // SAFETY: the processor has the instructions, as the type says. The mask of each has the size of `F::Lanes`.
            unsafe {
                match F::IS_SINGLE {
                    true => transmute_copy(&$single(transmute(self.0), transmute(other.0))),
                    false => transmute_copy(&$double(transmute(self.0), transmute(other.0))),
                }
            }
        }
    )*};
}

#[allow(
    clippy::missing_transmute_annotations,
    clippy::useless_transmute,
    reason = "the intrinsics fix the types"
)]
impl<F: Float> Register for Avx512<F> {
    type Number = F;
    type Mask = F::Lanes;
    const LEN: usize = 64 / size_of::<F>();
    const FUSES: bool = true;
    const LOOKS_UP: bool = true;

    memory!(__m512i, "avx512f", zmm_reg);

    intrinsics! { Self:
        add(other) = _mm512_add_ps, _mm512_add_pd;
        sub(other) = _mm512_sub_ps, _mm512_sub_pd;
        mul(other) = _mm512_mul_ps, _mm512_mul_pd;
        div(other) = _mm512_div_ps, _mm512_div_pd;
        mul_add(factor, term) = _mm512_fmadd_ps, _mm512_fmadd_pd;
        sqrt() = _mm512_sqrt_ps, _mm512_sqrt_pd;
        floor() = _mm512_roundscale_ps::<DOWN>, _mm512_roundscale_pd::<DOWN>;
        ceil() = _mm512_roundscale_ps::<UP>, _mm512_roundscale_pd::<UP>;
        lesser(other) = _mm512_min_ps, _mm512_min_pd;
        greater(other) = _mm512_max_ps, _mm512_max_pd;
        capped(limit) = _mm512_range_ps::<LESSER_SIZE>, _mm512_range_pd::<LESSER_SIZE>;
        scaled(exponent) = _mm512_scalef_ps, _mm512_scalef_pd;
        and_bits(other) = _mm512_and_epi32, _mm512_and_epi64;
        xor_bits(other) = _mm512_xor_epi32, _mm512_xor_epi64;
        add_bits(other) = _mm512_add_epi32, _mm512_add_epi64;
        sub_bits(other) = _mm512_sub_epi32, _mm512_sub_epi64;
    }

    #[inline(always)]
    fn has_quick_divider() -> bool {
        super::maker::is_zen()
    }

    #[inline(always)]
    fn inverse_estimate(self) -> Self {
        either!(_mm512_rcp14_ps(transmute(self.0)), _mm512_rcp14_pd(transmute(self.0)))
    }

    #[inline(always)]
    fn div_aside(self, other: Self) -> Self {
        if !F::IS_SINGLE
            && let Some(quotient) = bracketed(self.quotient_terms(other), 1.0, Lanes(self).abs())
        {
            return quotient;
        }
        self.div(other)
    }

    #[inline(always)]
    fn sqrt_aside(self) -> Self {
        if !F::IS_SINGLE
            && let Some(root) = bracketed(self.root_terms(self), 0.5, Lanes(self))
        {
            return root;
        }
        self.sqrt()
    }

    #[inline(always)]
    fn div_nearly(self, other: Self) -> Self {
        let [near, remainder, slope] = self.quotient_terms(other);
        remainder.0.mul_add(slope.0, near.0)
    }

    /// It is y·(1 − e)^(−1/2), for a y whose e = 1 − x·y² is within 2⁻¹³. The series after e³, and the rounding of x·y, each lose about ε/4.
    #[inline(always)]
    fn inverse_root(self) -> Self {
        let rough: Self = either!(_mm512_rsqrt14_ps(transmute(self.0)), _mm512_rsqrt14_pd(transmute(self.0)));
        let rough: Lanes<Self> = Lanes(rough);
        let lack: Lanes<Self> = (-(rough * Lanes(self))).mul_add(rough, 1.0);
        (rough * lack).mul_add(lack.fit(([0.5], [0.5, 0.375, 0.3125])), rough).0
    }

    #[inline(always)]
    fn sqrt_nearly(self) -> Self {
        let [near, remainder, slope] = self.root_terms(self.greater(Lanes::<Self>::by_type(1e-37, 1e-307).0));
        remainder.0.mul_add(slope.0.mul(Self::splat(F::from_f64(0.5))), near.0)
    }

    comparisons! {
        less = _mm512_cmp_ps_mask::<_CMP_LT_OQ>, _mm512_cmp_pd_mask::<_CMP_LT_OQ>;
        at_most = _mm512_cmp_ps_mask::<_CMP_LE_OQ>, _mm512_cmp_pd_mask::<_CMP_LE_OQ>;
        equals = _mm512_cmp_ps_mask::<_CMP_EQ_OQ>, _mm512_cmp_pd_mask::<_CMP_EQ_OQ>;
        shares_bits = _mm512_test_epi32_mask, _mm512_test_epi64_mask;
    }

    forward! {
        fn splat(value: F) -> Self = either!(_mm512_set1_epi32(value.bits() as i32), _mm512_set1_epi64(value.bits() as i64));
        fn reversed(self) -> Self = either!(
            _mm512_permutexvar_epi32(_mm512_set_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), self.0),
            _mm512_permutexvar_epi64(_mm512_set_epi64(0, 1, 2, 3, 4, 5, 6, 7), self.0)
        );
        fn zip(self, other: Self) -> [Self; 2] = [
            either!(
                _mm512_permutex2var_epi32(self.0, _mm512_set_epi32(23, 7, 22, 6, 21, 5, 20, 4, 19, 3, 18, 2, 17, 1, 16, 0), other.0),
                _mm512_permutex2var_epi64(self.0, _mm512_set_epi64(11, 3, 10, 2, 9, 1, 8, 0), other.0)
            ),
            either!(
                _mm512_permutex2var_epi32(self.0, _mm512_set_epi32(31, 15, 30, 14, 29, 13, 28, 12, 27, 11, 26, 10, 25, 9, 24, 8), other.0),
                _mm512_permutex2var_epi64(self.0, _mm512_set_epi64(15, 7, 14, 6, 13, 5, 12, 4), other.0)
            ),
        ];
        /// Sixteen floats fill one register, and sixteen doubles two.
        fn look_up(self, table: &[F; 16]) -> Self = either!(
            _mm512_permutexvar_epi32(self.0, Self::load(table.as_ptr()).0),
            _mm512_permutex2var_epi64(Self::load(table.as_ptr()).0, self.0, Self::load(table.as_ptr().add(8)).0)
        );
        fn shift_left(self, count: u32) -> Self = either!(
            _mm512_sll_epi32(self.0, _mm_cvtsi32_si128(count as i32)),
            _mm512_sll_epi64(self.0, _mm_cvtsi32_si128(count as i32))
        );
        fn shift_right(self, count: u32) -> Self = either!(
            _mm512_srl_epi32(self.0, _mm_cvtsi32_si128(count as i32)),
            _mm512_srl_epi64(self.0, _mm_cvtsi32_si128(count as i32))
        );
        fn select(mask: F::Lanes, yes: Self, no: Self) -> Self = either!(
            _mm512_mask_blend_ps(transmute_copy(&mask), transmute(no.0), transmute(yes.0)),
            _mm512_mask_blend_pd(transmute_copy(&mask), transmute(no.0), transmute(yes.0))
        );
        fn both(first: F::Lanes, second: F::Lanes) -> F::Lanes = first & second;
        fn either(first: F::Lanes, second: F::Lanes) -> F::Lanes = first | second;
        fn opposite(mask: F::Lanes) -> F::Lanes = !mask;
        fn everywhere(mask: F::Lanes) -> bool = (!mask).into() == 0;
        fn bits(mask: F::Lanes) -> u64 = mask.into();
    }
}
