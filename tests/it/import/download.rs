//! `--download`, against a mock server.

use std::fs;

use zip::CompressionMethod;
use zip::write::SimpleFileOptions;

use super::mock::{Fault, Mock};
use super::survey::{Survey, column};
use super::{hip, wrist};

const PAXRAW: &str = "/2005/DataFiles/PAXRAW_D.zip";

/// Every address points at the mock, so no test can reach a real server.
fn flags<'a>(mock: &'a Mock, more: &[&'a str]) -> Vec<&'a str> {
    let url = mock.url.as_str();
    let addresses = [
        "--tables-url",
        url,
        "--minutes-url",
        url,
        "--physionet-url",
        url,
    ];
    [&["--download"], &addresses[..], more].concat()
}

/// Over a megabyte, so that it can be cut well past what a resumption fetches again.
fn stored(bytes: &[u8]) -> Vec<u8> {
    hip::zipped(
        bytes,
        SimpleFileOptions::default().compression_method(CompressionMethod::Stored),
    )
}

/// A survey that lacks only its minutes, and a server that has them.
fn lacking_minutes() -> (Survey, Mock, Vec<u8>) {
    let (survey, mock, minutes) = (hip::survey(), Mock::start(), stored(&hip::paxraw()));
    survey.take("PAXINTEN_D.csv");
    mock.serve(PAXRAW, minutes.clone());
    (survey, mock, minutes)
}

fn ranges(mock: &Mock) -> Vec<Option<usize>> {
    mock.requests()
        .into_iter()
        .map(|(_, range)| range)
        .collect()
}

#[test]
fn only_what_is_missing_is_fetched() {
    let (survey, mock, _) = lacking_minutes();
    let body = "/2005/DataFiles/BMX_D.xpt";
    mock.serve(body, survey.take("BMX_D.csv"));

    assert_eq!(column(&survey.cohort(&flags(&mock, &[])), "id"), "8");
    assert_eq!(
        mock.requests(),
        [(body.to_owned(), None), (PAXRAW.to_owned(), None)]
    );
    survey.cohort(&flags(&mock, &[]));
    assert_eq!(mock.requests(), []);
}

#[test]
fn an_empty_folder_becomes_the_wrist_cohort_from_either_source() {
    for (published, more) in [
        (wrist::from_cdc(), None),
        (wrist::from_physionet(), Some("--physionet")),
    ] {
        let (expected, mock) = (published.cohort(&[]), Mock::start());
        for entry in fs::read_dir(published.folder()).unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_stem().unwrap().to_str().unwrap();
            let address = match name {
                _ if name.starts_with("nhanes") => format!("/{name}.csv.xz"),
                _ if name.starts_with("PAXMIN") => format!("/{name}.xpt"),
                _ if name.ends_with('G') => format!("/2011/DataFiles/{name}.xpt"),
                _ => format!("/2013/DataFiles/{name}.xpt"),
            };
            mock.serve(&address, fs::read(path).unwrap());
        }
        let more: Vec<_> = ["--cycle", "2011-2014"].into_iter().chain(more).collect();
        assert_eq!(Survey::empty().cohort(&flags(&mock, &more)), expected);
    }
}

#[test]
fn a_transfer_resumes_after_each_fault_while_it_gets_further() {
    let (survey, mock, minutes) = lacking_minutes();
    mock.suffer([
        Fault::Status(503),
        Fault::CutAfter(365_536),
        Fault::CutAfter(365_536),
    ]);
    survey.cohort(&flags(&mock, &["--retries", "1"]));
    assert_eq!(ranges(&mock), [None, None, Some(300_000), Some(600_000)]);
    assert!(survey.take("PAXRAW_D.zip") == minutes);
}

#[test]
fn a_short_body_is_named_and_the_next_run_resumes_it() {
    let (survey, mock, minutes) = lacking_minutes();
    mock.suffer([Fault::CutAfter(365_536)]);
    let cause = format!(
        "the body is short: it ended after 365536 of {} bytes",
        minutes.len()
    );
    survey.is_refused(
        &flags(&mock, &["--retries", "0"]),
        &[PAXRAW, &cause, "again to resume"],
    );
    survey.is_refused(&[], &["lacks PAXRAW_D"]);

    survey.cohort(&flags(&mock, &[]));
    assert_eq!(ranges(&mock), [None, Some(300_000)]);
    assert!(survey.take("PAXRAW_D.zip") == minutes);
}

#[test]
fn a_partial_file_that_cannot_be_resumed_is_fetched_afresh() {
    let (survey, mock, minutes) = lacking_minutes();
    for (partial, fault, requests) in [
        (vec![0; 200_000], None, 2),
        (vec![1; 2 * minutes.len()], None, 2),
        (minutes[..200_000].to_vec(), Some(Fault::IgnoreRange), 1),
        (minutes.clone(), None, 1),
    ] {
        survey.write("PAXRAW_D.zip.part", partial);
        mock.suffer(fault);
        survey.cohort(&flags(&mock, &["--retries", "0"]));
        assert_eq!(mock.requests().len(), requests);
        assert!(survey.take("PAXRAW_D.zip") == minutes);
    }
}

#[test]
fn what_is_not_the_data_is_named_and_not_kept() {
    let (survey, mock, _) = lacking_minutes();
    let files = || fs::read_dir(survey.folder()).unwrap().count();
    let (before, mut zeroed) = (files(), hip::paxraw());
    zeroed[500_000..].fill(0);
    for (body, cause) in [
        (
            b"\r\n<!DOCTYPE html><title>Page Not Found</title>".to_vec(),
            "an HTML page",
        ),
        (stored(&zeroed), "zero-filled tail"),
        (stored(&hip::paxraw())[..500_000].to_vec(), "truncated"),
        (Vec::new(), "the file is empty"),
    ] {
        mock.serve(PAXRAW, body);
        survey.is_refused(&flags(&mock, &[]), &[PAXRAW, cause]);
        assert_eq!(files(), before);
    }

    mock.requests();
    mock.suffer([Fault::Status(404)]);
    survey.is_refused(&flags(&mock, &[]), &[PAXRAW, "404 Not Found"]);
    assert_eq!((mock.requests().len(), files()), (1, before));
}
