//! Times the engine on data that `fitting.py` hands over, so that neither side's figure includes
//! reading a file or starting a process.

use std::time::Instant;

use activity_bands::engine::{
    Band, Coverage, Depth, DepthRegion, Euclidean, ExactEmbedding, Kernel, Points, Sample,
    Settings, Space, Tuning,
};
use rayon::prelude::*;
use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Deserialize)]
struct Job {
    task: Task,
    repeats: usize,
    x: Vec<Vec<f64>>,
    y: Vec<Vec<f64>>,
    weights: Vec<f64>,
    query_x: Vec<Vec<f64>>,
}

#[derive(Deserialize)]
#[serde(tag = "name", rename_all = "lowercase")]
enum Task {
    Band {
        probabilities: Vec<f64>,
    },
    Exact {
        query_y: Vec<Vec<f64>>,
        x_bandwidth: f64,
        y_bandwidth: f64,
        ridge: f64,
    },
    Scalar,
}

/// The least time of several runs, and the last run's result.
fn fastest<T>(repeats: usize, run: impl Fn() -> anyhow::Result<T>) -> anyhow::Result<(f64, T)> {
    let timed = || {
        let start = Instant::now();
        run().map(|result| (start.elapsed().as_secs_f64(), result))
    };
    (1..repeats).try_fold(timed()?, |(least, _), _| {
        timed().map(|(seconds, result)| (seconds.min(least), result))
    })
}

fn run(job: Job) -> anyhow::Result<(f64, Value)> {
    let sample = Sample::new(Points::from_rows(job.x)?, Points::from_rows(job.y)?)?
        .with_weights(job.weights)?;
    let (settings, level) = (Settings::default(), Coverage::new(0.9)?.into());
    match job.task {
        Task::Band { probabilities } => {
            let space = Space::quantiles(probabilities.clone())?;
            let (seconds, band) =
                fastest(job.repeats, || Ok(Band::fit(&sample, &space, &settings)?))?;
            let widths = job
                .query_x
                .iter()
                .map(|x| Ok(band.at(x).bounds(level)?.width(&probabilities)));
            Ok((seconds, json!(widths.collect::<anyhow::Result<Vec<_>>>()?)))
        }
        Task::Exact {
            query_y,
            x_bandwidth,
            y_bandwidth,
            ridge,
        } => {
            let (x, y) = (Points::from_rows(job.query_x)?, Points::from_rows(query_y)?);
            let tuning = Tuning {
                x_bandwidth,
                y_bandwidth,
                ridge,
            };
            let embed = || {
                Ok(
                    ExactEmbedding::with_tuning(&sample, Euclidean, Kernel::Gaussian, tuning)?
                        .depths(&x, &y),
                )
            };
            fastest(job.repeats, embed).map(|(seconds, depths)| (seconds, json!(depths)))
        }
        Task::Scalar => {
            let predict = || {
                let region = DepthRegion::fit(&sample, &Space::scalar(), &settings)?;
                Ok(job
                    .query_x
                    .par_iter()
                    .map(|x| region.intervals(x, level))
                    .collect::<Result<Vec<_>, _>>()?)
            };
            fastest(job.repeats, predict).map(|(seconds, intervals)| (seconds, json!(intervals)))
        }
    }
}

fn main() -> anyhow::Result<()> {
    match std::env::args().find(|argument| argument.ends_with(".json")) {
        Some(path) => println!(
            "{}",
            json!(run(serde_json::from_slice(&std::fs::read(path)?)?)?)
        ),
        None => eprintln!("scripts/bench runs this beside its peers"),
    }
    Ok(())
}
