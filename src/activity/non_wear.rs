//! Tells from counts alone when the device was off the body.
//!
//! A minute is non-wear if it lies in any 90-minute window with at most 2 non-zero minutes, each
//! at most 99 counts. That is the rule behind the wear flags of the R package rnhanesdata.

const WINDOW_MINUTES: usize = 90;
/// A device on a table is bumped now and then.
const TOLERATED_MINUTES: usize = 2;
const TOLERATED_COUNT: f64 = 99.0;

/// Whether each minute was worn. A missing minute is as still as a zero.
pub(super) fn wear_flags(counts: &[Option<f64>]) -> Vec<bool> {
    let mut is_worn = vec![true; counts.len()];
    let (mut window_movement, mut marked_until) = (0, 0);
    for (last, &count) in counts.iter().enumerate() {
        window_movement += movement(count);
        let Some(first) = (last + 1).checked_sub(WINDOW_MINUTES) else {
            continue;
        };
        if window_movement <= TOLERATED_MINUTES {
            is_worn[first.max(marked_until)..=last].fill(false);
            marked_until = last + 1;
        }
        window_movement -= movement(counts[first]);
    }
    is_worn
}

/// How much of a window's tolerance a minute uses up.
fn movement(count: Option<f64>) -> usize {
    match count {
        Some(count) if count > TOLERATED_COUNT => TOLERATED_MINUTES + 1,
        Some(count) if count > 0.0 => 1,
        _ => 0,
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn by_definition(counts: &[f64]) -> Vec<bool> {
        let mut is_worn = vec![true; counts.len()];
        for (first, window) in counts.windows(90).enumerate() {
            let moved = window.iter().filter(|&&count| count != 0.0).count();
            if moved <= 2 && window.iter().all(|&count| count <= 99.0) {
                is_worn[first..first + 90].fill(false);
            }
        }
        is_worn
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn the_sliding_window_agrees_with_the_definition(counts in prop::collection::vec(
            prop_oneof![200 => Just(0.0), 2 => Just(1.0), 2 => Just(99.0), 1 => Just(100.0)],
            0..600,
        )) {
            let minutes: Vec<_> = counts.iter().copied().map(Some).collect();
            prop_assert_eq!(wear_flags(&minutes), by_definition(&counts));
        }
    }
}
