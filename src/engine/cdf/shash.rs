//! The sinh-arcsinh distribution (Jones and Pewsey 2009): a normal with skew and kurtosis.

/// Location, log scale, skew and log tail lightness.
pub(super) const PARAMETERS: usize = 4;
/// Tied scores would otherwise draw the likelihood to a spike, and extrapolation to a heavy tail.
const LIMITS: [f64; PARAMETERS] = [f64::INFINITY, 3.0, 1.5, 0.7];

#[derive(Debug, Clone, Copy)]
pub(super) struct Shash {
    location: f64,
    scale: f64,
    skew: f64,
    tail: f64,
}

impl Shash {
    /// All zeros give the standard normal.
    pub(super) fn new(predictors: [f64; PARAMETERS]) -> Self {
        let [location, log_scale, skew, log_tail] =
            std::array::from_fn(|index| predictors[index].clamp(-LIMITS[index], LIMITS[index]));
        Self {
            location,
            scale: log_scale.exp(),
            skew,
            tail: log_tail.exp(),
        }
    }

    /// The standard normal quantile with the same CDF as `value`.
    pub(super) fn z(&self, value: f64) -> f64 {
        (self.tail * ((value - self.location) / self.scale).asinh() - self.skew).sinh()
    }

    /// The inverse of [`z`](Self::z).
    pub(super) fn value(&self, z: f64) -> f64 {
        // Every bound of an answer comes this way, and `asinh` and `sinh` cost twice as much.
        let angle = (z.abs() + (1.0 + z * z).sqrt()).ln().copysign(z);
        let growth = ((angle + self.skew) / self.tail).exp();
        self.location + self.scale * (growth - growth.recip()) / 2.0
    }

    /// The log density at `value`, up to a constant, and its derivative in each predictor.
    pub(super) fn likelihood(
        predictors: [f64; PARAMETERS],
        value: f64,
    ) -> (f64, [f64; PARAMETERS]) {
        let Self {
            location,
            scale,
            skew,
            tail,
        } = Self::new(predictors);
        let residual = (value - location) / scale;
        let hypotenuse = (1.0 + residual * residual).sqrt();
        // This is the fit's inner loop: one logarithm gives asinh, and one exponential sinh and cosh.
        let angle = tail * (residual.abs() + hypotenuse).ln().copysign(residual);
        let growth = (angle - skew).exp();
        let (z, cosh) = (
            (growth - growth.recip()) / 2.0,
            (growth + growth.recip()) / 2.0,
        );
        let log_density = (tail * cosh / (hypotenuse * scale)).ln() - z * z / 2.0;

        let by_angle = z / cosh - z * cosh;
        let by_residual = (by_angle * tail - residual / hypotenuse) / hypotenuse;
        let free = [
            -by_residual / scale,
            -by_residual * residual - 1.0,
            -by_angle,
            1.0 + by_angle * angle,
        ];
        let is_free = |index: usize| predictors[index].abs() <= LIMITS[index];
        (
            log_density,
            std::array::from_fn(|index| if is_free(index) { free[index] } else { 0.0 }),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SKEWED: [f64; PARAMETERS] = [0.3, -0.2, 0.5, 0.25];

    #[test]
    fn the_density_integrates_to_one() {
        let density = |step| Shash::likelihood(SKEWED, f64::from(step) / 100.0).0.exp();
        let area = (-2000..2000).map(density).sum::<f64>() / 100.0;
        assert!((area / std::f64::consts::TAU.sqrt() - 1.0).abs() < 1e-9);
    }

    #[test]
    fn the_gradient_is_the_slope_of_the_log_density() {
        let (level, gradient) = Shash::likelihood(SKEWED, -1.1);
        for index in 0..PARAMETERS {
            let mut moved = SKEWED;
            moved[index] += 1e-7;
            let slope = (Shash::likelihood(moved, -1.1).0 - level) / 1e-7;
            assert!((slope - gradient[index]).abs() < 1e-4, "{index}");
        }
    }
}
