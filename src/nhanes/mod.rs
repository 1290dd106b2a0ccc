//! From the files of the National Health and Nutrition Examination Survey to a cohort table.
//!
//! The small tables are read whole. The minutes stream past a person at a time, and only each
//! person's quantile function and summaries are kept.

mod cohort;
mod download;
mod folder;
mod hip;
mod minutes;
mod people;
mod physionet;
mod rules;
mod sheet;
mod survey;
mod transfer;
mod wrist;

use std::path::Path;

use anyhow::{Result, ensure};
pub(crate) use cohort::Cohort;
pub(crate) use download::{Servers, download};
use folder::Folder;
use people::People;
pub(crate) use rules::Criteria;
use rules::Selection;
use survey::Layout;
pub(crate) use survey::Survey;

/// Hears the name of a file, how many of its bytes are done, and how many it has.
pub(crate) type OnProgress<'a> = &'a dyn Fn(&str, u64, u64);

/// What to make of a folder.
pub(crate) struct Import {
    pub(crate) survey: Survey,
    pub(crate) criteria: Criteria,
    /// Whether to take PhysioNet's copy of the 2011-2014 minutes even where CDC's is at hand.
    pub(crate) prefer_physionet: bool,
    /// Whether to go on when someone whom PAXHD lists has no minutes.
    pub(crate) allow_missing_minutes: bool,
}

/// Builds the cohort from the files in the folder at `path`.
pub(crate) fn import(path: &Path, import: &Import, on_progress: OnProgress<'_>) -> Result<Cohort> {
    let folder = Folder::list(path, on_progress)?;
    let layout = Layout::choose(import, &folder);
    folder.require(&import.survey.files(layout))?;

    let cycles = import.survey.cycles();
    let people = People::read(&folder, cycles)?;
    let mut selection = Selection::new(import.survey, &import.criteria, &people);
    match layout {
        Layout::HipMinutes => hip::read_minutes(&folder, &mut selection)?,
        Layout::HipDays => hip::read_days(&folder, &mut selection)?,
        Layout::WristMinutes | Layout::WristDays => {
            wrist::read(&folder, layout, import, &mut selection)?;
        }
    }

    let cohort = selection.finish();
    ensure!(!cohort.is_empty(), "nobody meets all the rules\n{cohort}");
    Ok(cohort)
}
