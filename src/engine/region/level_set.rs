//! The region of a scalar response, as intervals.

use crate::engine::Interval;
use crate::engine::depth::Section;

/// A sum of smooth kernels turns no faster than its bandwidth lets it, so this many probes to a
/// bandwidth see every peak.
const PROBES_PER_BANDWIDTH: f64 = 4.0;
/// Bounds the scan when outliers lie very many bandwidths apart.
const MOST_PROBES: usize = 2000;
/// Tied responses sit exactly at the least depth. This much log depth keeps them in, however it was
/// rounded.
const SLACK: f64 = 1e-9;
/// No peak rises this much, in log depth, over the probe that is nearest to it.
const MOST_RISE: f64 = 0.5;
/// Where a crossing or a peak counts as found, as a share of the bandwidth.
const PRECISION: f64 = 1e-10;
/// Only values too large to hold that precision need more steps.
const MOST_STEPS: usize = 100;

/// Where the depth is at least `least_depth`. Each end errs outward.
pub(super) fn intervals(section: &Section<'_>, least_depth: f64) -> Vec<Interval> {
    if least_depth <= 0.0 {
        return vec![Interval {
            lower: f64::NEG_INFINITY,
            upper: f64::INFINITY,
        }];
    }
    let search = Search {
        section,
        least_depth: least_depth * (1.0 - SLACK),
        precision: PRECISION * section.bandwidth(),
    };
    let crossings: Vec<_> = (search.probes().windows(2))
        .filter(|pair| pair[0].is_inside() != pair[1].is_inside())
        .map(|pair| section.response(&[search.crossing(pair[0], pair[1])])[0])
        .collect();
    let (ends, _) = crossings.as_chunks();
    ends.iter()
        .map(|&[lower, upper]| Interval { lower, upper })
        .collect()
}

struct Search<'a> {
    section: &'a Section<'a>,
    least_depth: f64,
    precision: f64,
}

#[derive(Clone, Copy)]
struct Probe {
    value: f64,
    /// The logarithm of the depth over the least depth, which is nearly straight in the tails.
    surplus: f64,
}

impl Probe {
    fn is_inside(self) -> bool {
        self.surplus >= 0.0
    }
}

impl Search<'_> {
    fn probe(&self, value: f64) -> Probe {
        let depth = self.section.depth(&[value]).max(f64::MIN_POSITIVE);
        Probe {
            value,
            surplus: (depth / self.least_depth).ln(),
        }
    }

    /// Rising probes, with one in each part of the region. The first and the last are outside it.
    fn probes(&self) -> Vec<Probe> {
        let mut probes: Vec<_> = self.scan().into_iter().map(|at| self.probe(at)).collect();
        // A region may be a sliver around a value that many rows share.
        let may_hide_a_part = |[left, middle, right]: &&[Probe; 3]| {
            (-MOST_RISE..0.0).contains(&middle.surplus)
                && middle.surplus >= left.surplus.max(right.surplus)
        };
        let peaks: Vec<_> = (probes.array_windows().filter(may_hide_a_part))
            .map(|&around| self.peak(around))
            .collect();
        probes.extend(peaks);
        probes.sort_by(|a, b| a.value.total_cmp(&b.value));
        probes
    }

    /// Even steps across the kernels' centres or, if those lie too far apart, around each of them.
    fn scan(&self) -> Vec<f64> {
        let centres = self.section.centres.values();
        let low = self.beyond(centres.iter().copied().fold(f64::MAX, f64::min), -1.0);
        let high = self.beyond(centres.iter().copied().fold(f64::MIN, f64::max), 1.0);

        let step = self.section.bandwidth() / PROBES_PER_BANDWIDTH;
        let steps = ((high - low) / step) as usize;
        let mut values = vec![low, high];
        if steps <= MOST_PROBES {
            values.extend((1..=steps).map(|index| low + step * index as f64));
        } else {
            let reach = (MOST_PROBES / centres.len() / 2) as i32;
            let around = |centre| (-reach..=reach).map(move |i| centre + step * f64::from(i));
            values.extend(centres.iter().copied().flat_map(around));
        }
        if self.section.has_cusps() {
            values.extend(centres);
        }
        values.retain(|value| (low..=high).contains(value));
        values.sort_unstable_by(f64::total_cmp);
        values.dedup();
        values
    }

    /// A value past `edge` that is outside the region.
    fn beyond(&self, edge: f64, direction: f64) -> f64 {
        std::iter::successors(Some(self.section.bandwidth()), |reach| Some(2.0 * reach))
            .take(MOST_STEPS)
            .map(|reach| edge + direction * reach)
            .find(|&value| !self.probe(value).is_inside())
            .unwrap_or(edge)
    }

    /// Climbs from the middle probe, by halving the wider side, until it is inside or at the top.
    fn peak(&self, [mut left, mut top, mut right]: [Probe; 3]) -> Probe {
        for _ in 0..MOST_STEPS {
            if top.is_inside() || right.value - left.value <= self.precision {
                break;
            }
            let (wider, narrower) = if top.value - left.value > right.value - top.value {
                (&mut left, &mut right)
            } else {
                (&mut right, &mut left)
            };
            let next = self.probe(top.value.midpoint(wider.value));
            if next.surplus > top.surplus {
                (*narrower, top) = (top, next);
            } else {
                *wider = next;
            }
        }
        top
    }

    /// The Illinois method: false position between a probe inside and one outside.
    fn crossing(&self, mut old: Probe, mut new: Probe) -> f64 {
        for _ in 0..MOST_STEPS {
            let gap = old.value - new.value;
            if gap.abs() <= self.precision {
                break;
            }
            // Stepping a little past a good guess closes the bracket from both sides.
            let least = 0.5 * self.precision / gap.abs();
            let share = new.surplus / (new.surplus - old.surplus);
            let next = self.probe(new.value + gap * share.clamp(least, 1.0 - least));
            if next.is_inside() == new.is_inside() {
                old.surplus /= 2.0;
            } else {
                old = new;
            }
            new = next;
        }
        let outside = if new.is_inside() { old } else { new };
        outside.value
    }
}
