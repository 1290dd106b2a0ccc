//! Cubic P-splines (Eilers and Marx 1996) in mixed-model form: each coefficient is one second
//! difference of the B-spline coefficients, so the roughness penalty is a plain ridge.

use std::sync::LazyLock;

const B_SPLINES: usize = 10;
/// The spline's degrees of freedom beyond a straight line.
pub(crate) const WIGGLES: usize = B_SPLINES - 2;

/// For each B-spline, its coefficient in each wiggle: a kink, less the line that fits it best.
static KINKS: LazyLock<[[f64; WIGGLES]; B_SPLINES]> = LazyLock::new(|| {
    let kink = |spline: usize, wiggle: usize| spline.saturating_sub(wiggle + 1) as f64;
    let centred = |spline: usize| spline as f64 - (B_SPLINES - 1) as f64 / 2.0;
    let sum = |term: &dyn Fn(usize) -> f64| (0..B_SPLINES).map(term).sum::<f64>();
    std::array::from_fn(|spline| {
        std::array::from_fn(|wiggle| {
            let mean = sum(&|other| kink(other, wiggle)) / B_SPLINES as f64;
            let slope = sum(&|other| centred(other) * kink(other, wiggle))
                / sum(&|other| centred(other).powi(2));
            kink(spline, wiggle) - mean - slope * centred(spline)
        })
    })
});

/// Each wiggle's value at `position`, from -1 to 1.
pub(crate) fn wiggles(position: f64) -> [f64; WIGGLES] {
    let segments = B_SPLINES - 3;
    let along = (position + 1.0) / 2.0 * segments as f64;
    let first = (along as usize).min(segments - 1);
    let (t, u) = (along - first as f64, 1.0 - (along - first as f64));
    let hump = |t: f64| 4.0 - 6.0 * t * t + 3.0 * t.powi(3);
    let splines = [u.powi(3), hump(t), hump(u), t.powi(3)];

    let kinks = &KINKS[first..];
    std::array::from_fn(|wiggle| {
        splines
            .iter()
            .zip(kinks)
            .map(|(b, kink)| b * kink[wiggle])
            .sum::<f64>()
            / 6.0
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_wiggle_has_one_unit_second_difference() {
        for (place, rows) in KINKS.windows(3).enumerate() {
            let differences: [f64; WIGGLES] =
                std::array::from_fn(|w| rows[0][w] - 2.0 * rows[1][w] + rows[2][w]);
            for (wiggle, difference) in differences.into_iter().enumerate() {
                assert!((difference - f64::from(wiggle == place)).abs() < 1e-12);
            }
        }
    }

    #[test]
    fn wiggles_are_continuous_across_the_knots() {
        for step in -1000..1000 {
            let [here, next] = [step, step + 1].map(|step| wiggles(f64::from(step) / 1000.0));
            assert!(here.iter().zip(next).all(|(a, b)| (a - b).abs() < 0.005));
        }
    }
}
