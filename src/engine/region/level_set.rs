//! The region of a scalar response, as intervals.

use crate::engine::Interval;
use crate::engine::depth::Section;

/// A sum of kernels turns no faster than its bandwidth lets it, so this many probes to a bandwidth
/// miss only slivers.
const PROBES_PER_BANDWIDTH: f64 = 4.0;
/// Bounds the scan when outliers lie very many bandwidths apart.
const MOST_PROBES: f64 = 2000.0;
/// Where a crossing counts as found, as a share of the bandwidth.
const PRECISION: f64 = 1e-10;
/// Only a depth that overflows needs more steps.
const MOST_STEPS: usize = 100;

/// Where the depth is at least `least_depth`.
pub(super) fn intervals(section: &Section<'_>, least_depth: f64) -> Vec<Interval> {
    if least_depth <= 0.0 {
        return vec![Interval {
            lower: f64::NEG_INFINITY,
            upper: f64::INFINITY,
        }];
    }
    let surplus = |value: f64| section.depth(&[value]) - least_depth;
    let probes: Vec<_> = probes(section, &surplus)
        .into_iter()
        .map(|value| (value, surplus(value)))
        .collect();
    let crossings: Vec<_> = (probes.windows(2))
        .filter(|pair| (pair[0].1 >= 0.0) != (pair[1].1 >= 0.0))
        .map(|pair| crossing(pair[0], pair[1], PRECISION * section.bandwidth(), &surplus))
        .map(|value| section.response(&[value])[0])
        .collect();
    let (ends, _) = crossings.as_chunks();
    ends.iter()
        .map(|&[lower, upper]| Interval { lower, upper })
        .collect()
}

/// Rising values across the kernels' centres, of which the first and last are outside the region.
fn probes(section: &Section<'_>, surplus: &impl Fn(f64) -> f64) -> Vec<f64> {
    let centres = section.centres.values();
    let beyond = |edge: f64, direction: f64| {
        let reaches = std::iter::successors(Some(section.bandwidth()), |reach| Some(2.0 * reach));
        let mut values = reaches
            .take(MOST_STEPS)
            .map(|reach| edge + direction * reach);
        values.find(|&value| surplus(value) < 0.0).unwrap_or(edge)
    };
    let low = beyond(centres.iter().copied().fold(f64::INFINITY, f64::min), -1.0);
    let high = beyond(
        centres.iter().copied().fold(f64::NEG_INFINITY, f64::max),
        1.0,
    );

    let wanted = ((high - low) / section.bandwidth() * PROBES_PER_BANDWIDTH).ceil();
    let steps = wanted.min(MOST_PROBES);
    let mut probes: Vec<_> = (0..=steps as usize)
        .map(|step| low + (high - low) * step as f64 / steps)
        .collect();
    if wanted > steps {
        probes.extend(centres);
        probes.sort_unstable_by(f64::total_cmp);
    }
    probes
}

/// The Illinois method: false position between two `(value, surplus)` pairs of opposite sign.
fn crossing(
    mut old: (f64, f64),
    mut new: (f64, f64),
    precision: f64,
    surplus: &impl Fn(f64) -> f64,
) -> f64 {
    for _ in 0..MOST_STEPS {
        let value = new.0 - new.1 * (new.0 - old.0) / (new.1 - old.1);
        if (value - new.0).abs() <= precision {
            return value;
        }
        let next = (value, surplus(value));
        old = if (next.1 >= 0.0) == (new.1 >= 0.0) {
            (old.0, old.1 / 2.0)
        } else {
            new
        };
        new = next;
    }
    new.0
}
