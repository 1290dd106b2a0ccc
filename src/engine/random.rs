//! Seeded randomness that is the same on every platform and for any number of threads.

use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;
use rand::seq::SliceRandom;

/// What a generator is for. Each purpose has streams of its own, so no use disturbs another.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Split = 1,
    Landmarks = 2,
    Bootstrap = 3,
    Folds = 4,
    Simulation = 5,
}

/// The generator for the `index`th replicate of a purpose.
pub(crate) fn stream(seed: u64, purpose: Purpose, index: usize) -> ChaCha8Rng {
    let mut key = [0; 32];
    for (bytes, word) in key.chunks_mut(8).zip([seed, purpose as u64, index as u64]) {
        bytes.copy_from_slice(&word.to_le_bytes());
    }
    ChaCha8Rng::from_seed(key)
}

/// The numbers below `len`, in random order.
pub(crate) fn permutation(len: usize, rng: &mut ChaCha8Rng) -> Vec<usize> {
    let mut order: Vec<_> = (0..len).collect();
    order.shuffle(rng);
    order
}
