//! The file beside a cohort table that says where the cohort came from: `cohort.csv.source.json`.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::output;
use crate::model::Provenance;

/// A sidecar that could not be read or written.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub(crate) struct SidecarError {
    path: PathBuf,
    cause: io::Error,
}

/// Writes the sidecar of the table at `table`.
pub(crate) fn write(table: &Path, provenance: &Provenance) -> Result<(), SidecarError> {
    let path = path_beside(table);
    let json = serde_json::to_string_pretty(provenance).map_err(io::Error::from);
    json.and_then(|json| output::write(&path, format!("{json}\n").as_bytes()))
        .map_err(|cause| SidecarError { path, cause })
}

/// Reads the sidecar of the table at `table`, if it has one.
pub(crate) fn read(table: &Path) -> Result<Option<Provenance>, SidecarError> {
    let path = path_beside(table);
    if !path.is_file() {
        return Ok(None);
    }
    fs::read(&path)
        .and_then(|json| Ok(serde_json::from_slice(&json)?))
        .map_err(|cause| SidecarError { path, cause })
}

/// A table keeps its sidecar when it is compressed afterwards.
fn path_beside(table: &Path) -> PathBuf {
    let plain = if output::is_named_as_compressed(table) {
        table.with_extension("")
    } else {
        table.to_owned()
    };
    plain.with_added_extension("source.json")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Rule;

    #[test]
    fn a_sidecar_is_found_by_its_table_even_once_that_is_compressed() {
        let folder = tempfile::tempdir().unwrap();
        let at = |name: &str| folder.path().join(name);
        let rules = vec![Rule {
            rule: "adults".into(),
            people_left: 3,
        }];
        let provenance = Provenance {
            source: "synthetic".into(),
            rules,
        };
        write(&at("a.csv"), &provenance).unwrap();

        assert!(at("a.csv.source.json").is_file());
        assert_eq!(read(&at("a.csv.xz")).unwrap(), Some(provenance));
        assert_eq!(read(&at("b.csv")).unwrap(), None);

        fs::write(at("b.csv.source.json"), "{").unwrap();
        assert!(
            read(&at("b.csv"))
                .unwrap_err()
                .to_string()
                .contains("b.csv.source.json")
        );
    }
}
