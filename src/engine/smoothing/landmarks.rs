//! The points on which kernel expansions stand.

use rand::RngExt;
use rayon::prelude::*;

use crate::engine::random::{self, Purpose};
use crate::engine::{EmbeddingKind, Points, Settings};

/// No landmark is the mean of fewer rows, so that none gives a person away.
const SMALLEST_CLUSTER: usize = 10;
/// Room above the smallest size, so that few clusters have to be dissolved.
const MEAN_CLUSTER: usize = 15;
/// More rows hardly move the centres.
const MOST_ROWS: usize = 10_000;
/// Landmarks need to be spread well, and not optimally.
const ITERATIONS: usize = 5;
/// The rows that stand for all the others where a fit may keep records.
pub(in crate::engine) const REFERENCE_ROWS: usize = 200;

/// Landmarks for `points`, which are in random order.
pub(in crate::engine) fn choose(points: &Points, settings: &Settings) -> Points {
    match settings.embedding {
        EmbeddingKind::Exact => points.head(REFERENCE_ROWS),
        EmbeddingKind::Compact => {
            let points = points.head(MOST_ROWS);
            let count = settings.landmarks.min(points.len() / MEAN_CLUSTER);
            cluster_centres(&points, spread_seeds(&points, count, settings.seed))
        }
    }
}

/// k-means++: each seed is drawn with a chance that grows with its distance from the earlier ones.
fn spread_seeds(points: &Points, count: usize, seed: u64) -> Points {
    let mut rng = random::stream(seed, Purpose::Landmarks, 0);
    let mut seeds = vec![0];
    let mut gaps = vec![f64::INFINITY; points.len()];
    while seeds.len() < count {
        let latest = points.row(seeds[seeds.len() - 1]);
        for (gap, distance) in gaps.iter_mut().zip(points.squared_distances(latest)) {
            *gap = gap.min(distance);
        }
        let mut left = rng.random::<f64>() * gaps.iter().sum::<f64>();
        let drawn = gaps.iter().position(|gap| {
            left -= gap;
            left < 0.0
        });
        // With none drawn, every distinct point is a seed already.
        let Some(drawn) = drawn else { break };
        seeds.push(drawn);
    }
    points.select(&seeds)
}

/// Lloyd's iterations, and then the smallest clusters are dissolved until all are large enough.
fn cluster_centres(points: &Points, mut centres: Points) -> Points {
    let assign = |centres: &Points| -> Vec<_> {
        points
            .par_rows()
            .map(|point| nearest(point, centres, 0..centres.len()))
            .collect()
    };
    for _ in 0..ITERATIONS {
        centres = means(points, &assign(&centres), centres.len());
    }
    let mut clusters = assign(&centres);
    let mut kept: Vec<_> = (0..centres.len()).collect();
    while kept.len() > 1 {
        let sizes = sizes(&clusters, centres.len());
        kept.sort_by_key(|&cluster| sizes[cluster]);
        if sizes[kept[0]] >= SMALLEST_CLUSTER {
            break;
        }
        let dissolved = kept.remove(0);
        for (cluster, point) in clusters.iter_mut().zip(points.rows()) {
            if *cluster == dissolved {
                *cluster = nearest(point, &centres, kept.iter().copied());
            }
        }
    }
    means(points, &clusters, centres.len())
}

fn nearest(point: &[f64], centres: &Points, among: impl Iterator<Item = usize>) -> usize {
    let distances = centres.squared_distances(point);
    let distances = among.map(|index| (index, distances[index]));
    let closer = |best: (usize, f64), next: (usize, f64)| if next.1 < best.1 { next } else { best };
    distances.reduce(closer).map_or(0, |(index, _)| index)
}

fn sizes(clusters: &[usize], count: usize) -> Vec<usize> {
    let mut sizes = vec![0; count];
    clusters.iter().for_each(|&cluster| sizes[cluster] += 1);
    sizes
}

/// The mean of each cluster that is not empty.
fn means(points: &Points, clusters: &[usize], count: usize) -> Points {
    let mut sums = vec![vec![0.0; points.dimension()]; count];
    for (point, &cluster) in points.rows().zip(clusters) {
        sums[cluster]
            .iter_mut()
            .zip(point)
            .for_each(|(sum, value)| *sum += value);
    }
    let filled = sums
        .into_iter()
        .zip(sizes(clusters, count))
        .filter(|(_, size)| *size > 0);
    let means = filled.map(|(sum, size)| sum.into_iter().map(move |total| total / size as f64));
    Points::collect(points.dimension(), means)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_outlier_is_averaged_with_at_least_nine_others() {
        let values = (0..299).map(|i| f64::from(i) / 299.0).chain([1000.0]);
        let landmarks = choose(&Points::column(values.collect()), &Settings::default());
        assert!(landmarks.len() > 10);
        assert!(
            landmarks
                .values()
                .iter()
                .all(|&centre| centre <= 1009.0 / 10.0)
        );
    }

    #[test]
    fn repeated_points_give_one_landmark_each() {
        let values = (0..300).map(|i| f64::from(i % 2));
        let landmarks = choose(&Points::column(values.collect()), &Settings::default());
        assert_eq!(landmarks.values(), [0.0, 1.0]);
    }
}
