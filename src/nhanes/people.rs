//! What the interview and the examination say of each participant.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Error, Result, ensure};

use super::folder::Folder;
use super::sheet::{Id, Row, Sheet};
use super::survey::Cycle;

/// Heart failure, coronary heart disease, angina, heart attack, stroke, emphysema and cancer.
const CONDITIONS: [&str; 7] = [
    "MCQ160B", "MCQ160C", "MCQ160D", "MCQ160E", "MCQ160F", "MCQ160G", "MCQ220",
];
const DIABETES: [&str; 1] = ["DIQ010"];
/// The other answers are no, borderline, refused and don't know.
const YES: u32 = 1;

/// One participant.
#[derive(Clone, Copy)]
pub(super) struct Person {
    pub(super) cycle: Cycle,
    pub(super) sex: &'static str,
    pub(super) age: f64,
    pub(super) is_pregnant: bool,
    /// How many people of the population they stand for.
    pub(super) survey_weight: f64,
    pub(super) stratum: u32,
    pub(super) psu: u32,
    pub(super) body: Option<Body>,
    pub(super) has_chronic_condition: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Body {
    pub(super) weight_kg: f64,
    pub(super) bmi: f64,
}

/// Everyone in the cycles.
pub(super) struct People(BTreeMap<Id, Person>);

impl People {
    pub(super) fn read(folder: &Folder<'_>, cycles: &[Cycle]) -> Result<Self> {
        let mut people = Self(BTreeMap::new());
        for &cycle in cycles {
            let open = |topic| folder.open(&cycle.table(topic));
            people.read_demographics(open("DEMO")?, cycle, cycles.len())?;
            people.read_bodies(open("BMX")?, cycle)?;
            people.read_conditions(open("MCQ")?, cycle, CONDITIONS)?;
            people.read_conditions(open("DIQ")?, cycle, DIABETES)?;
        }
        Ok(people)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (Id, &Person)> {
        self.0.iter().map(|(&id, person)| (id, person))
    }

    /// The participant whose row this is, who must be of one of `cycles`.
    pub(super) fn owner(&self, row: &Row<'_>, cycles: &[Cycle]) -> Result<&Person> {
        let id = row.id()?;
        let person = self
            .0
            .get(&id)
            .filter(|person| cycles.contains(&person.cycle));
        person.ok_or_else(|| stranger(row, id, cycles))
    }

    fn read_demographics(
        &mut self,
        mut sheet: Sheet<'_>,
        cycle: Cycle,
        pooled: usize,
    ) -> Result<()> {
        let [release, sex, age, pregnancy, weight, stratum, psu] = sheet.columns([
            "SDDSRVYR", "RIAGENDR", "RIDAGEYR", "RIDEXPRG", "WTMEC2YR", "SDMVSTRA", "SDMVPSU",
        ])?;
        while let Some(row) = sheet.next_row()? {
            let found = row.number(release)?;
            if found != f64::from(cycle.release) {
                let expected = cycle.release;
                let problem = format!(
                    "the table is of another cycle: it has {found}, and {cycle} has {expected}"
                );
                return Err(row.error(release, problem));
            }
            let person = Person {
                cycle,
                sex: if row.whole(sex, 1..=2)? == 1 {
                    "male"
                } else {
                    "female"
                },
                age: row.number(age)?,
                is_pregnant: is_yes(&row, pregnancy)?,
                // Each cycle's weights add up to the whole population.
                survey_weight: row.number(weight)? / pooled as f64,
                stratum: row.whole(stratum, 1..=999)?,
                psu: row.whole(psu, 1..=999)?,
                body: None,
                has_chronic_condition: false,
            };
            if self.0.insert(row.id()?, person).is_some() {
                return Err(repeated(&row, row.id()?));
            }
        }
        Ok(())
    }

    fn read_bodies(&mut self, mut sheet: Sheet<'_>, cycle: Cycle) -> Result<()> {
        let [weight, bmi] = sheet.columns(["BMXWT", "BMXBMI"])?;
        self.update(&mut sheet, cycle, |person, row| {
            let measures = measure(row, weight)?.zip(measure(row, bmi)?);
            person.body = measures.map(|(weight_kg, bmi)| Body { weight_kg, bmi });
            Ok(())
        })
    }

    fn read_conditions<const N: usize>(
        &mut self,
        mut sheet: Sheet<'_>,
        cycle: Cycle,
        names: [&str; N],
    ) -> Result<()> {
        let columns = sheet.columns(names)?;
        self.update(&mut sheet, cycle, |person, row| {
            for column in columns {
                person.has_chronic_condition |= is_yes(row, column)?;
            }
            Ok(())
        })
    }

    /// Applies each row to its participant.
    ///
    /// CDC's tables have a row for everyone examined, infants aside. Were a table cut short, those
    /// left out of it would pass as healthy.
    fn update(
        &mut self,
        sheet: &mut Sheet<'_>,
        cycle: Cycle,
        apply: impl Fn(&mut Person, &Row<'_>) -> Result<()>,
    ) -> Result<()> {
        let mut seen = BTreeSet::new();
        while let Some(row) = sheet.next_row()? {
            let (id, mut person) = (row.id()?, *self.owner(&row, &[cycle])?);
            if !seen.insert(id) {
                return Err(repeated(&row, id));
            }
            apply(&mut person, &row)?;
            self.0.insert(id, person);
        }
        let is_due = |person: &Person| {
            person.cycle == cycle && person.survey_weight > 0.0 && person.age >= 1.0
        };
        let absent: Vec<_> = self
            .iter()
            .filter(|(id, person)| is_due(person) && !seen.contains(id))
            .collect();
        ensure!(
            absent.is_empty(),
            "{}: there is no row for {} of the people examined, first SEQN {}; is the file truncated?",
            sheet.name(),
            absent.len(),
            absent[0].0
        );
        Ok(())
    }
}

fn measure(row: &Row<'_>, column: usize) -> Result<Option<f64>> {
    match row.optional(column)? {
        Some(value) if value <= 0.0 => {
            Err(row.error(column, format_args!("{value} is not above 0")))
        }
        value => Ok(value),
    }
}

fn is_yes(row: &Row<'_>, column: usize) -> Result<bool> {
    Ok(row.optional_whole(column, 1..=9)? == Some(YES))
}

fn repeated(row: &Row<'_>, id: Id) -> Error {
    row.id_error(format_args!("participant {id} has an earlier row"))
}

fn stranger(row: &Row<'_>, id: Id, cycles: &[Cycle]) -> Error {
    let tables: Vec<_> = cycles.iter().map(|cycle| cycle.table("DEMO")).collect();
    row.id_error(format_args!(
        "participant {id} is not in {}: the tables are of different cycles, or that one is truncated",
        tables.join(" or ")
    ))
}
