//! The groups in which coverage is measured apart.

use crate::engine::statistics::Quantiles;
use crate::model::{Column, Dataset, Values};

/// Where the usual adult age groups start.
const ADULT_AGES: [f64; 4] = [18.0, 30.0, 45.0, 60.0];
/// A smaller group's figures would be noise, and could give a person away.
const SMALLEST_GROUP: usize = 10;
/// Keeps the report of a wide table readable.
const MOST_COVARIATES: usize = 8;

#[derive(Clone)]
pub(super) struct Members {
    pub(super) name: String,
    pub(super) rows: Vec<usize>,
}

/// The first category by age group, then each other category, and thirds of each other number.
pub(super) fn of(data: &Dataset) -> Vec<Members> {
    let mut columns: Vec<_> = data.covariates.iter().take(MOST_COVARIATES).collect();
    let mut take = |wanted: fn(&Column) -> bool| {
        let place = columns.iter().position(|column| wanted(column));
        place.map(|place| partition(columns.remove(place)))
    };
    let category = take(|column| matches!(column.values, Values::Categories { .. }));
    let age = take(|column| column.name == "age");
    let mut groups = match (category, age) {
        (Some(categories), Some(ages)) => categories
            .iter()
            .flat_map(|a| ages.iter().map(|b| both(a, b)))
            .collect(),
        (category, age) => category.or(age).unwrap_or_default(),
    };
    groups.extend(columns.into_iter().flat_map(partition));
    groups.retain(|group| group.rows.len() >= SMALLEST_GROUP);
    groups
}

fn both(a: &Members, b: &Members) -> Members {
    let rows = a
        .rows
        .iter()
        .copied()
        .filter(|row| b.rows.binary_search(row).is_ok())
        .collect();
    Members {
        name: format!("{}, {}", a.name, b.name),
        rows,
    }
}

fn partition(Column { name, values }: &Column) -> Vec<Members> {
    match values {
        Values::Categories { levels, codes } => {
            let members = |(code, level): (usize, &String)| Members {
                name: if name == "sex" {
                    level.clone()
                } else {
                    format!("{name} {level}")
                },
                rows: (0..codes.len()).filter(|&row| codes[row] == code).collect(),
            };
            levels.iter().enumerate().map(members).collect()
        }
        Values::Numbers { values, .. } if name == "age" => age_groups(values),
        Values::Numbers { values, .. } => {
            let quantiles = Quantiles::new(values, &vec![1.0; values.len()]);
            let cuts = [1.0, 2.0].map(|thirds| quantiles.at(thirds / 3.0));
            let thirds = ["lowest", "middle", "highest"]
                .into_iter()
                .zip(between(values, &cuts));
            thirds
                .map(|(third, rows)| Members {
                    name: format!("{name}, {third} third"),
                    rows,
                })
                .collect()
        }
        Values::Curves { .. } => Vec::new(),
    }
}

/// The usual groups for adults, and quarters in whole years for any other ages.
fn age_groups(ages: &[f64]) -> Vec<Members> {
    let quantiles = Quantiles::new(ages, &vec![1.0; ages.len()]);
    let (youngest, oldest) = (quantiles.at(0.0).floor(), quantiles.at(1.0).floor());
    let [adult, usual @ ..] = ADULT_AGES;
    let spans_adulthood = (adult..usual[0]).contains(&youngest) && oldest >= usual[2];
    let cuts = if spans_adulthood {
        usual
    } else {
        [0.25, 0.5, 0.75].map(|share| quantiles.at(share).round())
    };

    let starts = [youngest].into_iter().chain(cuts);
    let ends = cuts.map(|cut| cut - 1.0).into_iter().chain([oldest]);
    let groups = starts.zip(ends).zip(between(ages, &cuts));
    groups
        .map(|((start, end), rows)| Members {
            name: format!("age {start}-{end}"),
            rows,
        })
        .collect()
}

/// The rows under the first cut, then from each cut up to the next.
fn between(values: &[f64], cuts: &[f64]) -> Vec<Vec<usize>> {
    let mut parts = vec![Vec::new(); cuts.len() + 1];
    for (row, value) in values.iter().enumerate() {
        parts[cuts.partition_point(|cut| cut <= value)].push(row);
    }
    parts
}
