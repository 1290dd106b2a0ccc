//! Responses that are tied, heavy-tailed, or spoilt by a few wild values.

use activity_bands::engine::{
    Band, CentralInterval, Coverage, DepthRegion, Interval, Kernel, Level, Points, Position,
    Sample, Settings, Space,
};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

/// A response, from an x that is uniform on 0 to 1 and standard normal noise.
type Law = fn(f64, f64) -> f64;

const BINARY: Law = |_, noise| f64::from(noise > 0.3);
const COUNTS: Law = |_, noise| (6.0 + 2.5 * noise).round().max(0.0);
const MOSTLY_ZERO: Law = |x, noise| ((20.0 + 20.0 * x) * (noise - 0.5)).round().max(0.0);
const LOGNORMAL: Law = |x, noise| (2.0 * x + 1.5 * noise).exp();

fn draw(law: Law, rows: usize, seed: u64) -> (Vec<f64>, Vec<f64>) {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let row = |_| {
        let x = rng.random();
        (x, law(x, rng.sample(StandardNormal)))
    };
    (0..rows).map(row).unzip()
}

fn sample(law: Law, is_conditional: bool, seed: u64) -> Sample {
    let (x, y) = draw(law, 600, seed);
    let x = x.iter().map(|&x| vec![x; usize::from(is_conditional)]);
    Sample::new(Points::from_rows(x).unwrap(), Points::column(y)).unwrap()
}

fn level(coverage: f64) -> Level {
    Coverage::new(coverage).unwrap().into()
}

fn holds(interval: &Interval, value: f64) -> bool {
    interval.position(value) == Position::Inside
}

#[test]
fn a_regions_intervals_hold_just_the_values_that_score_inside_even_if_tied() {
    let laws = [BINARY, COUNTS, MOSTLY_ZERO, LOGNORMAL];
    for (law, seed) in laws.into_iter().zip(0..) {
        for kernel in [Kernel::Gaussian, Kernel::Laplace] {
            for is_conditional in [false, true] {
                let (sample, mut settings) =
                    (sample(law, is_conditional, seed), Settings::default());
                settings.kernel = kernel;
                let region = DepthRegion::fit(&sample, &Space::scalar(), &settings).unwrap();
                for (x, y) in sample.x().rows().zip(sample.y().rows()) {
                    for level in [0.1, 0.5, 0.9].map(level) {
                        let parts = region.intervals(x, level).unwrap().unwrap();
                        assert_eq!(
                            parts.iter().any(|part| holds(part, y[0])),
                            region.judge(x, y).in_region(level).unwrap(),
                            "law {seed}, {kernel:?}, {level:?}: {y:?} at {x:?} in {parts:?}"
                        );
                    }
                }
            }
        }
    }
}

#[test]
fn a_central_interval_holds_the_tied_values_on_its_bounds() {
    for law in [BINARY, COUNTS, MOSTLY_ZERO] {
        for seed in 0..20 {
            let sample = sample(law, false, seed);
            let fitted = CentralInterval::fit(&sample, &Settings::default()).unwrap();
            let at = fitted.at(&[]);
            let interval = at.interval(level(0.9)).unwrap();
            for y in sample.y().rows().map(|row| row[0]) {
                let is_central = (at.centile(y) - 50.0).abs() < 45.0;
                assert_eq!(holds(&interval, y), is_central, "{y} in {interval:?}");
            }
        }
    }
}

#[test]
fn a_heavy_tail_leaves_the_region_bounded() {
    for law in [LOGNORMAL, MOSTLY_ZERO] {
        for seed in 0..10 {
            let sample = sample(law, true, seed);
            let region = DepthRegion::fit(&sample, &Space::scalar(), &Settings::default()).unwrap();
            for x in sample.x().rows().take(50) {
                let parts = region.intervals(x, level(0.95)).unwrap().unwrap();
                let width: f64 = parts.iter().map(Interval::width).sum();
                assert!(width.is_finite(), "seed {seed}, at {x:?}");
            }
        }
    }
}

#[test]
fn a_few_wild_values_leave_every_answer_near_the_true_width() {
    // Nine in ten of a standard normal lie in a stretch of 3.29.
    let is_near = |width: f64| (0.7..1.5).contains(&(width / 3.29));
    let (settings, level) = (Settings::default(), level(0.9));
    for seed in 0..10 {
        let (x, mut y) = draw(|x, noise| 10.0 + 5.0 * x + noise, 600, seed);
        y[..4].fill(999_999.0);
        let twice = Points::from_rows(y.iter().map(|&y| [y, y])).unwrap();
        let [numbers, curves] =
            [Points::column(y), twice].map(|y| Sample::new(Points::column(x.clone()), y).unwrap());

        let region = DepthRegion::fit(&numbers, &Space::scalar(), &settings).unwrap();
        let central = CentralInterval::fit(&numbers, &settings).unwrap();
        let band = Band::fit(&curves, &Space::curve(vec![0.0, 1.0]).unwrap(), &settings).unwrap();
        for x in [[0.2], [0.5], [0.8]] {
            let parts = region.intervals(&x, level).unwrap().unwrap();
            let widths = [
                parts.iter().map(Interval::width).sum(),
                central.at(&x).interval(level).unwrap().width(),
                band.at(&x).bounds(level).unwrap().width(&[0.0, 1.0]),
            ];
            assert!(widths.into_iter().all(is_near), "seed {seed}: {widths:?}");
        }
    }
}
