//! Keeps a few wild rows, such as a 999999 typed for "unknown", from steering a mean or a scale.
//! Calibration still sees every row as it is, so coverage does not depend on this.

use std::borrow::Cow;

use super::Points;
use super::statistics::centroid;

/// The share of rows that set what is usual.
const BULK: f64 = 0.9;
/// A row is wild this many times farther out than the bulk reaches: 16 deviations of a normal law.
const WILD: f64 = 10.0;

/// The points, with each wild one moved in to the edge of the bulk.
pub(super) fn tamed(points: &Points) -> Cow<'_, Points> {
    let centre = centre_of_bulk(points);
    let distances = distances(centre, points);
    let reach = reach_of_bulk(&distances);
    let is_wild = |distance: f64| distance > WILD * reach;
    if reach == 0.0 || !distances.iter().copied().any(is_wild) {
        return Cow::Borrowed(points);
    }
    let rows = points.rows().zip(distances).map(|(row, distance)| {
        row.iter().zip(centre).map(move |(&value, centre)| {
            if is_wild(distance) {
                centre + (value - centre) * (reach / distance)
            } else {
                value
            }
        })
    });
    Cow::Owned(Points::collect(points.dimension(), rows))
}

/// The row nearest to a trimmed mean. A mean itself would be a rounding error away from tied rows.
fn centre_of_bulk(points: &Points) -> &[f64] {
    let from_mean = distances(&centroid(points, &vec![1.0; points.len()]), points);
    let reach = reach_of_bulk(&from_mean);
    let in_bulk: Vec<_> = from_mean.iter().map(|&d| f64::from(d <= reach)).collect();
    let from_trimmed = points.squared_distances(&centroid(points, &in_bulk));
    let nearest = (0..points.len()).min_by(|&a, &b| from_trimmed[a].total_cmp(&from_trimmed[b]));
    points.row(nearest.unwrap_or(0))
}

fn distances(centre: &[f64], points: &Points) -> Vec<f64> {
    let squared = points.squared_distances(centre);
    squared.into_iter().map(f64::sqrt).collect()
}

fn reach_of_bulk(distances: &[f64]) -> f64 {
    let (rank, mut distances) = ((BULK * distances.len() as f64) as usize, distances.to_vec());
    *distances.select_nth_unstable_by(rank, f64::total_cmp).1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_wild_rows_move_and_they_keep_their_side() {
        let usual = || (0..100).map(f64::from);
        let points = Points::column(usual().chain([400.0, 1e6, -1e9]).collect());
        let tamed = tamed(&points);
        assert_eq!(tamed.values()[..101], points.values()[..101]);
        assert!((90.0..110.0).contains(&tamed.row(101)[0]));
        assert!((-10.0..10.0).contains(&tamed.row(102)[0]));
    }

    #[test]
    fn a_rare_value_among_ties_is_not_wild() {
        let points = Points::column([vec![0.1; 97], vec![0.7; 3]].concat());
        assert_eq!(*tamed(&points), points);
    }
}
