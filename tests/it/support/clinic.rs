//! A synthetic clinic: its table, and models fitted on it by the real binary.

use std::fs;

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use tempfile::NamedTempFile;

use super::cli::{arg, run};

/// How its table is fitted, as the fields of a form.
pub(crate) const FIT: [(&str, &str); 4] = [
    ("name", "clinic"),
    ("x", "sex,age,weight_kg"),
    ("y", "q0*"),
    ("response", "quantiles"),
];

/// People whose intensity is exponential, with a mean that falls with age.
pub(crate) fn table(people: usize, seed: u64) -> String {
    let probabilities = [0.1, 0.25, 0.5, 0.75, 0.9_f64];
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut table = "sex,age,weight_kg,unit,placement".to_owned();
    table.extend(probabilities.map(|p| format!(",q{p}")));
    for person in 0..people {
        let sex = ["female", "male"][person % 2];
        let (age, weight) = (random.random_range(18..=80), random.random_range(45..=120));
        let mean = f64::from(600 - 4 * age) * random.random_range(0.5..1.5);
        table += &format!("\n{sex},{age},{weight},counts,hip");
        table.extend(probabilities.map(|p| format!(",{:.1}", -mean * (1.0 - p).ln())));
    }
    table
}

/// A model file.
pub(crate) struct ModelFile(NamedTempFile);

impl ModelFile {
    /// A model called `name`, of the 400 people of this seed.
    pub(crate) fn fit(name: &str, seed: u64) -> Self {
        let (input, output) = (NamedTempFile::new().unwrap(), NamedTempFile::new().unwrap());
        fs::write(&input, table(400, seed)).unwrap();
        let flags = FIT[1..]
            .iter()
            .map(|(flag, value)| format!("--{flag}={value}"));
        let command = [
            "fit",
            arg(input.path()),
            "--name",
            name,
            "--out",
            arg(output.path()),
        ];
        run(command.map(String::from).into_iter().chain(flags)).success();
        Self(output)
    }

    pub(crate) fn path(&self) -> &str {
        arg(self.0.path())
    }

    pub(crate) fn text(&self) -> String {
        fs::read_to_string(self.path()).unwrap()
    }
}
