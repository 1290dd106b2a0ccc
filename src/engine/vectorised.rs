//! The inner loops, written so that the compiler can use vector instructions.
//!
//! Each fixes its order of operations, so results do not depend on which instructions are found.

/// Adding this to a number that is not negative leaves no bits for a fraction, so the nearest whole
/// number stands in the sum's lowest bits.
pub(crate) const WHOLE: f64 = (1_u64 << 52) as f64;

/// Runs `work` compiled for the widest vector instructions that this processor has.
#[inline(always)]
pub(crate) fn widest<T>(work: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(work)
}

#[inline(always)]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    sum_over_pairs(a, b, |a, b| a * b)
}

#[inline(always)]
pub(super) fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    sum_over_pairs(a, b, |a, b| (a - b) * (a - b))
}

/// Four running sums fill a vector register, where one would bind the order of the additions.
#[inline(always)]
pub(super) fn sum_over_pairs(a: &[f64], b: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
    let ((a_fours, a_rest), (b_fours, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a_fours.iter().zip(b_fours) {
        for lane in 0..4 {
            sums[lane] += term(a[lane], b[lane]);
        }
    }
    let start = (sums[0] + sums[2]) + (sums[1] + sums[3]);
    a_rest
        .iter()
        .zip(b_rest)
        .fold(start, |sum, (&a, &b)| sum + term(a, b))
}

/// `sum += factor * values`
#[inline(always)]
pub(super) fn add_scaled(sum: &mut [f64], factor: f64, values: &[f64]) {
    for (total, value) in sum.iter_mut().zip(values) {
        *total += factor * value;
    }
}

/// Replaces each value by `change` of it. It should capture by `move`: a value behind a reference is
/// read again after every store, which keeps the loop from being vectorised.
#[inline(always)]
pub(super) fn update(values: &mut [f64], change: impl Fn(f64) -> f64) {
    widest(
        #[inline(always)]
        move || {
            for value in values {
                *value = change(*value);
            }
        },
    );
}

/// `eˣ` to within 2 units in the last place. Kernels spend most of their time here, and a call to
/// the system's library cannot be vectorised.
#[inline(always)]
pub(super) fn exp(x: f64) -> f64 {
    /// Adding this leaves a number's nearest integer in the lowest bits of the sum.
    const ROUNDER: f64 = (3u64 << 51) as f64;
    /// ln 2 in two parts, of which the first multiplies by any exponent exactly.
    const LN_2: (f64, f64) = (0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10);
    /// 1/k!, for k from 2 to 13.
    const TAYLOR: [f64; 12] = {
        let (mut terms, mut k) = ([0.5; 12], 1);
        while k < 12 {
            terms[k] = terms[k - 1] / (k + 2) as f64;
            k += 1;
        }
        terms
    };

    // eˣ = 2ⁿ eʳ, with |r| at most ln 2 / 2.
    let bounded = x.clamp(-700.0, 700.0);
    let rounded = bounded * std::f64::consts::LOG2_E + ROUNDER;
    let n = rounded - ROUNDER;
    let r = bounded - n * LN_2.0 - n * LN_2.1;
    // Terms are paired, so that each multiplication need not wait for the last.
    let (r2, pair) = (r * r, |k: usize| TAYLOR[k] + r * TAYLOR[k + 1]);
    let (r4, four) = (r2 * r2, |k: usize| pair(k) + r2 * pair(k + 2));
    let series = 1.0 + (r + r2 * (four(0) + r4 * (four(4) + r4 * four(8))));
    let power = f64::from_bits(rounded.to_bits().wrapping_add(1023) << 52);
    if x < -700.0 { 0.0 } else { series * power }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exp_agrees_with_the_systems_and_saturates_beyond_700() {
        for x in (-700_000..=700_000).map(|step| f64::from(step) / 1000.0) {
            assert!(exp(x).to_bits().abs_diff(x.exp().to_bits()) <= 2, "{x}");
        }
        assert_eq!(
            [f64::NEG_INFINITY, 0.0, 1e9].map(exp),
            [0.0, 1.0, exp(700.0)]
        );
        assert!(exp(f64::NAN).is_nan());
    }
}
